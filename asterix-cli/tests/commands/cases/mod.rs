//! The cases in the `.jsonl` files here, which are model-labelled.
//!
//! A case's input is `text`, `hex`, or `reports` to encode (to pcap, unless `as` says raw). Its command
//! is `args`, run beside its `files`. It expects an `exit` status (0 unless given; `null` is any), a
//! number of `records`, and a message that `says` something. Each pattern of `has` is part of some line
//! of the output, and none of `lacks` is.

use serde_json::Value;

use crate::made_up::Folder;
use crate::program::{octets, run};
use crate::reports::text;

fn matches(line: &Value, pattern: &Value) -> bool {
    match (pattern, &pattern["between"]) {
        (_, Value::Array(ends)) => (ends[0].as_f64()..=ends[1].as_f64()).contains(&line.as_f64()),
        (Value::Object(keys), _) => keys.iter().all(|(key, value)| matches(&line[key], value)),
        (Value::Number(number), _) => line.as_f64() == number.as_f64(),
        _ => line == pattern,
    }
}

fn check(case: &Value) {
    let string = |key: &str| case[key].as_str().unwrap_or_default();
    let encode = format!("encode --output {}", case["as"].as_str().unwrap_or("pcap"));
    let input = match case["reports"].as_array() {
        Some(reports) => run(&encode, text(reports)).succeeded().octets,
        None => [string("text").into(), octets(string("hex"))].concat(),
    };
    let folder = Folder::new();
    for (name, content) in case["files"].as_object().into_iter().flatten() {
        folder.write(name, content.as_str().unwrap());
    }
    let output = folder.run(&format!("{} --format json", string("args")), input);
    let (lines, said) = (output.json(), output.stdout + &output.stderr);
    let context = format!("{}: {said}", string("case"));

    let records = lines.iter().filter(|line| line.get("items").is_some()).count();
    assert!(case.get("records").is_none_or(|expected| expected == records), "{context}");
    let exit = case.get("exit").map_or(Some(0), Value::as_i64);
    assert!(exit.is_none_or(|exit| exit == i64::from(output.status)), "{context}");
    assert!(said.contains(string("says").trim_start_matches("(?i)")), "{context}");
    for (key, is_wanted) in [("has", true), ("lacks", false)] {
        for pattern in case[key].as_array().into_iter().flatten() {
            let is_there = lines.iter().any(|line| matches(line, pattern));
            assert_eq!(is_there, is_wanted, "{pattern} in {context}");
        }
    }
}

fn check_all(cases: &str) {
    cases.lines().for_each(|case| check(&case.parse().unwrap()));
}

#[test]
fn findings() {
    check_all(include_str!("findings.jsonl"));
}

#[test]
fn inputs() {
    check_all(include_str!("inputs.jsonl"));
}

#[test]
fn status() {
    check_all(include_str!("status.jsonl"));
}
