//! Formats generated code as `cargo fmt --check` expects it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use crate::generate::write_file;

/// Formats the Rust files among `files`.
///
/// Starting rustfmt takes as long as formatting a file, so each core gets one process, which finds
/// the modules from their roots in a temporary copy.
pub fn format_all(root: &Path, files: &mut [(PathBuf, String)]) -> Result<()> {
    let copy = tempfile::tempdir()?;
    files.iter().try_for_each(|(path, text)| write_file(&copy.path().join(path), text))?;
    let paths = files.iter().map(|(path, _)| copy.path().join(path));
    let roots: Vec<_> =
        paths.filter(|path| path.ends_with("lib.rs") || path.ends_with("mod.rs")).collect();

    let cores = thread::available_parallelism().map_or(1, usize::from).min(roots.len());
    let start = |core| {
        Command::new("rustfmt")
            .args(["--edition", "2024", "--config", "newline_style=Unix", "--config-path"])
            .arg(root.join("rustfmt.toml"))
            .args(roots.iter().skip(core).step_by(cores))
            .current_dir(root)
            .spawn()
            .context("cannot run rustfmt; `rustup component add rustfmt` installs it")
    };
    for mut process in (0..cores).map(start).collect::<Result<Vec<_>>>()? {
        ensure!(process.wait()?.success(), "rustfmt failed");
    }
    for (path, text) in files {
        *text = fs::read_to_string(copy.path().join(path))?;
    }
    Ok(())
}
