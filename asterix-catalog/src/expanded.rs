//! A record seen together with its decoded Reserved Expansion Field.

use alloc::vec::Vec;

use asterix_core::rt::{View, Visit};

use crate::{Expansion, Finding, Record};

/// What [`Codec::expand`](crate::Codec::expand) returns.
///
/// It validates, serializes and describes as its record does, with the items of the expansion in
/// place of the field's octets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expanded<'r> {
    record: &'r Record,
    expansion: Option<Expansion>,
}

impl<'r> Expanded<'r> {
    #[inline]
    pub(crate) fn new(record: &'r Record, expansion: Option<Expansion>) -> Self {
        Self { record, expansion }
    }

    /// The record.
    #[inline]
    pub fn record(&self) -> &'r Record {
        self.record
    }

    /// The expansion, if one is chosen and the record has the field.
    #[inline]
    pub fn expansion(&self) -> Option<&Expansion> {
        self.expansion.as_ref()
    }

    /// Every encoding rule and declared range that the record or its expansion breaks.
    #[must_use]
    pub fn validate(&self) -> Vec<Finding> {
        let mut findings = self.record.validate();
        if let Some(expansion) = &self.expansion {
            findings.extend(expansion.validate());
        }
        findings
    }

    #[doc(hidden)]
    pub fn view_items(&self, visit: &mut Visit<'_>) {
        let Some(expansion) = &self.expansion else { return self.record.view_items(visit) };
        self.record.view_items(&mut |key, view| {
            if Some(key.name) == self.record.entry().expansion_key {
                visit(key, &View::Object(&|visit| expansion.view_items(visit)));
            } else {
                visit(key, view);
            }
        });
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Expanded<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        asterix_core::rt::json::Viewed(View::Object(&|visit| self.view_items(visit)))
            .serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Record {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Expanded::new(self, None).serialize(serializer)
    }
}
