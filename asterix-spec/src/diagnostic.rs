//! Errors and warnings that point at the text which caused them.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::limits;
use crate::source::Source;
use crate::spec::Span;

/// The characters shown before and after the start of a fault. Minified JSON is one huge line.
const CONTEXT: usize = 60;

/// The characters of a message that are shown. It may quote a name of any length.
const MESSAGE_LENGTH: usize = 1000;

/// An error or a warning about a file.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_error: bool,
    message: String,
    path: PathBuf,
    excerpt: Option<Box<Excerpt>>,
}

#[derive(Clone, Debug)]
struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    /// Spaces and carets that go under `text`.
    marker: String,
}

impl Diagnostic {
    /// An error at a place in a file.
    #[doc(hidden)]
    pub fn error(source: &Source, span: Span, message: impl Into<String>) -> Self {
        Self {
            excerpt: Some(Box::new(Excerpt::new(&source.text, span))),
            ..Self::in_file(&source.path, message)
        }
    }

    /// A warning at a place in a file.
    #[doc(hidden)]
    pub fn warning(source: &Source, span: Span, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(source, span, message) }
    }

    /// An error about a file as a whole.
    #[doc(hidden)]
    pub fn in_file(path: &Path, message: impl Into<String>) -> Self {
        let message = message.into();
        let message: Vec<String> = head(&message, MESSAGE_LENGTH).lines().map(harmless).collect();
        Self { is_error: true, message: message.join("\n"), path: path.to_owned(), excerpt: None }
    }

    /// Whether this is an error, and not just a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// What is wrong, without the file and the position.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_error { "error" } else { "warning" };
        let path = harmless(&self.path.to_string_lossy());
        writeln!(f, "{severity}: {}", self.message)?;
        let Some(Excerpt { line, column, text, marker }) = self.excerpt.as_deref() else {
            return write!(f, " --> {path}");
        };
        let gutter = " ".repeat(line.to_string().len());
        writeln!(f, "{gutter}--> {path}:{line}:{column}")?;
        write!(f, "{gutter} |\n{line} | {text}\n{gutter} | {marker}")
    }
}

impl std::error::Error for Diagnostic {}

/// Collects messages about one file, up to a number that someone might read.
#[derive(Default)]
pub(crate) struct Findings {
    kept: Vec<(Span, String)>,
    /// The first one that was left out, and how many were.
    excess: Option<(Span, usize)>,
}

impl Findings {
    pub fn push(&mut self, span: Span, message: String) {
        if self.kept.len() < limits::DIAGNOSTICS {
            self.kept.push((span, message));
        } else {
            self.excess.get_or_insert((span, 0)).1 += 1;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    pub fn into_errors(self, source: &Source) -> Vec<Diagnostic> {
        self.in_order().map(|(span, message)| Diagnostic::error(source, span, message)).collect()
    }

    pub fn into_warnings(self, source: &Source) -> Vec<Diagnostic> {
        self.in_order().map(|(span, message)| Diagnostic::warning(source, span, message)).collect()
    }

    fn in_order(mut self) -> impl Iterator<Item = (Span, String)> {
        self.kept.sort_by_key(|(span, _)| span.start);
        let excess = self.excess.map(|(span, count)| (span, format!("{count} more not shown")));
        self.kept.into_iter().chain(excess)
    }
}

impl Excerpt {
    fn new(text: &str, span: Span) -> Self {
        let start =
            (0..=span.start.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(start);
        let line = before.matches('\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();

        let (left, right) = (tail(before, CONTEXT), head(after, CONTEXT));
        let ellipsis =
            |shown: &str, whole: &str| if shown.len() < whole.len() { "..." } else { "" };
        let (marked, rest) =
            right.split_at_checked(span.end.saturating_sub(start)).unwrap_or((right, ""));
        let lead = ellipsis(left, before).to_owned() + &harmless(left);
        let marked = harmless(marked);
        Self {
            line,
            column: before.chars().count() + 1,
            text: [&lead, &marked, &harmless(rest), ellipsis(right, after)].concat(),
            marker: " ".repeat(lead.chars().count()) + &"^".repeat(marked.chars().count().max(1)),
        }
    }
}

fn head(text: &str, characters: usize) -> &str {
    text.char_indices().nth(characters).map_or(text, |(end, _)| &text[..end])
}

fn tail(text: &str, characters: usize) -> &str {
    text.char_indices().nth_back(characters - 1).map_or(text, |(start, _)| &text[start..])
}

/// Replaces the characters that would drive a terminal or reorder its text.
pub(crate) fn harmless(text: &str) -> String {
    let replace = |character: char| match character {
        '\t' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn show(text: &str, start: usize, end: usize) -> String {
        let source = Source { path: "a.ast".into(), text: text.into() };
        Diagnostic::error(&source, Span { start, end }, "wrong").to_string()
    }

    #[test]
    fn shows_the_place_and_marks_the_text() {
        assert_eq!(
            show("one\n° two three\n", 7, 10),
            "error: wrong\n --> a.ast:2:3\n  |\n2 | ° two three\n  |   ^^^"
        );
    }

    #[test]
    fn a_huge_line_is_cut_but_keeps_its_true_column() {
        let shown = show(&format!("{0}HERE{0}", "é".repeat(5000)), 10_000, 10_004);
        assert!(shown.contains("a.ast:1:5001") && shown.contains("éHEREé"), "{shown}");
        assert!(shown.len() < 500, "{shown}");
    }

    #[test]
    fn control_characters_do_not_reach_the_terminal() {
        let shown = show("a\u{1b}[2J\u{9b}\u{202e}b", 0, 1);
        assert!(shown.contains("a\u{fffd}[2J\u{fffd}\u{fffd}b"), "{shown}");
    }

    #[test]
    fn any_span_can_be_shown() {
        for text in ["", "\n", "é\n\né"] {
            for (start, end) in (0..9).flat_map(|start| (0..9).map(move |end| (start, end))) {
                assert!(show(text, start, end).contains("a.ast:"));
            }
        }
    }
}
