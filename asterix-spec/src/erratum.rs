//! An entry of `errata.json`.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;

/// One fault of one item or field, in some editions.
#[derive(Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Erratum {
    /// The number of the category.
    #[serde(rename = "cat")]
    pub category: u8,
    /// Whether `editions` are those of the Reserved Expansion Field.
    #[serde(default)]
    pub expansion: bool,
    /// Oldest first.
    pub editions: Vec<String>,
    /// The names from the item down, as in `202/VX`.
    pub path: String,
    /// Whether it is a correction or a caution.
    pub action: Action,
    /// What is true, as a clause for people.
    pub summary: String,
    /// The faulty structure, as lines of `.ast`.
    pub(crate) published: Vec<String>,
    /// What it should be.
    pub(crate) right: Vec<String>,
    pub(crate) confidence: Confidence,
    pub(crate) evidence: String,
    /// A data block that shows the fault.
    pub hex: String,
    /// Values of that block once the fault is mended, by their paths in its JSON.
    pub expect: BTreeMap<String, f64>,
}

/// What is done about a fault.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// The right structure replaces the published one.
    Correct,
    /// The user is told, and nothing changes.
    Caution,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Confidence {
    Standard,
    Corroborated,
    Doubtful,
}

impl Erratum {
    /// Such as `I010/202/VX` or `I048/RE/MD5/TOS`.
    pub fn reference(&self) -> String {
        let expansion = if self.expansion { "/RE" } else { "" };
        format!("I{:03}{expansion}/{}", self.category, self.path)
    }

    /// For the documentation of the item.
    pub(crate) fn note(&self) -> String {
        match self.action {
            Action::Correct => format!("Corrected from the published spec: {}.", self.summary),
            Action::Caution => format!("Caution, this is read as published: {}.", self.summary),
        }
    }
}

/// A sentence for people, such as `I010/202/VX is corrected: the LSB is 1/4 m/s, not 1/16 m/s`.
impl fmt::Display for Erratum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let action = match self.action {
            Action::Correct => "is corrected:",
            Action::Caution => "is read as published, but",
        };
        write!(f, "{} {action} {}", self.reference(), self.summary)
    }
}
