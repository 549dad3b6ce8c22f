//! The cases in `cases.jsonl`, which are model-labelled.
//!
//! Each has `reports` to encode (`as` pcap unless it says raw), `args`, and `files` to write first.
//! Each pattern of `has` is part of some line of the output, and none of `lacks` is.

use serde_json::Value;

use crate::program::{run, run_with};
use crate::reports::text;

fn matches(line: &Value, pattern: &Value) -> bool {
    match (pattern, &pattern["between"]) {
        (_, Value::Array(ends)) => (ends[0].as_f64()..=ends[1].as_f64()).contains(&line.as_f64()),
        (Value::Object(keys), _) => keys.iter().all(|(key, value)| matches(&line[key], value)),
        _ => line == pattern,
    }
}

#[test]
fn every_case_holds() {
    for case in include_str!("cases.jsonl").lines() {
        let case: Value = case.parse().unwrap();
        let (name, form) = (&case["case"], case["as"].as_str().unwrap_or("pcap"));
        let reports = text(case["reports"].as_array().unwrap());
        let input = run(&format!("encode --output {form}"), reports).succeeded().octets;

        let folder = tempfile::tempdir().unwrap();
        let mut words = format!("{} --format json", case["args"].as_str().unwrap());
        let mut paths = Vec::new();
        if let Some(expected) = case["files"]["expect.toml"].as_str() {
            paths.push(folder.path().join("expect.toml"));
            std::fs::write(&paths[0], expected).unwrap();
            words = words.replace(" --expect expect.toml", "") + " --expect";
        }
        let output = run_with(&words, &Vec::from_iter(paths.iter().map(|it| it.as_path())), input);
        assert_eq!(i64::from(output.status), case["exit"].as_i64().unwrap_or(0), "{name}");
        for (key, is_wanted) in [("has", true), ("lacks", false)] {
            for pattern in case[key].as_array().into_iter().flatten() {
                let is_there = output.json().iter().any(|line| matches(line, pattern));
                assert_eq!(is_there, is_wanted, "{name}: {pattern} in\n{}", output.stdout);
            }
        }
    }
}
