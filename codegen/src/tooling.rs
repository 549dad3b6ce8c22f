//! What `cargo xtask`, the tests and the fuzzers call. This is no public API.

use std::path::PathBuf;

pub use crate::category::{Category, Files, RULES_FILE, SpecFile};
pub use crate::diagnostic::Diagnostic;
pub use crate::diff::diff;
pub use crate::emit::Serde;
use crate::rules::Coverage;
pub use crate::source::Source;
use crate::{Compiled, Error, emit};

/// The folder of the catalog's generated modules.
pub const CATALOG_MODULES: &str = "asterix-catalog/src/generated";

/// Every generated file of a workspace with these categories, by its path from the root.
///
/// Paths are made of numbers alone, never of a spec's text.
pub fn workspace_files(categories: &[Category]) -> Result<Vec<(PathBuf, String)>, Error> {
    let compiled = categories.iter().map(|it| it.compile(Coverage::AllEditions));
    let compiled = compiled.collect::<Result<Vec<_>, _>>()?;
    let mut files = Vec::new();
    let mut add = |path: String, text| files.push((PathBuf::from(path), text));
    let mut editions = Vec::new();
    for (category, Compiled { layouts, modules, rules }) in categories.iter().zip(&compiled) {
        let short = format!("cat{:03}", category.number);
        let origin = format!("specs/{short}");
        add(format!("asterix-{short}/Cargo.toml"), emit::crate_manifest(category.number, &origin));
        add(format!("asterix-{short}/README.md"), emit::crate_readme(modules, &origin));
        add(format!("asterix-{short}/src/lib.rs"), emit::crate_root(modules, &origin));
        for (module, rules) in modules.iter().zip(rules) {
            add(
                format!("asterix-{short}/src/{}.rs", module.name),
                emit::module_file(module, rules, &origin),
            );
        }
        let own: Vec<_> = layouts.iter().zip(modules).collect();
        add(format!("{CATALOG_MODULES}/{short}.rs"), emit::labels(&own, &origin));
        editions.extend(own);
    }
    let numbers: Vec<_> = categories.iter().map(|category| category.number).collect();
    add("asterix-catalog/Cargo.toml".to_owned(), emit::catalog_manifest(&numbers, "specs"));
    add(format!("{CATALOG_MODULES}/mod.rs"), emit::catalog_list(&editions, "specs"));
    Ok(files)
}

impl Category {
    /// The file that a build script writes.
    pub fn included_file(&self, serde: Serde) -> Result<String, Error> {
        let Compiled { modules, rules, .. } = self.compile(Coverage::SomeEditions)?;
        Ok(emit::included_file(&modules.iter().zip(&rules).collect::<Vec<_>>(), serde))
    }

    /// The name of each module, and a summary of its public API.
    pub fn public_api(&self) -> Result<Vec<(String, String)>, Error> {
        let Compiled { modules, rules, .. } = self.compile(Coverage::AllEditions)?;
        Ok(modules
            .iter()
            .zip(&rules)
            .map(|(it, rules)| (it.name.clone(), emit::summary(it, rules)))
            .collect())
    }
}
