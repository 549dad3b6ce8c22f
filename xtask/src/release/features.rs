//! Every combination of every library's features.

use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::scratch::{cargo, run, target_folder};

pub(super) fn check(root: &Path) -> Result<()> {
    let cargo = |arguments: &str| cargo(root, &target_folder(root), arguments);
    let metadata: Value =
        serde_json::from_slice(&cargo("metadata --no-deps --format-version 1").output()?.stdout)?;
    let mut count = 0;
    for package in metadata["packages"].as_array().context("Cargo lists no packages")? {
        let (Some(name), Some(features)) =
            (package["name"].as_str(), package["features"].as_object())
        else {
            continue;
        };
        let features: Vec<_> =
            features.keys().map(String::as_str).filter(|name| *name != "default").collect();
        if features.is_empty() {
            continue;
        }
        for combination in 0..1 << features.len() {
            let chosen = features.iter().enumerate().filter(|(bit, _)| combination >> bit & 1 == 1);
            let chosen = chosen.map(|(_, name)| *name).collect::<Vec<_>>().join(",");
            run(&mut cargo(&format!(
                "clippy --quiet --package {name} --no-default-features --features={chosen} -- -D warnings"
            )))?;
            count += 1;
        }
    }
    println!("{count} feature combinations build");
    Ok(())
}
