//! Lines of `.ast` that are out of place in prose.

/// Whether a line is the start of a structure, and so hardly a part of a sentence.
pub fn starts_structure(line: &str) -> bool {
    let is_number = |word: &str| word.parse::<usize>().is_ok();
    match line.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        ["group" | "extended" | "compound" | "explicit"] | ["explicit", "re" | "sp"] => true,
        ["element" | "repetitive", size, ..] => is_number(size) || size == "fx",
        ["case", path, ..] => path.starts_with(|c: char| c.is_ascii_digit() || c == '('),
        _ => false,
    }
}

/// The name in a line that has a name and a title.
pub fn name_in(line: &str) -> Option<&str> {
    let (name, title) = line.trim().split_once(' ')?;
    (title.starts_with('"') && title.ends_with('"')).then_some(name)
}
