//! What the short texts of a spec say: whether two agree, and whether one says anything at all.

use std::collections::HashSet;

/// How a table entry begins that may only hold its value's place, and whether it surely does.
/// "Not used" can also be what a value reports.
///
/// A stretch of such entries gets no names, and names are released, so no start is ever added.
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

/// A text without its case, spacing and punctuation. Signs, relations and decimal points count.
pub fn gist(text: &str) -> String {
    let next = text.chars().skip(1).chain([' ']);
    let counts = |&(c, next): &(char, char)| {
        c.is_alphanumeric() || "<>=≤≥+".contains(c) || ("-.".contains(c) && next.is_ascii_digit())
    };
    text.chars().zip(next).filter(counts).flat_map(|(c, _)| c.to_lowercase()).collect()
}

/// Whether two texts differ at most in case, spacing and punctuation.
pub fn same_text(one: &str, other: &str) -> bool {
    gist(one) == gist(other)
}

/// Whether two texts of a table value say the same. In doubt they do not.
pub fn same_meaning(one: &str, other: &str) -> bool {
    same_text(one, other)
}

/// Whether two titles have no word in common, not even by its first four letters.
pub fn are_unrelated(titles: [&str; 2]) -> bool {
    let stems = |title: &str| -> HashSet<String> {
        let words = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        words.map(|word| word.to_lowercase().chars().take(4).collect()).collect()
    };
    let [one, other] = titles.map(stems);
    !one.is_empty()
        && !other.is_empty()
        && one.is_disjoint(&other)
        && !same_text(titles[0], titles[1])
}

/// Whether a table entry begins like one that only holds its value's place.
pub fn is_placeholder(text: &str) -> bool {
    let text = text.to_lowercase();
    PLACEHOLDERS.iter().any(|(start, _)| text.starts_with(start))
}

/// Whether a table entry says only that its value is kept free: `Spare 2`, `Reserved for AMG`.
pub fn is_reserved(text: &str) -> bool {
    // Numbers are left out, since some entries repeat their range: `2-127: Reserved`.
    let letters = |text: &str| gist(text).replace(|c: char| !c.is_alphabetic(), "");
    let said = letters(text);
    let keeps_free = |&(start, is_sure): &(&str, bool)| {
        let rest = said.strip_prefix(&letters(start));
        is_sure && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with("for"))
    };
    gist(text).is_empty() || said == "forfutureuse" || PLACEHOLDERS.iter().any(keeps_free)
}

/// `1 bit`, `2 bits`.
pub fn count(amount: usize, noun: &str) -> String {
    format!("{amount} {noun}{}", if amount == 1 { "" } else { "s" })
}
