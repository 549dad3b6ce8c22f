//! Parses the specs of one category, and joins them with its built-in editions.

use std::boxed::Box;
use std::collections::BTreeMap;
use std::format;
use std::path::Path;
use std::string::ToString;
use std::vec::Vec;

use asterix_spec::category::RULES_FILE;
use asterix_spec::lower::lower;
use asterix_spec::rules::{self, RulesFile};
use asterix_spec::source::Source;
use asterix_spec::survey::Found;
use asterix_spec::{Diagnostic, Error, SpecFile, errata};

use super::entry::Lowered;
use super::{LoadError, keep_all, keep_one};
use crate::Edition;
use crate::family::{Family, Members};
use crate::generated::texts::TEXTS;

#[derive(Default)]
pub(super) struct Sources {
    /// Of two for one edition, the later wins.
    pub candidates: Vec<Candidate>,
    pub rules: Option<RulesFile>,
}

pub(super) enum Candidate {
    Named(Box<SpecFile>),
    /// The text as published of an edition that is built in with corrections.
    BuiltIn {
        name: &'static str,
        text: &'static str,
    },
    /// In a folder.
    Found(Found),
}

type Warn<'w> = &'w dyn Fn(LoadError);

impl Candidate {
    pub(super) fn path(&self) -> Option<&Path> {
        match self {
            Self::Named(file) => Some(&file.source.path),
            Self::BuiltIn { .. } => None,
            Self::Found(found) => Some(&found.path),
        }
    }

    fn read(&self) -> Result<SpecFile, Error> {
        match self {
            Self::Named(file) => Ok((**file).clone()),
            Self::BuiltIn { name, text } => {
                SpecFile::new(Source::from_bytes(name, text.as_bytes())?)
            }
            Self::Found(found) => SpecFile::read(&found.path),
        }
    }
}

impl Sources {
    pub(super) fn load(&self, category: u8, as_published: bool, warn: Warn<'_>) -> Family {
        let built_in = Family::BuiltIn(category);
        let mut specs = self.choose(built_in, warn);
        if specs.is_empty() {
            let is_new = |file: &&RulesFile| {
                built_in_rules(category)
                    .is_none_or(|own| own.source.text.lines().ne(file.source.text.lines()))
            };
            if let Some(file) = self.rules.as_ref().filter(is_new) {
                let why = format!(
                    "they apply only to loaded editions, and CAT{category:03} has none; \
                     to replace a built-in edition, name its spec too"
                );
                let fault = Diagnostic::in_file(&file.source.path, why);
                warn(LoadError::new(fault).so("rules are passed over"));
            }
            return built_in;
        }
        // A further edition of a built-in category keeps its rules, as one that is imported does.
        let inherited = self.rules.is_none().then(|| built_in_rules(category)).flatten();
        let rules_file = self.rules.as_ref().or(inherited.as_ref());
        if !as_published && rules_file.is_none_or(RulesFile::wants_errata) {
            specs.iter_mut().for_each(|(file, _)| errata::apply(&mut file.spec));
        }

        let layouts: Vec<_> = specs.iter().map(|(file, _)| lower(&file.spec)).collect();
        let (rules, misfits) = rules::resolve_what_fits(rules_file, &layouts);
        for misfit in misfits {
            warn(LoadError::new(misfit).so("a rule is passed over"));
        }

        let number = |edition: &Edition| -> Vec<u32> {
            edition.number.split('.').flat_map(str::parse).collect()
        };
        let mut editions: BTreeMap<_, _> =
            built_in.editions().map(|it| (number(&it.edition), it)).collect();
        let mut expansions: BTreeMap<_, _> =
            built_in.expansions().map(|it| (number(&it.edition), it)).collect();
        for ((layout, rules), (_, file)) in layouts.iter().zip(&rules).zip(&specs) {
            let lowered = Lowered { layout, rules, file: *file };
            if layout.spec.is_expansion() {
                let entry = lowered.expansion_entry();
                expansions.insert(number(&entry.edition), entry);
            } else {
                let entry = lowered.edition_entry();
                editions.insert(number(&entry.edition), entry);
            }
        }
        Family::Loaded(keep_one(Members {
            editions: keep_all(editions.into_values()),
            expansions: keep_all(expansions.into_values()),
        }))
    }

    /// The spec that wins for each edition, oldest first, with the file that it came from.
    fn choose(&self, built_in: Family, warn: Warn<'_>) -> Vec<(SpecFile, Option<&Path>)> {
        let is_built_in =
            |&(_, is_expansion, edition): &(u8, bool, asterix_spec::spec::Edition)| {
                let is_it = |it: Edition| it.number == edition.to_string();
                match is_expansion {
                    true => built_in.expansions().any(|entry| is_it(entry.edition)),
                    false => built_in.editions().any(|entry| is_it(entry.edition)),
                }
            };
        let (found, others): (Vec<_>, Vec<_>) =
            self.candidates.iter().rev().partition(|it| matches!(it, Candidate::Found(_)));
        let mut chosen = BTreeMap::new();
        for candidate in others.into_iter().chain(found) {
            if let Candidate::Found(Found { key, .. }) = candidate
                && (is_built_in(key) || chosen.contains_key(key))
            {
                continue;
            }
            match candidate.read() {
                Ok(file) => _ = chosen.entry(file.key()).or_insert((file, candidate.path())),
                Err(faults) => warn(LoadError::new(faults).so("a spec is passed over")),
            }
        }
        chosen.into_values().collect()
    }
}

fn built_in_rules(category: u8) -> Option<RulesFile> {
    let (.., text) = TEXTS.iter().find(|(own, name, _)| (*own, *name) == (category, RULES_FILE))?;
    let name = format!("the built-in {RULES_FILE} of CAT{category:03}");
    let parsed = Source::from_bytes(name, text.as_bytes()).and_then(RulesFile::parse);
    Some(parsed.expect("the generator has read this text"))
}
