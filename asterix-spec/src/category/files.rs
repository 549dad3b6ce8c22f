//! Finds specs and rules by their file names, and reads them.

use std::path::{Path, PathBuf};

use super::{Category, RULES_FILE};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::spec_file::SpecFile;

/// The specs and the rules files at some paths.
#[derive(Default)]
pub struct Files {
    pub specs: Vec<PathBuf>,
    pub rules: Vec<PathBuf>,
}

impl Files {
    pub fn at(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let mut files = Self::default();
        paths.into_iter().try_for_each(|path| files.add(path.as_ref()))?;
        Ok(files)
    }

    /// Adds a file, or the `.ast` and `.json` files in and below a folder.
    pub fn add(&mut self, path: &Path) -> Result<(), Error> {
        if !path.is_dir() {
            let is_rules = path.file_name().is_some_and(|name| name == RULES_FILE);
            if is_rules { &mut self.rules } else { &mut self.specs }.push(path.to_owned());
            return Ok(());
        }
        let entries = path.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = entries
            .map_err(|error| Diagnostic::in_file(path, format!("cannot be read: {error}")))?;
        entries.sort_by_key(std::fs::DirEntry::file_name);
        for entry in entries {
            // A link to a folder is not followed, since it could lead back here.
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            let path = entry.path();
            let is_spec = path.is_file()
                && path.extension().is_some_and(|it| {
                    it.eq_ignore_ascii_case("ast") || it.eq_ignore_ascii_case("json")
                });
            if (is_folder || is_spec) && !entry.file_name().as_encoded_bytes().starts_with(b".") {
                self.add(&path)?;
            }
        }
        Ok(())
    }

    pub fn read_specs(&self) -> Result<Vec<SpecFile>, Error> {
        self.specs.iter().map(SpecFile::read).collect()
    }

    pub fn load(&self) -> Result<Vec<Category>, Error> {
        let mut categories = self.load_as_published()?;
        categories.iter_mut().for_each(Category::apply_errata);
        Ok(categories)
    }

    pub fn load_as_published(&self) -> Result<Vec<Category>, Error> {
        let mut categories = Category::gather(self.read_specs()?)?;
        self.rules.iter().try_for_each(|path| Category::add_rules(&mut categories, path))?;
        Ok(categories)
    }
}
