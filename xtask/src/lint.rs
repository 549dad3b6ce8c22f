//! Reports the errors and warnings of specs and their rules.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use asterix_codegen::tooling;
use asterix_spec::category::Files;
use asterix_spec::lint_report::LintReport;

/// Fails on errors, not on warnings.
pub fn run(paths: &[PathBuf]) -> Result<()> {
    let files = Files::at(paths)?;
    ensure!(!files.specs.is_empty() || !files.rules.is_empty(), "found no .ast or .json spec");
    let report = LintReport::of(&files, tooling::lint_rules);
    println!("{report}");
    ensure!(!report.has_errors(), "the lint found errors");
    Ok(())
}
