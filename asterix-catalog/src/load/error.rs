//! Why a spec is not loaded.

use std::string::{String, ToString};
use std::{fmt, format};

/// Why a file or a rule cannot be used. It shows each fault with its file, line and source text.
#[derive(Clone, PartialEq, Eq)]
pub struct LoadError(String);

impl LoadError {
    /// From diagnostics. Whether they are an error or a warning is for the caller to say.
    pub(super) fn new(diagnostics: impl fmt::Display) -> Self {
        let text = diagnostics.to_string();
        let bare = text.strip_prefix("error: ").or(text.strip_prefix("warning: "));
        Self(bare.unwrap_or(&text).into())
    }

    /// Says what follows from the fault.
    pub(super) fn so(self, consequence: &str) -> Self {
        Self(format!("{consequence}: {}", self.0))
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// As `Display`, because this is what `main` prints when it returns the error.
impl fmt::Debug for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LoadError {}
