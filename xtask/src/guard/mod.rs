//! Checks the workspace against its releases: what worked with one of them must still work.
//!
//! Each release is taken from git and built, and each part asks it and the workspace the same
//! question. So nothing is stored that could go stale, and only public interfaces are used.

mod compare;
mod flags;
mod generated;
mod json_lines;
mod libraries;
mod release;
mod rustdoc;

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};

use self::release::Release;
use crate::program::Program;
use crate::scratch::{cargo, target_folder};

/// The commit of every release.
const RELEASES: [&str; 1] = ["f907c1fbcf2129e8f8084f7c429c0ff9360911cb"];

/// How many breaks of one part are printed.
const BREAKS_SHOWN: usize = 40;

/// What is compared with the releases.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Part {
    /// The public API and the features of every library
    Libraries,
    /// The names that are generated from the published specs, and from the release's specs and rules
    Generated,
    /// The program's commands, flags and their values
    Flags,
    /// The JSON Lines that the release writes, and its exit statuses
    JsonLines,
}

/// What a part found.
#[derive(Default)]
struct Outcome {
    checked: usize,
    breaks: Vec<String>,
}

pub fn run(root: &Path, reference: &Path, parts: &[Part]) -> Result<()> {
    let (target, mut broken) = (target_folder(root), 0);
    for commit in RELEASES {
        let release = Release::check_out(root, commit)?;
        let programs = || {
            anyhow::Ok([
                release.program()?,
                Program::build(cargo(root, &target, "build"), &target)?,
            ])
        };
        for part in parts {
            let start = Instant::now();
            let (what, Outcome { checked, breaks }) = match part {
                Part::Libraries => ("names of libraries", libraries::check(&release, root)?),
                Part::Generated => ("generated names", generated::check(&release, reference)?),
                Part::Flags => ("commands, flags and values", flags::check(&programs()?)?),
                Part::JsonLines => {
                    ("runs with JSON Lines", json_lines::check(&programs()?, &release, reference)?)
                }
            };
            ensure!(checked > 0, "found no {what} in {commit:.7}");
            breaks.iter().take(BREAKS_SHOWN).for_each(|line| println!("BROKEN {line}"));
            let (count, seconds) = (breaks.len(), start.elapsed().as_secs());
            println!("{commit:.7}: {checked} {what}, {count} broken ({seconds} s)");
            broken += count;
        }
    }
    ensure!(broken == 0, "what worked with a release no longer does");
    Ok(())
}

impl Outcome {
    /// Counts one check, which gives a sentence if it fails.
    fn note(&mut self, fault: Option<String>) {
        self.checked += 1;
        self.breaks.extend(fault);
    }
}
