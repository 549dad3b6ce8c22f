//! Copies specs into `specs/`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, mem};

use anyhow::{Result, ensure};
use asterix_codegen::tooling::{CategoryApi, add_last, workspace_files};
use asterix_spec::SpecFile;
use asterix_spec::category::{Category, Files, RULES_FILE};
use asterix_spec::source::Source;

use crate::files::write_file;
use crate::generate::{Plan, spec_files};

/// A spec that is to be copied into `specs/`.
struct Import {
    file: SpecFile,
    /// The spec of the same edition that is there already.
    replaces: Option<SpecFile>,
}

/// Nothing is written until every spec, old and new, is known to compile.
pub fn run(root: &Path, paths: &[PathBuf], force: bool, log: &mut String) -> Result<()> {
    let offered = Files::at(paths)?;
    ensure!(!offered.specs.is_empty(), "found no .ast or .json spec to import");
    let present = spec_files(root)?;
    let mut specs = present.read_specs()?;
    let imports = choose(&offered, &mut specs, force, log)?;
    let import_of = |file: &SpecFile| imports.iter().find(|it| it.file.key() == file.key());

    let mut categories = with_rules(root, specs, &present.rules)?;
    let mut reordered = Vec::new();
    for category in &mut categories {
        let is_new = |file: &SpecFile| import_of(file).is_some_and(|it| it.replaces.is_none());
        if add_last(category, &folder(root, category.number), is_new)? {
            reordered.extend(category.rules.as_ref().map(|file| file.source.clone()));
        }
    }
    let workspace = workspace_files(&categories)?;
    let plan = Plan::new(root, &categories, workspace.files)?;

    let mut report = String::new();
    let replaces_any = imports.iter().any(|it| it.replaces.is_some());
    let before = if replaces_any { present.load().unwrap_or_default() } else { Vec::new() };
    for mut compiled in workspace.categories {
        let category = compiled.category;
        if category.specs.iter().all(|file| import_of(file).is_none()) {
            continue;
        }
        let (warnings, api) = (mem::take(&mut compiled.warnings), CategoryApi::of(compiled));
        for (index, file) in category.specs.iter().enumerate() {
            let Some(import) = import_of(file) else { continue };
            let path = import.destination(root)?;
            writeln!(report, "imported {} as {}", file.name(), path.strip_prefix(root)?.display())?;
            file.warnings().iter().try_for_each(|warning| writeln!(report, "{warning}\n"))?;
            file.spec.errata.iter().try_for_each(|it| writeln!(report, "erratum: {it}"))?;
            report += &changes(category, &api, index, &before);
        }
        warnings.iter().try_for_each(|warning| writeln!(report, "{warning}\n"))?;
        if !api.inherits_names() {
            writeln!(report, "{}\n", advice_on_naming(category))?;
        }
    }

    imports.iter().try_for_each(|import| import.copy(root))?;
    log.push_str(&report);
    for Source { path, text } in reordered {
        write_file(&path, &text)?;
        let path = path.strip_prefix(root)?.display();
        writeln!(log, "wrote \"order\" in {path}, so that the newer modules stay as they are")?;
    }
    plan.apply(root, log)
}

/// Puts the offered specs among the present `specs`, and logs the files that it passes over.
fn choose(
    offered: &Files,
    specs: &mut Vec<SpecFile>,
    force: bool,
    log: &mut String,
) -> Result<Vec<Import>> {
    let mut imports: Vec<Import> = Vec::new();
    for file in offered.read_specs()? {
        let (origin, name) = (file.source.path.display(), file.name());
        let present = specs.iter().position(|it| it.key() == file.key());
        if imports.iter().any(|it| it.file.key() == file.key()) {
            writeln!(log, "skipped {origin}: {name} was given twice")?;
        } else if present.is_some() && !force {
            writeln!(log, "skipped {origin}: {name} is already here; --force replaces it")?;
        } else {
            let replaces = present.map(|index| specs.remove(index));
            specs.push(file.clone());
            imports.push(Import { file, replaces });
        }
    }
    for path in &offered.rules {
        writeln!(
            log,
            "left {}: to use it, put it beside the specs as specs/catNNN/{RULES_FILE}",
            path.display()
        )?;
    }
    Ok(imports)
}

fn with_rules(root: &Path, specs: Vec<SpecFile>, rules: &[PathBuf]) -> Result<Vec<Category>> {
    let mut categories = Category::gather(specs)?;
    for path in rules {
        // A replaced spec is no longer beside its rules, so the folder's name says whose they are.
        let owner =
            categories.iter_mut().find(|it| path.parent() == Some(&folder(root, it.number)));
        match owner {
            Some(category) => Category::add_rules(std::slice::from_mut(category), path)?,
            None => Category::add_rules(&mut categories, path)?,
        }
    }
    categories.iter_mut().for_each(Category::apply_errata);
    Ok(categories)
}

impl Import {
    /// The name is made of what the spec is, not of what its file was called.
    fn destination(&self, root: &Path) -> Result<PathBuf> {
        let SpecFile { source, spec, .. } = &self.file;
        let kind = if spec.is_expansion() { "ref" } else { "cat" };
        let syntax = if source.text.trim_start().starts_with('{') { "json" } else { "ast" };
        let path = folder(root, spec.category).join(format!("{kind}-{}.{syntax}", spec.edition));
        ensure!(
            !path.exists() || self.replaces.as_ref().is_some_and(|old| old.source.path == path),
            "{} holds another edition than its name says; rename it",
            path.display()
        );
        Ok(path)
    }

    fn copy(&self, root: &Path) -> Result<()> {
        let path = self.destination(root)?;
        write_file(&path, &self.file.source.text)?;
        if let Some(old) = self.replaces.as_ref().filter(|old| old.source.path != path) {
            fs::remove_file(&old.source.path)?;
        }
        Ok(())
    }
}

pub fn folder(root: &Path, category: u8) -> PathBuf {
    root.join(format!("specs/cat{category:03}"))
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
