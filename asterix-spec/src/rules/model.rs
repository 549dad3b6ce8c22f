//! The rules of one edition, as generated code and the interpreter get them.

use super::{Meaning, PresenceTable, Severity};

/// The rules of one edition.
#[derive(Default)]
pub struct Rules {
    pub list: Vec<Rule>,
    pub tables: Vec<PresenceTable>,
    pub derivations: Vec<Derivation>,
    pub one_record_per_block: Option<(Severity, String)>,
    /// One for each `exactly_one` rule whose breach is an error.
    pub alternatives: Vec<Alternatives>,
    pub meanings: Vec<Meaning>,
    pub(super) unavailable: Vec<Unavailable>,
}

/// The field at `path` holds nothing while the field `flag` beside it has `value`.
pub(super) struct Unavailable {
    pub path: String,
    pub flag: String,
    pub value: u64,
}

pub struct Rule {
    pub severity: Severity,
    pub path: String,
    pub check: Check,
    /// A field beside this one, and the value by which it says that this one holds nothing.
    pub unless: Option<(String, u64)>,
    pub message: String,
}

/// As in the runtime; tables and derivations are indices into [`Rules`].
pub enum Check {
    Presence(usize, String),
    Listed(usize),
    Requires(String),
    AnyOf(Vec<String>),
    OnlyOneOf(Vec<String>),
    Range(i128, i128),
    Excluded(Vec<i128>),
    Never(Vec<i128>),
    Code(Vec<(i128, i128)>),
    Count(u16, Option<u16>),
    Text(String, u16),
    Derived(usize),
}

/// Items of which a record must carry exactly one.
pub struct Alternatives {
    pub paths: Vec<String>,
    /// What `rules.json` calls the choice.
    pub name: Option<String>,
}

/// A field whose value follows from others.
pub struct Derivation {
    pub path: String,
    pub from: Vec<String>,
    /// The values of `from`, then the value that follows.
    pub table: Vec<Vec<u64>>,
}
