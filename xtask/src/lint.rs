//! Reports the errors and warnings of specs and their rules.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use asterix_codegen::tooling;
use asterix_spec::category::{Category, Files};
use asterix_spec::{Diagnostic, SpecFile};

/// Fails on errors, not on warnings.
pub fn run(paths: &[PathBuf]) -> Result<()> {
    let mut files = Files::default();
    paths.iter().try_for_each(|path| files.add(path))?;
    ensure!(!files.specs.is_empty() || !files.rules.is_empty(), "found no .ast or .json spec");
    let (mut faulty, mut warnings) = (0, 0);
    let of_specs = files.specs.iter().map(|path| Ok(SpecFile::read(path)?.warnings()));
    for outcome in of_specs.chain(files.rules.iter().map(|path| lint_rules(path))) {
        match outcome {
            Ok(found) => {
                found.iter().for_each(|warning| println!("{warning}\n"));
                warnings += found.len();
            }
            Err(error) => {
                println!("{error}\n");
                faulty += 1;
            }
        }
    }
    let count = files.specs.len() + files.rules.len();
    println!("files: {count}, with errors: {faulty}, warnings: {warnings}");
    ensure!(faulty == 0, "the lint found errors");
    Ok(())
}

/// Holds a rules file against the sound specs beside it.
fn lint_rules(path: &Path) -> Result<Vec<Diagnostic>, asterix_spec::Error> {
    let mut beside = Files::default();
    beside
        .add(path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new(".")))?;
    let specs = beside.specs.iter().filter_map(|path| SpecFile::read(path).ok());
    let mut categories = Category::gather(specs.collect())?;
    Category::add_rules(&mut categories, path)?;
    Ok(categories.iter().map(tooling::lint_rules).collect::<Result<Vec<_>, _>>()?.concat())
}
