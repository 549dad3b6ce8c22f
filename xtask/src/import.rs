//! Copies specs into `specs/`.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use asterix_codegen::tooling::lint_rules;
use asterix_spec::SpecFile;
use asterix_spec::category::{Category, Files, RULES_FILE};
use asterix_spec::source::Source;

use crate::generate::{Plan, spec_files, write_file};

/// Nothing is written until every spec, old and new, is known to compile.
pub fn run(root: &Path, paths: &[PathBuf], force: bool, log: &mut String) -> Result<()> {
    let mut offered = Files::default();
    paths.iter().try_for_each(|path| offered.add(path))?;
    ensure!(!offered.specs.is_empty(), "found no .ast or .json spec to import");
    let present = spec_files(root)?;
    let mut specs = present.read_specs()?;

    let (mut imported, mut replaced) = (Vec::new(), Vec::new());
    for file in offered.read_specs()? {
        let (key, origin) = (file.key(), file.source.path.display());
        if let Some(index) = specs.iter().position(|it| it.key() == key) {
            if imported.contains(&key) {
                writeln!(log, "skipped {origin}: {} was given twice", file.name())?;
                continue;
            } else if !force {
                writeln!(
                    log,
                    "skipped {origin}: {} is already here; --force replaces it",
                    file.name()
                )?;
                continue;
            }
            replaced.push(specs.remove(index));
        }
        imported.push(key);
        specs.push(file);
    }
    for path in &offered.rules {
        writeln!(
            log,
            "left {}: to use it, put it beside the specs as specs/catNNN/{RULES_FILE}",
            path.display()
        )?;
    }

    let mut categories = Category::gather(specs)?;
    for path in &present.rules {
        // A replaced spec is no longer beside its rules, so the folder's name says whose they are.
        let owner =
            categories.iter_mut().find(|it| path.parent() == Some(&folder(root, it.number)));
        match owner {
            Some(category) => Category::add_rules(std::slice::from_mut(category), path)?,
            None => Category::add_rules(&mut categories, path)?,
        }
    }
    categories.iter_mut().for_each(Category::apply_errata);
    let plan = Plan::new(root, &categories)?;

    let mut copies = Vec::new();
    for category in &categories {
        for (index, file) in
            category.specs.iter().enumerate().filter(|it| imported.contains(&it.1.key()))
        {
            let path = folder(root, category.number).join(file_name(file));
            let old = replaced.iter().find(|old| old.key() == file.key());
            let is_free = !path.exists() || old.is_some_and(|old| old.source.path == path);
            ensure!(
                is_free,
                "{} holds another edition than its name says; rename it",
                path.display()
            );
            let previous = category.specs[..index].last().filter(|it| it.key().1 == file.key().1);
            copies.push((path, file, old, old.or(previous)));
        }
    }
    for (path, file, old, previous) in copies {
        write_file(&path, &file.source.text)?;
        if let Some(old) = old.filter(|old| old.source.path != path) {
            fs::remove_file(&old.source.path)?;
        }
        writeln!(log, "imported {} as {}", file.name(), path.strip_prefix(root)?.display())?;
        report(file, previous, log)?;
    }
    for category in categories.iter().filter(|it| imported.iter().any(|key| key.0 == it.number)) {
        lint_rules(category)?.iter().try_for_each(|warning| writeln!(log, "{warning}\n"))?;
    }
    plan.apply(root, log)
}

fn folder(root: &Path, category: u8) -> PathBuf {
    root.join(format!("specs/cat{category:03}"))
}

/// Made of what the spec is, not of what its file was called.
fn file_name(SpecFile { source, spec, .. }: &SpecFile) -> String {
    let kind = if spec.is_expansion() { "ref" } else { "cat" };
    format!("{kind}-{}.{}", spec.edition, if is_json(source) { "json" } else { "ast" })
}

fn is_json(source: &Source) -> bool {
    source.text.trim_start().starts_with('{')
}

fn report(file: &SpecFile, previous: Option<&SpecFile>, log: &mut String) -> Result<()> {
    for warning in file.warnings() {
        writeln!(log, "{warning}\n")?;
    }
    for erratum in &file.spec.errata {
        writeln!(log, "erratum: {erratum}")?;
    }
    if let Some(previous) = previous {
        writeln!(log, "{}\n", previous.diff(file))?;
    }
    Ok(())
}
