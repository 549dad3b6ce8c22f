//! Whether a new title can be that of the same item or field.

use std::collections::HashSet;

use super::{same_text, words};

/// Words that say nothing of a title's subject.
const LINKS: [&str; 9] = ["an", "the", "of", "in", "for", "to", "and", "or", "by"];

/// Each line has words that rule one another out.
const CONTRASTS: [&str; 14] = [
    "barometric geometric",
    "ground air airspeed",
    "true indicated magnetic",
    "measured calculated predicted selected",
    "latitude longitude altitude",
    "horizontal vertical",
    "polar cartesian wgs84",
    "x y z",
    "minimum maximum",
    "start end",
    "transmission reception applicability",
    "departure destination",
    "psr ssr",
    "uplink downlink",
];

/// Whether two titles contradict each other, or have no word in common, not even by its first four
/// letters.
pub fn are_unrelated(titles: [&str; 2]) -> bool {
    let stems = |title: &str| -> HashSet<String> {
        let words = words(title).into_iter().filter(|word| !LINKS.contains(&word.as_str()));
        words.map(|word| word.chars().take(4).collect()).collect()
    };
    let [one, other] = titles.map(stems);
    let is_disjoint = !one.is_empty() && !other.is_empty() && one.is_disjoint(&other);
    is_disjoint && !same_text(titles[0], titles[1]) || contradict(titles)
}

/// Whether each title has a word or a number that the other's rules out: `Mode 1` and `Mode 2`.
pub fn contradict(titles: [&str; 2]) -> bool {
    let [one, other] = titles.map(|title| words(title).into_iter().collect::<HashSet<_>>());
    let each_has = |test: &dyn Fn(&str) -> bool| {
        one.difference(&other).any(|it| test(it)) && other.difference(&one).any(|it| test(it))
    };
    each_has(&|word| word.starts_with(char::is_numeric))
        || CONTRASTS.iter().any(|line| each_has(&|word| line.split(' ').any(|it| it == word)))
}

/// Whether a field's title changed from `old` to `new`, and one of its `siblings` now has the old
/// one.
pub fn has_moved<'t>([old, new]: [&str; 2], mut siblings: impl Iterator<Item = &'t str>) -> bool {
    !old.is_empty() && !same_text(old, new) && siblings.any(|title| same_text(title, old))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shared_word_does_not_outweigh_a_contrast() {
        for titles in [
            ["Barometric Altitude", "Geometric Altitude"],
            ["Time of Transmission", "Time of Reception"],
            ["Ground Speed", "Indicated Airspeed"],
            ["Mode-1 Code", "Mode-2 Code"],
        ] {
            assert!(contradict(titles) && are_unrelated(titles), "{titles:?}");
        }
        assert!(!are_unrelated(["Geometric Altitude", "Geometric Height"]));
        assert!(!are_unrelated(["Mode 3A", "Track Mode-3/A Code"]));
        assert!(are_unrelated(["Rate of Turn", "Time of Day"]));
    }
}
