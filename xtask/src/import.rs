//! Copies specs into `specs/`.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use asterix_codegen::tooling::{CategoryApi, add_last, lint_rules};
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
    let mut reordered = Vec::new();
    for category in &mut categories {
        let is_new = |file: &SpecFile| {
            imported.contains(&file.key()) && replaced.iter().all(|it| it.key() != file.key())
        };
        if add_last(category, &folder(root, category.number), is_new)? {
            reordered.extend(category.rules.as_ref().map(|file| file.source.clone()));
        }
    }
    let plan = Plan::new(root, &categories)?;

    let mut report = String::new();
    let mut copies = Vec::new();
    let before = if replaced.is_empty() { Vec::new() } else { present.load().unwrap_or_default() };
    for category in categories.iter().filter(|it| imported.iter().any(|key| key.0 == it.number)) {
        let api = CategoryApi::new(category)?;
        let files = category.specs.iter().enumerate();
        for (index, file) in files.filter(|(_, file)| imported.contains(&file.key())) {
            let path = folder(root, category.number).join(file_name(file));
            let old = replaced.iter().find(|old| old.key() == file.key());
            let is_free = !path.exists() || old.is_some_and(|old| old.source.path == path);
            ensure!(
                is_free,
                "{} holds another edition than its name says; rename it",
                path.display()
            );
            writeln!(report, "imported {} as {}", file.name(), path.strip_prefix(root)?.display())?;
            file.warnings().iter().try_for_each(|warning| writeln!(report, "{warning}\n"))?;
            file.spec.errata.iter().try_for_each(|it| writeln!(report, "erratum: {it}"))?;
            report += &changes(category, &api, index, &before);
            copies.push((path, file, old));
        }
        lint_rules(category)?.iter().try_for_each(|warning| writeln!(report, "{warning}\n"))?;
        if !api.inherits_names() {
            writeln!(report, "{}\n", advice_on_naming(category))?;
        }
    }

    for (path, file, old) in copies {
        write_file(&path, &file.source.text)?;
        if let Some(old) = old.filter(|old| old.source.path != path) {
            fs::remove_file(&old.source.path)?;
        }
    }
    log.push_str(&report);
    for Source { path, text } in reordered {
        write_file(&path, &text)?;
        let path = path.strip_prefix(root)?.display();
        writeln!(log, "wrote \"order\" in {path}, so that the newer modules stay as they are")?;
    }
    plan.apply(root, log)
}

pub fn folder(root: &Path, category: u8) -> PathBuf {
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

/// What a spec changes against the one that it replaces in `before`, or else against its neighbour.
fn changes(
    category: &Category,
    api: &CategoryApi<'_>,
    index: usize,
    before: &[Category],
) -> String {
    let file = &category.specs[index];
    let against = |old: &Category, old_api: &CategoryApi<'_>, old_index: usize| {
        let in_rust = api.edition(index).changes_from(old_api.edition(old_index));
        format!("{}\n\n{in_rust}\n\n", old.specs[old_index].diff(file))
    };
    let replaced = before.iter().find_map(|old| {
        let old_index = old.specs.iter().position(|it| it.key() == file.key())?;
        Some(against(old, &CategoryApi::new(old).ok()?, old_index))
    });
    replaced.or_else(|| Some(against(category, api, api.predecessor(index)?))).unwrap_or_default()
}

fn advice_on_naming(category: &Category) -> String {
    let path = format!("specs/cat{:03}/{RULES_FILE}", category.number);
    let step = match category.rules {
        Some(_) => format!("add \"naming\": 2 to {path}"),
        None => format!("write {{\"format\": 1, \"naming\": 2}} to {path}"),
    };
    format!(
        "note: CAT{:03} has naming 1, under which a reworded edition renames things. Naming 2 keeps \
         names from one edition to the next: {step} and run `cargo xtask generate`. The switch \
         itself can change names, so make it before programs depend on them.",
        category.number
    )
}
