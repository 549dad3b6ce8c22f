//! The features and the public API of the libraries.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use asterix_codegen::tooling::Api;

use super::compare::compare;
use super::{Outcome, Release, rustdoc};
use crate::scratch::{Package, cargo, packages, run, target_folder};

pub fn check(release: &Release, root: &Path) -> Result<Outcome> {
    let released: Vec<_> = release.packages.iter().filter(|it| !it.is_program).collect();
    let today = packages(root)?;
    let mut outcome = Outcome::default();
    for library in &released {
        let now = today.iter().find(|it| it.name == library.name);
        outcome.note(now.is_none().then(|| format!("{} is gone", library.name)));
        now.into_iter().for_each(|now| compare_features(library, now, &mut outcome));
    }
    if !outcome.breaks.is_empty() {
        return Ok(outcome);
    }

    let target = target_folder(root).join("guard/rustdoc");
    let names = released.iter().flat_map(|it| it.features.keys()).filter(|it| *it != "default");
    let names: BTreeSet<_> = names.map(String::as_str).collect();
    // Each feature alone shows a name that has moved behind another one.
    for features in names.iter().map(|name| vec![*name]).chain([Vec::from_iter(names.clone())]) {
        let was = document(&release.library_user(&features)?, &target, &released, &[])?;
        let mut options = vec!["--no-default-features".to_owned()];
        for library in &released {
            let own = features.iter().filter(|it| library.features.contains_key(**it));
            options.extend(own.map(|it| format!("--features={}/{it}", library.name)));
        }
        let is = document(root, &target, &with_dependencies(&released, &today), &options)?;
        compare(&was, &is, &format!("with {}: ", features.join(", ")), &mut outcome);
    }
    Ok(outcome)
}

fn compare_features(released: &Package, today: &Package, outcome: &mut Outcome) {
    let name = &released.name;
    for (feature, implied) in &released.features {
        let mut implied = implied.iter().filter(|it| released.features.contains_key(*it));
        outcome.note(match today.features.get(feature) {
            None => Some(format!("{name} has lost the feature `{feature}`")),
            Some(now) => implied
                .find(|it| !now.contains(it))
                .map(|lost| format!("`{feature}` of {name} no longer turns on `{lost}`")),
        });
    }
}

/// A released type may have moved to a newer crate, and be re-exported from there.
fn with_dependencies<'a>(released: &[&Package], today: &'a [Package]) -> Vec<&'a Package> {
    let is_released = |it: &Package| released.iter().any(|old| old.name == it.name);
    let is_used = |it: &Package| {
        today.iter().any(|user| is_released(user) && user.dependencies.contains(&it.name))
    };
    today.iter().filter(|it| is_released(it) || is_used(it)).collect()
}

fn document(folder: &Path, target: &Path, crates: &[&Package], options: &[String]) -> Result<Api> {
    let mut command = cargo(folder, target, "doc --quiet --no-deps --lib");
    command.args(crates.iter().flat_map(|it| ["--package", &it.name]));
    command.args(options);
    // rustdoc's JSON is unstable. Both sides get it from one toolchain, so they have one format.
    command.env("RUSTC_BOOTSTRAP", "1");
    command.env("RUSTDOCFLAGS", "-Z unstable-options --output-format json --cap-lints allow");
    run(&mut command)?;
    let take = |package: &&Package| {
        let path = target.join(format!("doc/{}.json", package.name.replace('-', "_")));
        let json = fs::read(&path).with_context(|| format!("reading {}", path.display()))?;
        // The other side writes a file of the same name, and must not be taken for this one.
        fs::remove_file(path)?;
        Ok(serde_json::from_slice(&json)?)
    };
    rustdoc::list_api(&crates.iter().map(take).collect::<Result<Vec<_>>>()?)
}
