//! `asterix spec`: keeps, checks and compares spec files.

mod add;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use asterix_spec::SpecFile;
use asterix_spec::category::Files;
use asterix_spec::lint_report::LintReport;
use asterix_spec::rules::Coverage;
use asterix_spec::survey::Survey;

use crate::failure::{Failure, Verdict};
use crate::input::Console;
use crate::output::Printer;

#[derive(Clone, Debug, clap::Subcommand)]
pub enum SpecCommand {
    /// Keep specs in your data folder, for all later runs
    Add {
        /// A spec, or a folder that has specs in and below it
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
    },

    /// Report the errors and the likely slips in specs and their rules
    Lint {
        /// A spec, a rules.json, or a folder that has them in and below it
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
    },

    /// Show what changes between two editions, and whether each reads the other's data
    Diff {
        /// The spec of the older edition
        old: PathBuf,
        /// The spec of the newer edition
        new: PathBuf,
    },
}

pub fn run(command: &SpecCommand, console: &Console) -> Result<Verdict, Failure> {
    let mut out = Printer::open(None)?;
    let verdict = match command {
        SpecCommand::Add { paths } => add::add(paths, &mut out, console)?,
        SpecCommand::Lint { paths } => lint(paths, &mut out)?,
        SpecCommand::Diff { old, new } => {
            let [old, new] = [old, new].map(|path| SpecFile::read(path).map_err(unusable));
            writeln!(out, "{}", old?.diff(&new?).to_string().trim_end());
            Verdict::AllWell
        }
    };
    out.finish()?;
    Ok(verdict)
}

fn lint(paths: &[PathBuf], out: &mut Printer) -> Result<Verdict, Failure> {
    let mut files = Files::default();
    for path in paths {
        if path.is_dir() {
            let Survey { specs, rules, unreadable } = survey(path)?;
            files.specs.extend(specs.into_iter().map(|found| found.path));
            files.specs.extend(unreadable.into_iter().map(|(path, _)| path));
            files.rules.extend(rules);
        } else {
            path.metadata().map_err(|why| Failure::Usage(format!("{}: {why}", path.display())))?;
            files.add(path).map_err(unusable)?;
        }
    }
    let report = LintReport::of(&files, |it| Ok(it.resolve(Coverage::AllEditions)?.1.warnings));
    writeln!(out, "{report}");
    Ok(if report.has_errors() { Verdict::Faulty } else { Verdict::AllWell })
}

fn survey(folder: &Path) -> Result<Survey, Failure> {
    Survey::of(folder).map_err(unusable)
}

fn unusable(diagnostics: impl Display) -> Failure {
    let text = diagnostics.to_string();
    Failure::Usage(text.strip_prefix("error: ").unwrap_or(&text).to_owned())
}
