//! What all commands have in common, and `asterix list`.

use std::fs;
use std::io::Write;

use serde_json::json;

use crate::program::{STATUS, run, run_with, spawn};

const COMMANDS: [&str; 4] = ["decode", "encode", "check", "status"];

#[test]
fn list_names_the_editions() {
    let categories = run("list --format json", "").succeeded().json();
    let cat023 = categories.iter().find(|category| category["cat"] == 23).unwrap();
    let editions = cat023["editions"].as_array().unwrap();
    assert!(editions.contains(&json!({"edition": "1.2", "date": "2009-03-01"})));
    assert_eq!(cat023["default"], editions.last().unwrap()["edition"]);
    let text = run("list", "").succeeded().stdout;
    assert!(
        text.contains("CAT032  Miniplan") && text.contains("  edition 1.2   2009-03-01\n"),
        "{text}"
    );
    assert_eq!(text.matches("(default)").count(), categories.len());
}

#[test]
fn help_has_examples_and_the_version_is_the_package_s() {
    for command in COMMANDS.into_iter().chain(["list"]) {
        let help = run(&format!("help {command}"), "").succeeded().stdout;
        assert!(help.contains(&format!("Examples:\n  asterix {command}")), "{help}");
    }
    assert_eq!(
        run("--version", "").succeeded().stdout,
        concat!("asterix ", env!("CARGO_PKG_VERSION"), "\n")
    );
}

#[test]
fn a_bad_choice_is_wrong_usage_and_lists_the_good_ones() {
    for command in COMMANDS {
        let refused = |option: &str, message| {
            run(&format!("{command} {option}"), "").assert_failed(2, message)
        };
        refused("--edition 23=0.1", "1.2, 1.3");
        refused("--edition 199=1.0", "asterix spec add");
        refused("--edition 1.2", "as in 23=1.2");
        refused("--edition 23=1.2 --edition 23=1.3", "both 1.2 and 1.3");
        refused("--ref 23=0.1", "no expansion \"0.1\" (built in: ");
        refused("--uap 23=plot", "leaves no UAP to choose");
    }
}

#[test]
fn a_failed_run_leaves_the_output_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let (target, missing) = (folder.path().join("out"), folder.path().join("missing"));
    fs::write(&target, "precious").unwrap();
    for command in COMMANDS {
        let input = if command == "encode" { r#"{"cat":23,"raw":""}"# } else { STATUS };
        run_with(&format!("{command} -o"), &[&target, "-".as_ref(), &missing], input)
            .assert_failed(2, "missing");
    }
    run_with("encode -o", &[&target], "{\"cat\":23,\"raw\":\"\"}\n{}").assert_failed(1, "line 2");
    assert_eq!(fs::read_to_string(&target).unwrap(), "precious");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_run_that_reaches_its_end_writes_the_output_file_whatever_it_found() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let input = format!("{STATUS} 17000400");
    for command in ["decode", "check", "status"] {
        let output = run_with(&format!("{command} -o"), &[file.path()], &input);
        assert_eq!((output.status, &*output.stdout), (1, ""));
        assert_eq!(fs::read_to_string(&file).unwrap(), run(command, &input).stdout);
    }
    run("decode -o udp://127.0.0.1:0", "").assert_failed(2, "only `asterix encode` sends");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for (command, input) in [
        ("decode", STATUS),
        ("status", STATUS),
        ("check", STATUS),
        ("encode", r#"{"cat":23,"raw":""}"#),
    ] {
        let mut child = spawn(command, &[]);
        drop(child.stdout.take());
        // Enough to outlast a copy of the pipe that another test's child holds until it starts.
        let _ =
            child.stdin.take().unwrap().write_all(format!("{input}\n").repeat(30_000).as_bytes());
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), &*String::from_utf8_lossy(&output.stderr)),
            (Some(0), ""),
            "{command}"
        );
    }
}

#[test]
fn repeated_errors_do_not_flood_and_a_new_kind_still_shows() {
    let output = run("decode", "17000400\n".repeat(1000) + "1700058001");
    output.assert_failed(1, "I023/010: needs 2 octets");
    output.assert_failed(1, "997 more errors not shown");
    output.assert_failed(1, "damaged in 1001 places");
    assert_eq!(output.stderr.lines().count(), 6);
}

#[test]
fn empty_input_is_no_error() {
    for command in COMMANDS {
        assert_eq!(run(command, "").succeeded().stderr, "");
    }
}

#[test]
fn the_output_may_not_replace_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let (input, same) = (folder.path().join("in"), folder.path().join(".").join("in"));
    fs::write(&input, STATUS).unwrap();
    for command in COMMANDS {
        run_with(&format!("{command} -o"), &[&same, &input], "").assert_failed(2, "is an input");
    }
    assert_eq!(fs::read_to_string(&input).unwrap(), STATUS);
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_the_output_file_as_it_was_and_no_draft() {
    use std::os::unix::process::ExitStatusExt;
    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("out");
    fs::write(&target, "precious").unwrap();
    for (command, signal) in [("decode -o", 2), ("encode -o", 15)] {
        let mut child = spawn(command, &[&target]);
        // More than a pipe holds, so the program has begun to read once this returns.
        child.stdin.as_mut().unwrap().write_all(&[b'\n'; 300_000]).unwrap();
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
        let kill = format!("kill -{signal} {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        // Waiting ends the input, as Ctrl-C on a pipeline does.
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(fs::read_to_string(&target).unwrap(), "precious");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
