//! Makes a spec's prose show in rustdoc as it stands: never as code to run, a link or HTML.

use asterix_spec::wording::printable;

/// One line of text.
pub(super) fn inline(text: &str) -> String {
    let words: Vec<_> = printable(text).split_whitespace().map(word).collect();
    let line = words.join(" ");
    // At the start of a line these would open a list or underline a heading.
    let digits = line.find(|it: char| !it.is_ascii_digit()).unwrap_or(line.len());
    match line[digits..].split(' ').next() {
        Some("." | ")") if digits > 0 => format!("{}\\{}", &line[..digits], &line[digits..]),
        _ if line.starts_with(['-', '+', '=']) => format!("\\{line}"),
        _ => line,
    }
}

fn word(word: &str) -> String {
    if word.contains("://") {
        // As code it cannot be taken for a link, whatever else is in it.
        return format!("`{}`", word.replace(['`', '|'], "'"));
    }
    let mut escaped = String::new();
    for character in word.chars() {
        if "\\`*_[]<>#|~&$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// Paragraphs stay paragraphs. Text that is laid out with indents or lists keeps its layout.
pub(super) fn block(text: &str) -> Vec<String> {
    let lines: Vec<_> =
        text.trim_end().lines().map(|line| printable(line).trim_end().to_owned()).collect();
    let is_laid_out = |line: &String| {
        line.starts_with([' ', '-', '*', '•']) || line.contains("   ") || line.starts_with("1. ")
    };
    if !lines.iter().any(is_laid_out) {
        return lines.iter().map(|line| inline(line)).collect();
    }
    let longest_run = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat((longest_run + 1).max(3));
    [format!("{fence}text")].into_iter().chain(lines).chain([fence]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_escaped() {
        assert_eq!(inline("see [Ref. 5] <b> a_b"), r"see \[Ref. 5\] \<b\> a\_b");
        assert_eq!(inline("1. first"), r"1\. first");
        assert_eq!(inline("1.5 m"), "1.5 m");
        assert_eq!(inline("at http://example.org/a"), "at `http://example.org/a`");
    }

    #[test]
    fn a_fence_in_the_prose_cannot_close_ours() {
        assert_eq!(block("a\n  ```\n  b"), ["````text", "a", "  ```", "  b", "````"]);
    }
}
