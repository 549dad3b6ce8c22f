//! The project's own commands. They depend on no generated code, so they can always mend it.

mod conformance;
mod diff;
mod files;
mod generate;
mod guard;
mod import;
mod lint;
mod program;
mod release;
mod rustfmt;
mod scratch;

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

/// Maintains the specs and the code that is generated from them.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Write the crates that are generated from specs/
    Generate {
        /// Write nothing, and fail if anything is out of date
        #[arg(long)]
        check: bool,
    },
    /// Copy specs into specs/, and generate
    Import {
        /// Spec files, or folders of them
        #[arg(required = true)]
        paths: Vec<PathBuf>,
        /// Replace editions that are already here
        #[arg(long)]
        force: bool,
    },
    /// Report the errors and warnings of specs
    Lint {
        /// Spec files, or folders of them [default: specs/]
        paths: Vec<PathBuf>,
    },
    /// Say what changed between two editions, on the wire and in Rust
    Diff {
        /// The spec of the older edition
        old: PathBuf,
        /// The spec of the newer edition
        new: PathBuf,
    },
    /// Check everything against a folder of published specs, test vectors and recordings
    Conformance {
        /// The folder; docs/testing.md describes its layout
        dir: PathBuf,
    },
    /// Check that what worked with a release still works
    Guard {
        /// The folder that `conformance` takes
        dir: PathBuf,
        /// Check only this part (repeatable)
        #[arg(long = "part", value_name = "PART", value_enum)]
        #[arg(default_values_t = guard::Part::value_variants().to_vec())]
        parts: Vec<guard::Part>,
    },
    /// Check that the crates package, install, and work outside the checkout
    Release,
}

fn main() -> ExitCode {
    // Printed last, so that a closed pipe cannot stop a change to the workspace half way.
    let mut log = String::new();
    let outcome = run(Command::parse(), &mut log);
    let _ = io::stdout().write_all(log.as_bytes());
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // The generator's errors come with their own headings.
            let heading = if error.is::<asterix_spec::Error>() { "" } else { "error: " };
            eprintln!("{heading}{error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command, log: &mut String) -> Result<()> {
    match command {
        Command::Generate { check: false } => generate::write(&root()?, log),
        Command::Generate { check: true } => generate::check(&root()?),
        Command::Import { paths, force } => import::run(&root()?, &paths, force, log),
        Command::Lint { paths } if paths.is_empty() => lint::run(&[root()?.join("specs")]),
        Command::Lint { paths } => lint::run(&paths),
        Command::Diff { old, new } => diff::run(&root()?, &old, &new),
        Command::Conformance { dir } => conformance::run(&root()?, &absolute(&dir)?),
        Command::Guard { dir, parts } => guard::run(&root()?, &absolute(&dir)?, &parts),
        Command::Release => release::check(&root()?),
    }
}

fn absolute(folder: &Path) -> Result<PathBuf> {
    folder.canonicalize().with_context(|| format!("reading {}", folder.display()))
}

/// The workspace. It is asked for at run time, since a copied checkout may reuse this binary.
fn root() -> Result<PathBuf> {
    let manifest = env::var_os("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
    Ok(Path::new(&manifest).parent().context("xtask is not in a workspace")?.to_owned())
}
