//! What validation reports.

use alloc::string::{String, ToString};
use core::fmt;

use crate::Error;

/// How bad a [`Finding`] is. An error is greater than a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The standard allows an exception, or is not clear.
    Warning,
    /// The standard says "shall".
    Error,
}

/// An encoding rule that a record breaks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Finding {
    rule: &'static str,
    severity: Severity,
    item: Option<String>,
    message: String,
}

impl Finding {
    pub(crate) fn new(
        rule: &'static str,
        severity: Severity,
        item: Option<String>,
        message: String,
    ) -> Self {
        Self { rule, severity, item, message }
    }

    pub(crate) fn unencodable(error: Error) -> Self {
        let item = error.item().map(String::from);
        Self::new("encoding", Severity::Error, item, error.kind().to_string())
    }

    /// The kind of rule, by a name that does not change between releases. More may be added.
    ///
    /// | name | what is wrong |
    /// |---|---|
    /// | `presence` | a mandatory item is missing, or a forbidden one is there |
    /// | `report_type` | the type is not in the M/O/X table, or not the one asked for |
    /// | `requires`, `exactly_one` | items that belong together or exclude each other |
    /// | `range` | a number is out of its range |
    /// | `code` | a table's value is reserved or not defined |
    /// | `never` | a value must not be sent |
    /// | `count` | a list is too long or too short |
    /// | `text` | a string has a wrong character, or too few |
    /// | `derived` | a field contradicts those that it follows from |
    /// | `one_record_per_block` | a block has several records |
    /// | `encoding` | the record cannot be encoded |
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The item or field, such as `I032/500/TOD[0]/HOR`; `None` for the record or block as a whole.
    pub fn item(&self) -> Option<&str> {
        self.item.as_deref()
    }

    /// What is wrong, in a sentence. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.item {
            Some(item) => write!(f, "{}: {item}: {}", self.severity, self.message),
            None => write!(f, "{}: {}", self.severity, self.message),
        }
    }
}

impl core::error::Error for Finding {}

#[cfg(feature = "serde")]
impl serde::Serialize for Severity {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Finding {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;

        let mut finding = serializer.serialize_struct("Finding", 4)?;
        finding.serialize_field("severity", &self.severity)?;
        finding.serialize_field("item", &self.item)?;
        finding.serialize_field("message", &self.message)?;
        finding.serialize_field("rule", self.rule)?;
        finding.end()
    }
}
