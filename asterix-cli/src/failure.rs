//! How a run ends.

use crate::input::InputError;
use crate::output::OutputError;

/// What a run that came to its end has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    AllWell,
    /// Damaged data, or a broken rule.
    Faulty,
}

impl Verdict {
    pub fn exit_status(self) -> u8 {
        match self {
            Self::AllWell => 0,
            Self::Faulty => 1,
        }
    }
}

/// Why a run stops early. It leaves an existing output file as it was.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// An option names what is not built in, or contradicts another.
    #[error("{0}")]
    Usage(String),
    /// An input cannot be read.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The output cannot be written.
    #[error(transparent)]
    Output(#[from] OutputError),
    /// A line of JSON cannot be encoded.
    #[error("{input}, line {line}: {cause}")]
    Refused {
        /// The input's name.
        input: String,
        /// Counted from 1.
        line: u64,
        /// The item, where there is one, and what is wrong.
        cause: String,
    },
}

impl Failure {
    pub(crate) fn exit_status(&self) -> u8 {
        match self {
            Self::Refused { .. } => 1,
            Self::Usage(_) | Self::Input(_) | Self::Output(_) => 2,
        }
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Output(error) if error.is_closed_pipe())
    }
}
