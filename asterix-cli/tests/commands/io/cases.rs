//! The cases in `cases.jsonl`, which are model-labelled.
//!
//! Each has its input as `text` or `hex`, and `args`. It expects an `exit` status, a number of
//! `records`, lines that contain each pattern of `has`, and a message that `says` something.

use serde_json::Value;

use crate::program::{octets, run};

fn contains(line: &Value, pattern: &Value) -> bool {
    match pattern {
        Value::Object(keys) => keys.iter().all(|(key, value)| contains(&line[key], value)),
        _ => line.as_f64().is_some() && line.as_f64() == pattern.as_f64(),
    }
}

#[test]
fn every_case_holds() {
    for case in include_str!("cases.jsonl").lines() {
        let case: Value = case.parse().unwrap();
        let text = |key: &str| case[key].as_str().unwrap_or_default();
        let input = [text("text").into(), octets(text("hex"))].concat();
        let output = run(&format!("{} --format json", text("args")), input);
        let (lines, said) = (output.json(), output.stdout + &output.stderr);
        let context = format!("{}: {said}", text("case"));

        let records = lines.iter().filter(|line| line.get("items").is_some()).count();
        assert!(case.get("records").is_none_or(|expected| expected == records), "{context}");
        let exit = case.get("exit").map_or(Some(0), Value::as_i64);
        assert!(exit.is_none_or(|exit| exit == i64::from(output.status)), "{context}");
        assert!(said.contains(text("says").trim_start_matches("(?i)")), "{context}");
        for pattern in case["has"].as_array().unwrap() {
            assert!(lines.iter().any(|line| contains(line, pattern)), "{context}");
        }
    }
}

#[test]
fn damage_names_the_form_only_if_it_was_guessed() {
    let input = octets("170007c0010201 170007c0");
    for command in ["decode", "check"] {
        run(command, &input).assert_failed(1, "the form was guessed: raw for standard input");
        assert!(!run(&format!("{command} --input raw"), &input).stderr.contains("guessed"));
    }
    assert!(!run("decode", &input[..7]).stderr.contains("guessed"));
}
