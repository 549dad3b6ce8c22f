//! Running a built `asterix`.

use std::ffi::{OsStr, OsString};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::files::json_lines;
use crate::scratch;

#[derive(Clone)]
pub struct Program {
    pub path: PathBuf,
    /// What every command gets.
    options: Vec<OsString>,
}

/// What one run of the program gave.
#[derive(PartialEq)]
pub struct Run {
    pub status: Option<i32>,
    pub output: Vec<u8>,
    pub messages: String,
}

impl Program {
    pub fn build(mut cargo_build: Command, target: &Path) -> Result<Self> {
        scratch::run(cargo_build.args(["--quiet", "--package", "asterix-cli"]))?;
        Ok(Self::at(scratch::program(&target.join("debug"))))
    }

    pub fn at(path: PathBuf) -> Self {
        Self { path, options: Vec::new() }
    }

    pub fn loading(&self, specs: &[PathBuf]) -> Self {
        let mut program = self.clone();
        program.options.extend(specs.iter().flat_map(|path| ["--specs".into(), path.into()]));
        program
    }

    pub fn as_published(&self) -> Self {
        let mut program = self.clone();
        program.options.push("--no-errata".into());
        program
    }

    /// Sees that no spec which the user has added takes part.
    pub fn isolate<'c>(&self, command: &'c mut Command) -> &'c mut Command {
        command
            .env("XDG_DATA_HOME", self.path.with_file_name("no-data"))
            .env_remove("ASTERIX_SPECS")
    }

    /// `words` are split at spaces; `file`, if any, follows them.
    pub fn run(&self, words: &str, file: Option<&OsStr>, input: &[u8]) -> Result<Run> {
        // A file, because a pipe would fill while the program's own output is not being read.
        let mut stdin = tempfile::tempfile()?;
        stdin.write_all(input)?;
        stdin.rewind()?;
        let done = self
            .isolate(&mut Command::new(&self.path))
            .args(words.split_whitespace())
            .args(&self.options)
            .args(file)
            .stdin(stdin)
            .output()?;
        let messages = String::from_utf8_lossy(&done.stderr).into_owned();
        Ok(Run { status: done.status.code(), output: done.stdout, messages })
    }

    /// Checks that JSON Lines encode to exactly these octets.
    pub fn encodes(&self, lines: &[u8], expected: &[u8]) -> Result<()> {
        let encoded = self.run("encode", None, lines)?.with_status(&[0])?.output;
        let same = encoded.iter().zip(expected).take_while(|(ours, theirs)| ours == theirs).count();
        ensure!(encoded == expected, "encoding gives other octets, from byte {same} on");
        Ok(())
    }
}

impl Run {
    pub fn with_status(self, allowed: &[i32]) -> Result<Self> {
        let Self { status, messages, .. } = &self;
        let fits = status.is_some_and(|status| allowed.contains(&status));
        ensure!(fits, "the exit status is {status:?}, not one of {allowed:?}\n{messages}");
        Ok(self)
    }

    pub fn lines(&self) -> Result<Vec<Value>> {
        json_lines(&self.output)
    }

    /// The lines that are decoded records.
    pub fn records(&self) -> Result<Vec<Value>> {
        Ok(self.lines()?.into_iter().filter(|line| line.get("items").is_some()).collect())
    }
}
