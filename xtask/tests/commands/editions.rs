//! What a maintainer sees when an edition arrives, and what becomes of programs written before it.

use std::fs;
use std::path::Path;
use std::process::Command;

use asterix_codegen::tooling::CategoryApi;
use asterix_spec::category::Files;

use crate::{METRES, MODULE, Workspace, spec};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn ours(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

fn cat025(files: &[&str]) -> Workspace {
    let workspace = Workspace(tempfile::tempdir().unwrap());
    workspace.write("rustfmt.toml", &ours("rustfmt.toml"));
    for path in files.iter().map(|file| format!("specs/cat025/{file}")) {
        workspace.write(&path, &ours(&path));
    }
    workspace.succeeds("generate");
    workspace
}

const CAT025: [&str; 3] = ["cat-1.5.ast", "cat-1.6.ast", "rules.json"];

fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

/// A new title, two reworded values, a table that fills up, a new item and a changed LSB.
fn edition_1_7() -> String {
    let line = |text: &str| format!("{:24}{text}\n", "");
    let reserved = |value: u8| line(&format!("{value}: Reserved for future use"));
    let free: String = (4..8).map(reserved).collect();
    let filled = ["4: Starting", "5: Stopping", "6: Testing", "7: Off"].map(line).concat();
    edited(
        &ours("specs/cat025/cat-1.6.ast"),
        &[
            ("edition 1.6", "edition 1.7"),
            ("070 \"Time of Day\"", "070 \"Report Timestamp\""),
            ("Event driven", "Event-driven"),
            ("CBIT failed", "CBIT failure"),
            (&format!("{free}            SESTAT"), &format!("{filled}            SESTAT")),
            (
                "    SP \"",
                "    620 \"Site Number\"\n        element 8\n            raw\n\n    SP \"",
            ),
            ("    610\n", "    610\n    620\n"),
            ("1/2^2 \"m\" >= -8192 <= 32767/4", "1/2 \"m\" >= -8192 <= 32767/4"),
        ],
    )
}

const PROGRAM: &str = r#"
use asterix_cat025::{v1_5, v1_6::*};

fn main() {
    // These are still the types of the oldest edition, so code for one serves all.
    let (time, rg): (v1_5::TimeOfDay, v1_5::Rg) = (TimeOfDay::new(1.5).unwrap(), Rg::EventDriven);
    let code: v1_5::ErrorCode = ErrorCode::CBIT_FAILED;
    let mut status = SystemAndServiceStatus::default();
    status.ext1 = Some(SystemAndServiceStatusExt1::new(Systat::DEGRADED, Sestat::OK));
    let record = Record {
        report_type: Some(ReportType { rtyp: Rtyp::SERVICE_AND_SYSTEM_STATUS, rg }),
        time_of_day: Some(time),
        system_and_service_status: Some(status),
        system_and_service_error_codes: Some([code].into_iter().collect()),
        height_of_the_system_reference_point: Some(ReferenceHeight::new(10.0).unwrap()),
        ..Record::default()
    };
    let Systat(state) = record.system_and_service_status.as_ref().unwrap().systat().unwrap();
    let height = record.height_of_the_system_reference_point.unwrap();
    println!("{state} {} {}", height.value(), height.raw());
}
"#;

/// Runs a program against the workspace's CAT025 and our runtime.
fn run_program(workspace: &Workspace, program: &str) -> String {
    let manifest = ours("Cargo.toml").replace("path = \"", &format!("path = \"{ROOT}/"));
    let shared = &manifest[manifest.find("[workspace.package]").unwrap()..];
    let members = "[workspace]\nresolver = \"3\"\nmembers = [\"program\"]\n";
    workspace.write("Cargo.toml", &format!("{members}{shared}"));
    workspace.write("Cargo.lock", &ours("Cargo.lock"));
    workspace.write(
        "program/Cargo.toml",
        "[package]\nname = \"program\"\nedition = \"2024\"\n\n\
         [dependencies]\nasterix-cat025 = { path = \"../asterix-cat025\" }\n",
    );
    workspace.write("program/src/main.rs", program);
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--package", "program"])
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("editions"))
        .current_dir(&workspace.0)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn last_snapshot(workspace: &Workspace) -> String {
    let mut files = Files::default();
    files.add(&workspace.path("specs")).unwrap();
    CategoryApi::new(&files.load().unwrap()[0]).unwrap().snapshots().pop().unwrap().1
}

#[test]
fn a_program_follows_a_new_edition_by_the_name_of_its_module_alone() {
    let workspace = cat025(&CAT025);
    workspace.write("new.ast", &edition_1_7());
    let log = workspace.succeeds("import new.ast");
    assert_eq!(run_program(&workspace, PROGRAM), "2 10 40\n");
    assert_eq!(run_program(&workspace, &PROGRAM.replace("v1_6", "v1_7")), "2 10 20\n");

    let snapshot = last_snapshot(&workspace);
    let expected = [
        "Changes in Rust from v1_6 to v1_7:",
        "added    Record.site_number: Option<u8>",
        "retyped  ReferenceHeight: signed quantity of 16 bits, LSB 1/2 m, \
         was signed quantity of 16 bits, LSB 1/4 m",
        "added    Systat::OFF = 7",
        "added    Systat::STARTING = 4",
        "added    Systat::STOPPING = 5",
        "added    Systat::TESTING = 6",
        "added    report::ComponentStatusReport.site_number: Option<u8>",
        "added    report::ServiceAndSystemStatusReport.site_number: Option<u8>",
        "added    report::ServiceStatisticsReport.site_number: Option<u8>",
        "distinct from the types of v1_6: ReferenceHeight, Systat, SystemAndServiceStatus, \
         SystemAndServiceStatusExt1",
    ];
    assert_eq!(snapshot, expected.join("\n  "));
    assert!(log.contains(&snapshot) && !log.contains("naming 1"), "{log}");
}

/// Adds to `rules.json` the entries that a report suggests, and counts them.
fn follow_advice(workspace: &Workspace, rules: &str, report: &str) -> usize {
    let entries: Vec<_> =
        report.lines().filter_map(|it| Some(it.split_once("rules.json: ")?.1)).collect();
    let mut file: serde_json::Value = serde_json::from_str(&workspace.read(rules)).unwrap();
    let names = file["names"].as_array_mut().unwrap();
    for entry in &entries {
        names.extend(serde_json::from_str::<Vec<_>>(&format!("[{entry}]")).unwrap());
    }
    workspace.write(rules, &file.to_string());
    entries.len()
}

#[test]
fn under_naming_1_each_rename_comes_with_the_entry_that_prevents_it() {
    let (workspace, rules) = (cat025(&CAT025), "specs/cat025/rules.json");
    workspace.write(rules, &edited(&workspace.read(rules), &[("\"naming\": 2", "\"naming\": 1")]));
    workspace.write("new.ast", &edition_1_7());
    let report = workspace.succeeds("diff specs/cat025/cat-1.6.ast new.ast");
    let log = workspace.succeeds("import new.ast");
    assert!(log.contains(&report), "{log}\n{report}");
    for expected in [
        "renamed  Record.time_of_day to report_timestamp",
        r#"{"path": "070", "name": "time_of_day", "type": "TimeOfDay", "since": "1.7"}"#,
        "renamed  ErrorCode::CBIT_FAILED to CBIT_FAILURE",
        "retyped  Systat: enum, was struct",
        "add \"naming\": 2 to specs/cat025/rules.json",
    ] {
        assert!(log.contains(expected), "{log}");
    }

    assert_eq!(follow_advice(&workspace, rules, &report), 2);
    let snapshot = last_snapshot(&workspace);
    let mut renames = snapshot.lines().filter(|line| line.contains("renamed"));
    assert!(renames.all(|line| line.contains("Systat::")), "{snapshot}");
    assert!(snapshot.contains("only \"naming\": 2 in rules.json keeps"), "{snapshot}");
}

#[test]
fn the_advice_holds_when_a_new_field_wants_the_name_of_a_type() {
    let (workspace, rules) = (cat025(&CAT025), "specs/cat025/rules.json");
    workspace.write(rules, &edited(&workspace.read(rules), &[("\"naming\": 2", "\"naming\": 1")]));
    let edits = [("edition 1.6", "edition 1.7"), ("CS \"Component State", "OPS \"Component State")];
    workspace.write("new.ast", &edited(&ours("specs/cat025/cat-1.6.ast"), &edits));
    let log = workspace.succeeds("import new.ast");
    assert!(log.contains("renamed  Ops to SystemAndServiceStatusOps"), "{log}");
    follow_advice(&workspace, rules, &log);
    let snapshot = last_snapshot(&workspace);
    assert!(!snapshot.contains("renamed"), "{snapshot}");
}

#[test]
fn a_value_with_another_meaning_keeps_its_name_only_when_told_to() {
    let (workspace, rules) = (cat025(&CAT025), "specs/cat025/rules.json");
    let edits = [("edition 1.6", "edition 1.7"), ("2: Alert", "2: Alert (not latched)")];
    workspace.write("new.ast", &edited(&ours("specs/cat025/cat-1.6.ast"), &edits));
    let log = workspace.succeeds("import new.ast");
    assert!(log.contains("renamed  Errc::ALERT to ALERT_NOT_LATCHED"), "{log}");
    assert!(log.contains("only if the meaning is the same"), "{log}");
    assert_eq!(follow_advice(&workspace, rules, &log), 1);
    assert_eq!(last_snapshot(&workspace), "Changes in Rust from v1_6 to v1_7: none");
}

#[test]
fn a_title_that_contradicts_the_old_one_renames_and_an_unrelated_one_is_shown() {
    let workspace = Workspace::new();
    workspace.write("specs/cat200/rules.json", r#"{"format": 1, "naming": 2}"#);
    let import = |edition: &str, title: &str| {
        workspace.write("next.ast", &spec(200, edition, METRES).replace("Height", title));
        workspace.succeeds("import next.ast")
    };
    let log = import("2.0", "Barometric Altitude");
    assert!(
        log.contains(r#"retitled Record.height: "Barometric Altitude", was "Height""#),
        "{log}"
    );
    let log = import("3.0", "Geometric Altitude");
    assert!(log.contains("renamed  Record.height to geometric_altitude"), "{log}");
    assert!(
        log.contains("only if the meaning is the same") && log.contains("may misread"),
        "{log}"
    );
}

#[test]
fn an_older_edition_leaves_the_modules_that_are_here_alone() {
    let workspace = cat025(&CAT025);
    let modules =
        || ["v1_5", "v1_6"].map(|it| workspace.read(&format!("asterix-cat025/src/{it}.rs")));
    let (before, rules) = (modules(), workspace.read("specs/cat025/rules.json"));
    let edits = [("edition 1.5", "edition 1.4"), ("070 \"Time of Day\"", "070 \"Time\"")];
    workspace.write("old.ast", &edited(&ours("specs/cat025/cat-1.5.ast"), &edits));
    let log = workspace.succeeds("import old.ast");
    assert!(log.contains("wrote \"order\" in specs/cat025/rules.json"), "{log}");
    assert!(log.contains("Changes in Rust from v1_5 to v1_4: none"), "{log}");
    assert_eq!(modules(), before);
    let with_order = rules.replace("\n}\n", ",\n  \"order\": [\"1.5\", \"1.6\", \"1.4\"]\n}\n");
    assert_eq!(workspace.read("specs/cat025/rules.json"), with_order);
    workspace.succeeds("generate --check");
    assert_eq!(run_program(&workspace, &PROGRAM.replace("v1_6", "v1_4")), "2 10 40\n");
}

#[test]
fn editions_can_arrive_in_any_order() {
    let workspace = Workspace::new();
    let mut modules = vec![(MODULE.to_owned(), workspace.read(MODULE))];
    for (minor, content) in
        [(2, "unsigned quantity 2 \"m\""), (12, "unsigned quantity 2 \"m\""), (5, METRES)]
    {
        workspace.write("next.ast", &spec(200, &format!("1.{minor}"), content));
        workspace.succeeds("import next.ast");
        assert!(modules.iter().all(|(path, code)| workspace.read(path) == *code), "1.{minor}");
        let path = format!("asterix-cat200/src/v1_{minor}.rs");
        modules.push((path.clone(), workspace.read(&path)));
    }
    assert!(workspace.read("specs/cat200/rules.json").contains(r#"["1.9", "1.2", "1.12", "1.5"]"#));
    workspace.succeeds("generate --check");
    fs::remove_file(workspace.path("specs/cat200/cat-1.2.ast")).unwrap();
    assert!(workspace.fails("generate").contains("\"1.2\" is no edition here"));
}

#[test]
fn a_replaced_spec_is_compared_with_its_former_self() {
    let workspace = Workspace::new();
    workspace.write("again.ast", &spec(200, "1.9", "signed quantity 1 \"m\""));
    let expected = "retyped  Height: signed quantity of 8 bits, LSB 1 m, was unsigned";
    assert!(workspace.succeeds("diff specs/cat200/cat-1.9.ast again.ast").contains(expected));
    assert!(workspace.succeeds("import --force again.ast").contains(expected));
}
