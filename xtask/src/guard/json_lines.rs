//! The JSON Lines that a release writes: they still open, and today's have all their keys.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde_json::Value;

use super::{Outcome, Release};
use crate::files::{entries, json_lines};
use crate::program::{Program, Run};

/// A report that breaks a rule, an unknown category, a damaged record and a cut block.
const FLAWED: &str = "17000ad014db01546000 c70005abcd 1700058001 17000cd801";

pub fn check(programs: &[Program; 2], release: &Release, reference: &Path) -> Result<Outcome> {
    let scratch = tempfile::tempdir()?;
    let mut outcome = Outcome::default();
    let flawed = scratch.path().join("flawed.hex");
    fs::write(&flawed, FLAWED)?;
    let mut samples = entries(&release.sources.join("samples"))?;
    samples.retain(|path| path.extension().is_some_and(|it| it == "raw"));
    samples.extend([flawed, scratch.path().join("absent")]);

    outcome.note(same_keys(programs, "list --format json", None)?);
    for sample in &samples {
        for command in ["decode", "check", "status"] {
            outcome.note(same_keys(programs, &format!("{command} --format json"), Some(sample))?);
        }
    }

    let mut recordings = entries(&reference.join("recordings"))?;
    recordings.retain(|path| path.extension().is_none_or(|it| it != "jsonl"));
    let mut inputs: Vec<_> =
        samples.into_iter().chain(recordings).map(|path| (String::new(), path)).collect();
    inputs.push((String::new(), blocks(&reference.join("vectors/unusual.jsonl"), scratch.path())?));
    for vectors in entries(&reference.join("vectors/core"))? {
        let name = vectors.file_stem().unwrap_or_default().to_string_lossy().replace('-', "=");
        inputs.push((format!("--edition {name}"), blocks(&vectors, scratch.path())?));
    }
    for (options, input) in inputs.iter().filter(|(_, input)| input.exists()) {
        let stored = scratch.path().join("stored.jsonl");
        let decode = format!("decode --format json {options}");
        fs::write(&stored, programs[0].run(&decode, Some(input.as_ref()), &[])?.output)?;
        let fault = encodes_alike(programs, &stored)?;
        outcome.note(fault.map(|why| format!("the stored lines of {}: {why}", input.display())));
    }
    Ok(outcome)
}

/// Writes the blocks of a file of test vectors as hex, and returns where.
fn blocks(vectors: &Path, folder: &Path) -> Result<PathBuf> {
    let lines = json_lines(&fs::read(vectors)?)?;
    let blocks: Vec<_> = lines.iter().filter_map(|line| line["hex"].as_str()).collect();
    let path = folder.join(vectors.file_name().unwrap_or_default()).with_extension("hex");
    fs::write(&path, blocks.join("\n"))?;
    Ok(path)
}

fn run_both(programs: &[Program; 2], words: &str, file: Option<&Path>) -> Result<[Run; 2]> {
    let run = |program: &Program| program.run(words, file.map(Path::as_os_str), &[]);
    Ok([run(&programs[0])?, run(&programs[1])?])
}

fn encodes_alike(programs: &[Program; 2], stored: &Path) -> Result<Option<String>> {
    let [released, today] = run_both(programs, "encode", Some(stored))?;
    ensure!(
        released.status == Some(0) && !released.output.is_empty(),
        "the release encodes nothing"
    );
    Ok(if today.status == Some(0) {
        (today.output != released.output).then(|| "they encode to other octets".to_owned())
    } else {
        Some(today.messages.trim_end().to_owned())
    })
}

/// The values may be corrected and the messages reworded, so only keys and their types count.
fn same_keys(programs: &[Program; 2], words: &str, file: Option<&Path>) -> Result<Option<String>> {
    let [released, today] = run_both(programs, words, file)?;
    let run = format!("`asterix {words} {}`", file.unwrap_or(Path::new("")).display());
    if released.status != today.status {
        return Ok(Some(format!(
            "{run} had the status {:?}, and has {:?}",
            released.status, today.status
        )));
    }
    let (released, today) = (keys(&released.output)?, keys(&today.output)?);
    let lost: Vec<_> = released.difference(&today).map(String::as_str).collect();
    Ok((!lost.is_empty()).then(|| format!("{run} no longer writes {}", lost.join(", "))))
}

/// Such as `station/sac: number`, where `station` is the line's `type`.
fn keys(text: &[u8]) -> Result<BTreeSet<String>> {
    let mut found = BTreeSet::new();
    for line in json_lines(text)? {
        add_keys(line["type"].as_str().unwrap_or_default(), &line, &mut found);
    }
    Ok(found)
}

fn add_keys(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(members) => {
            return members
                .iter()
                .for_each(|(key, it)| add_keys(&format!("{path}/{key}"), it, found));
        }
        Value::Array(entries) => {
            return entries.iter().for_each(|it| add_keys(&format!("{path}[]"), it, found));
        }
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    found.insert(format!("{path}: {kind}"));
}
