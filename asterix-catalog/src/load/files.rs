//! The spec files of each category, which are parsed when it is first asked for.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::vec::Vec;

use asterix_spec::SpecFile;
use asterix_spec::category::RULES_FILE;
use asterix_spec::rules::RulesFile;
use asterix_spec::source::Source;
use asterix_spec::survey::{Survey, rules_owner};

use super::LoadError;
use super::category::{Candidate, Sources};
use crate::Codec;
use crate::generated::texts::TEXTS;

#[derive(Default)]
pub(crate) struct SpecFiles {
    categories: BTreeMap<u8, (Sources, OnceLock<Option<Codec>>)>,
    as_published: bool,
    warnings: Mutex<Vec<LoadError>>,
}

impl SpecFiles {
    pub(super) fn new(as_published: bool) -> Self {
        let mut files = Self { as_published, ..Self::default() };
        let corrected = TEXTS.iter().filter(|(_, name, _)| as_published && *name != RULES_FILE);
        for &(category, name, text) in corrected {
            files.sources(category).candidates.push(Candidate::BuiltIn { name, text });
        }
        files
    }

    fn sources(&mut self, category: u8) -> &mut Sources {
        &mut self.categories.entry(category).or_default().0
    }

    pub(super) fn add(&mut self, path: &Path) -> Result<(), LoadError> {
        if path.is_dir() {
            return self.add_folder(path);
        } else if path.ends_with(RULES_FILE) {
            return self.add_rules(path);
        }
        let file = SpecFile::read(path).map_err(LoadError::new)?;
        self.sources(file.spec.category).candidates.push(Candidate::Named(file.into()));
        let beside = path.with_file_name(RULES_FILE);
        if beside.is_file() {
            self.add_rules_or_warn(&beside);
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path) -> Result<(), LoadError> {
        let survey = Survey::of(folder).map_err(LoadError::new)?.without_tests(folder);
        survey.warnings().for_each(|it| self.warn(LoadError::new(it).so("a file is passed over")));
        // The last candidate wins, and within a folder that should be the first by name.
        for found in survey.specs.into_iter().rev() {
            self.sources(found.key.0).candidates.push(Candidate::Found(found));
        }
        survey.rules.iter().for_each(|path| self.add_rules_or_warn(path));
        Ok(())
    }

    fn add_rules_or_warn(&mut self, path: &Path) {
        if let Err(fault) = self.add_rules(path) {
            self.warn(fault.so("rules are passed over"));
        }
    }

    fn add_rules(&mut self, path: &Path) -> Result<(), LoadError> {
        let file = Source::read(path).and_then(RulesFile::parse).map_err(LoadError::new)?;
        let specs = self.categories.iter().flat_map(|(category, (sources, _))| {
            sources.candidates.iter().filter_map(|it| Some((*category, it.path()?)))
        });
        let category = rules_owner(&file, specs).map_err(LoadError::new)?;
        self.sources(category).rules = Some(file);
        Ok(())
    }

    /// Those that have a spec here, or are built in and have rules here.
    pub(crate) fn categories(&self) -> impl Iterator<Item = u8> {
        self.categories.keys().copied().filter(|&category| self.has(category))
    }

    pub(crate) fn has(&self, category: u8) -> bool {
        self.categories.get(&category).is_some_and(|(sources, _)| {
            !sources.candidates.is_empty() || Codec::new(category).is_ok()
        })
    }

    pub(crate) fn newest(&self, category: u8) -> Option<Codec> {
        let (sources, newest) = self.categories.get(&category)?;
        *newest.get_or_init(|| {
            Codec::newest(sources.load(category, self.as_published, &|it| self.warn(it)))
        })
    }

    fn warn(&self, warning: LoadError) {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    pub(crate) fn take_warnings(&self) -> Vec<LoadError> {
        std::mem::take(&mut self.warnings.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl fmt::Debug for SpecFiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let candidates = self.categories.values().flat_map(|(sources, _)| &sources.candidates);
        f.debug_list().entries(candidates.filter_map(Candidate::path)).finish()
    }
}
