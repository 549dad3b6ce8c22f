//! The names that the generator gives.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use asterix_codegen::Generator;
use asterix_codegen::tooling::list_api;

use super::compare::compare;
use super::{Outcome, Release, entries};

/// Both generators get the published specs, and the release's own specs with their rules.
pub fn check(release: &Release, reference: &Path) -> Result<Outcome> {
    let mut sets = vec![reference.join("asterix-specs/ast"), release.sources.join("specs")];
    sets.extend(entries(&release.sources.join("tests/constructs/specs"))?);
    let scratch = tempfile::tempdir()?;
    let code = |side: &str, index: usize| scratch.path().join(format!("{side}-{index}"));

    let folders =
        sets.iter().enumerate().map(|(index, set)| [set.clone(), code("released", index)]);
    let mut released = release.generator(&folders.collect::<Vec<_>>())?.spawn()?;
    let today = sets.iter().enumerate();
    let today = today.map(|(index, set)| Generator::new().spec(set).write_to(code("today", index)));
    let today: Vec<_> = today.collect();
    ensure!(released.wait()?.success(), "the release's generator failed");

    let mut outcome = Outcome::default();
    for (index, (set, generated)) in sets.iter().zip(today).enumerate() {
        if let Err(error) = generated {
            outcome.note(Some(format!("{} no longer compiles:\n{error}", set.display())));
            continue;
        }
        for file in entries(&code("released", index))? {
            let name = file.strip_prefix(code("released", index))?;
            let api = |file: &Path| anyhow::Ok(list_api(&fs::read_to_string(file)?)?);
            let (released, today) = (api(&file)?, api(&code("today", index).join(name))?);
            let set = set.file_name().unwrap_or_default().display();
            compare(&released, &today, &format!("{set}/{}: ", name.display()), &mut outcome);
        }
    }
    Ok(outcome)
}
