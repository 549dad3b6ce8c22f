//! The codes that a spec leaves to manufacturers, who may then send them.

use super::{gist, words};

/// How the standards say it, without spaces.
const PHRASES: [&str; 5] = [
    "manufacturer",
    "applicationdependent",
    "applicationspecific",
    "implementationdependent",
    "implementationspecific",
];

/// Whether a table entry or a clause speaks of manufacturers' own use.
pub fn is_for_manufacturers(text: &str) -> bool {
    let gist = gist(text);
    PHRASES.iter().any(|phrase| gist.contains(phrase))
}

/// The first and last code of each range that a remark leaves to manufacturers, as in "the values
/// 128-255 are application dependent". A clause that could be read in two ways gives none.
pub fn manufacturers_ranges(prose: &str) -> impl Iterator<Item = (u64, u64)> {
    prose
        .split([',', ';', '.'])
        .filter(|clause| is_for_manufacturers(clause))
        .filter_map(only_range)
}

fn only_range(clause: &str) -> Option<(u64, u64)> {
    let words = words(clause);
    let says = |any: &[&str]| words.iter().any(|word| any.contains(&word.as_str()));
    let mut ranges = words.windows(3).filter(|it| it[1] == "to").filter_map(|it| {
        Some((it[0].parse().ok()?, it[2].parse().ok()?)).filter(|(first, last)| first <= last)
    });
    let is_plain = says(&["values", "codes"]) && !says(&["not", "bits"]);
    ranges.next().filter(|_| is_plain && ranges.next().is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_clause_gives_a_range() {
        let ranges = |prose| manufacturers_ranges(prose).collect::<Vec<_>>();
        assert_eq!(
            ranges("Values 1-99 are standard, and values 100-255 are application\ndependent."),
            [(100, 255)]
        );
        assert_eq!(
            ranges("Codes 2 to 7 are free. Manufacturers may use codes 8 to 15."),
            [(8, 15)]
        );
        for prose in [
            "The values of bits 1-4 are implementation specific.",
            "Codes 0 to 7 are not for manufacturers.",
            "Codes 0-7 are standard and 8-15 are the manufacturer's.",
            "The values are application dependent.",
        ] {
            assert_eq!(ranges(prose), [], "{prose}");
        }
    }
}
