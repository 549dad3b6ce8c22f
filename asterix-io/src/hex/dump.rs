//! The offsets and the text column of a dump, which each confirm the octets beside them.

use super::scanner::Line;
use super::words::leading_octets;
use crate::blocks::{MAX_LENGTH, begins_usual_block};
use crate::{Cause, OtherFormat};

/// No line with a text column is longer.
const MAX_LINE: usize = 1200;

/// A dump that is being read.
pub(super) struct Dump {
    /// How its offsets are written.
    width: usize,
    has_colon: bool,
    /// The next offset in each radix that has fitted so far, the likeliest first.
    expected: Vec<(u32, u64)>,
    has_text: bool,
    last_octets: Vec<u8>,
    /// Whether a `*` has said that the last line repeats up to the next offset.
    repeats: bool,
    /// Whether the last line was cut short by a fault, so that the next offset cannot fit.
    is_short: bool,
}

/// What is known of a line that may be the first of a dump.
#[derive(Clone, Copy)]
pub(super) struct Start {
    /// Whether no block can have begun before it.
    pub is_first: bool,
    pub prefix: usize,
}

/// A first word that may be an offset.
struct Offset<'t> {
    digits: &'t str,
    has_colon: bool,
    /// The spaces after it, where a tab counts as two.
    gap: usize,
    rest: &'t str,
}

impl<'t> Offset<'t> {
    fn of(line: &'t str) -> Option<Self> {
        let text = line.strip_prefix("0x").unwrap_or(line);
        let after = text.trim_start_matches(|character: char| character.is_ascii_hexdigit());
        let digits = &text[..text.len() - after.len()];
        let (has_colon, after) = after.strip_prefix(':').map_or((false, after), |it| (true, it));
        let rest = after.trim_start();
        let space = &after[..after.len() - rest.len()];
        let gap = space.chars().count() + space.matches('\t').count();
        let widths = if has_colon { 1..=16 } else { 3..=16 };
        (widths.contains(&digits.len()) && (gap > 0 || rest.is_empty())).then_some(Self {
            digits,
            has_colon,
            gap,
            rest,
        })
    }

    fn value(&self, radix: u32) -> Option<u64> {
        u64::from_str_radix(self.digits, radix).ok()
    }
}

impl Dump {
    /// A dump, if the line begins with an offset and not with octets.
    pub fn begin(line: &str, start: Start) -> Result<Option<Self>, OtherFormat> {
        let Some(offset) = Offset::of(line).filter(|offset| !offset.rest.is_empty()) else {
            return Ok(None);
        };
        let first_group = offset.rest.split_whitespace().next().unwrap_or_default();
        let (width, has_colon) = (offset.digits.len(), offset.has_colon);
        let is_marked = offset.gap > 1 || (has_colon && !first_group.ends_with(':'));
        let is_prefix = !is_marked && width == 2 * start.prefix;
        let is_set_apart = is_marked || (width > first_group.len() && !is_prefix);
        let is_offset = if before_text_column(offset.rest, false).is_some() {
            true
        } else if offset.value(16) == Some(0) {
            is_set_apart || (start.is_first && !is_prefix && !has_colon)
        } else {
            let octets = leading_octets(line);
            let is_block = begins_usual_block(octets.get(start.prefix..).unwrap_or_default());
            start.is_first && is_set_apart && !is_block
        };
        if !is_offset {
            return Ok(None);
        } else if !has_colon && matches!(width, 6 | 7) && matches!(first_group.len(), 4 | 6 | 8) {
            // Only `hexdump` and `od` have such offsets, and their groups are numbers.
            return if offset.value(16) == Some(0) { Err(OtherFormat::WordDump) } else { Ok(None) };
        }
        Ok(Some(Self {
            width,
            has_colon,
            expected: Vec::new(),
            has_text: false,
            last_octets: Vec::new(),
            repeats: false,
            is_short: false,
        }))
    }

    /// The octets' part of a line, if the line belongs to the dump.
    pub fn next_line<'t>(&mut self, text: &'t str, line: &mut Line) -> Option<&'t str> {
        if text.trim_end() == "*" {
            (self.repeats, line.is_wrapped) = (true, true);
            return Some(&text[1..]);
        }
        let is_alike = |offset: &Offset| {
            offset.has_colon == self.has_colon
                && (self.has_colon || (self.width..=self.width + 1).contains(&offset.digits.len()))
        };
        let offset = Offset::of(text).filter(is_alike)?;
        line.is_wrapped = true;
        self.follow(&offset, line);
        let confirmed = before_text_column(offset.rest, self.has_text);
        self.has_text |= confirmed.is_some();
        Some(confirmed.unwrap_or_else(|| self.before_wide_gap(offset.rest)))
    }

    /// Whether a `*` still lacks the offset that says how often to repeat.
    pub fn is_repeating(&self) -> bool {
        self.repeats
    }

    /// Counts the octets that were read from a line.
    pub fn count(&mut self, octets: &[u8], is_whole: bool) {
        self.is_short = !is_whole;
        if !octets.is_empty() {
            octets.clone_into(&mut self.last_octets);
        }
        for (_, next) in &mut self.expected {
            *next = next.saturating_add(octets.len() as u64);
        }
    }

    /// Compares an offset with the count of octets before it.
    fn follow(&mut self, offset: &Offset, line: &mut Line) {
        let jump = |&(radix, next): &(u32, u64)| offset.value(radix)?.checked_sub(next);
        let repeated = if std::mem::take(&mut self.repeats) { &self.last_octets[..] } else { &[] };
        let is_repetition = |jump: &u64| {
            (1..=MAX_LENGTH as u64).contains(jump) && jump.is_multiple_of(repeated.len() as u64)
        };
        if let Some(length) = self.expected.iter().filter_map(jump).find(is_repetition) {
            line.octets.extend(repeated.iter().cycle().take(length as usize));
            self.expected.iter_mut().for_each(|(_, next)| *next = next.saturating_add(length));
        }
        if self.expected.iter().any(|expected| jump(expected) == Some(0)) {
            return self.expected.retain(|expected| jump(expected) == Some(0));
        }
        // No new dump begins within the line before. A step of 1 is a line's number.
        let is_gap = self.expected.first().is_some_and(|&(radix, next)| {
            let second = next.saturating_sub(self.last_octets.len() as u64).saturating_add(1);
            offset.value(radix).is_some_and(|value| value > second.min(next))
        });
        if !is_gap {
            line.begins_anew = true;
        } else if !self.is_short {
            line.gap = Some(Cause::DumpGap { line: line.number });
        }
        // `od` writes seven octal digits.
        let radixes = if self.width == 7 { [8, 16, 10] } else { [16, 10, 8] };
        self.expected =
            radixes.into_iter().filter_map(|radix| Some((radix, offset.value(radix)?))).collect();
    }

    /// Where the text column does not match the octets, as after an edit, only its gap shows it.
    fn before_wide_gap<'t>(&self, text: &'t str) -> &'t str {
        let is_hex =
            |text: &str| text.chars().all(|it| it.is_ascii_hexdigit() || it.is_whitespace());
        let is_column = |&position: &usize| {
            let (data, column) = text.split_at(position);
            let octets = leading_octets(data).len();
            let is_wide = column.starts_with("   ");
            // Many dumps have two spaces after the eighth octet.
            (is_wide || octets % 16 != 8)
                && (self.has_text || !is_hex(column.split(['#', '/']).next().unwrap_or_default()))
                && column.chars().filter(|it| !it.is_whitespace()).count() <= octets + 2
        };
        let mut gaps = text.match_indices("  ").map(|(position, _)| position);
        gaps.find(|it| text.len() <= MAX_LINE && is_column(it)).map_or(text, |end| &text[..end])
    }
}

/// Whether the line numbers the columns of a dump, as in PowerShell and hex editors.
pub(super) fn is_ruler(line: &str) -> bool {
    let mut numbers = line.split_whitespace().skip_while(|word| word.starts_with("Offset"));
    (0..16)
        .all(|column| numbers.next().and_then(|it| u8::from_str_radix(it, 16).ok()) == Some(column))
        && numbers
            .next()
            .is_none_or(|word| word.starts_with(char::is_alphabetic) || word.len() == 16)
}

/// The line before its text column, if it ends in one that spells the octets before it.
///
/// A column of nothing but hex digits must follow a gap, unless one `is_expected`.
pub(super) fn before_text_column(line: &str, is_expected: bool) -> Option<&str> {
    if line.len() > MAX_LINE {
        return None;
    }
    let (mut octets, mut rest) = (Vec::new(), line);
    loop {
        let group = rest.trim_start_matches(|it: char| it.is_whitespace() || it == '-');
        rest = group.trim_start_matches(|it: char| it.is_ascii_hexdigit());
        let digits = &group[..group.len() - rest.len()];
        octets.extend(::hex::decode(digits).ok().filter(|_| !digits.is_empty())?);
        let column = rest.trim();
        let is_set_apart = is_expected
            || rest.starts_with("  ")
            || rest.starts_with('\t')
            || column.contains(|it: char| !it.is_ascii_hexdigit() && it != ' ');
        let bare = [('|', '|'), ('>', '<')]
            .iter()
            .find_map(|&(open, close)| column.strip_prefix(open)?.strip_suffix(close));
        if rest.starts_with(char::is_whitespace)
            && !column.is_empty()
            && is_set_apart
            && [Some(column), bare].into_iter().flatten().any(|column| spells(column, &octets))
        {
            return Some(&line[..line.len() - rest.len()]);
        }
    }
}

/// Whether the text has a character for each octet: itself, or a mark for what cannot be printed.
fn spells(text: &str, octets: &[u8]) -> bool {
    let shows = |(character, &octet): (char, &u8)| {
        character == '.' || !character.is_ascii() || character == char::from(octet)
    };
    // Spaces are lost in pasting, added between groups, or shown as dots.
    [b" ".as_slice(), b""].into_iter().any(|unseen| {
        let characters = text.chars().filter(|character| !character.is_whitespace());
        let seen = octets.iter().filter(|octet| !unseen.contains(octet));
        characters.clone().zip(seen.clone()).all(shows) && characters.count() == seen.count()
    })
}
