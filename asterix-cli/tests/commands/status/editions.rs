//! Editions that are loaded at run time are monitored too, and what they add is shown.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::sample;
use crate::program::{Output, run_with};
use crate::reports::{FAILED, NORMAL, Status, captured, running, service, text, with};

/// A folder with edition 9.0 of both categories: the newest ones, after these replacements.
fn later_editions(changes: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut unused = changes.to_vec();
    for (category, edition) in [("cat023", "1.3"), ("cat025", "1.6")] {
        let source = format!("../specs/{category}/cat-{edition}.ast");
        let spec = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(source)).unwrap();
        unused.retain(|(old, _)| !spec.contains(old));
        let spec = spec.replacen(&format!("edition {edition}"), "edition 9.0", 1);
        let spec = changes.iter().fold(spec, |spec, (old, new)| spec.replacen(old, new, 1));
        fs::write(folder.path().join(format!("{category}.ast")), spec).unwrap();
    }
    assert_eq!(unused, []);
    folder
}

fn run_later(words: &str, specs: &TempDir, files: &[PathBuf], input: impl AsRef<[u8]>) -> Output {
    let paths = Vec::from_iter([specs.path()].into_iter().chain(files.iter().map(|it| &**it)));
    run_with(&format!("{words} --edition 23=9.0 --edition 25=9.0 --specs"), &paths, input)
        .succeeded()
}

fn status(words: &str, specs: &TempDir, lines: &[Value]) -> Output {
    let capture = run_later("encode --output pcap", specs, &[], text(lines)).octets;
    run_later(words, specs, &[], capture)
}

#[test]
fn a_loaded_copy_of_an_edition_gives_the_same_results() {
    let (specs, file) = (later_editions(&[]), [sample::path("network.pcap")]);
    let built_in = run_with("status --format json", &[&file[0]], "").succeeded();
    assert!(run_later("status --format json", &specs, &file, "").stdout == built_in.stdout);
}

#[test]
fn added_values_fields_and_items_are_shown_and_the_known_ones_are_still_judged() {
    let specs = later_editions(&[
        (
            "5: Initialisation\n            -\n",
            "5: Initialisation
                        6: Under test
            -
            FAN \"Fan\"
                element 1
                    table
                        0: Turning
                        1: Stuck
            TEMP \"Temperature\"
                element 6
                    unsigned quantity 1 \"K\"
            -
",
        ),
        (
            "    RE \"Reserved",
            "    300 \"Fuel\"\n        element 8\n            raw\n\n    RE \"Reserved",
        ),
        ("    120\n    -\n", "    120\n    300\n"),
    ]);
    let report = |time, state, fan| {
        let status = json!({"STAT": state, "FAN": fan, "TEMP": 20 + time});
        captured(time, with("300", json!(77), with("110", status, service(1, time, NORMAL))))
    };
    let lines = [report(0, NORMAL, 0), report(1, NORMAL, 1), report(2, FAILED, 1), report(3, 6, 1)];
    let json = Status::read(&status("status --format json", &specs, &lines));
    let severities = json.all("change").into_iter().map(|line| line["severity"].clone());
    assert_eq!(Vec::from_iter(severities), ["ok", "ok", "critical", "warning"]);
    let fields = json!({"STAT": {"value": 6, "meaning": "Under test"}, "FAN": {"value": 1, "meaning": "Stuck"}});
    assert_eq!(json.one("service")["status"], fields);
    assert_eq!(json.one("service")["added_fields"], json!({"110/TEMP": "23 K", "300": "77"}));
    for words in ["status --details", "status --format html"] {
        let shown = status(words, &specs, &lines).stdout;
        assert!(
            ["FAN", "Stuck", "110/TEMP", "23 K"].iter().all(|it| shown.contains(it)),
            "{shown}"
        );
    }
}

#[test]
fn a_state_under_another_name_is_never_taken_for_a_good_one() {
    let specs = later_editions(&[
        ("STAT \"Status of", "STATE \"Status of"),
        ("SSTAT \"System", "ALL \"System"),
    ]);
    let lines = [
        with("110", json!({"STATE": FAILED}), service(1, 0, NORMAL)),
        with("100", json!({"NOGO": 0, "OPS": 0, "ALL": 1}), running(2, 0)),
    ];
    let json =
        Status::read(&status("status --format json", &specs, &lines.map(|it| captured(0, it))));
    assert!(json.all("station").iter().all(|line| line["severity"] == "warning"));
    assert_eq!(json.all("station").len(), 2);
}
