//! The commands that only read specs: `lint` and `diff`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use asterix_codegen::tooling::{self, Category, Files, SpecFile};

/// Fails on errors, not on warnings.
pub fn lint(paths: &[PathBuf]) -> Result<()> {
    let mut files = Files::default();
    paths.iter().try_for_each(|path| files.add(path))?;
    ensure!(!files.specs.is_empty() || !files.rules.is_empty(), "found no .ast or .json spec");
    let (mut faulty, mut warnings) = (0, 0);
    let mut report = |error: asterix_codegen::Error| {
        println!("{error}\n");
        faulty += 1;
    };
    for path in &files.specs {
        for warning in SpecFile::read(path).map_err(&mut report).iter().flat_map(SpecFile::warnings)
        {
            println!("{warning}\n");
            warnings += 1;
        }
    }
    for path in &files.rules {
        lint_rules(path).unwrap_or_else(&mut report);
    }
    let count = files.specs.len() + files.rules.len();
    println!("files: {count}, with errors: {faulty}, warnings: {warnings}");
    ensure!(faulty == 0, "the lint found errors");
    Ok(())
}

/// Holds a rules file against the sound specs beside it.
fn lint_rules(path: &Path) -> Result<(), asterix_codegen::Error> {
    let mut beside = Files::default();
    beside
        .add(path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new(".")))?;
    let specs = beside.specs.iter().filter_map(|path| SpecFile::read(path).ok());
    let mut categories = Category::gather(specs.collect())?;
    Category::add_rules(&mut categories, path)?;
    categories.iter().try_for_each(|category| category.public_api().map(drop))
}

pub fn diff(old: &Path, new: &Path) -> Result<()> {
    let (old, new) = (SpecFile::read(old)?, SpecFile::read(new)?);
    println!("{}", tooling::diff(&old.spec, &new.spec).to_string().trim_end());
    Ok(())
}
