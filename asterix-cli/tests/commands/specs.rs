//! `--specs`, `--no-errata` and `asterix spec`.

use serde_json::json;

use crate::made_up::{DAMAGED, Folder, NEW, block, project_file, spec};
use crate::program::{STATUS, finish};

/// Our CAT023 1.3, in which I023/070 counts in 1/64 s.
fn other_cat023(edition: &str) -> String {
    let text = project_file("specs/cat023/cat-1.3.ast");
    assert!(text.contains("1/2^7"));
    text.replace("edition 1.3", &format!("edition {edition}")).replace("1/2^7", "1/2^6")
}

fn time_of_status(folder: &Folder, options: &str) -> serde_json::Value {
    let output = folder.run(&format!("decode --format json{options}"), STATUS).succeeded();
    output.json()[0]["items"]["070"].clone()
}

#[test]
fn a_loaded_category_is_decoded_encoded_checked_and_listed() {
    let (folder, input) = (Folder::with_editions(), block(NEW));
    let lines = folder.run("decode --format json --specs specs", &input).succeeded();
    assert_eq!(lines.json()[0]["items"], json!({"010": {"SAC": 1, "SIC": 2}, "070": 0x0707}));
    assert_eq!(
        folder.run("encode --specs specs --output hex", lines.stdout).succeeded().stdout,
        input
    );
    assert!(folder.run("decode --specs specs", &input).stdout.contains("070  Item 070"));
    let too_high = r#"{"cat":200,"items":{"050":101}}"#;
    folder.run("encode --strict --specs specs", too_high).assert_failed(1, "I200/050");
    let listed = folder.run("list --format json --specs specs", "").succeeded().json();
    let new = json!({"edition": "2.0", "date": "2026-01-01", "file": "specs/new.ast"});
    assert_eq!(listed.last().unwrap()["editions"][1], new);
}

#[test]
fn the_environment_names_specs_unless_the_option_does() {
    let folder = Folder::with_editions();
    let list =
        |words| finish(folder.command(words).env("ASTERIX_SPECS", "specs").output().unwrap());
    assert!(list("list").stdout.contains("new.ast"));
    assert!(!list("list --specs specs/old.ast").succeeded().stdout.contains("new.ast"));
}

#[test]
fn other_files_are_passed_over_and_only_categories_that_occur_are_parsed() {
    let folder = Folder::with_editions();
    folder.write("specs/nix/sources.json", r#"{"nixpkgs": {}}"#);
    folder.write("specs/tool/rules.json", "[]");
    folder.write("specs/README.md", "# Specs");
    folder.write("specs/.git/cat.ast", "");
    folder.write("specs/bad.ast", spec("3.0", &[("020", "element 7\n raw")]));
    assert_eq!(folder.run("decode --specs specs", STATUS).succeeded().stderr, "");
    let output = folder.run("decode --format json --specs specs", block(NEW).repeat(2)).succeeded();
    assert_eq!(output.json()[0]["edition"], "2.0");
    assert!(output.stderr.starts_with("warning: a spec is passed over"), "{}", output.stderr);
    assert_eq!(output.stderr.matches("specs/bad.ast:").count(), 1);
}

#[test]
fn the_made_up_specs_of_a_clone_are_not_taken_for_editions() {
    let folder = Folder::with_editions();
    folder.write("specs/test/newer.ast", spec("9.0", &[]));
    folder.write("specs/test/twin.ast", spec("2.0", &[]));
    for words in ["list --specs specs", "spec add specs"] {
        let output = folder.run(words, "").succeeded();
        assert!(output.stdout.contains("2.0") && !output.stdout.contains("9.0"), "{words}");
        assert_eq!(output.stderr, "");
    }
    folder.write("mine/test/cat.ast", spec("9.0", &[]));
    for words in ["list --specs specs/test", "list --specs mine"] {
        assert!(folder.run(words, "").stdout.contains("9.0"), "{words}");
    }
}

#[test]
fn rules_that_reach_no_edition_are_named() {
    let folder = Folder::new();
    let never = json!({"rule": "never", "path": "010/SAC", "values": [1]});
    folder.write("rules.json", json!({"format": 1, "category": 23, "rules": [never]}).to_string());
    folder.run("check --specs rules.json", STATUS).assert_failed(0, "CAT023 has none");
    assert!(folder.run("spec add rules.json", "").stdout.contains("rules.json (unused until"));
    folder.write("rules.json", project_file("specs/cat023/rules.json"));
    assert_eq!(folder.run("decode --specs rules.json", STATUS).succeeded().stderr, "");
}

#[test]
fn a_user_who_has_loaded_specs_is_not_told_to_clone_them() {
    let said = Folder::with_editions().run("decode --specs specs", "c70004ab").succeeded().stderr;
    assert!(said.contains("nor is a spec loaded") && !said.contains("git clone"), "{said}");
}

#[test]
fn a_finding_in_a_suspect_record_is_marked() {
    let (folder, input) = (Folder::with_editions(), block(&format!("880102 ff {DAMAGED}")));
    let lines = folder.run("check --format json --specs specs", &input).json();
    let marks = Vec::from_iter(lines.iter().map(|it| (it["rule"].clone(), it["suspect"].clone())));
    assert_eq!(marks, [(json!("range"), json!(true)), (json!("damage"), json!(null))]);
    assert_eq!(folder.run("check --specs specs", &input).stdout.matches("SUSPECT").count(), 1);
}

#[test]
fn a_file_that_does_not_say_what_it_is_or_has_a_twin_is_named() {
    let folder = Folder::with_editions();
    folder.write("specs/notes.ast", "to do");
    folder.write("specs/other.ast", spec("2.0", &[]));
    let output = folder.run("decode --specs specs", block(NEW));
    output.assert_failed(0, "specs/notes.ast:1:1");
    output.assert_failed(0, "specs/new.ast is the same edition");
}

#[test]
fn a_path_that_cannot_be_used_is_wrong_usage() {
    let folder = Folder::new();
    folder.write("empty/README.md", "");
    folder.write("bad.ast", spec("1.0", &[("020", "elephant 8")]));
    for (path, why) in [("nowhere", "nowhere"), ("empty", "has no `.ast`"), ("bad.ast", "elephant")]
    {
        for command in ["decode --specs", "list --specs", "spec add"] {
            folder.run(&format!("{command} {path}"), "").assert_failed(2, why);
        }
    }
    assert!(!folder.path("data").exists());
}

#[test]
fn only_a_file_that_is_named_replaces_a_built_in_edition() {
    let folder = Folder::new();
    folder.write("specs/cat.ast", other_cat023("1.3"));
    assert_eq!(time_of_status(&folder, " --specs specs"), 43200.0);
    assert_eq!(time_of_status(&folder, " --specs specs/cat.ast --specs specs"), 86400.0);
    folder.run("spec add specs", "").succeeded();
    assert_eq!(time_of_status(&folder, ""), 43200.0);
    folder.run("spec add specs/cat.ast", "").succeeded();
    assert_eq!(time_of_status(&folder, ""), 86400.0);
}

#[test]
fn a_further_edition_of_a_built_in_category_keeps_its_rules() {
    let folder = Folder::new();
    folder.write("specs/cat.ast", other_cat023("1.10"));
    let output =
        folder.run("check --format json --specs specs --edition 23=1.10", "170007c0010201");
    assert!(output.json().iter().any(|it| it["item"] == "I023/100" && it["edition"] == "1.10"));
    assert!(folder.run("list --specs specs", "").stdout.contains("1.10  2021-09-27  (default)"));
}

#[test]
fn rules_beside_a_spec_apply_and_one_that_fits_nothing_is_named() {
    let folder = Folder::with_editions();
    let never = |path| json!({"rule": "never", "path": path, "values": [1]});
    let rules = json!({"format": 1, "rules": [never("999"), never("010/SAC")]});
    folder.write("specs/rules.json", rules.to_string());
    folder.run("spec add specs", "").succeeded();
    for words in ["check", "check --specs specs/new.ast"] {
        let output = folder.run(words, block(NEW));
        output.assert_failed(1, "a rule is passed over: this entry matches nothing");
        assert!(output.stdout.contains("I200/010/SAC"), "{}", output.stdout);
    }
}

#[test]
fn added_specs_serve_later_runs_and_a_later_one_takes_their_place() {
    let folder = Folder::with_editions();
    folder.write("specs/bad.ast", spec("3.0", &[("020", "elephant 8")]));
    let added = folder.run("spec add specs", "");
    added.assert_failed(0, "specs/bad.ast");
    assert!(added.stdout.starts_with("CAT200  1.0, 2.0\nkept 2 specs in "), "{}", added.stdout);
    std::fs::remove_dir_all(folder.path("specs")).unwrap();
    assert!(folder.run("decode", block(NEW)).succeeded().stdout.contains("Item 070"));

    folder.write("again/new.ast", spec("2.0", &[("099", "element 8\n raw")]));
    let has_new_item = |words| folder.run(words, block("c00102 07")).stdout.contains("Item 099");
    assert!(has_new_item("decode --specs again") && !has_new_item("decode"));
    let add = || folder.run("spec add again", "").succeeded().stdout;
    assert!(add().starts_with("CAT200  2.0 (replaces a different one)\n"));
    assert!(add().starts_with("CAT200  2.0\n"));
    assert!(has_new_item("decode"));
}

#[test]
fn lint_fails_on_errors_and_diff_tells_what_changed() {
    let folder = Folder::with_editions();
    folder.write("specs/package.json", "{}");
    assert!(
        folder.run("spec lint specs", "").succeeded().stdout.contains("files: 2, with errors: 0")
    );
    let diff = folder.run("spec diff specs/old.ast specs/new.ast", "").succeeded().stdout;
    assert!(diff.contains("020") && diff.contains("070"), "{diff}");

    folder.write("specs/bad.ast", "asterisk 200");
    let linted = folder.run("spec lint specs", "");
    assert_eq!(linted.status, 1);
    assert!(linted.stdout.contains("specs/bad.ast:1:1"), "{}", linted.stdout);
    folder.run("spec diff specs/old.ast specs/bad.ast", "").assert_failed(2, "bad.ast");
    folder.run("spec lint nowhere.ast", "").assert_failed(2, "nowhere.ast");
}

/// With two faults of the published CAT020: I020/500/SDP/XY is unsigned, and I020/500/DOP/XY may be.
fn faulty_cat020(content: &str) -> Folder {
    let subitem =
        |name| format!(" {name} \"\"\n  group\n   XY \"\"\n    element 16\n     {content}\n");
    let compound = format!("compound\n{}{}", subitem("DOP"), subitem("SDP"));
    let folder = Folder::new();
    folder.write(
        "cat.ast",
        spec("1.10", &[("500", &compound)]).replace("asterix 200", "asterix 020"),
    );
    folder
}

const FAULTY: &str = "unsigned quantity 1/2^2 \"\"";
const SDP: &str = "140007 40 40 fffe";

fn xy(folder: &Folder, options: &str) -> (serde_json::Value, String) {
    let words = format!("decode --format json --specs cat.ast{options}");
    let output = folder.run(&words, SDP.repeat(3)).succeeded();
    (output.json()[2]["items"]["500"]["SDP"]["XY"].clone(), output.stderr)
}

#[test]
fn a_correction_applies_to_the_faulty_text_and_is_said_once() {
    let (value, said) = xy(&faulty_cat020(FAULTY), "");
    assert_eq!((value, said.lines().count()), (json!(-0.5), 1));
    assert!(said.contains("corrected at I020/500/SDP/XY"), "{said}");
    assert_eq!(
        xy(&faulty_cat020("unsigned quantity 1/2 \"\""), ""),
        (json!(32767.0), String::new())
    );
}

#[test]
fn a_caution_is_said_once_when_its_item_occurs() {
    let output = faulty_cat020(FAULTY).run("decode --specs cat.ast", "140007 40 80 0001".repeat(3));
    assert_eq!(output.succeeded().stderr.matches("warning: I020/500/DOP/XY").count(), 1);
}

#[test]
fn what_two_editions_share_is_said_once() {
    let folder = faulty_cat020(FAULTY);
    let text = std::fs::read_to_string(folder.path("cat.ast")).unwrap();
    folder.write("newer.ast", text.replace("edition 1.10", "edition 1.11"));
    let line = |it| {
        format!("{}\n", json!({"cat": 20, "edition": it, "items": {"500": {"DOP": {"XY": 1}}}}))
    };
    let output =
        folder.run("encode --specs cat.ast --specs newer.ast", line("1.10") + &line("1.11"));
    assert_eq!(output.succeeded().stderr.lines().count(), 2);
}

#[test]
fn without_errata_stored_values_read_as_they_were_written() {
    let folder = faulty_cat020(FAULTY);
    assert_eq!(xy(&folder, " --no-errata"), (json!(16383.5), String::new()));
    let stored = r#"{"cat":20,"edition":"1.10","items":{"500":{"SDP":{"XY":16383.5}}}}"#;
    let encoded = folder.run("encode --specs cat.ast --no-errata --output hex", stored).succeeded();
    assert_eq!(encoded.stdout.trim(), SDP.replace(' ', ""));
    let refused = folder.run("encode --specs cat.ast", stored);
    refused.assert_failed(1, "does not fit");
    refused.assert_failed(1, "needs --no-errata");

    folder.write("rules.json", r#"{"format": 1, "errata": false}"#);
    assert_eq!(xy(&folder, ""), (json!(16383.5), String::new()));
}

#[test]
fn text_shows_a_wide_raw_field_in_hex_too_and_no_control_character_of_a_spec() {
    let folder = Folder::new();
    let items = [("080", "element 24\n raw"), ("090", "element 8\n table\n  1: A\u{1b}[2J")];
    folder.write("cat.ast", spec("1.0", &items));
    let text = folder.run("decode --specs cat.ast", block("60 0bc123 01")).succeeded().stdout;
    assert!(text.contains("  770339 (0x0BC123)\n") && text.ends_with("1 = A [2J\n"), "{text}");
}
