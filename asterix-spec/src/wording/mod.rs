//! What the short texts of a spec say: whether two agree, and whether one says anything at all.
//!
//! Generated names depend on these answers, and names are released.

mod words;

use std::collections::HashSet;

pub use self::words::{split_asides, words};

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

/// Words that add nothing to a table entry.
const FILLERS: [&str; 5] = ["the", "an", "is", "are", "as"];

/// Endings that make another form of one word. "Connecting" is not "connected", so `ing` is none.
const ENDINGS: [&str; 7] = ["ures", "ure", "ion", "ed", "es", "e", "s"];

/// Words with which a remark in parentheses narrows a meaning, where others only explain it.
const LIMITS: &str = "no not non never without except only unless if when above below until";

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

/// Whether two texts of a table value say the same. In doubt they do not.
///
/// They may differ in spelling, in the form of a word (`failed`, `failure`), in citations, and in a
/// remark that only one of them has.
pub fn same_meaning(one: &str, other: &str) -> bool {
    if same_text(one, other) {
        return true;
    }
    if is_reserved(one) || is_reserved(other) {
        return is_reserved(one) && is_reserved(other) && is_makers(one) == is_makers(other);
    }
    let [(one, our_asides), (other, their_asides)] = [one, other].map(|text| {
        let (main, mut asides) = split_asides(text);
        asides.retain(|aside| !is_citation(aside));
        (stems(&main), asides.join(" "))
    });
    let explains = |asides: &str| {
        let narrows = |word: &String| {
            word.contains(char::is_numeric) || LIMITS.split(' ').any(|limit| limit == word)
        };
        !words(asides).iter().any(narrows)
    };
    let asides_agree = match [our_asides.as_str(), &their_asides] {
        ["", only] | [only, ""] => explains(only),
        [ours, theirs] => stems(ours) == stems(theirs),
    };
    !one.is_empty() && one == other && asides_agree
}

/// Whether a reserved entry keeps its value for manufacturers, who may then send it.
pub fn is_makers(text: &str) -> bool {
    gist(text).contains("manufacturer")
}

fn is_citation(aside: &str) -> bool {
    words(aside).first().is_some_and(|first| first == "ref" || first == "see")
}

fn stems(text: &str) -> String {
    let stem = |word: String| {
        let stem = ENDINGS.iter().find_map(|it| word.strip_suffix(it).filter(|it| it.len() >= 4));
        stem.unwrap_or(&word).replace("iz", "is")
    };
    join(words(text).into_iter().filter(|word| !FILLERS.contains(&word.as_str())).map(stem))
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
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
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
    fn a_rewording_means_the_same() {
        for (one, other) in [
            ("Event driven", "Event-driven"),
            ("CBIT failed", "CBIT failure"),
            ("Mode-1 code", "Mode 1 Code."),
            ("Back-up", "Backup"),
            ("Not synchronised", "not synchronized"),
            ("Code is derived from the reply", "Code as derived from reply"),
            ("DO-260A [Ref. 9]", "DO-260A [Ref. 8]"),
            ("Normal", "Normal (default)"),
            ("Light =< 7000 kg", "Light &lt;= 7000 kg"),
            ("Spare", "Reserved for future use"),
        ] {
            assert!(same_meaning(one, other) && same_meaning(other, one), "{one} and {other}");
        }
    }

    #[test]
    fn a_changed_word_sign_or_number_is_another_meaning() {
        for (one, other) in [
            ("Valid", "Invalid"),
            ("Valid", "Not valid"),
            ("Heavy", "Super heavy"),
            ("Connected", "Connecting"),
            ("Initialised", "Initialisation"),
            ("Mode A", "Mode S"),
            ("Mode S", "Mode"),
            ("5 m", "5 ms"),
            ("Seconds - 1", "Seconds 1"),
            ("< 5", "<= 5"),
            ("1/2", "12"),
            ("1.5 m", "15 m"),
            ("Mode 1 from Mode 5", "Mode 5 from Mode 1"),
            ("Transponder (left)", "Transponder (right)"),
            ("Valid", "Valid (above 10 NM)"),
            ("Alert", "Alert (not used)"),
            ("(left)", ""),
            ("Reserved for AMG", "Reserved for allocation by system manufacturers"),
        ] {
            assert!(!same_meaning(one, other) && !same_meaning(other, one), "{one} and {other}");
        }
    }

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
