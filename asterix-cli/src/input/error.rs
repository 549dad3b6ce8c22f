//! Why an input cannot be read at all. Damage within a readable input is an event instead.

use std::io;

/// An input that cannot be read: exit status 2.
#[derive(Debug, thiserror::Error)]
#[error("{input}: {problem}")]
pub struct InputError {
    /// The input's name.
    pub input: String,
    /// What is wrong with it.
    pub problem: Problem,
}

/// What is wrong with an input.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Problem {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(
        "cannot tell the form of this input; name it with --input raw, hex, pcap, final, oradis or gps"
    )]
    Undetected,
    #[error(transparent)]
    Mistaken(#[from] Mistaken),
    #[error("this is not a pcap or pcapng capture; leave out --input to have its form detected")]
    NotACapture,
    #[error("link type {0} is not supported; capture on Ethernet, loopback or Linux's `any`")]
    LinkType(u16),
    #[error("a live feed cannot be read together with files")]
    LiveAmongFiles,
    #[error("a live feed holds blocks or ORADIS frames: --input must be auto, raw or oradis")]
    LiveForm,
    #[error("this command reads JSON Lines from files or standard input, not from a live feed")]
    LiveLines,
    #[error("line {0} is longer than the limit of 1 MiB; JSON Lines has one record a line")]
    LineTooLong(u64),
    #[error("line {0} is not valid UTF-8 or UTF-16")]
    NotUnicode(u64),
}

/// A file of a known kind, given where another kind is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Mistaken {
    #[error(
        "this is an ASTERIX spec, not a recording or its records; `cargo xtask import` builds a spec in"
    )]
    Spec,
    #[error("this is JSON Lines, not a recording; `asterix encode` turns it into one")]
    JsonLines,
    #[error(
        "this is a hex dump with offsets; give the octets alone, as `xxd -p` and Wireshark's hex stream do"
    )]
    HexDump,
    #[error("this is compressed with {0}; unpack it first, as in `{0} -dc FILE | asterix ...`")]
    Compressed(&'static str),
    #[error(
        "this is a recording, not JSON Lines; `asterix decode --format json` turns it into that"
    )]
    Recording,
    #[error("this is binary data, not JSON Lines")]
    Binary,
}

/// Why reading an input ends early.
pub(super) enum Halt {
    /// The caller has had enough.
    Stopped,
    Failed(Problem),
}

impl<P: Into<Problem>> From<P> for Halt {
    fn from(problem: P) -> Self {
        Self::Failed(problem.into())
    }
}

/// Reading goes on unless this is an error.
pub(super) type Step<T = ()> = Result<T, Halt>;

/// Names the input in a failure; being stopped is none.
pub(super) fn conclude(step: Step, input: &str) -> Result<(), InputError> {
    match step {
        Ok(()) | Err(Halt::Stopped) => Ok(()),
        Err(Halt::Failed(problem)) => Err(InputError { input: input.to_owned(), problem }),
    }
}
