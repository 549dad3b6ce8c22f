//! What is said of an input as a whole.

use std::fmt;

/// A remark that belongs to no one place in the input. Displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    text: String,
    is_fault: bool,
    remedy: Option<Remedy>,
}

/// The [option](crate::Options) that would probably mend what a [`Note`] tells of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Name the port that carries ASTERIX.
    Port,
    /// Drop this many octets before the blocks.
    Prefix(u16),
    /// Drop this many octets after the blocks.
    Trailer(u16),
}

impl Note {
    pub(crate) fn remark(text: String) -> Self {
        Self { text, is_fault: false, remedy: None }
    }

    pub(crate) fn fault(text: String) -> Self {
        Self { text, is_fault: true, remedy: None }
    }

    pub(crate) fn with(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// Whether data was lost or left unread, or what was asked for is not there.
    pub fn is_fault(&self) -> bool {
        self.is_fault
    }

    /// What to try.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// `1 packet`, `2 packets`.
pub(crate) fn count(number: u64, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{plural}")
}
