//! The steps that both syntaxes share, so that they give the same model.

use super::{Parsed, fault};
use crate::limits;
use crate::spec::{Date, Item, Kind, Member, Part, Slot, Span};

/// Drops trailing spaces, blank lines at both ends, and the indentation that all lines share.
pub fn prose(text: &str) -> Option<String> {
    let lines = || text.lines().map(str::trim_end);
    let margin = lines().filter(|line| !line.is_empty()).map(indentation).min()?;
    let dedent = |line: &str| {
        " ".repeat(indentation(line).saturating_sub(margin)) + line.trim_start_matches(BLANKS)
    };
    let lines: Vec<String> = lines().map(dedent).collect();
    Some(lines.join("\n").trim_matches('\n').to_owned())
}

/// What can indent a line. Text pasted from a web page brings no-break spaces.
pub const BLANKS: [char; 3] = [' ', '\t', '\u{a0}'];

/// The column of a line's first visible character, from 0.
pub fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| BLANKS.contains(c)).fold(0, column_after)
}

pub fn column_after(column: usize, character: char) -> usize {
    match character {
        '\n' => 0,
        '\t' => (column / 8 + 1) * 8,
        _ => column + 1,
    }
}

/// Splits the members of an extended item at each `None`, which stands for an FX bit.
pub fn parts(entries: Vec<Option<Member>>) -> Vec<Part> {
    let (mut parts, mut members) = (Vec::new(), Vec::new());
    for entry in entries {
        match entry {
            Some(member) => members.push(member),
            None => parts.push(Part { members: std::mem::take(&mut members), fx: true }),
        }
    }
    if !members.is_empty() {
        parts.push(Part { members, fx: false });
    }
    parts
}

/// Separates the subitems of an expansion from their slots, as a category has them.
pub fn expansion(fspec_octets: Option<usize>, entries: Vec<Option<Item>>) -> (Vec<Item>, Kind) {
    let slot = |entry: &Option<Item>| match entry {
        Some(item) => Slot::Item(item.name.clone(), item.span),
        None => Slot::Spare,
    };
    let slots = entries.iter().map(slot).collect();
    (entries.into_iter().flatten().collect(), Kind::Expansion { fspec_octets, slots })
}

pub fn date(year: u16, month: u8, day: u8, span: Span) -> Parsed<Date> {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days = match month {
        2 => 28 + u8::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    if !(1000..=9999).contains(&year) || !(1..=days).contains(&day) {
        return fault(
            span,
            "there is no such date; the order is year, month, day, as in 2024-12-31",
        );
    }
    Ok(Date { year, month, day })
}

/// The depth of a structure that lies inside one at `depth`.
pub fn deeper(depth: usize, span: Span) -> Parsed<usize> {
    if depth == limits::NESTING {
        return fault(span, format!("structures are nested deeper than the limit of {depth}"));
    }
    Ok(depth + 1)
}
