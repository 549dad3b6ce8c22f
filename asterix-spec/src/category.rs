//! The files that make up a category: its specs and its `rules.json`.

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::errata;
use crate::error::Error;
use crate::layout::Layout;
use crate::lower::lower;
use crate::rules::{self, Coverage, Resolved, RulesFile};
use crate::source::Source;
use crate::spec_file::SpecFile;

pub const RULES_FILE: &str = "rules.json";
pub(crate) const WHOSE_RULES: &str =
    "it is not clear which category these rules are for: add \"category\"";

pub struct Category {
    pub number: u8,
    /// In the order of their keys.
    pub specs: Vec<SpecFile>,
    pub rules: Option<RulesFile>,
    /// The naming that a build script asks for, which goes before that of `rules`.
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
            match categories.last_mut().filter(|it| it.number == file.spec.category) {
                Some(category) => category.specs.push(file),
                None => {
                    let empty = Self::new(file.spec.category);
                    categories.push(Self { specs: vec![file], ..empty });
                }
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
        (_, _, None) => Err(WHOSE_RULES.to_owned()),
    }
}

/// The specs and the rules files at some paths.
#[derive(Default)]
pub struct Files {
    pub specs: Vec<PathBuf>,
    pub rules: Vec<PathBuf>,
}

impl Files {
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
