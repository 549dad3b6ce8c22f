//! Recordings, each with its expected records beside it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::compare::{self, Extras};
use crate::files::json_lines;
use crate::program::Program;

#[derive(Clone, Copy, PartialEq)]
pub enum Editions {
    /// Only the categories that the program has are compared, in the expected editions.
    Shipped,
    Named,
    /// The program picks them. One that gives the expected values is right.
    Judged,
}

pub fn check(program: &Program, file: &Path, choice: Editions) -> Result<usize> {
    let mut name = file.as_os_str().to_owned();
    name.push(".jsonl");
    let mut expected = json_lines(&fs::read(&name).context("reading the expected records")?)?;
    if choice == Editions::Shipped {
        let built_in = program.run("list --format json", None, &[])?.with_status(&[0])?.lines()?;
        expected.retain(|record| built_in.iter().any(|edition| edition["cat"] == record["cat"]));
    }
    let editions: BTreeSet<_> = (expected.iter().filter(|_| choice != Editions::Judged))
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
    if choice == Editions::Judged {
        for (found, expected) in found.iter_mut().zip(&expected) {
            found["edition"] = expected["edition"].clone();
            drop_new_zeros(&mut found["items"], &expected["items"]);
        }
    }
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

/// A newer edition may have a field where the sender's has spare bits. While it is 0, no data tells.
fn drop_new_zeros(found: &mut Value, expected: &Value) {
    if let (Value::Object(found), Value::Object(expected)) = (found, expected) {
        found.retain(|key, value| expected.contains_key(key) || *value != 0);
        for (key, value) in found {
            drop_new_zeros(value, expected.get(key).unwrap_or(&Value::Null));
        }
    }
}
