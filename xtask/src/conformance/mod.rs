//! Holds the project against a folder of published specs, test vectors and recordings.

mod compare;
mod conversions;
mod errata;
mod program;
mod published;
mod recordings;
mod vectors;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use self::program::Program;
use crate::scratch::{cargo, target_folder};

pub fn run(root: &Path, reference: &Path) -> Result<()> {
    let reference =
        &reference.canonicalize().with_context(|| format!("reading {}", reference.display()))?;
    let mut tally = Tally::default();

    let target = target_folder(root);
    let shipped = Program::build(cargo(root, &target, "build"), &target)?;
    tally.each("vectors/core", files(reference, "vectors/core")?, |file| {
        vectors::blocks(&shipped, file)
    });
    let file = |name| Some(reference.join(name)).filter(|path| path.exists());
    tally.each("vectors/unusual", file("vectors/unusual.jsonl"), |file| {
        vectors::unusual(&shipped, file)
    });
    tally.each("vectors/rules", file("vectors/rules.jsonl"), |file| vectors::rules(&shipped, file));
    let mut recordings = files(reference, "recordings")?;
    recordings.retain(|path| path.extension().is_none_or(|extension| extension != "jsonl"));
    tally.each("recordings, as shipped", &recordings, |file| {
        recordings::check(&shipped, file, false)
    });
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
        tally.each("errata", [reference], |_| errata::check(root, &specs));
        let complete = published::compile(root, &specs)?;
        tally.each("conversions", [published::scratch(root)], conversions::check);
        tally.each("vectors/published", vectors, |file| vectors::blocks(&complete, file));
        tally.each("recordings, all imported", &recordings, |file| {
            recordings::check(&complete, file, true)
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
    if !folder.exists() {
        return Ok(Vec::new());
    }
    let mut files =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.sort();
    Ok(files)
}
