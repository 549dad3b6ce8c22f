//! What the short texts of a spec say: whether two agree, and whether one says anything at all.
//!
//! Generated names depend on these answers, and names are released.

mod manufacturers;
mod titles;
mod values;
mod words;

pub use self::manufacturers::{is_for_manufacturers, manufacturers_ranges};
pub use self::titles::{are_unrelated, contradict, has_moved};
pub use self::values::same_meaning;
pub use self::words::{split_asides, words};

/// The first words of table entries that may be mere placeholders, each with whether it always is
/// one. "Reserved" always is, but "Not used" can also be a state that a value reports.
///
/// A run of such entries gets no names. Names are released, so this list must never grow.
const PLACEHOLDERS: [(&str, bool); 8] = [
    ("reserved", true),
    ("spare", true),
    ("not assigned", true),
    ("unassigned", true),
    ("unused", true),
    ("not used", false),
    ("not defined", false),
    ("implementation specific", false),
];

/// A text without its case, spacing and punctuation. Signs and numbers count.
fn gist(text: &str) -> String {
    join(words(text))
}

/// Spaces are lost except between numbers, so `back-up` is `backup` but `1 2` is not `12`.
fn join(words: impl IntoIterator<Item = String>) -> String {
    words.into_iter().fold(String::new(), |all, word| {
        let keep_apart = all.ends_with(char::is_numeric) && word.starts_with(char::is_numeric);
        all + if keep_apart { " " } else { "" } + &word
    })
}

/// Whether two texts differ at most in case, spacing and punctuation.
pub fn same_text(one: &str, other: &str) -> bool {
    gist(one) == gist(other)
}

/// Whether a table entry begins like a placeholder.
pub fn is_placeholder(text: &str) -> bool {
    let text = text.to_lowercase();
    PLACEHOLDERS.iter().any(|(start, _)| text.starts_with(start))
}

/// Whether a table entry says only that its value is kept free: `Spare 2`, `Reserved for AMG`.
pub fn is_reserved(text: &str) -> bool {
    // Numbers are left out, since some entries repeat their range: `2-127: Reserved`.
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
    let said = letters(text);
    let keeps_free = |&(start, is_sure): &(&str, bool)| {
        let rest = said.strip_prefix(&letters(start));
        is_sure && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with("for"))
    };
    said.is_empty() && gist(text).is_empty()
        || said == "forfutureuse"
        || PLACEHOLDERS.iter().any(keeps_free)
}

/// `1 bit`, `2 bits`.
pub fn count(amount: usize, noun: &str) -> String {
    format!("{amount} {noun}{}", if amount == 1 { "" } else { "s" })
}

/// Control and direction characters could end a comment, steer a terminal, or make code read other
/// than it compiles.
pub fn printable(text: &str) -> String {
    let is_hidden = |it: char| {
        it.is_control()
            || matches!(it, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
    };
    text.replace(is_hidden, " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_entry_that_says_nothing_else_is_reserved() {
        for text in ["", "Spare 2", "Not assigned", "2-127: Reserved (for future use)"] {
            assert!(is_reserved(text), "{text}");
        }
        for text in ["Not used", "Reserved airspace", "Spare transmitter", "0"] {
            assert!(!is_reserved(text), "{text}");
        }
    }
}
