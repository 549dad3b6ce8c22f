//! The three kinds of test vector.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::compare::{self, Extras};
use crate::files::json_lines;
use crate::program::Program;

pub fn read(file: &Path) -> Result<Vec<Value>> {
    let vectors = json_lines(&fs::read(file)?)?;
    ensure!(!vectors.is_empty(), "the file is empty");
    Ok(vectors)
}

pub fn octets(vector: &Value) -> Result<Vec<u8>> {
    Ok(hex::decode(vector["hex"].as_str().context("a vector has no \"hex\"")?)?)
}

pub fn edition_of(file: &Path) -> Result<(u8, &str)> {
    let name =
        file.file_stem().and_then(|stem| stem.to_str()?.strip_prefix("cat")?.split_once('-'));
    let (category, edition) = name.context("the name is not like cat023-1.3.jsonl")?;
    Ok((category.parse()?, edition))
}

/// A file such as `cat023-1.3.jsonl`: blocks and their records, checked in both directions.
pub fn blocks(program: &Program, file: &Path) -> Result<usize> {
    let (category, edition) = edition_of(file)?;
    let vectors = read(file)?;
    let (mut data, mut expected) = (Vec::new(), Vec::new());
    for (block, vector) in vectors.iter().enumerate() {
        data.extend(octets(vector)?);
        for items in vector["records"].as_array().context("a vector has no \"records\"")? {
            expected
                .push(json!({"cat": category, "edition": edition, "block": block, "items": items}));
        }
    }

    let decode = format!("decode --format json --input raw --edition {category}={edition}");
    let decoded = program.run(&decode, None, &data)?.with_status(&[0])?;
    compare::records(&decoded.lines()?, &expected, Extras::Compared)?;
    program.encodes(&decoded.output, &data).context("our records")?;
    let expected: String = expected.iter().map(|line| format!("{line}\n")).collect();
    program.encodes(expected.as_bytes(), &data).context("the expected records")?;
    program
        .run(&format!("decode --input raw --edition {category}={edition}"), None, &data)?
        .with_status(&[0])?;
    Ok(vectors.len())
}

fn each_case(file: &Path, check: impl Fn(&Value, &[u8]) -> Result<()>) -> Result<usize> {
    let vectors = read(file)?;
    for vector in &vectors {
        check(vector, &octets(vector)?).with_context(|| vector["case"].to_string())?;
    }
    Ok(vectors.len())
}

/// Odd and damaged blocks. We give even the damaged ones back whole.
pub fn unusual(program: &Program, file: &Path) -> Result<usize> {
    each_case(file, |vector, data| {
        let status = i32::from(vector["damaged"] == true);
        let decoded = program.run("decode --format json", None, data)?.with_status(&[status])?;
        let delivered = decoded.records()?.len();
        ensure!(vector["records"] == delivered, "{delivered} records were delivered");
        program.encodes(&decoded.output, data)
    })
}

/// Records and the worst finding that each is due.
pub fn rules(program: &Program, file: &Path) -> Result<usize> {
    each_case(file, |vector, data| {
        let edition = vector["edition"].as_str().context("a vector has no \"edition\"")?;
        let check = format!("check --format json --edition {}={edition}", vector["cat"]);
        let due = &vector["finding"];
        let findings =
            program.run(&check, None, data)?.with_status(&[i32::from(due == "error")])?.lines()?;
        let has = |severity: &str| findings.iter().any(|finding| finding["severity"] == severity);
        let worst = ["error", "warning"].into_iter().find(|severity| has(severity));
        ensure!(worst == due.as_str(), "the worst finding is {worst:?}");

        let lies_right = |finding: &Value| match (finding["item"].as_str(), vector["item"].as_str())
        {
            (Some(found), Some(expected)) => found.starts_with(expected),
            (found, expected) => found == expected,
        };
        let is_due = |finding: &Value| finding["severity"] == *due && lies_right(finding);
        ensure!(
            due.is_null() || findings.iter().any(is_due),
            "no finding is at {}",
            vector["item"]
        );
        Ok(())
    })
}
