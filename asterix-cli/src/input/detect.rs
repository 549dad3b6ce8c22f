//! Tells an input's form from its first octets.

use super::blocks::{self, USUAL_LENGTH};
use super::error::Step;
use super::frames::{END_OF_DAY, FINAL, ORADIS};
use super::stream::{GPS_FOOTER, GPS_HEADER, gps_time};
use super::window::{Waiter, Window};
use super::{Form, Mistaken, Problem, capture, hex, text};

/// The most that is examined: room for the longest block or frame, and what follows it.
const PREFIX: usize = 128 << 10;

/// Reads no more of a pipe than it takes to tell, so that its first block is not held back.
pub(super) fn detect(window: &mut Window, waiter: &mut impl Waiter) -> Step<Form> {
    window.fill(if window.may_block() { 4 } else { PREFIX }, waiter)?;
    loop {
        let prefix = &window.data()[..window.data().len().min(PREFIX)];
        if let Some(form) = recognise(prefix, window.ended())? {
            return Ok(form);
        } else if window.ended() || prefix.len() == PREFIX {
            return Err(Problem::Undetected.into());
        }
        window.read_more(waiter)?;
    }
}

/// The form that `prefix` shows, if any yet. It is the whole input if `ended`.
pub(super) fn recognise(prefix: &[u8], ended: bool) -> Result<Option<Form>, Mistaken> {
    /// What the usual writer fills the GPS header with.
    const GPS_FILLER: [u8; 16] = [0xCD; 16];
    match prefix {
        [0x1F, 0x8B, 0x08, ..] => Err(Mistaken::Compressed("gzip")),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Err(Mistaken::Compressed("zstd")),
        [0xFD, b'7', b'z', b'X', ..] => Err(Mistaken::Compressed("xz")),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Err(Mistaken::Compressed("bzip2")),
        _ if capture::has_magic(prefix) => Ok(Some(Form::Pcap)),
        _ if prefix.starts_with(&GPS_FILLER) => Ok(Some(Form::Gps)),
        _ => match text::as_text(prefix) {
            Some(text) => recognise_text(&text, ended || prefix.len() >= PREFIX),
            None => Ok(recognise_binary(prefix, ended)),
        },
    }
}

fn recognise_text(text: &str, complete: bool) -> Result<Option<Form>, Mistaken> {
    let text = text.trim_start_matches(hex::is_separator);
    if text.starts_with('{') {
        let has = |key: &str| text.contains(key);
        return match () {
            () if has("\"cat\"") => Err(Mistaken::JsonLines),
            () if has("\"contents\"") || has("\"catalogue\"") => Err(Mistaken::Spec),
            () => Ok(None),
        };
    }
    let is_commented = text.starts_with("//") || text.starts_with("/*");
    let mut line_starts = text.lines().flat_map(|line| line.split("*/"));
    if begins_spec(text) || (is_commented && line_starts.any(begins_spec)) {
        return Err(Mistaken::Spec);
    }
    if begins_with_offset(text) {
        return Err(Mistaken::HexDump);
    }
    // A slip within hex is damage with a line and column, not a reason to refuse the file.
    let first_line = text.lines().next().unwrap_or_default();
    let is_hex = [first_line, text].into_iter().any(|text| {
        let significant =
            text.chars().filter(|&c| !hex::is_separator(c) && !matches!(c, 'x' | 'X'));
        let digits = text.bytes().filter(u8::is_ascii_hexdigit).count();
        (complete || digits >= 2 * blocks::HEADER) && 4 * digits >= 3 * significant.count()
    });
    Ok(is_hex.then_some(Form::Hex))
}

/// Whether `text` begins as the dumps of Wireshark, tcpdump, xxd and od do, and no block does.
fn begins_with_offset(text: &str) -> bool {
    let digits = text.strip_prefix("0x").unwrap_or(text);
    let rest = digits.trim_start_matches('0');
    (4..=8).contains(&(digits.len() - rest.len())) && rest.starts_with([' ', '\t', ':'])
}

fn begins_spec(text: &str) -> bool {
    let mut words = text.split_whitespace();
    matches!(words.next(), Some("asterix" | "ref"))
        && words.next().is_some_and(|number| number.bytes().all(|c| c.is_ascii_digit()))
}

/// The form under which the most frames follow one another from the start.
fn recognise_binary(prefix: &[u8], ended: bool) -> Option<Form> {
    // Any long run of blocks reads as GPS somewhere, and a GPS header does not begin with a block.
    let after_gps_header =
        prefix.get(GPS_HEADER..).filter(|_| !is_usual(prefix)).unwrap_or_default();
    // A tie goes to the later form, whose frames are less likely to appear by chance.
    let candidates = [
        (Form::Gps, chain(after_gps_header, gps_frame)),
        (Form::Raw, chain(prefix, |data| likely_block(data, 0))),
        (Form::Oradis, chain(prefix, |data| ORADIS.convincing(data).map(<[u8]>::len))),
        (Form::Final, chain(prefix, |data| FINAL.convincing(data).map(<[u8]>::len))),
    ];
    match candidates.into_iter().max_by_key(|&(_, frames)| frames) {
        Some((form, 1..)) => Some(form),
        _ => (ended && is_cut_block(prefix)).then_some(Form::Raw),
    }
}

fn chain(mut data: &[u8], frame_length: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let mut frames = 0;
    while let Some(length) = frame_length(data) {
        (data, frames) = (&data[length..], frames + 1);
    }
    frames
}

/// The length of a block and `footer` more octets. Almost any octets read as a long block, so one
/// counts only if what follows bears it out.
fn likely_block(data: &[u8], footer: usize) -> Option<usize> {
    let block = blocks::first(data)?;
    let next = data.get(block.len() + footer..)?;
    let is_borne_out = next.first().is_none_or(|&category| category == block[0]) || is_usual(next);
    (is_usual(block) || is_borne_out).then_some(block.len() + footer)
}

fn is_usual(data: &[u8]) -> bool {
    matches!(blocks::declared_length(data), Some(blocks::HEADER..=USUAL_LENGTH))
}

fn gps_frame(data: &[u8]) -> Option<usize> {
    let length = likely_block(data, GPS_FOOTER)?;
    (gps_time(&data[length - GPS_FOOTER..])? < END_OF_DAY).then_some(length)
}

fn is_cut_block(data: &[u8]) -> bool {
    matches!(data, [1..=255] | [1..=255, 0..8, ..])
}
