//! Every combination of every library's features.

use std::path::Path;

use anyhow::Result;

use crate::scratch::{Package, cargo, packages, run, target_folder};

pub(super) fn check(root: &Path) -> Result<()> {
    let cargo = |arguments: &str| cargo(root, &target_folder(root), arguments);
    let mut count = 0;
    for Package { name, features, .. } in packages(root)? {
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
