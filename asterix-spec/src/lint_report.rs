//! The errors and warnings of many files at once, for the `lint` commands.

use std::fmt;
use std::path::Path;

use crate::category::{Category, Files};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::spec_file::SpecFile;

/// The warnings about a file, or else its errors.
pub type Outcome = Result<Vec<Diagnostic>, Error>;

/// It displays as every diagnostic, and then a count.
pub struct LintReport(Vec<Outcome>);

impl LintReport {
    /// `check_rules` checks a category's `rules.json` against its specs.
    pub fn of(files: &Files, check_rules: impl Fn(&Category) -> Outcome) -> Self {
        let of_specs = files.specs.iter().map(|path| Ok(SpecFile::read(path)?.warnings()));
        let of_rules = files.rules.iter().map(|path| lint_rules(path, &check_rules));
        Self(of_specs.chain(of_rules).collect())
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Result::is_err)
    }
}

/// Checks a rules file against those specs beside it that have no errors.
fn lint_rules(path: &Path, check_rules: impl Fn(&Category) -> Outcome) -> Outcome {
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    let beside = Files::at([folder.unwrap_or(Path::new("."))])?;
    let specs = beside.specs.iter().filter_map(|path| SpecFile::read(path).ok());
    let mut categories = Category::gather(specs.collect())?;
    Category::add_rules(&mut categories, path)?;
    categories.iter_mut().for_each(Category::apply_errata);
    Ok(categories.iter().map(check_rules).collect::<Result<Vec<_>, _>>()?.concat())
}

impl fmt::Display for LintReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for outcome in &self.0 {
            match outcome {
                Ok(warnings) => warnings.iter().try_for_each(|it| writeln!(f, "{it}\n"))?,
                Err(errors) => writeln!(f, "{errors}\n")?,
            }
        }
        let (files, faulty) = (self.0.len(), self.0.iter().filter(|it| it.is_err()).count());
        let warnings = self.0.iter().flatten().flatten().count();
        write!(f, "files: {files}, with errors: {faulty}, warnings: {warnings}")
    }
}
