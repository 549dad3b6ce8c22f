//! A category: the specs of its editions, and its `rules.json`.

mod files;

use std::path::Path;

pub use self::files::Files;
use crate::diagnostic::Diagnostic;
use crate::errata;
use crate::error::Error;
use crate::layout::Layout;
use crate::lower::lower;
use crate::rules::{self, Coverage, Resolved, RulesFile};
use crate::source::Source;
use crate::spec_file::SpecFile;

pub const RULES_FILE: &str = "rules.json";
pub(crate) const UNCLEAR_CATEGORY: &str =
    "it is not clear which category these rules are for: add \"category\"";

pub struct Category {
    pub number: u8,
    /// In the order of their keys.
    pub specs: Vec<SpecFile>,
    pub rules: Option<RulesFile>,
    /// The naming that a build script asks for, which overrides that of `rules`.
    pub naming: Option<u32>,
}

impl Category {
    pub fn new(number: u8) -> Self {
        Self { number, specs: Vec::new(), rules: None, naming: None }
    }

    /// Adds a spec in its place, and returns the one of the same edition that it replaces.
    pub fn insert(&mut self, file: SpecFile) -> Option<SpecFile> {
        match self.specs.binary_search_by_key(&file.key(), SpecFile::key) {
            Ok(index) => Some(std::mem::replace(&mut self.specs[index], file)),
            Err(index) => {
                self.specs.insert(index, file);
                None
            }
        }
    }

    /// Sorts specs into categories.
    pub fn gather(mut specs: Vec<SpecFile>) -> Result<Vec<Self>, Error> {
        specs.sort_by_key(SpecFile::key);
        if let Some([first, second]) = specs.windows(2).find(|pair| pair[0].key() == pair[1].key())
        {
            let message = format!("{} is the same edition", first.source.path.display());
            return Err(Diagnostic::error(&second.source, second.spec.span, message).into());
        }
        let mut categories: Vec<Self> = Vec::new();
        for file in specs {
            let number = file.spec.category;
            match categories.last_mut().filter(|it| it.number == number) {
                Some(category) => category.specs.push(file),
                None => categories.push(Self { specs: vec![file], ..Self::new(number) }),
            }
        }
        Ok(categories)
    }

    /// Gives a rules file to the category that it is meant for.
    pub fn add_rules(categories: &mut [Self], path: &Path) -> Result<(), Error> {
        let file = RulesFile::parse(Source::read(path)?)?;
        let owner = owner(categories, &file).map_err(|why| Diagnostic::in_file(path, why))?;
        owner.rules = Some(file);
        Ok(())
    }

    /// Corrects the specs, unless the rules say `"errata": false`. Their text stays as published.
    pub fn apply_errata(&mut self) {
        if self.rules.as_ref().is_none_or(RulesFile::wants_errata) {
            self.specs.iter_mut().for_each(|file| errata::apply(&mut file.spec));
        }
    }

    /// The layout of each spec, and what `rules.json` means for it.
    pub fn resolve(&self, coverage: Coverage) -> Result<(Vec<Layout<'_>>, Resolved<'_>), Error> {
        let layouts: Vec<_> = self.specs.iter().map(|file| lower(&file.spec)).collect();
        let mut resolved = rules::resolve(self.rules.as_ref(), &layouts, coverage)?;
        let doubts = self.rules.iter().flat_map(|rules| errata::doubtful_names(rules, &layouts));
        resolved.warnings.extend(doubts);
        Ok((layouts, resolved))
    }
}

/// The category that the file names, or else the only one that it could mean.
fn owner<'c>(categories: &'c mut [Category], file: &RulesFile) -> Result<&'c mut Category, String> {
    let folder = file.source.path.parent();
    let is_beside = |it: &Category| it.specs.iter().any(|spec| spec.source.path.parent() == folder);
    let only_one = categories.len() == 1;
    let mut candidates = categories.iter_mut().filter(|category| match file.category {
        Some(number) => category.number == number,
        None => only_one || is_beside(category),
    });
    match (candidates.next(), candidates.next(), file.category) {
        (Some(Category { rules: Some(other), .. }), None, _) => {
            Err(format!("{} has the rules of this category already", other.source.path.display()))
        }
        (Some(category), None, _) => Ok(category),
        (_, _, Some(number)) => {
            Err(format!("these are rules for category {number}, which has no spec here"))
        }
        (_, _, None) => Err(UNCLEAR_CATEGORY.to_owned()),
    }
}
