//! Whether the texts of two table values say the same.

use super::{gist, is_reserved, join, same_text, split_asides, words};

/// Words that add nothing to a table entry.
const FILLERS: [&str; 5] = ["the", "an", "is", "are", "as"];

/// Endings that make another form of one word. "Connecting" is not "connected", so `ing` is none.
const ENDINGS: [&str; 7] = ["ures", "ure", "ion", "ed", "es", "e", "s"];

/// What follows "reserved for" where a value is kept for a later edition.
const STANDARD_USES: [&str; 3] = ["future", "amg", "maintenancegroup"];

/// Whether two texts of a table value say the same. In doubt they do not.
///
/// They may differ in spelling, in the form of a word (`failed`, `failure`), and in what
/// parentheses add that cannot narrow a meaning: a citation or an abbreviation.
pub fn same_meaning(one: &str, other: &str) -> bool {
    if same_text(one, other) {
        return true;
    }
    if is_reserved(one) || is_reserved(other) {
        return is_only_free(one) && is_only_free(other);
    }
    let [one, other] = [one, other].map(telling_words);
    let stems = |words: &[String]| join(words.iter().map(|word| stem(word)));
    let is_respelt =
        |(one, other): (&String, &String)| stem(one) == stem(other) || is_typo(one, other);
    !one.is_empty()
        && (stems(&one) == stems(&other)
            || one.len() == other.len() && one.iter().zip(&other).all(is_respelt))
}

/// Whether an entry is reserved, and for nobody in particular.
fn is_only_free(text: &str) -> bool {
    let gist = gist(text);
    let purpose = gist.split_once("for").map(|(_, purpose)| purpose);
    is_reserved(text) && purpose.is_none_or(|it| STANDARD_USES.iter().any(|word| it.contains(word)))
}

fn telling_words(text: &str) -> Vec<String> {
    let (main, asides) = split_asides(text);
    let main = words(&main);
    let asides =
        asides.iter().map(|aside| words(aside)).filter(|aside| !only_explains(aside, &main));
    let all: Vec<_> = main.iter().cloned().chain(asides.flatten()).collect();
    all.into_iter().filter(|word| !FILLERS.contains(&word.as_str())).collect()
}

fn only_explains(aside: &[String], main: &[String]) -> bool {
    let initials =
        |words: &[String]| words.iter().filter_map(|it| it.chars().next()).collect::<String>();
    match aside {
        [first, number] if first == "ref" => number.starts_with(char::is_numeric),
        [first, ..] if first == "see" => true,
        [only] => only == "default" || only.len() > 1 && *only == initials(main),
        _ => main.contains(&initials(aside)),
    }
}

fn stem(word: &str) -> String {
    let stem = ENDINGS.iter().find_map(|it| word.strip_suffix(it).filter(|it| it.len() >= 4));
    let mut stem = stem.unwrap_or(word).replace("iz", "is");
    // `stopped` has a second `p`.
    if matches!(stem.as_bytes(), [_, _, .., one, other] if one == other && one.is_ascii_alphabetic())
    {
        stem.pop();
    }
    stem
}

/// Whether the middle of a long word has a letter more, or two letters swapped. One letter in place
/// of another often makes another word, as `attitude` does of `altitude`.
fn is_typo(one: &str, other: &str) -> bool {
    let is_long_word =
        |word: &str| word.len() >= 6 && word.bytes().all(|it| it.is_ascii_alphabetic());
    if !is_long_word(one) || !is_long_word(other) {
        return false;
    }
    let start = one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let (one, other) = (&one.as_bytes()[start..], &other.as_bytes()[start..]);
    let end = one.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count();
    let is_slip = match (&one[..one.len() - end], &other[..other.len() - end]) {
        ([], [_]) | ([_], []) => true,
        ([a, b], [c, d]) => (a, b) == (d, c),
        _ => false,
    };
    start >= 3 && end >= 1 && is_slip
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
            ("Top of climb (TOC)", "Top of climb"),
            ("CBIT failed (continuous built-in test)", "CBIT failure"),
            ("Stopped", "Stop"),
            ("In metres", "In meters"),
            ("ACAS operartional", "ACAS operational"),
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
            ("Valid", "Valid (simulated)"),
            ("Rate (Ref. point A)", "Rate (Ref. point B)"),
            ("Transmitter", "Transmitted"),
            ("Altitude", "Attitude"),
            ("Typical", "Atypical"),
            ("Code 100000", "Code 1000000"),
            ("Reserved for military use", "Reserved for civil use"),
            ("Reserved for AMG", "Reserved for allocation by system manufacturers"),
        ] {
            assert!(!same_meaning(one, other) && !same_meaning(other, one), "{one} and {other}");
        }
    }
}
