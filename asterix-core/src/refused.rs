//! A record that is not a typed report.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::Finding;

/// A record that breaks its M/O/X table, or is not of the type asked for, and why.
///
/// It is the error of converting a `Record` to a typed report, and gives the record back unchanged.
#[derive(Clone, PartialEq, Eq)]
pub struct Refused<R>(Box<(R, Vec<Finding>)>);

impl<R> Refused<R> {
    pub(crate) fn new(record: R, findings: Vec<Finding>) -> Self {
        Self(Box::new((record, findings)))
    }

    /// Why it was refused: at least one finding. The record's `validate` may have others too.
    pub fn findings(&self) -> &[Finding] {
        &self.0.1
    }

    /// The record.
    pub fn record(&self) -> &R {
        &self.0.0
    }

    /// Takes the record back.
    pub fn into_record(self) -> R {
        self.0.0
    }
}

impl<R> fmt::Display for Refused<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for finding in self.findings() {
            f.write_str(core::mem::replace(&mut separator, "; "))?;
            if let Some(item) = finding.item() {
                write!(f, "{item}: ")?;
            }
            f.write_str(finding.message())?;
        }
        Ok(())
    }
}

impl<R: fmt::Debug> fmt::Debug for Refused<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Refused")
            .field("findings", &self.findings())
            .field("record", self.record())
            .finish()
    }
}

impl<R: fmt::Debug> core::error::Error for Refused<R> {}
