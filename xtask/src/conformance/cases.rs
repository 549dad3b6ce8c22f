//! Small inputs with their right results, which the reference folder's own script checks.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::program::Program;

pub fn check(program: &Program, file: &Path) -> Result<usize> {
    let mut python = Command::new("python3");
    python.arg(file.with_file_name("run.py")).arg(&program.path).arg(file);
    let done = program.isolate(&mut python).output().context("starting python3")?;
    let said = [done.stdout, done.stderr].concat();
    ensure!(done.status.success(), "{}", String::from_utf8_lossy(&said));
    Ok(std::fs::read_to_string(file)?.lines().count())
}
