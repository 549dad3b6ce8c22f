//! Turns titles, mnemonics and value texts into identifiers.

use std::collections::HashMap;

use heck::ToSnakeCase;

/// Lower-case ASCII words.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Words(Vec<String>);

impl Words {
    /// Splits a text into words as naming 1 does.
    pub fn of(text: &str) -> Self {
        let spelt = spell_out(text).to_snake_case();
        Self(spelt.split('_').filter(|word| !word.is_empty()).map(str::to_owned).collect())
    }

    /// Leaves out the letters that are not ASCII.
    pub fn from_spoken(words: &[String]) -> Self {
        let ascii = words.iter().map(|word| word.replace(|it: char| !it.is_ascii(), ""));
        Self(ascii.filter(|word| !word.is_empty()).collect())
    }

    /// A mnemonic is one word however it mixes capitals and digits: `MODE3A`, `FR1FR2`.
    pub fn of_mnemonic(name: &str) -> Self {
        Self(name.split('_').filter(|word| !word.is_empty()).map(str::to_lowercase).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn first(mut self, count: usize) -> Self {
        self.0.truncate(count);
        self
    }

    pub fn then(mut self, other: &Self) -> Self {
        self.0.extend(other.0.iter().cloned());
        self
    }

    /// Puts `word` in front unless the words begin with a letter, as an identifier must.
    pub fn or_after(mut self, word: &str) -> Self {
        if !self.0.first().is_some_and(|first| first.starts_with(char::is_alphabetic)) {
            self.0.insert(0, word.to_owned());
        }
        self
    }

    pub fn snake(&self) -> String {
        self.0.join("_")
    }

    pub fn camel(&self) -> String {
        self.0.iter().fold(String::new(), |name, word| {
            let (first, rest) = word.split_at(1);
            join_camel(&name, &(first.to_uppercase() + rest))
        })
    }
}

/// For each candidate, whether it has words and no other has the same.
pub fn are_unique(candidates: &[Words]) -> Vec<bool> {
    let mut counts = HashMap::new();
    for candidate in candidates {
        *counts.entry(candidate).or_insert(0) += 1;
    }
    candidates.iter().map(|candidate| !candidate.is_empty() && counts[candidate] == 1).collect()
}

/// Keeps two numbers apart: `1` and `5` are not `15`.
pub fn join_camel(first: &str, second: &str) -> String {
    let is_digit = |character: char| character.is_ascii_digit();
    let gap = if first.ends_with(is_digit) && second.starts_with(is_digit) { "_" } else { "" };
    format!("{first}{gap}{second}")
}

/// Writes the signs that carry meaning as words, so that `< 5` and `> 5` get different names.
fn spell_out(text: &str) -> String {
    let text = text.replace("<=", "≤").replace(">=", "≥");
    let characters: Vec<char> = text.chars().collect();
    let mut spelt = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| characters[index]);
        let digit_follows = characters.get(index + 1).is_some_and(char::is_ascii_digit);
        match character {
            '<' => spelt.push_str(" lt "),
            '≤' => spelt.push_str(" le "),
            '>' => spelt.push_str(" gt "),
            '≥' => spelt.push_str(" ge "),
            '+' => spelt.push_str(" plus "),
            '&' => spelt.push_str(" and "),
            '%' => spelt.push_str(" percent "),
            'µ' | 'μ' => spelt.push('u'),
            '\'' | '’' => {}
            '.' if digit_follows && before.is_some_and(|it| it.is_ascii_digit()) => spelt.push('p'),
            '-' | '−' if digit_follows && before.is_none_or(|it| !it.is_alphanumeric()) => {
                spelt.push_str(" minus ");
            }
            _ if character.is_ascii_alphanumeric() => spelt.push(character),
            _ => spelt.push(' '),
        }
    }
    spelt
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_and_numbers_keep_their_meaning() {
        let name = |text| Words::of(text).or_after("v").camel();
        assert_eq!(name("< 1.5 m"), "Lt1p5M");
        assert_eq!(name(">= 15 m"), "Ge15M");
        assert_eq!(name("1-5 m"), "V1_5M");
        assert_eq!(name("-5 dB"), "Minus5DB");
        assert_eq!(name("SSR + PSR"), "SsrPlusPsr");
        assert_eq!(name("Pilot’s ADS-B"), "PilotsAdsB");
    }
}
