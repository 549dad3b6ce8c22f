//! The two ways to derive a name from a spec's text. Both are released, and neither changes.

use asterix_spec::Diagnostic;
use asterix_spec::category::Category;
use asterix_spec::wording::{is_reserved, split_asides, words};

use super::words::Words;

/// What `"naming"` in `rules.json` selects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    /// Naming 1: each edition is named by itself, after the first words of each text.
    One,
    /// Naming 2: an edition inherits its names, and a new name is a whole phrase.
    Two,
}

/// A longer sentence is tried up to its first comma.
const SHORT_PHRASE: usize = 8;

/// A longer phrase ends before one of the [`LINKS`].
const LONG_PHRASE: usize = 16;

/// Words that begin a further part of a sentence, so that what stands before them is whole.
const LINKS: &str = "and or but if when while which because with without for from in on at during";

/// Words on which no phrase ends.
const UNFINISHED: &str = "a an the of to by as is are be not no than both either neither";

impl Scheme {
    pub fn of(category: &Category) -> Result<Self, Diagnostic> {
        let (number, source) = match (category.naming, &category.rules) {
            (None, Some(file)) => (file.naming, &file.source),
            (number, _) => (number, &category.specs[0].source),
        };
        match number {
            None | Some(1) => Ok(Self::One),
            Some(2) => Ok(Self::Two),
            Some(other) => {
                let message = format!("naming {other} is unknown: this version has 1 and 2");
                Err(Diagnostic::in_file(&source.path, message))
            }
        }
    }

    /// The name of an item with this title.
    pub(super) fn title(self, title: &str) -> Words {
        match self {
            Self::One => Words::of(title).first(12),
            Self::Two => phrase(title),
        }
    }

    /// What a table value with this text could be called, the shortest first.
    pub(super) fn value(self, text: &str) -> Vec<Words> {
        match self {
            Self::One => {
                let headline = before(text, &["(", ":", ";", ". "]);
                vec![Words::of(headline).first(8), Words::of(text).first(14)]
            }
            Self::Two => {
                // Some reserved entries begin with their range: `2-127: Reserved`.
                let is_reserved = is_reserved(text);
                let is_label = |it: char| is_reserved && !it.is_alphabetic();
                let (main, _) = split_asides(text.trim_start_matches(is_label));
                let sentence = first_sentence(&main);
                let clause = first_clause(sentence);
                let explains = words(sentence).len() > SHORT_PHRASE || sentence.contains(", LSB");
                [if explains { clause } else { sentence }, sentence, &main, text].map(phrase).into()
            }
        }
    }
}

fn before<'t>(text: &'t str, marks: &[&str]) -> &'t str {
    let end = marks.iter().filter_map(|mark| text.find(mark)).min();
    &text[..end.unwrap_or(text.len())]
}

/// A full stop before a small letter or a number only ends an abbreviation.
fn first_sentence(text: &str) -> &str {
    let text = before(text, &[":", ";", "i.e.", "e.g."]);
    let mut stops = text.match_indices(". ").map(|(at, _)| at);
    &text[..stops.find(|at| text[at + 2..].starts_with(char::is_uppercase)).unwrap_or(text.len())]
}

/// The text before the first comma, unless that only parts the numbers of a list.
fn first_clause(sentence: &str) -> &str {
    let ends = sentence.match_indices(", ").map(|(at, _)| sentence.split_at(at));
    let mut clauses = ends.filter(|(_, rest)| !rest[2..].starts_with(char::is_numeric));
    clauses.next().map_or(sentence, |(clause, _)| clause)
}

/// All words of a text, or of a long one as many as make a whole phrase. None, if no phrase is short
/// enough for a name.
fn phrase(text: &str) -> Words {
    let mut all = words(&text.replace(" / ", " or "));
    if all.first().is_some_and(|first| first == "the") {
        all.remove(0);
    }
    let is_in = |list: &str, word: &str| list.split(' ').any(|it| it == word);
    let can_end = |&count: &usize| {
        let (last, next) = (&all[count - 1], &all[count]);
        is_in(LINKS, next) && !is_in(LINKS, last) && !is_in(UNFINISHED, last)
    };
    if all.len() > LONG_PHRASE {
        let whole = if all.len() <= 2 * LONG_PHRASE { all.len() } else { 0 };
        all.truncate((3..=LONG_PHRASE).rfind(can_end).unwrap_or(whole));
    }
    Words::from_spoken(&all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_name_of_naming_2_is_a_whole_phrase() {
        for (text, name) in [
            ("Whole seconds = (I021/073) Whole seconds - 1", "WholeSecondsEqWholeSecondsMinus1"),
            (
                "Mode-3/A code not extracted during the last scan",
                "Mode3aCodeNotExtractedDuringTheLastScan",
            ),
            ("Fast (5g capability) and high (>400 kt)", "FastAndHigh"),
            ("Delayed, the request is put off for now but is still valid", "Delayed"),
            ("Horizontal man. sensed. See the note", "HorizontalManSensed"),
            ("No emergency / not reported", "NoEmergencyOrNotReported"),
            ("2-127: Reserved for future use", "ReservedForFutureUse"),
            ("The version is supported", "VersionIsSupported"),
            ("No alert, no SPI", "NoAlertNoSpi"),
            ("In the plane, i.e. with no projection", "InThePlane"),
            (
                "Range is corrected by a technique that suits the site where we track in a flat plane of reference",
                "RangeIsCorrectedByATechniqueThatSuitsTheSiteWhereWeTrack",
            ),
        ] {
            assert_eq!(Scheme::Two.value(text)[0].camel(), name);
        }
        let title = Scheme::Two.title("Mode-3/A Code and WGS-84 Co-ordinates");
        assert_eq!(title.snake(), "mode_3a_code_and_wgs84_coordinates");
    }
}
