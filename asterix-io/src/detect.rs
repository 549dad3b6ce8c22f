//! Tells an input's form from its first octets.

use crate::blocks::{self, USUAL_LENGTH};
use crate::recording::{FINAL, Gps, Layout, ORADIS, REPLAY, RFF, rff};
use crate::stream::Stop;
use crate::window::Window;
use crate::{ErrorKind, Form, Options, OtherFormat, capture, hex, text};

/// The most that is examined: room for the longest block or frame, and what follows it.
pub(crate) const EXAMINED: usize = 128 << 10;

/// What the usual writer fills the GPS header with.
const GPS_FILLER: [u8; 16] = [0xCD; 16];

/// Needs no more of a pipe than it takes to tell, so that its first block is not held back.
pub(crate) fn detect(window: &Window, options: &Options) -> Result<Form, Stop> {
    let data = window.need(if window.may_block { 4 } else { EXAMINED })?;
    let start = &data[..data.len().min(EXAMINED)];
    match recognise(start, window.ended(), options)? {
        Some(form) => Ok(form),
        None if window.ended() || start.len() == EXAMINED => Err(ErrorKind::UnknownForm.into()),
        None => Err(Stop::NeedMore),
    }
}

/// The form that the start of an input shows, if any yet. It is the whole input if `ended`.
pub fn recognise(
    start: &[u8],
    ended: bool,
    options: &Options,
) -> Result<Option<Form>, OtherFormat> {
    match start {
        [0x1F, 0x8B, 0x08, ..] => Err(OtherFormat::Compressed("gzip")),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Err(OtherFormat::Compressed("zstd")),
        [0xFD, b'7', b'z', b'X', ..] => Err(OtherFormat::Compressed("xz")),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Err(OtherFormat::Compressed("bzip2")),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Err(OtherFormat::Zip),
        [b's', b'n', b'o', b'o', b'p', 0, ..] => Err(OtherFormat::Capture("snoop")),
        [b'G', b'M', b'B', b'U', ..] | [b'R', b'T', b'S', b'S', ..] => {
            Err(OtherFormat::Capture("NetMon"))
        }
        [0x34, 0xCD, 0xB2, 0xA1, ..] | [0xA1, 0xB2, 0xCD, 0x34, ..] => {
            Err(OtherFormat::Capture("modified pcap"))
        }
        _ if capture::has_magic(start) => Ok(Some(Form::Pcap)),
        _ if start.starts_with(&GPS_FILLER) => Ok(Some(Form::Gps)),
        _ => match text::as_text(start) {
            Some(text) => recognise_text(&text, ended || start.len() >= EXAMINED, options),
            None => Ok(recognise_binary(start, ended, options.prefix)),
        },
    }
}

fn recognise_text(
    text: &str,
    complete: bool,
    options: &Options,
) -> Result<Option<Form>, OtherFormat> {
    let start = text.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{FEFF}');
    if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        let has = |key: &str| text.contains(key);
        return match () {
            () if has("\"cat\"") => Err(OtherFormat::JsonLines),
            () if has("\"contents\"") || has("\"catalogue\"") => Err(OtherFormat::Spec),
            () => Ok(None),
        };
    }
    let is_commented = start.starts_with("//") || start.starts_with("/*");
    let mut line_starts = start.lines().flat_map(|line| line.split("*/"));
    if begins_spec(start) || (is_commented && line_starts.any(begins_spec)) {
        return Err(OtherFormat::Spec);
    }
    if (complete || start.contains('\n')) && is_base64(start) {
        return Err(OtherFormat::Base64);
    }
    Ok(hex::is_hex(text, complete, options)?.then_some(Form::Hex))
}

/// Whether the lines have only the characters of base64, and the first has many that hex lacks.
fn is_base64(text: &str) -> bool {
    let is_base64 = |it: char| it.is_ascii_alphanumeric() || matches!(it, '+' | '/');
    let first = text.lines().next().unwrap_or_default().trim_end();
    let unlike_hex = first.chars().filter(|&it| !it.is_ascii_hexdigit() && it != 'x').count();
    text.lines().all(|line| line.trim().trim_end_matches('=').chars().all(is_base64))
        && first.contains(char::is_uppercase)
        && !first.starts_with("//")
        && unlike_hex > 2.max(first.len() / 8)
}

fn begins_spec(text: &str) -> bool {
    let mut words = text.split_whitespace();
    matches!(words.next(), Some("asterix" | "ref"))
        && words.next().is_some_and(|number| number.bytes().all(|c| c.is_ascii_digit()))
}

/// The form of the octets that hex text gives.
pub(crate) fn recognise_octets(start: &[u8], ended: bool) -> Option<Form> {
    match start {
        _ if capture::has_magic(start) => Some(Form::Pcap),
        _ if start.starts_with(&GPS_FILLER) => Some(Form::Gps),
        // Lines that are damaged or have a prefix read as GPS far more often than they are.
        _ => recognise_binary(start, ended, 0).filter(|&form| form != Form::Gps),
    }
}

/// The form under which the most frames follow one another from the start.
fn recognise_binary(start: &[u8], ended: bool, prefix: usize) -> Option<Form> {
    let frames = |data, layout: &Layout| chain(data, |data| Some(layout.convincing(data)?.len()));
    // Any long run of blocks reads as GPS somewhere, and a GPS header does not begin with a block.
    let after_gps_header =
        start.get(Gps::HEADER..).filter(|_| !is_usual(start)).unwrap_or_default();
    // The header of a long replay frame reads as a block, which a pipe gives before the frame.
    let is_within_replay_frame = !ended
        && REPLAY.body(start).is_some_and(blocks::begins_usual_block)
        && REPLAY.convincing(start).is_none();
    let raw = if is_within_replay_frame { &[] } else { start };
    // A tie goes to the later form, whose frames are less likely to appear by chance.
    let candidates = [
        (Form::Gps, chain(after_gps_header, gps_frame)),
        (Form::Raw, chain(raw, |data| Some(prefix + likely_block(data.get(prefix..)?, 0)?))),
        (Form::Oradis, frames(start, &ORADIS)),
        (Form::Rply, frames(start, &REPLAY)),
        (Form::Final, frames(start, &FINAL)),
        (Form::Rff, rff::start_time(start).map_or(0, |_| 1 + frames(&start[rff::HEADER..], &RFF))),
    ];
    match candidates.into_iter().max_by_key(|&(_, frames)| frames) {
        Some((form, 1..)) => Some(form),
        _ => (ended && is_cut_block(start)).then_some(Form::Raw),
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
    let length = likely_block(data, Gps::FOOTER)?;
    Gps::is_footer(&data[length - Gps::FOOTER..]).then_some(length)
}

fn is_cut_block(data: &[u8]) -> bool {
    matches!(data, [1..=255] | [1..=255, 0..8, ..])
}
