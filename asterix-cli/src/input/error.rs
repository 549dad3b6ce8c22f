//! Why an input cannot be read at all. Damage within a readable input is an event instead.

use std::io;

use asterix_io::{ErrorKind, OtherFormat};

/// An input that cannot be read: exit status 2.
#[derive(Debug, thiserror::Error)]
#[error("{input}: {problem}")]
pub struct InputError {
    /// The input's name.
    pub input: String,
    /// What is wrong with it.
    pub problem: InputProblem,
}

/// What is wrong with an input.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum InputProblem {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("{}{}", .0.kind(), advice(.0.kind()))]
    Unreadable(asterix_io::Error),
    #[error("{}{}", .0, format_advice(*.0))]
    OtherFormat(OtherFormat),
    #[error("a live feed cannot be read together with files")]
    LiveAmongFiles,
    #[error("this command reads files or standard input, not a live feed")]
    NotLive,
    #[error(
        "this is a recording, not JSON Lines; `asterix decode --format json` turns it into that"
    )]
    Recording,
    #[error("this is binary data, not JSON Lines")]
    Binary,
    #[error("line {0} is longer than the limit of 1 MiB; JSON Lines has one record a line")]
    LineTooLong(u64),
    #[error("line {0} is not valid UTF-8 or UTF-16")]
    NotUnicode(u64),
}

impl InputProblem {
    pub(super) fn at(self, input: &str) -> InputError {
        InputError { input: input.to_owned(), problem: self }
    }
}

impl From<asterix_io::Error> for InputError {
    fn from(error: asterix_io::Error) -> Self {
        Self { input: error.input().to_owned(), problem: InputProblem::Unreadable(error) }
    }
}

fn advice(kind: &ErrorKind) -> &'static str {
    match kind {
        ErrorKind::UnknownForm => {
            "; name it with --input raw, hex, pcap, final, oradis, gps, rff or rply"
        }
        ErrorKind::NotACapture => "; leave out --input to have its form detected",
        ErrorKind::LiveForm(_) => "; --input must be auto, raw or oradis",
        ErrorKind::OtherFormat(format) => format_advice(*format),
        _ => "",
    }
}

fn format_advice(format: OtherFormat) -> &'static str {
    match format {
        OtherFormat::Spec => "; `asterix spec add` takes a spec",
        OtherFormat::JsonLines => "; `asterix encode` turns it into one",
        _ => "",
    }
}
