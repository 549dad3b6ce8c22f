//! Tells from the start of a text whether it is hex, and what its octets are.

use super::scanner::Scanner;
use super::words::is_space;
use crate::capture::Link;
use crate::datagram::{Framing, Payload};
use crate::detect::{self, EXAMINED};
use crate::window::Window;
use crate::{Form, Options, OtherFormat, blocks};

/// How many lines or dumps must agree on a prefix, if there are so many.
const SAMPLED: usize = 8;

pub(super) enum HexContent {
    /// Blocks, which may span lines.
    Blocks,
    /// A datagram on each line or in each dump.
    Datagrams,
    /// The same with its link, IP and UDP headers, as Wireshark and tcpdump print it.
    Packets(Link),
    Recording(Form),
}

#[derive(Default)]
struct Survey {
    /// The octets before the first fault among them, and where each line or dump of them ends.
    octets: Vec<u8>,
    ends: Vec<usize>,
    /// Whether a fault has ended them.
    is_cut: bool,
    is_log: bool,
    lines_with_octets: usize,
    faulty_lines: usize,
}

impl Survey {
    fn of(mut text: &[u8], ended: bool, options: &Options) -> Result<Self, OtherFormat> {
        let (mut scanner, mut survey) = (Scanner::new(options), Self::default());
        while !text.is_empty()
            && survey.octets.len() < EXAMINED
            && let Some((length, line)) = scanner.scan(text, ended, true)?
        {
            text = &text[length..];
            survey.faulty_lines += usize::from(line.fault.is_some());
            let least = if line.fault.is_some() { blocks::HEADER } else { 1 };
            survey.lines_with_octets += usize::from(line.octets.len() >= least);
            // A heading or a shell's prompt says nothing of the octets below it.
            survey.is_cut |= line.fault.is_some() && survey.octets.len() + line.octets.len() > 0;
            if !survey.is_cut {
                survey.is_log |= line.is_in_log;
                survey.ends.extend(line.begins_anew.then_some(survey.octets.len()));
                survey.octets.extend_from_slice(&line.octets);
                let is_over = line.is_ended && !line.is_wrapped;
                survey.ends.extend(is_over.then_some(survey.octets.len()));
            }
        }
        survey.ends.extend(ended.then_some(survey.octets.len()));
        Ok(survey)
    }

    fn parts(&self) -> impl Iterator<Item = Payload<'_>> {
        let ranges =
            [0].iter().chain(&self.ends).zip(&self.ends).filter(|(start, end)| start < end);
        ranges.map(|(&start, &end)| Payload { octets: &self.octets[start..end], missing: None })
    }
}

/// Whether a text is hex. One that is not `complete` may still turn out to be.
pub(crate) fn is_hex(text: &str, complete: bool, options: &Options) -> Result<bool, OtherFormat> {
    let survey = Survey::of(text.as_bytes(), complete, options)?;
    // A slip within hex is damage with a line and column, not a reason to refuse the file.
    let is_mostly_digits = |text: &str| {
        let is_significant = |&it: &char| !is_space(it) && !matches!(it, ':' | ',' | 'x' | 'X');
        let digits = text.bytes().filter(u8::is_ascii_hexdigit).count();
        (complete || digits >= 2 * blocks::HEADER)
            && 4 * digits >= 3 * text.chars().filter(is_significant).count()
    };
    let first_line = text.trim_start_matches(is_space).lines().next().unwrap_or_default();
    let Survey { octets, lines_with_octets, faulty_lines, .. } = survey;
    let has_shown_itself = complete || faulty_lines > 0;
    Ok((octets.len() >= blocks::HEADER && faulty_lines == 0)
        || has_shown_itself
            && (lines_with_octets >= faulty_lines.max(1)
                || [first_line, text].into_iter().any(is_mostly_digits)))
}

/// What the octets of a hex text are, once enough of it has come to tell.
pub(super) fn content(
    window: &Window,
    options: &Options,
) -> Result<Option<HexContent>, OtherFormat> {
    let text = &window.data()[..window.data().len().min(EXAMINED)];
    let ended = window.ended() && text.len() == window.data().len();
    let survey = Survey::of(text, ended, options)?;
    let is_all = ended || text.len() == EXAMINED || survey.octets.len() >= EXAMINED;

    let form = match options.form.filter(|&form| form != Form::Hex) {
        None => detect::recognise_octets(&survey.octets, ended),
        named => named,
    };
    let framing = Framing::new(options);
    let fills = |part: Payload| blocks::fill(part.octets);
    let sample: Vec<_> = survey.parts().take(SAMPLED).collect();
    let needs_trimming = sample.first().is_some_and(|&first| {
        let prefix = framing.find_prefix(first).filter(|_| is_all || sample.len() > 1);
        let has_prefix =
            prefix.is_some() && sample.iter().all(|&it| framing.find_prefix(it) == prefix);
        // A trailer may itself read as a block.
        let fits_trimmed = framing.trim(first).is_some_and(fills);
        (options.trailer > 0 && fits_trimmed) || (!fills(first) && (has_prefix || fits_trimmed))
    });
    // A dump that is still coming may be a whole packet already.
    let mut packets = sample.iter().map(|part| part.octets).chain([&survey.octets[..]]);
    if let Some(link) = packets.find_map(Link::of_packet).filter(|_| options.prefix == 0) {
        return Ok(Some(HexContent::Packets(link)));
    }
    Ok(match form {
        Some(Form::Oradis) if survey.is_log => Some(HexContent::Datagrams),
        Some(Form::Pcap) => Some(HexContent::Recording(Form::Pcap)),
        Some(form) if form != Form::Raw && options.prefix == 0 => Some(HexContent::Recording(form)),
        _ if options.prefix > 0 || needs_trimming => Some(HexContent::Datagrams),
        None if !is_all && !survey.is_cut && !survey.parts().any(fills) => {
            (survey.is_log && sample.len() > 1).then_some(HexContent::Datagrams)
        }
        _ => Some(HexContent::Blocks),
    })
}
