//! Tells when a message is an earlier one again, so that repeats flood neither screen nor memory.

use std::collections::HashMap;
use std::fmt::Display;

use crate::input::Console;
use crate::words::count;

/// What messages have in common when they differ only in values and list indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MessageKind {
    item: String,
    wording: String,
}

impl MessageKind {
    pub fn of(item: Option<&str>, message: &str) -> Self {
        Self { item: without_indices(item), wording: without_values(message) }
    }
}

pub fn without_indices(item: Option<&str>) -> String {
    // `[` and `]` alternate, so every other piece is an index.
    item.unwrap_or_default().split(['[', ']']).step_by(2).collect()
}

/// The words of a message that are no number and lie before or after all that it quotes.
fn without_values(message: &str) -> String {
    let is_quote = |word: &&str| word.starts_with(['"', '\'']) || word.contains('"');
    let words: Vec<_> = message.split(' ').collect();
    let before = words.iter().position(is_quote).unwrap_or(words.len());
    let after = words.iter().rposition(is_quote).map_or(words.len(), |last| last + 1);
    let is_number = |word: &str| word.starts_with(|first: char| first == '-' || first.is_numeric());
    let kept = words[..before].iter().chain(&words[after..]).filter(|word| !is_number(word));
    kept.copied().collect()
}

/// Prints the first few messages of each kind to standard error, and counts the others.
#[derive(Debug)]
pub struct Throttle {
    console: Console,
    printed: HashMap<MessageKind, u8>,
    withheld: u64,
}

impl Throttle {
    const EACH: u8 = 3;
    const KINDS: usize = 6;

    pub fn new(console: Console) -> Self {
        Self { console, printed: HashMap::new(), withheld: 0 }
    }

    /// Counts a message, and tells whether to [`say`](Self::say) it.
    pub fn admits(&mut self, kind: MessageKind) -> bool {
        let printed = self.printed.get(&kind).copied();
        let admitted = printed.map_or(self.printed.len() < Self::KINDS, |times| times < Self::EACH);
        if admitted {
            *self.printed.entry(kind).or_default() += 1;
        } else {
            self.withheld += 1;
        }
        admitted
    }

    pub fn say(&self, message: impl Display) {
        self.console.say(message);
    }

    /// The closing note, if messages were left out.
    pub fn note(&self, noun: &str) -> Option<String> {
        let more = count(self.withheld, &format!("more {noun}"));
        (self.withheld > 0).then(|| format!("{more} not shown; `asterix check` reports them all"))
    }
}

#[cfg(test)]
mod tests {
    use super::MessageKind;

    #[test]
    fn values_and_indices_do_not_make_a_new_kind() {
        let kind = |item, message| MessageKind::of(Some(item), message);
        assert_eq!(kind("I1/2[0]/A", "-3.5 m is too low"), kind("I1/2[17]/A", "12 m is too low"));
        assert_eq!(kind("I1/2", r#""a b" has 'a' in it"#).item, "I1/2");
        assert_eq!(kind("I1/2", r#""a b c" is odd"#), kind("I1/2", r#"" x\"" is odd"#));
    }

    #[test]
    fn another_item_or_wording_does() {
        let kind = |item, message| MessageKind::of(Some(item), message);
        assert_ne!(kind("I1/2", "is missing"), kind("I1/3", "is missing"));
        assert_ne!(kind("I1/2", "3 is too low"), kind("I1/2", "3 is too high"));
    }
}
