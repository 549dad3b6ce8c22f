//! Finds the specs in a folder that may hold anything.
//!
//! [`Files`] takes every `.json` file for a spec, as the generator does. A survey starts from those
//! files, leaves out the JSON that is no spec, and reads from each spec only which edition it is.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::category::{Files, UNCLEAR_CATEGORY};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::parse;
use crate::rules::RulesFile;
use crate::source::Source;
use crate::spec::Edition;

/// What lies in and below a folder.
#[derive(Default)]
pub struct Survey {
    /// In the order of their paths. Only their headers have been read.
    pub specs: Vec<Found>,
    /// Each `rules.json` that lies in or above a folder with specs.
    pub rules: Vec<PathBuf>,
    /// Specs whose category and edition cannot be read, each with the reason.
    pub unreadable: Vec<(PathBuf, Diagnostic)>,
}

#[derive(Debug)]
pub struct Found {
    pub path: PathBuf,
    /// As [`SpecFile::key`](crate::SpecFile::key).
    pub key: (u8, bool, Edition),
}

impl Survey {
    /// A folder with nothing like a spec is an error.
    pub fn of(folder: &Path) -> Result<Self, Error> {
        let (mut files, mut survey) = (Files::at([folder])?, Self::default());
        for path in files.specs {
            let is_json = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
            let source = Source::read(&path);
            if is_json && !source.as_ref().is_ok_and(|source| has_spec_tag(&source.text)) {
                continue;
            }
            match source.and_then(|source| parse::key(&source)) {
                Ok(key) => survey.specs.push(Found { path, key }),
                Err(fault) => survey.unreadable.push((path, fault)),
            }
        }
        if survey.specs.is_empty() && survey.unreadable.is_empty() {
            return Err(Diagnostic::in_file(folder, "the folder has no `.ast` or JSON spec").into());
        }
        let has_specs = |folder: &Path| survey.specs.iter().any(|it| it.path.starts_with(folder));
        files.rules.retain(|path| path.parent().is_some_and(has_specs));
        Ok(Self { rules: files.rules, ..survey })
    }

    /// Leaves out the folders named `test` below `root`, unless they hold all the specs.
    ///
    /// asterix-specs keeps made-up specs there, which have the numbers of real categories.
    pub fn without_tests(mut self, root: &Path) -> Self {
        let is_real = |path: &Path| {
            !path.strip_prefix(root).is_ok_and(|below| below.iter().any(|name| name == "test"))
        };
        if self.specs.iter().any(|it| is_real(&it.path)) {
            self.specs.retain(|it| is_real(&it.path));
            self.rules.retain(|path| is_real(path));
            self.unreadable.retain(|(path, _)| is_real(path));
        }
        self
    }

    /// A warning for each file that is passed over.
    ///
    /// Of two files for one edition, the first is used. That is expected of an `.ast` and a JSON
    /// file, but two different files in one syntax get a warning.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let duplicates = self.specs.iter().enumerate().filter_map(|(index, found)| {
            let first = self.specs[..index].iter().find(|it| it.key == found.key)?;
            let differs = first.path.extension() == found.path.extension()
                && fs::read(&first.path).ok() != fs::read(&found.path).ok();
            let message = format!("{} is the same edition", first.path.display());
            differs.then(|| Diagnostic::in_file(&found.path, message))
        });
        self.unreadable.iter().map(|(_, fault)| fault.clone()).chain(duplicates)
    }
}

/// The category that a rules file names, or else the only one among the `specs` beside it.
pub fn rules_owner<'a>(
    file: &RulesFile,
    specs: impl Iterator<Item = (u8, &'a Path)>,
) -> Result<u8, Diagnostic> {
    let beside = specs.filter(|(_, path)| path.parent() == file.source.path.parent());
    let categories: BTreeSet<_> = beside.map(|(category, _)| category).collect();
    let only = categories.first().copied().filter(|_| categories.len() == 1);
    file.category.or(only).ok_or_else(|| Diagnostic::in_file(&file.source.path, UNCLEAR_CATEGORY))
}

fn has_spec_tag(json: &str) -> bool {
    json.contains("\"AsterixBasic\"") || json.contains("\"AsterixExpansion\"")
}
