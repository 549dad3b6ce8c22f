//! The place and the message of an error from serde_json, as a diagnostic needs them.

use serde_json::Error;

use crate::spec::Span;

/// Where the error is in `text`.
pub fn span(error: &Error, text: &str) -> Span {
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let start = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    Span { start, end: start }
}

/// The message without its line and column.
pub fn cause(error: &Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned()
}
