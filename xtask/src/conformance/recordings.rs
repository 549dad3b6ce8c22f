//! Recordings, each with its expected records beside it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::compare::{self, Extras};
use super::program::{Program, json_lines};

/// Unless the program is `complete`, only the categories that it has are compared.
pub fn check(program: &Program, file: &Path, complete: bool) -> Result<usize> {
    let mut name = file.as_os_str().to_owned();
    name.push(".jsonl");
    let mut expected = json_lines(&fs::read(&name).context("reading the expected records")?)?;
    if !complete {
        let built_in = program.run("list --format json", None, &[])?.with_status(&[0])?.lines()?;
        expected.retain(|record| built_in.iter().any(|edition| edition["cat"] == record["cat"]));
    }
    let editions: BTreeSet<_> = (expected.iter())
        .map(|it| {
            format!(" --edition {}={}", it["cat"], it["edition"].as_str().unwrap_or_default())
        })
        .collect();
    let decode = format!("decode --format json{}", String::from_iter(editions));

    // A recording may hold a vendor's trailer, or a national category under a standard number.
    let is_raw = file.extension().is_some_and(|extension| extension == "raw");
    let decoded = program.run(&decode, Some(file.as_os_str()), &[])?.with_status(if is_raw {
        &[0]
    } else {
        &[0, 1]
    })?;
    let mut found = decoded.lines()?;
    found.retain(|line| expected.iter().any(|record| record["cat"] == line["cat"]));
    compare::records(&found, &expected, Extras::Ignored)?;

    let data = fs::read(file)?;
    ensure!(
        program.run(&decode, None, &data)?.output == decoded.output,
        "standard input reads differently"
    );
    if is_raw {
        program.encodes(&decoded.output, &data)?;
    }
    Ok(expected.len())
}
