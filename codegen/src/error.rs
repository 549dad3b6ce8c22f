//! The error that the generator returns.

use std::fmt;

/// Why no code was generated. It shows each fault with its file, line and source text.
#[derive(Clone)]
pub struct Error(pub(crate) asterix_spec::Error);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl std::error::Error for Error {}
