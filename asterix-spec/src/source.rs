//! The text that a spec or a `rules.json` was read from.

use std::path::PathBuf;

/// The text of a file, with no byte-order mark and with `\n` ending each line.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}
