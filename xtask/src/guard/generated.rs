//! The names that the generator gives.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use asterix_codegen::Generator;
use asterix_codegen::tooling::list_api;

use super::compare::{compare, compare_values};
use super::{Outcome, Release};
use crate::files::entries;

/// Both generators get the published specs, and the release's own specs with their rules.
pub fn check(release: &Release, reference: &Path) -> Result<Outcome> {
    let mut sets = vec![reference.join("asterix-specs/ast"), release.sources.join("specs")];
    sets.extend(entries(&release.sources.join("tests/constructs/specs"))?);
    let scratch = tempfile::tempdir()?;
    let code = |side: &str, index: usize| scratch.path().join(format!("{side}-{index}"));

    let folders =
        sets.iter().enumerate().map(|(index, set)| [set.clone(), code("released", index)]);
    let mut released = release.generator(&folders.collect::<Vec<_>>())?.spawn()?;
    let generate = |(index, set)| {
        let generator = Generator::new().spec(set);
        generator.clone().write_to(code("today", index))?;
        generator.errata(false).write_to(code("as-published", index))
    };
    let today: Vec<_> = sets.iter().enumerate().map(generate).collect();
    ensure!(released.wait()?.success(), "the release's generator failed");

    let mut outcome = Outcome::default();
    for (index, (set, generated)) in sets.iter().zip(today).enumerate() {
        if let Err(error) = generated {
            outcome.note(Some(format!("{} no longer compiles:\n{error}", set.display())));
            continue;
        }
        for file in entries(&code("released", index))? {
            let name = file.strip_prefix(code("released", index))?;
            let api =
                |side| anyhow::Ok(list_api(&fs::read_to_string(code(side, index).join(name))?)?);
            let (released, today) = (api("released")?, api("today")?);
            let origin =
                format!("{}/{}: ", set.file_name().unwrap_or_default().display(), name.display());
            compare(&released, &today, &origin, &mut outcome);
            compare_values(&released, [&today, &api("as-published")?], &origin, &mut outcome);
        }
    }
    Ok(outcome)
}
