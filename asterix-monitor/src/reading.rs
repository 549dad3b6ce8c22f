//! The values in a status, and how bad each is.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// How bad something is. Worse is greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// All is well.
    #[default]
    Ok,
    /// It works, but needs attention.
    Warning,
    /// Failed, not released, overdue or missing.
    Critical,
}

/// `ok`, `warning` or `critical`.
impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Ok => "ok",
            Self::Warning => "warning",
            Self::Critical => "critical",
        })
    }
}

/// A value of a table. Codes compare by `value` alone, since editions word a meaning differently.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Code {
    /// The value on the wire.
    pub value: u64,
    /// What the report's edition says that it means.
    pub meaning: Option<&'static str>,
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Code {}

impl PartialOrd for Code {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Code {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl Hash for Code {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

/// How the meanings begin that many values share, and that need the number beside them.
const SHARED_MEANINGS: [&str; 3] = ["Reserved", "Manufacturer", "Implementation"];

/// The meaning, or else the number.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.meaning {
            Some(meaning) if SHARED_MEANINGS.iter().any(|start| meaning.starts_with(start)) => {
                write!(f, "code {} ({meaning})", self.value)
            }
            Some(meaning) => f.write_str(meaning),
            None => write!(f, "code {}", self.value),
        }
    }
}

/// A field of a status. A field with several values, such as the error codes, has a reading for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The name in the spec, such as `NOGO`, or [`ERROR_CODES`](Self::ERROR_CODES).
    pub field: &'static str,
    /// Its value.
    pub code: Code,
    /// How bad that value is. A field that a later edition adds is always `Ok`.
    pub severity: Severity,
}

impl Hash for Reading {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.code.hash(state);
    }
}

impl Reading {
    /// The `field` of each entry of I025/105.
    pub const ERROR_CODES: &'static str = "105";
}

pub(crate) fn worst(readings: &[Reading]) -> Severity {
    readings.iter().map(|reading| reading.severity).max().unwrap_or_default()
}
