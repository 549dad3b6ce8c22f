//! From a file to a spec that every later stage can rely on.

use std::fmt;
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::diff::Diff;
use crate::error::Error;
use crate::source::Source;
use crate::spec::{Edition, Spec};
use crate::{check, diff, lint, parse};

/// One edition of a category or of its Reserved Expansion Field, read and found free of errors.
#[derive(Clone)]
#[non_exhaustive]
pub struct SpecFile {
    #[doc(hidden)]
    pub source: Source,
    #[doc(hidden)]
    pub spec: Spec,
}

impl SpecFile {
    /// Reads a spec in either syntax.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or the spec is at fault.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Source::read(path.as_ref())?)
    }

    #[doc(hidden)]
    pub fn new(source: Source) -> Result<Self, Error> {
        let spec = parse::parse(&source)?;
        let errors = check::check(&spec, &source);
        if errors.is_empty() { Ok(Self { source, spec }) } else { Err(errors.into()) }
    }

    /// Orders by category, then editions before expansions, then by number.
    #[doc(hidden)]
    pub fn key(&self) -> (u8, bool, Edition) {
        (self.spec.category, self.spec.is_expansion(), self.spec.edition)
    }

    /// What the spec describes, such as `CAT023 edition 1.3` or `CAT048 expansion 1.13`.
    pub fn name(&self) -> String {
        self.spec.name()
    }

    /// Likely mistakes in the spec, such as a range that a field's LSB cannot reach.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        lint::lint(&self.spec, &self.source)
    }

    /// What changes from this edition to `newer`, and whether each still reads the other's data.
    pub fn diff(&self, newer: &Self) -> Diff {
        diff::diff(&self.spec, &newer.spec)
    }
}

impl fmt::Debug for SpecFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SpecFile").field(&self.name()).field(&self.source.path).finish()
    }
}
