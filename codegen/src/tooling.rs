//! What `cargo xtask`, the tests and the fuzzers call. This is no public API.

use std::panic::resume_unwind;
use std::path::PathBuf;
use std::thread;

use asterix_spec::catalog;
use asterix_spec::category::Category;
use asterix_spec::rules::Coverage;
use asterix_spec::{Diagnostic, Error};

pub use crate::api::{Api, Declaration, list_api};
pub use crate::emit::Features;
use crate::emit::{self, CatalogEntry};
pub use crate::module::module_name;
pub use crate::order::add_last;
use crate::pipeline::{Compiled, compile};
pub use crate::review::{CategoryApi, EditionApi};

/// The folder of the catalog's generated modules.
pub const CATALOG_MODULES: &str = "asterix-catalog/src/generated";

/// A path from the workspace's root, and the text that belongs there.
pub type File = (PathBuf, String);

/// The categories of a workspace, compiled.
pub struct Workspace<'a> {
    /// Every generated file. Paths are made of numbers alone, never of a spec's text.
    pub files: Vec<File>,
    pub categories: Vec<Compiled<'a>>,
}

pub fn workspace_files(categories: &[Category]) -> Result<Workspace<'_>, Error> {
    let compiled = in_parallel(categories, |it| compile(it, Coverage::AllEditions));
    let compiled = compiled.into_iter().collect::<Result<Vec<_>, _>>()?;
    let (files, entries): (Vec<_>, Vec<_>) =
        in_parallel(&compiled, category_files).into_iter().unzip();
    let numbers: Vec<_> = categories.iter().map(|category| category.number).collect();
    let catalog = [
        ("asterix-catalog/Cargo.toml".into(), emit::catalog_manifest(&numbers, "specs")),
        (
            format!("{CATALOG_MODULES}/mod.rs").into(),
            emit::catalog_list(&numbers, &entries.concat(), "specs"),
        ),
        (format!("{CATALOG_MODULES}/texts.rs").into(), emit::catalog_texts(categories, "specs")),
    ];
    Ok(Workspace {
        files: files.into_iter().flatten().chain(catalog).collect(),
        categories: compiled,
    })
}

/// Maps each item in a thread of its own.
fn in_parallel<'a, T: Sync, U: Send>(items: &'a [T], map: impl Fn(&'a T) -> U + Sync) -> Vec<U> {
    thread::scope(|scope| {
        let workers: Vec<_> = items.iter().map(|it| scope.spawn(|| map(it))).collect();
        workers.into_iter().map(|it| it.join().unwrap_or_else(|why| resume_unwind(why))).collect()
    })
}

fn category_files(compiled: &Compiled<'_>) -> (Vec<File>, Vec<CatalogEntry>) {
    let Compiled { category, layouts, modules, .. } = compiled;
    let short = format!("cat{:03}", category.number);
    let origin = format!("specs/{short}");
    let in_crate = |path: &str| PathBuf::from(format!("asterix-{short}/{path}"));
    let editions: Vec<_> = layouts.iter().zip(modules).collect();
    let labels: Vec<_> = (editions.iter().zip(&compiled.rules))
        .map(|((layout, module), rules)| (module.name.as_str(), catalog::labels(layout, rules)))
        .collect();
    let mut files = vec![
        (in_crate("Cargo.toml"), emit::crate_manifest(category.number, &origin)),
        (in_crate("README.md"), emit::crate_readme(modules, &origin)),
        (in_crate("src/lib.rs"), emit::crate_root(modules, &origin)),
        (format!("{CATALOG_MODULES}/{short}.rs").into(), emit::labels(&labels, &origin)),
    ];
    files.extend(compiled.editions().iter().map(|edition| {
        (in_crate(&format!("src/{}.rs", edition.module.name)), emit::module_file(edition, &origin))
    }));
    (files, editions.iter().map(|(layout, module)| CatalogEntry::new(layout, module)).collect())
}

/// The file that a build script writes.
pub fn included_file(category: &Category, features: Features) -> Result<String, Error> {
    Ok(emit::included_file(&compile(category, Coverage::SomeEditions)?.editions(), features))
}

/// Checks `rules.json` against all editions, and returns the warnings about it.
pub fn lint_rules(category: &Category) -> Result<Vec<Diagnostic>, Error> {
    Ok(compile(category, Coverage::AllEditions)?.warnings)
}
