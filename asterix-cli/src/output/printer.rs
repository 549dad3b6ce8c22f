//! Text and JSON Lines on their way out, gathered for large writes.

use std::fmt;
use std::io::Write;
use std::path::Path;

use serde::Serialize;

use super::file::Target;
use super::{Buffer, OutputError, OutputProblem, path_and_name};
use crate::input::is_url;

const WRITE_SIZE: usize = 64 << 10;

/// Who reads the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people; it may change between releases
    #[default]
    Text,
    /// JSON Lines, for programs
    Json,
    /// An availability report in one file. Only `status` offers it
    #[value(skip)]
    Html,
    /// A table. Only `decode` offers it
    #[value(skip)]
    Csv,
}

/// Takes text. Dropped without [`finish`](Self::finish), it leaves a target file as it was.
pub struct Printer {
    name: String,
    buffer: Buffer,
    /// Without one, all stays in the buffer.
    target: Option<Target>,
}

impl Printer {
    /// Opens what `-o` names, or else standard output.
    pub fn open(destination: Option<&Path>) -> Result<Self, OutputError> {
        let (path, name) = path_and_name(destination);
        if path.is_some_and(is_url) {
            return Err(OutputProblem::TextOverUdp.at(&name));
        }
        let target = Target::open(path).map_err(|error| OutputProblem::from(error).at(&name))?;
        Ok(Self { name, buffer: Buffer::default(), target: Some(target) })
    }

    /// A printer whose text stays in its [`buffer`](Self::buffer).
    pub fn in_memory() -> Self {
        Self { name: "memory".to_owned(), buffer: Buffer::default(), target: None }
    }

    /// What is not yet written.
    #[inline]
    pub fn buffer(&mut self) -> &mut Buffer {
        &mut self.buffer
    }

    /// Appends text as it is.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.buffer.extend(text.as_bytes());
    }

    /// Appends a value as JSON.
    #[inline]
    pub fn json(&mut self, value: &(impl Serialize + ?Sized)) {
        serde_json::to_writer(&mut self.buffer, value).expect("all keys are strings");
    }

    /// Appends a value as a line of JSON.
    pub fn json_line(&mut self, value: &impl Serialize) {
        self.json(value);
        self.push("\n");
    }

    /// Lets `write!` append, which cannot fail.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        self.buffer.write_fmt(text).expect("a buffer takes all that is written");
    }

    /// Writes the text out if there is enough of it.
    #[inline]
    pub fn spill(&mut self) -> Result<(), OutputError> {
        self.spill_beyond(WRITE_SIZE)
    }

    /// Writes the text out if it is longer than `length`.
    #[inline]
    pub fn spill_beyond(&mut self, length: usize) -> Result<(), OutputError> {
        if self.buffer.len() > length { self.flush() } else { Ok(()) }
    }

    /// Writes the text out.
    pub fn flush(&mut self) -> Result<(), OutputError> {
        let Some(target) = &mut self.target else {
            return Ok(());
        };
        let written = target.write_all(&self.buffer).and_then(|()| target.flush());
        self.buffer.clear();
        written.map_err(|error| OutputProblem::from(error).at(&self.name))
    }

    /// Ends a run that came to its end: only now is a target file replaced.
    pub fn finish(&mut self) -> Result<(), OutputError> {
        self.flush()?;
        let committed = self.target.take().map_or(Ok(()), Target::commit);
        committed.map_err(|error| OutputProblem::from(error).at(&self.name))
    }
}
