//! Turns text in either syntax of the asterix-specs language into a [`Spec`].

mod ast;
mod build;
#[cfg(test)]
pub(crate) mod fixture;
mod json;
pub mod lines;
mod number;

use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::spec::{Edition, Span, Spec, Structure};

/// For someone whose spec is in an outdated syntax.
pub const CURRENT_SPECS: &str =
    "get the current file from https://github.com/zoranbosnjak/asterix-specs";

/// What to do with the `FX` and `spare` rows that the standards' tables of slots have.
pub const FX_IN_FSPEC: &str = "the FX bits of an FSPEC are not listed; leave this line out";
pub const EMPTY_SLOT: &str = "write `-` for an empty slot";

/// Parses `.ast` or JSON, whichever the text is, up to the first error.
pub fn parse(source: &Source) -> Result<Spec, Diagnostic> {
    let text = source.text.trim_start();
    if let Some(message) = not_a_spec(text) {
        return Err(Diagnostic::in_file(&source.path, message));
    }
    let spec = if text.starts_with(['{', '[']) {
        json::parse(&source.text)
    } else {
        ast::parse(&source.text)
    };
    spec.map_err(|fault| Diagnostic::error(source, fault.span, fault.message))
}

/// Parses a structure in `.ast` syntax, as an erratum has it.
pub fn structure(text: &str) -> Result<Structure, String> {
    ast::lone_structure(text).map_err(|fault| fault.message)
}

/// The category, whether it is an expansion, and the edition. It is much faster than [`parse`].
pub fn key(source: &Source) -> Result<(u8, bool, Edition), Diagnostic> {
    let is_json = source.text.trim_start().starts_with('{');
    let key = if is_json { json::key(&source.text) } else { ast::key(&source.text) };
    // The whole parser explains best what is wrong.
    key.map_or_else(|| parse(source).map(|it| (it.category, it.is_expansion(), it.edition)), Ok)
}

/// Recognises the other kinds of text that users of ASTERIX have at hand.
fn not_a_spec(text: &str) -> Option<&'static str> {
    let is_hex = |c: char| c.is_ascii_hexdigit() || c.is_whitespace() || ":,xX".contains(c);
    if text.is_empty() {
        Some("the file is empty")
    } else if text.chars().all(is_hex) {
        Some("this looks like a recording in hex, not a spec; `asterix decode` reads it")
    } else if text.starts_with(r#"{"cat":"#) {
        Some("this looks like decoded records, not a spec; `asterix encode` reads them")
    } else if text.starts_with('<') {
        Some(
            "this looks like XML or HTML; a spec is an asterix-specs file, in `.ast` or JSON syntax",
        )
    } else {
        None
    }
}

/// A syntax error that does not yet know its file.
#[derive(Debug)]
struct Fault {
    span: Span,
    message: String,
}

type Parsed<T> = Result<T, Fault>;

fn fault<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(Fault { span, message: message.into() })
}
