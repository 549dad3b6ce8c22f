//! `asterix spec add`: copies specs, and the rules beside them, into the user's data folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use asterix_catalog::{Catalog, Edition};
use asterix_spec::category::RULES_FILE;
use asterix_spec::rules::RulesFile;
use asterix_spec::source::Source;
use asterix_spec::survey::rules_owner;
use asterix_spec::{Diagnostic, SpecFile};

use super::{survey, unusable};
use crate::failure::{Failure, Verdict};
use crate::input::Console;
use crate::output::Printer;
use crate::specs::Store;
use crate::words::count;

/// All that is to be kept. Nothing is written until every path has been read.
#[derive(Default)]
struct Addition {
    /// By category, oldest first.
    specs: BTreeMap<(u8, bool, asterix_spec::spec::Edition), Offered>,
    rules: BTreeMap<u8, RulesFile>,
    passed_over: Vec<String>,
}

struct Offered {
    file: SpecFile,
    /// Whether the command line names the file itself, and not just a folder above it.
    is_named: bool,
}

pub(super) fn add(
    paths: &[PathBuf],
    out: &mut Printer,
    console: &Console,
) -> Result<Verdict, Failure> {
    let no_home = || Failure::Usage("there is no home folder to keep specs in".to_owned());
    let (store, mut addition) = (Store::of_user().ok_or_else(no_home)?, Addition::default());
    paths.iter().try_for_each(|path| addition.gather(path))?;
    for fault in &addition.passed_over {
        console.say(format_args!("warning: a file is passed over: {fault}"));
    }
    if addition.specs.is_empty() && addition.rules.is_empty() {
        return Err(Failure::Usage("none of the specs can be used".to_owned()));
    }

    let mut lines: BTreeMap<u8, Vec<String>> = BTreeMap::new();
    let mut kept = 0;
    for Offered { file, is_named } in addition.specs.values() {
        let spec = &file.spec;
        let is_built_in = is_built_in(file);
        let is_kept = *is_named || !is_built_in;
        let has_changed = is_kept && store.keep_spec(file, is_built_in)?;
        kept += u64::from(is_kept);
        let remark = match (is_kept, is_built_in, has_changed) {
            (false, ..) => " (built in already)",
            (_, true, _) => " (replaces the built-in one)",
            (.., true) => " (replaces a different one)",
            _ => "",
        };
        let kind = if spec.is_expansion() { "ref " } else { "" };
        lines.entry(spec.category).or_default().push(format!("{kind}{}{remark}", spec.edition));
    }
    for (&category, rules) in &addition.rules {
        store.keep_rules(category, rules)?;
        let remark = if store.has_specs(category) { "" } else { " (unused until a spec is kept)" };
        lines.entry(category).or_default().push(format!("{RULES_FILE}{remark}"));
    }
    for (category, parts) in lines {
        writeln!(out, "CAT{category:03}  {}", parts.join(", "));
    }
    writeln!(out, "kept {} in {}", count(kept, "spec"), store.root().display());
    Ok(Verdict::AllWell)
}

impl Addition {
    fn gather(&mut self, path: &Path) -> Result<(), Failure> {
        let rules = if path.is_dir() {
            self.gather_folder(path)?
        } else if path.ends_with(RULES_FILE) {
            return self.gather_rules(path).map_err(unusable);
        } else {
            let file = SpecFile::read(path).map_err(unusable)?;
            self.specs.insert(file.key(), Offered { file, is_named: true });
            Vec::from_iter(Some(path.with_file_name(RULES_FILE)).filter(|it| it.is_file()))
        };
        for path in rules {
            let outcome = self.gather_rules(&path);
            self.passed_over.extend(outcome.err().map(|fault| unusable(fault).to_string()));
        }
        Ok(())
    }

    /// Returns the folder's rules files.
    fn gather_folder(&mut self, folder: &Path) -> Result<Vec<PathBuf>, Failure> {
        let found = survey(folder)?.without_tests(folder);
        self.passed_over.extend(found.warnings().map(|fault| unusable(fault).to_string()));
        // As in loading, the first by name wins.
        for spec in found.specs.iter().rev() {
            match SpecFile::read(&spec.path) {
                Ok(_) if self.specs.get(&spec.key).is_some_and(|it| it.is_named) => {}
                Ok(file) => _ = self.specs.insert(spec.key, Offered { file, is_named: false }),
                Err(faults) => self.passed_over.push(unusable(faults).to_string()),
            }
        }
        Ok(found.rules)
    }

    fn gather_rules(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let file = RulesFile::parse(Source::read(path)?)?;
        let specs =
            self.specs.values().map(|it| (it.file.spec.category, it.file.source.path.as_path()));
        self.rules.insert(rules_owner(&file, specs)?, file);
        Ok(())
    }
}

fn is_built_in(file: &SpecFile) -> bool {
    let spec = &file.spec;
    let is_it =
        |it: Edition| (it.category(), it.number()) == (spec.category, &spec.edition.to_string());
    if spec.is_expansion() {
        Catalog::expansions().any(is_it)
    } else {
        Catalog::editions().any(is_it)
    }
}
