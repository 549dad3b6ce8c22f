//! Takes hex text apart, a line at a time.

use super::dump::{self, Dump, Start};
use super::timestamp::{self, Timestamp};
use super::words::{self, Fault, Words};
use crate::blocks::{self, begins_usual_block};
use crate::{Cause, Options, OtherFormat, Time};

/// A longer line is read in parts.
const MAX_PART: usize = 64 << 10;

/// What a line holds, or a part of one that is long or still coming.
#[derive(Default)]
pub(super) struct Line {
    pub number: u64,
    /// Whether a time or a first offset shows that a new datagram or file begins here.
    pub begins_anew: bool,
    /// Whether this line or an earlier one has a time, and the last such time.
    pub is_in_log: bool,
    pub time: Option<Time>,
    /// Why the octets do not follow those of the line before.
    pub gap: Option<Cause>,
    pub octets: Vec<u8>,
    /// Why the rest of the line is not read.
    pub fault: Option<Cause>,
    /// How many of the last octets may be shifted by a digit too many.
    pub doubtful: usize,
    /// Whether the line ends here.
    pub is_ended: bool,
    /// Whether it ends only for want of room, as in a dump or an open list.
    pub is_wrapped: bool,
}

#[derive(Default)]
pub(super) struct Scanner {
    prefix: usize,
    line: Line,
    words: Words,
    dump: Option<Dump>,
    has_had_octets: bool,
    has_had_text_column: bool,
    /// The characters of this line that earlier parts had.
    column: usize,
    is_skipping: bool,
    is_after_return: bool,
    /// The last line that began outside a comment and a repetition.
    last_closed: u64,
}

impl Scanner {
    pub fn new(options: &Options) -> Self {
        let line = Line { is_ended: true, ..Line::default() };
        Self { prefix: options.prefix, line, ..Self::default() }
    }

    /// Reads the line that `text` begins with, if enough of it is there, and tells the length read.
    pub fn scan(
        &mut self,
        text: &[u8],
        ended: bool,
        may_block: bool,
    ) -> Result<Option<(usize, &Line)>, OtherFormat> {
        let skipped = usize::from(self.is_after_return && text.starts_with(b"\n"));
        let text = &text[skipped..];
        let near = &text[..text.len().min(MAX_PART)];
        let (part, ending) = match memchr::memchr2(b'\n', b'\r', near) {
            Some(end) => (&text[..end], Ending::Line(1)),
            None if near.len() < text.len() => (near, Ending::Long),
            None if ended => (text, Ending::Line(0)),
            None => match self.plain_start(text).filter(|_| may_block) {
                Some(start) => (start, Ending::Paused),
                None => return Ok(None),
            },
        };
        let is_start = self.line.is_ended;
        self.begin_part(matches!(ending, Ending::Line(_)));
        // One character for each invalid octet keeps every position as it is.
        let part = &part.utf8_chunks().fold(String::new(), |text, chunk| {
            text + chunk.valid() + &"\x1A".repeat(chunk.invalid().len())
        });
        let mut used = part.len();
        if !self.is_skipping {
            match self.read(part, is_start && ending != Ending::Paused, ending == Ending::Long)? {
                Ok(length) if ending == Ending::Long => used = length,
                Ok(_) => {}
                Err(cause) => (self.line.fault, self.is_skipping) = (Some(cause), true),
            }
        }
        self.has_had_octets |= !self.line.octets.is_empty();
        self.is_after_return = ending == Ending::Line(1) && text[used] == b'\r';
        if let Ending::Line(length) = ending {
            self.line.is_wrapped |= self.words.end_line(self.is_skipping);
            used += length;
        } else {
            self.column += part[..used].chars().count();
        }
        Ok(Some((skipped + used, &self.line)))
    }

    /// What is wrong if the text ends here, because it may hide octets.
    pub fn left_open(&self) -> Option<Cause> {
        let is_repeating = self.dump.as_ref().is_some_and(Dump::is_repeating);
        (is_repeating || self.words.is_in_block_comment())
            .then_some(Cause::TextCut { line: self.last_closed })
    }

    fn begin_part(&mut self, is_ended: bool) {
        let is_closed = self.left_open().is_none();
        let line = &mut self.line;
        if line.is_ended {
            line.number += 1;
            if is_closed {
                self.last_closed = line.number;
            }
            (self.column, self.is_skipping) = (0, false);
        }
        line.octets.clear();
        (line.begins_anew, line.gap, line.fault, line.doubtful) = (false, None, None, 0);
        (line.is_ended, line.is_wrapped) = (is_ended, false);
    }

    /// The whole octets of a line that is still coming, if it is plainly nothing but blocks.
    fn plain_start<'t>(&self, text: &'t [u8]) -> Option<&'t [u8]> {
        let is_plain = |octet: &u8| octet.is_ascii_hexdigit() || b" \t:,".contains(octet);
        let has_columns = self.line.is_in_log || self.dump.is_some() || self.has_had_text_column;
        if has_columns || !self.words.is_plain() {
            return None;
        }
        let digits = text.iter().rev().take_while(|octet| octet.is_ascii_hexdigit()).count();
        let start = &text[..text.len() - digits % 2];
        let octets = words::leading_octets(str::from_utf8(start).ok()?);
        let is_blocks = !self.line.is_ended
            || (begins_usual_block(&octets) && blocks::first(&octets).is_some());
        (is_blocks && !start.is_empty() && text.iter().all(is_plain)).then_some(start)
    }

    /// Reads the octets of a part, and returns how much of a long one was read.
    fn read(
        &mut self,
        part: &str,
        is_start: bool,
        is_long: bool,
    ) -> Result<Result<usize, Cause>, OtherFormat> {
        let (number, mut data) = (self.line.number, part);
        if is_start && self.words.is_between_words() {
            // Mail quotes with `>`.
            let text = part.trim_start_matches(|it| words::is_space(it) || it == '>');
            data = match self.strip_time(text) {
                Some(rest) => self.strip_dump_columns(rest.trim_start_matches(words::is_space))?,
                None => return Ok(Err(Cause::BadTime { line: number })),
            };
        }
        let (start, before) = (data.as_ptr().addr() - part.as_ptr().addr(), self.line.octets.len());
        let result = self.words.read(data, is_start, is_long, &mut self.line.octets);
        if let Some(dump) = self.dump.as_mut().filter(|_| self.line.is_wrapped) {
            dump.count(&self.line.octets[before..], result.is_ok());
        }
        let column = |position| (self.column + part[..start + position].chars().count()) as u64;
        Ok(result.map(|length| start + length).map_err(|fault| match fault {
            Fault::NotHex(position) => {
                let found = data[position..].chars().next().filter(|&found| found != '\x1A');
                let found = found.unwrap_or(char::REPLACEMENT_CHARACTER);
                Cause::NotHex { line: number, column: column(position) + 1, found }
            }
            Fault::Odd { end, octets } => {
                self.line.doubtful = octets;
                Cause::OddHex { line: number, column: column(end) }
            }
            Fault::NotOctet(position) => {
                Cause::NotOctet { line: number, column: column(position) + 1 }
            }
        }))
    }

    /// The line without its time, if it has one. `None` if that time is impossible.
    fn strip_time<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let is_time = |stamp: &Timestamp| {
            !stamp.is_also_hex
                || self.line.is_in_log
                || (!self.has_had_octets && self.reads_better_without(text, stamp.rest))
        };
        let Some(stamp) = timestamp::parse(text, self.line.time).filter(is_time) else {
            return Some(if self.line.is_in_log { unless_heading(text) } else { text });
        };
        (self.line.is_in_log, self.line.begins_anew) = (true, true);
        self.line.time = stamp.time.unwrap_or(None);
        stamp.time.ok().map(|_| unless_heading(stamp.rest))
    }

    /// Whether the start of a first line, which could be a time or octets, is not octets.
    fn reads_better_without(&self, line: &str, rest: &str) -> bool {
        let start = &line[..line.len() - rest.len()];
        let [all, start, rest] = [line, start, rest].map(words::leading_octets);
        let is_block_itself = begins_usual_block(&start) && blocks::fill(&start);
        let after_prefix = rest.get(self.prefix..).unwrap_or_default();
        let is_better = begins_usual_block(after_prefix)
            && (blocks::fill(after_prefix) || !blocks::fill(&all))
            && !is_block_itself;
        is_better || !(rest.is_empty() || begins_usual_block(all.get(self.prefix..).unwrap_or(&[])))
    }

    /// The line without its offset and its text column, if it has them.
    fn strip_dump_columns<'t>(&mut self, text: &'t str) -> Result<&'t str, OtherFormat> {
        let line = &mut self.line;
        if !self.has_had_octets && dump::is_ruler(text) {
            return Ok(&text[text.len()..]);
        }
        if let Some(dump) = &mut self.dump {
            if let Some(data) = dump.next_line(text, line) {
                return Ok(data);
            } else if words::is_blank(text) {
                return Ok(text);
            }
        }
        self.dump = None;
        let start =
            Start { is_first: !self.has_had_octets || line.begins_anew, prefix: self.prefix };
        let Some(dump) = Dump::begin(text, start)? else {
            let data = dump::before_text_column(text, false);
            self.has_had_text_column |= data.is_some();
            return Ok(data.unwrap_or(text));
        };
        Ok(self.dump.insert(dump).next_line(text, line).unwrap_or(text))
    }
}

/// Nothing, if the text is tcpdump's description of the packet that it dumps below.
fn unless_heading(text: &str) -> &str {
    let forms = [[" > ", "UDP, length "], ["(tos 0x", ", proto UDP"]];
    let describes = || forms.iter().any(|marks| marks.iter().all(|mark| text.contains(mark)));
    let is_heading = text.starts_with("IP ")
        || text.starts_with("IP6 ")
        || (describes() && blocks::first(&words::leading_octets(text)).is_none());
    &text[if is_heading { text.len() } else { 0 }..]
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// With an ending of this length.
    Line(usize),
    /// The line goes on, perhaps within a word.
    Long,
    /// The rest of the line has not come yet.
    Paused,
}
