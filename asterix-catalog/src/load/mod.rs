//! Editions that are read from their specs at run time.
//!
//! A [`Loader`] tells from its first lines which category each of the `files` is for. When a
//! category is asked for, its specs are parsed and become an `entry` each: a `program` for the
//! runtime's interpreter, and `rules`. Those are never freed, so that a loaded edition is as
//! `'static` as one that is built in.

mod category;
mod entry;
mod error;
mod files;
mod program;
mod rules;
mod values;

use std::boxed::Box;
use std::path::PathBuf;
use std::vec::Vec;

pub use self::error::LoadError;
pub(crate) use self::files::SpecFiles;
pub use self::values::{LoadedExpansion, LoadedRecord};
use crate::Catalog;

/// Makes a [`Catalog`] that also knows the editions in some spec files.
///
/// ```no_run
/// use asterix_catalog::{Loader, blocks};
///
/// let catalog = Loader::new().spec("asterix-specs").load()?;
/// for block in blocks(&std::fs::read("radar.raw")?) {
///     let block = block?;
///     let Some(codec) = catalog.get(block.category()) else { continue };
///     for record in codec.records(&block) {
///         println!("{:?}", record?);
///     }
/// }
/// for warning in catalog.take_warnings() {
///     eprintln!("warning: {warning}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The editions that a catalog has parsed stay in memory until the program ends. So load once, and
/// clone the catalog where you need several.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    paths: Vec<PathBuf>,
    as_published: bool,
}

impl Loader {
    /// A loader with no specs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a spec, a `rules.json`, or a folder that has them in and below it.
    ///
    /// A file that is named here replaces a built-in edition of its number; one in a folder does
    /// not. Otherwise a later path wins over an earlier one. Hidden names and folders named `test`
    /// are passed over.
    pub fn spec(mut self, path: impl Into<PathBuf>) -> Self {
        self.paths.push(path.into());
        self
    }

    /// Whether the known faults of published specs are corrected, as they are by default.
    ///
    /// With `false`, a built-in edition that was generated with corrections is loaded without them.
    pub fn errata(self, apply: bool) -> Self {
        Self { as_published: !apply, ..self }
    }

    /// Reads the files that are named, and finds the specs in the folders.
    ///
    /// # Errors
    ///
    /// If a path cannot be read, a folder has no spec, or a file that is named is at fault. A faulty
    /// spec in a folder is passed over; see [`Catalog::take_warnings`].
    pub fn load(&self) -> Result<Catalog, LoadError> {
        let mut files = SpecFiles::new(self.as_published);
        self.paths.iter().try_for_each(|path| files.add(path))?;
        Ok(Catalog::with_files(files))
    }
}

fn keep(text: &str) -> &'static str {
    Box::leak(text.into())
}

fn keep_all<T>(values: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(values.into_iter().collect())
}

fn keep_one<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
