//! Reads a title or a table entry as a person would say it.

/// Signs that take more than one character, and what some specs keep of their HTML.
const SPELLINGS: [(&str, &str); 11] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&amp;", "&"),
    ("<=", "≤"),
    ("=<", "≤"),
    (">=", "≥"),
    ("!=", "≠"),
    ("+/-", "±"),
    ("−", "-"),
    ("–", "-"),
    ("’", "'"),
];

/// Terms that the standards write in several ways, as two words and as one.
const TERMS: [(&str, &str); 6] = [
    ("co", "ordinate"),
    ("co", "ordinates"),
    ("co", "operative"),
    ("wgs", "84"),
    ("3", "a"),
    ("3", "d"),
];

/// The words of a text in lower case, with the signs that carry meaning spelt out.
pub fn words(text: &str) -> Vec<String> {
    let text = SPELLINGS.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
    let mut spelt = String::new();
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        if !character.is_alphanumeric() {
            spelt.push_str(sign(character, before, after));
            continue;
        }
        if begins_word(character, before, after) {
            spelt.push(' ');
        }
        spelt.extend(if "µμ".contains(character) { 'u' } else { character }.to_lowercase());
    }
    let mut words: Vec<String> = Vec::new();
    for word in spelt.split_whitespace() {
        match words.last_mut() {
            Some(last) if TERMS.contains(&(last, word)) => last.push_str(word),
            _ => words.push(word.to_owned()),
        }
    }
    words
}

/// Whether a space is missing, as in `ModeS`, `Mode3` and `1090MHz`, but not in `dB` or `3A`.
fn begins_word(character: char, before: &str, after: &str) -> bool {
    let follows_word = before.chars().rev().take(3).filter(|it| it.is_lowercase()).count() == 3;
    let follows_number = before.ends_with(char::is_numeric);
    follows_word && !character.is_lowercase()
        || follows_number && character.is_alphabetic() && after.starts_with(char::is_alphabetic)
}

/// What is said for a character that is no letter or digit.
fn sign(character: char, before: &str, after: &str) -> &'static str {
    let is_digit = |it: char| it.is_ascii_digit();
    let joins_digits = before.ends_with(is_digit) && after.starts_with(is_digit);
    match character {
        '<' => " lt ",
        '≤' => " le ",
        '>' => " gt ",
        '≥' => " ge ",
        '=' => " eq ",
        '≠' => " ne ",
        '+' => " plus ",
        '±' => " plus minus ",
        '&' => " and ",
        '%' => " percent ",
        '°' => " deg ",
        '\'' => "",
        '.' if joins_digits => "p",
        '/' if joins_digits => " over ",
        '/' if is_one_letter(after.chars()) && after.starts_with(['s', 'h']) => " per ",
        '/' if is_one_letter(before.chars().rev()) && is_one_letter(after.chars()) => "",
        '-' if !after.trim_start().starts_with(is_digit) => " ",
        '-' if before.ends_with(char::is_alphabetic) => " ",
        // `1-5` and `1 - 5` are ranges, but `Below 1 -5` has a negative number.
        '-' if joins_digits || before.trim_end().ends_with(is_digit) && after.starts_with(' ') => {
            " to "
        }
        '-' => " minus ",
        _ => " ",
    }
}

fn is_one_letter(characters: impl Iterator<Item = char>) -> bool {
    characters.take(2).take_while(|it| it.is_alphanumeric()).count() == 1
}

/// A text without what it has in parentheses or brackets, and those asides.
pub fn split_asides(text: &str) -> (String, Vec<String>) {
    let (mut main, mut asides, mut depth) = (String::new(), Vec::<String>::new(), 0_usize);
    for character in text.chars() {
        match (character, asides.last_mut()) {
            ('(' | '[', _) => {
                asides.extend((depth == 0).then(String::new));
                depth += 1;
            }
            (')' | ']', _) => depth = depth.saturating_sub(1),
            (_, Some(aside)) if depth > 0 => aside.push(character),
            _ => main.push(character),
        }
    }
    (main, asides)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_and_terms_read_as_they_are_spoken() {
        for (text, spoken) in [
            ("Whole seconds - 1", "whole seconds minus 1"),
            ("-5 dB", "minus 5 db"),
            ("1-5 m/s", "1 to 5 m per s"),
            ("1 - 5", "1 to 5"),
            ("7000 kg &lt; a/c =< 22.5°", "7000 kg lt ac le 22p5 deg"),
            ("Position in WGS-84 Co-ordinates", "position in wgs84 coordinates"),
            ("Mode-3/A, Mode3A, Mode 3 A", "mode 3a mode 3a mode 3a"),
            ("ModeS 1090MHz ADS-B", "mode s 1090 mhz ads b"),
            ("SSR/Mode S+PSR", "ssr mode s plus psr"),
            ("Pilot’s 1/16", "pilots 1 over 16"),
        ] {
            assert_eq!(words(text).join(" "), spoken);
        }
    }
}
