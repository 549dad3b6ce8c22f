//! Mistakes in `rules.json`.

use asterix_codegen::tooling::lint_rules;
use asterix_spec::category::Files;

fn outcome(rules: &str) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules.json");
    std::fs::write(&path, rules).unwrap();
    let specs = ["cat-1.0.ast", "cat-1.9.ast"].map(|name| format!("specs/editions/{name}").into());
    let categories = Files { specs: specs.into(), rules: vec![path] }.load();
    categories.and_then(|it| lint_rules(&it[0])).map(drop).map_err(|error| error.to_string())
}

#[track_caller]
fn refused(section: &str, entry: &str, cause: &str) {
    let error = outcome(&format!("{{\"format\": 1, \"{section}\": [\n{entry}\n]}}")).unwrap_err();
    assert!(error.contains(cause) && error.contains("rules.json:2:1"), "{error}");
}

#[test]
fn an_entry_that_matches_nothing_is_an_error() {
    refused("names", r#"{"path": "021", "name": "a"}"#, "no edition has `021`");
    refused("names", r#"{"path": "010/SAC", "type": "A"}"#, "no edition has a type for `010/SAC`");
    refused("names", r#"{"path": "020/UP", "values": {"2": "A"}}"#, "a named value 2");
    refused(
        "names",
        r#"{"path": "010", "name": "a", "since": "1.10"}"#,
        "between `since` and `until`",
    );
    refused(
        "rules",
        r#"{"rule": "count", "path": "010", "min": 1}"#,
        "no edition has a list `010`",
    );
    refused("rules", r#"{"rule": "range", "path": "010/SAC", "max": 255}"#, "inside and outside");
    let table = r#"{"rule": "presence", "by": ["020/UP"], "types": [{"name": "a", "values": [[1]]}], "items": {"011": "M"}}"#;
    refused("rules", table, "no edition has `011`");
}

#[test]
fn a_number_can_have_a_fraction() {
    let meaning = r#"{"path": "020/LOAD", "value": 2.0, "text": "idle"}"#;
    assert_eq!(outcome(&format!(r#"{{"format": 1, "meanings": [{meaning}]}}"#)), Ok(()));
    let rule = r#"{"rule": "range", "path": "020/LOAD", "min": 0.5, "max": 1e2, "below": null}"#;
    assert_eq!(outcome(&format!(r#"{{"format": 1, "rules": [{rule}]}}"#)), Ok(()));
}

#[test]
fn an_entry_that_matches_in_one_edition_is_enough() {
    // LOAD reaches 127 in 1.0, and 254 in 1.9.
    assert_eq!(
        outcome(r#"{"format": 1, "rules": [{"rule": "range", "path": "020/LOAD", "max": 200}]}"#),
        Ok(())
    );
}

#[test]
fn a_misspelt_or_repeated_key_is_an_error() {
    refused("names", r#"{"path": "010", "nmae": "a"}"#, "unknown field `nmae`");
    refused("names", r#"{"path": "020/UP", "values": {"1": "A", "1": "B"}}"#, "duplicate key `1`");
    refused(
        "rules",
        r#"{"rule": "never", "path": "020/UP", "values": [1], "sevrity": "warning"}"#,
        "sevrity",
    );
    refused("rules", r#"{"rule": "one_record_per_block", "path": "010"}"#, "unknown field `path`");
    refused("rules", r#"{"rule": "sometimes"}"#, "unknown variant `sometimes`");
    let table = r#"{"rule": "presence", "by": [], "types": [{"name": "a", "values": [], "snice": "1.1"}], "items": {}}"#;
    refused("rules", table, "unknown field `snice`");
}

#[test]
fn a_rule_that_cannot_work_is_an_error() {
    refused("names", r#"{"path": "010", "name": "fn"}"#, "not a snake_case Rust name");
    refused("names", r#"{"path": "010", "type": "A; mod b"}"#, "not an UpperCamelCase Rust name");
    refused(
        "rules",
        r#"{"rule": "never", "path": "020/UP", "values": [2]}"#,
        "2 does not fit the 1 bits",
    );
    refused(
        "rules",
        r#"{"rule": "derived", "path": "020/UP", "from": ["010/SAC"], "table": [[1]]}"#,
        "[1] must",
    );
}

#[test]
fn a_meaning_is_for_values_that_the_field_holds() {
    for (entry, cause) in [
        (r#""path": "021", "value": 1"#, "no edition has `021`"),
        (r#""path": "020/LOAD", "value": 3"#, "in edition 1.9, `020/LOAD` cannot hold exactly 3"),
        (
            r#""path": "020/LOAD", "value": 128"#,
            "in edition 1.0, `020/LOAD` cannot hold exactly 128",
        ),
        (r#""path": "010/SAC", "min": 0, "max": 256"#, "256 does not fit the 8 bits"),
        (r#""path": "010/SAC", "min": 2, "max": 1"#, "in that order"),
        (r#""path": "010", "value": 1"#, "is not a table"),
        (r#""path": "010/SAC", "value": 1, "txet": """#, "unknown field `txet`"),
    ] {
        refused("meanings", &format!(r#"{{{entry}, "text": "special"}}"#), cause);
    }
}

#[test]
fn a_flag_lies_beside_the_field_that_it_makes_unavailable() {
    let rule = |flag, value| {
        format!(
            r#"{{"rule": "unavailable", "path": "020/LOAD", "flag": "{flag}", "value": {value}}}"#
        )
    };
    refused("rules", &rule("010/SAC", 0), "`010/SAC` is not beside `020/LOAD`");
    refused("rules", &rule("020/UP", 2), "2 does not fit");
}

#[test]
fn the_file_as_a_whole_is_checked() {
    assert!(outcome(r#"{"format": 2, "later": 1}"#).unwrap_err().contains("format 2 is unknown"));
    assert!(outcome(r#"{"format": 1, "category": 7}"#).unwrap_err().contains("category 7"));
    assert!(outcome("{\n\"format\": 1,\n}").unwrap_err().contains("rules.json:3:1"));
    assert_eq!(outcome("\u{feff}{\r\n\"format\": 1\r\n}\r\n"), Ok(()));
}

#[test]
fn sizes_have_limits() {
    let long = "a".repeat(257);
    refused("names", &format!(r#"{{"path": "010", "name": "{long:.65}"}}"#), "the limit of 64");
    let noted = format!(r#"{{"rule": "one_record_per_block", "note": "{long}"}}"#);
    refused("rules", &noted, "the limit of 256");
    let choice = format!(r#"{{"rule": "exactly_one", "paths": {:?}}}"#, ["010"; 17]);
    refused("rules", &choice, "must name 2 to 16");

    let padded = |size: usize| r#"{"format":1}"#.to_owned() + &" ".repeat(size - 12);
    assert_eq!(outcome(&padded(128 << 10)), Ok(()));
    assert!(outcome(&padded((128 << 10) + 1)).unwrap_err().contains("the limit of 128 KiB"));
}

#[test]
fn a_flood_of_errors_is_cut_short_and_counted() {
    let entries = [r#"{"path": "021"}"#; 150].join(",");
    let error = outcome(&format!(r#"{{"format": 1, "names": [{entries}]}}"#)).unwrap_err();
    assert_eq!(error.matches("matches nothing").count(), 100);
    assert!(error.contains("50 more not shown"), "{error}");
}

#[test]
fn a_rule_about_presence_cannot_look_into_a_list() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules.json");
    let rule = r#"{"rule": "requires", "path": "040/NOTE", "needs": "040/ID"}"#;
    std::fs::write(&path, format!(r#"{{"format": 1, "rules": [{rule}]}}"#)).unwrap();
    let generator = asterix_codegen::Generator::new().spec("specs/repetitive").rules(path);
    assert!(
        generator.write_to(&folder).unwrap_err().to_string().contains("`040/NOTE` is in a list")
    );
}
