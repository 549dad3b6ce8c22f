//! Specs that the tests load: two editions of a category 200, and some blocks of them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::program::{Output, command, finish};

const SENDER: &str = r#"
    010 "Data Source Identifier"
        group
            SAC "System Area Code"
                element 8
                    raw
            SIC "System Identification Code"
                element 8
                    raw"#;

/// Each item of edition 1.0, then of 2.0. Each differs in a way of its own.
const ITEMS: [(&str, &str, &str); 6] = [
    ("020", "element 8\n raw", "element 16\n raw"),
    (
        "030",
        "group\n A \"\"\n  element 4\n   raw\n B \"\"\n  element 4\n   raw",
        "group\n spare 4\n B \"\"\n  element 4\n   raw",
    ),
    (
        "040",
        "element 8\n unsigned quantity 1 \"m\" <= 200",
        "element 8\n unsigned quantity 2 \"m\" <= 200",
    ),
    ("050", "element 8\n unsigned integer", "element 8\n unsigned integer <= 100"),
    ("060", "element 24\n raw", "element 8\n raw"),
    ("070", "element 8\n raw", "element 16\n raw"),
];

/// Records from 1/2, in hex. This one reads alike in both editions.
pub const ALIKE: &str = "900102 05";
/// Edition 2.0 fails on it.
pub const OLD: &str = "c00102 07";
/// Edition 1.0 fails on it.
pub const NEW: &str = "820102 0707";
/// Neither reads it.
pub const DAMAGED: &str = "fe0102";

/// A spec of category 200 whose items follow 010. Their lines are indented by one space a level.
pub fn spec(edition: &str, items: &[(&str, &str)]) -> String {
    let mut text =
        format!("asterix 200 \"Made up\"\nedition {edition}\ndate 2026-01-01\nitems{SENDER}\n");
    for (name, structure) in items {
        text += &format!("    {name} \"Item {name}\"\n");
        structure.lines().for_each(|line| text += &format!("        {line}\n"));
    }
    items.iter().fold(text + "uap\n    010\n", |text, (name, _)| format!("{text}    {name}\n"))
}

/// A block of category 200 around records in hex.
pub fn block(records: &str) -> String {
    format!("c8{:04x}{records}\n", 3 + records.replace(' ', "").len() / 2).replace(' ', "")
}

/// A folder to run the program in, which is also its user's data folder.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With both editions in `specs/`.
    pub fn with_editions() -> Self {
        let folder = Self::new();
        folder.write("specs/old.ast", spec("1.0", &ITEMS.map(|(name, old, _)| (name, old))));
        folder.write("specs/new.ast", spec("2.0", &ITEMS.map(|(name, _, new)| (name, new))));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = command(words, &[]);
        command.current_dir(&self.0).env("XDG_DATA_HOME", self.path("data"));
        command
    }

    /// Standard input is a file, so that all of it can be looked at ahead.
    pub fn run(&self, words: &str, input: impl AsRef<[u8]>) -> Output {
        self.write("input", input);
        finish(
            self.command(words)
                .stdin(fs::File::open(self.path("input")).unwrap())
                .output()
                .unwrap(),
        )
    }
}

/// The text of one of the project's own files.
pub fn project_file(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)).unwrap()
}
