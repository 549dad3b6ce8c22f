//! Why output cannot be written.

use std::io;

use asterix_io::WriteError;

/// Output that cannot be written.
#[derive(Debug, thiserror::Error)]
#[error("{output}: {problem}")]
pub struct OutputError {
    /// The output's name.
    pub output: String,
    /// What went wrong.
    pub problem: OutputProblem,
}

impl OutputError {
    /// Whether the reader went away, as `head` does, so that the program should end quietly.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(&self.problem, OutputProblem::Io(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

/// What went wrong with an output.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum OutputProblem {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("binary data would garble the terminal; use --output hex, -o FILE or a pipe")]
    BinaryToTerminal,
    #[error("datagrams carry raw blocks; leave out --output")]
    FormOverUdp,
    #[error("only `asterix encode` sends datagrams, and `asterix replay`; here -o takes a file")]
    TextOverUdp,
    #[error("{}", .0.kind())]
    Endpoint(#[from] asterix_io::Error),
    /// A block that the output cannot hold.
    #[error(transparent)]
    Unfit(WriteError),
}

impl From<WriteError> for OutputProblem {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io(error) => Self::Io(error),
            error => Self::Unfit(error),
        }
    }
}

impl OutputProblem {
    pub(crate) fn at(self, output: &str) -> OutputError {
        OutputError { output: output.to_owned(), problem: self }
    }
}
