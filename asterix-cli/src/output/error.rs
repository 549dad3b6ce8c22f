//! Why output cannot be written.

use std::io;

/// Output that cannot be written.
#[derive(Debug, thiserror::Error)]
#[error("{output}: {problem}")]
pub struct OutputError {
    /// The output's name.
    pub output: String,
    /// What went wrong.
    pub problem: Problem,
}

impl OutputError {
    /// Whether the reader went away, as `head` does, so that the program should end quietly.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(&self.problem, Problem::Io(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

/// What went wrong with an output.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Problem {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("binary data would garble the terminal; use --output hex, -o FILE or a pipe")]
    BinaryToTerminal,
    #[error("datagrams carry raw blocks; leave out --output")]
    FormOverUdp,
    #[error("only `asterix encode` sends datagrams; here -o takes a file")]
    TextOverUdp,
    #[error("a block of {length} octets does not fit in a datagram, which holds {limit}")]
    TooLarge { length: usize, limit: usize },
    #[error("a time of {0} s is past the year 2106, the last that pcap holds")]
    TimeTooLate(u64),
}

impl Problem {
    pub(super) fn at(self, output: &str) -> OutputError {
        OutputError { output: output.to_owned(), problem: self }
    }
}
