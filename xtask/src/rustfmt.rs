//! Formats generated code as `cargo fmt --check` expects it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::files::write_file;

/// Formats the Rust files among `files`, in a temporary copy where rustfmt can follow `mod` lines.
pub fn format_all(root: &Path, files: &mut [(PathBuf, String)]) -> Result<()> {
    let copy = tempfile::tempdir()?;
    files.iter().try_for_each(|(path, text)| write_file(&copy.path().join(path), text))?;
    let paths = files.iter().map(|(path, _)| copy.path().join(path));
    let status = Command::new("rustfmt")
        .args(["--edition", "2024", "--config", "newline_style=Unix", "--config-path"])
        .arg(root.join("rustfmt.toml"))
        .args(paths.filter(|path| path.ends_with("lib.rs") || path.ends_with("mod.rs")))
        .current_dir(root)
        .status()
        .context("cannot run rustfmt; `rustup component add rustfmt` installs it")?;
    ensure!(status.success(), "rustfmt failed");
    for (path, text) in files {
        *text = fs::read_to_string(copy.path().join(path))?;
    }
    Ok(())
}
