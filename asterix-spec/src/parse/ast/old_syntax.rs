//! Recognises the language as it was before 2024, of which many copies are about.

use crate::parse::{CURRENT_SPECS, Fault};
use crate::spec::Span;

/// The first line that only the old language has.
pub fn find(text: &str) -> Option<Fault> {
    let mut start = 0;
    text.split_inclusive('\n').find_map(|line| {
        let indentation = line.len() - line.trim_start().len();
        let span = Span { start: start + indentation, end: start + line.trim_end().len() };
        start += line.len();
        let today = today(line)?;
        let message = format!(
            "this is the syntax that asterix-specs had before 2024; {CURRENT_SPECS}\n\
            to convert this one by hand, start here: {today}"
        );
        Some(Fault { span, message })
    })
}

/// What the current language has in place of an old line.
fn today(line: &str) -> Option<&'static str> {
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    Some(match line.split_whitespace().take(4).collect::<Vec<_>>()[..] {
        ["signed" | "unsigned", "quantity", _, fraction_bits] if is_number(fraction_bits) => {
            "an LSB is one number, such as 1/2^7 for `1 7`"
        }
        ["extended", first, _] | ["extended", "no-trailing-fx", first, _] if is_number(first) => {
            "`extended` has no sizes, and a line with `-` marks each FX bit"
        }
        _ => return None,
    })
}
