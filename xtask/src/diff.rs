//! Compares two specs: on the wire, and in the Rust that they generate.

use std::path::Path;

use anyhow::Result;
use asterix_codegen::tooling::{CategoryApi, add_last};
use asterix_spec::category::{Category, Files, RULES_FILE};
use asterix_spec::{Error, SpecFile};

use crate::import::folder;

pub fn run(root: &Path, old: &Path, new: &Path) -> Result<()> {
    let (old, new) = (SpecFile::read(old)?, SpecFile::read(new)?);
    println!("{}", old.diff(&new).to_string().trim_end());
    if (old.spec.category, old.spec.is_expansion()) != (new.spec.category, new.spec.is_expansion())
    {
        return Ok(());
    }
    // Names depend on rules.json, and under naming 2 on the editions beside it.
    let ours = folder(root, old.spec.category);
    let folders = [old.source.path.parent(), new.source.path.parent(), Some(&ours)];
    let home = folders.into_iter().flatten().find(|it| it.join(RULES_FILE).exists());
    match changes_in_rust(home, &old, &new) {
        Ok(changes) => println!("\n{changes}"),
        Err(error) => println!("\nThe changes in Rust cannot be told:\n{error}"),
    }
    Ok(())
}

/// As if both were imported into `home`, first `old` and then `new`.
fn changes_in_rust(home: Option<&Path>, old: &SpecFile, new: &SpecFile) -> Result<String, Error> {
    let (before, after) = (category_with(home, &[old])?, category_with(home, &[old, new])?);
    let (before_api, after_api) = (CategoryApi::new(&before)?, CategoryApi::new(&after)?);
    let index = |category: &Category, file: &SpecFile| {
        category.specs.partition_point(|it| it.key() < file.key())
    };
    Ok(after_api.edition(index(&after, new)).changes_from(before_api.edition(index(&before, old))))
}

fn category_with(home: Option<&Path>, added: &[&SpecFile]) -> Result<Category, Error> {
    let number = added[0].spec.category;
    let mut category = Category::new(number);
    if let Some(home) = home {
        let files = Files::at([Path::new(".").join(home)])?;
        let sound = files.specs.iter().filter_map(|path| SpecFile::read(path).ok());
        sound.filter(|it| it.spec.category == number).for_each(|it| drop(category.insert(it)));
        Category::add_rules(std::slice::from_mut(&mut category), &home.join(RULES_FILE))?;
    }
    for &file in added {
        if category.insert(file.clone()).is_none() {
            add_last(&mut category, Path::new(""), |it| it.key() == file.key())?;
        }
    }
    category.apply_errata();
    Ok(category)
}
