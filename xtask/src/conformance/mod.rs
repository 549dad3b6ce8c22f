//! Checks the project against a folder of published specs, test vectors and recordings.

mod cases;
mod compare;
mod conversions;
mod errata;
mod loaded;
mod published;
mod recordings;
mod vectors;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use self::recordings::Editions;
use crate::files::entries;
use crate::generate::spec_files;
use crate::program::Program;
use crate::scratch::{cargo, target_folder};

pub fn run(root: &Path, reference: &Path) -> Result<()> {
    let mut tally = Tally::default();

    let target = target_folder(root);
    let shipped = Program::build(cargo(root, &target, "build"), &target)?;
    let own_specs = spec_files(root)?.specs;
    let file = |name| Some(reference.join(name)).filter(|path| path.exists());
    for (way, program) in [("generated", &shipped), ("loaded", &shipped.loading(&own_specs))] {
        tally.each(&format!("vectors/core, {way}"), files(reference, "vectors/core")?, |file| {
            vectors::blocks(program, file)
        });
        tally.each(&format!("vectors/unusual, {way}"), file("vectors/unusual.jsonl"), |file| {
            vectors::unusual(program, file)
        });
        tally.each(&format!("vectors/rules, {way}"), file("vectors/rules.jsonl"), |file| {
            vectors::rules(program, file)
        });
    }
    let mut recordings = files(reference, "recordings")?;
    recordings.retain(|path| path.extension().is_none_or(|extension| extension != "jsonl"));
    tally.each("recordings, as shipped", &recordings, |file| {
        recordings::check(&shipped.as_published(), file, Editions::Shipped)
    });
    let mut cases = files(reference, "cases")?;
    cases.retain(|path| path.extension().is_some_and(|extension| extension == "jsonl"));
    tally.each("cases", cases, |file| cases::check(&shipped, file));
    // What follows takes minutes.
    tally.verdict()?;

    let specs = published::specs(reference)?;
    tally.each("specs alike in both syntaxes", &specs, |file| {
        published::same_as_json(reference, file)
    });
    let vectors = files(reference, "vectors/published")?;
    if specs.is_empty() {
        ensure!(vectors.is_empty(), "vectors/published needs the specs in asterix-specs/ast");
        println!("published specs: none found, so none compiled");
    } else {
        // The vectors and the expected records are as published.
        let loading = shipped.loading(&[reference.join(published::AST)]);
        tally.each("vectors/published, loaded", &vectors, |file| {
            vectors::blocks(&loading.as_published(), file)
        });
        tally.each("recordings, loaded and judged", &recordings, |file| {
            recordings::check(&loading.as_published(), file, Editions::Judged)
        });
        let samples = loaded::SAMPLES.iter().filter_map(|(name, _)| file(name));
        tally.each("samples, judged", samples, |file| loaded::picks_edition(&loading, file));
        let own = spec_files(root)?.read_specs()?;
        tally.each("errata, loaded", [reference], |_| loaded::tells_errata(&loading, &own));
        tally.verdict()?;

        tally.each("errata", [reference], |_| errata::check(root, &specs));
        let complete = published::compile(root, &specs)?;
        tally.each("conversions", [published::scratch(root)], conversions::check);
        tally.each("vectors/published, imported", &vectors, |file| {
            vectors::blocks(&complete.as_published(), file)
        });
        // Above, an edition with corrections was loaded without them. Here its generated code runs.
        tally.each("vectors/published, loaded beside generated", &vectors, |file| {
            loaded::agrees(&loading, &complete, file)
        });
        tally.each("recordings, all imported", &recordings, |file| {
            recordings::check(&complete.as_published(), file, Editions::Named)
        });
    }
    ensure!(tally.passed + tally.failed > 0, "{} holds nothing to check", reference.display());
    println!("conformance: {} passed, {} failed", tally.passed, tally.failed);
    tally.verdict()
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    /// `check` returns how many cases a file has.
    fn each(
        &mut self,
        topic: &str,
        files: impl IntoIterator<Item = impl AsRef<Path>>,
        check: impl Fn(&Path) -> Result<usize>,
    ) {
        let (mut good_files, mut cases) = (0, 0);
        for file in files {
            match check(file.as_ref()) {
                Ok(count) => (good_files, cases) = (good_files + 1, cases + count),
                Err(error) => {
                    println!("FAILED {}: {error:#}", file.as_ref().display());
                    self.failed += 1;
                }
            }
        }
        println!("{topic}: {cases} cases in {good_files} files hold");
        self.passed += good_files;
    }

    fn verdict(&self) -> Result<()> {
        ensure!(self.failed == 0, "{} files do not conform", self.failed);
        Ok(())
    }
}

/// What is in a folder, if it exists.
fn files(reference: &Path, folder: &str) -> Result<Vec<PathBuf>> {
    let folder = reference.join(folder);
    if folder.exists() { entries(&folder) } else { Ok(Vec::new()) }
}
