//! A known fault of a published spec.

use core::fmt;

use asterix_core::rt::{View, Visit};

use crate::Expanded;

/// A fault in the published spec of an edition; see [`Edition::errata`](crate::Edition::errata).
///
/// It displays as a sentence that names the item and says what is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Erratum {
    pub(crate) item: &'static str,
    pub(crate) is_corrected: bool,
    pub(crate) sentence: &'static str,
}

impl Erratum {
    /// The item or field, such as `I010/202/VX`.
    pub fn item(&self) -> &'static str {
        self.item
    }

    /// Whether the edition has the correction. If not, the item is read as published, and this is
    /// a caution about its values.
    pub fn is_corrected(&self) -> bool {
        self.is_corrected
    }

    /// Whether a record of the edition has the item or field.
    pub fn concerns(&self, record: &Expanded<'_>) -> bool {
        let (_category, path) = self.item.split_once('/').unwrap_or_default();
        has(&|visit| record.view_items(visit), path)
    }
}

fn has(members: &dyn Fn(&mut Visit<'_>), path: &str) -> bool {
    let (name, below) = path.split_once('/').unwrap_or((path, ""));
    let mut found = false;
    members(&mut |key, view| {
        found |= match *view {
            View::RandomFields(fields) => has(fields, path),
            _ => key.name == name && (below.is_empty() || has_below(view, below)),
        };
    });
    found
}

fn has_below(view: &View<'_>, path: &str) -> bool {
    let mut found = false;
    match *view {
        View::Object(members) => found = has(members, path),
        View::List(entries) => entries(&mut |_, entry| found |= has_below(entry, path)),
        _ => {}
    }
    found
}

impl fmt::Display for Erratum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.sentence)
    }
}
