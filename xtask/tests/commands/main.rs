//! `generate`, `import`, `lint` and `diff`, in a workspace that holds nothing but specs.

mod editions;

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::UNIX_EPOCH;

use tempfile::TempDir;

struct Workspace(TempDir);

fn spec(category: u8, edition: &str, content: &str) -> String {
    format!(
        "asterix {category:03} \"../../Test\"\nedition {edition}\ndate 2026-01-01\n\nitems\n\n    \
         010 \"Height\"\n        element 8\n            {content}\n\nuap\n    010\n"
    )
}

const METRES: &str = "unsigned quantity 1 \"m\"";

impl Workspace {
    /// With edition 1.9 of category 200, generated.
    fn new() -> Self {
        let workspace = Self(tempfile::tempdir().unwrap());
        workspace.write("rustfmt.toml", "");
        workspace.write("specs/cat200/cat-1.9.ast", &spec(200, "1.9", METRES));
        workspace.succeeds("generate");
        workspace
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
        xtask
            .args(arguments.split(' '))
            .current_dir(&self.0)
            .env("CARGO_MANIFEST_DIR", self.path("xtask"));
        xtask
    }

    #[track_caller]
    fn run(&self, arguments: &str, success: bool) -> String {
        let output = self.command(arguments).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.success(), success, "{text}");
        text
    }

    #[track_caller]
    fn succeeds(&self, arguments: &str) -> String {
        self.run(arguments, true)
    }

    #[track_caller]
    fn fails(&self, arguments: &str) -> String {
        self.run(arguments, false)
    }
}

const MODULE: &str = "asterix-cat200/src/v1_9.rs";

#[test]
fn check_reports_an_edit_and_writes_nothing() {
    let workspace = Workspace::new();
    let generated = workspace.read(MODULE);
    workspace.succeeds("generate --check");
    workspace.write(MODULE, "broken");
    assert!(workspace.fails("generate --check").contains(MODULE));
    assert_eq!(workspace.read(MODULE), "broken");
    assert_eq!(workspace.succeeds("generate"), format!("wrote {MODULE}\n"));
    assert_eq!(workspace.read(MODULE), generated);
}

#[test]
fn a_newer_edition_does_not_touch_the_older() {
    let workspace = Workspace::new();
    fs::File::options()
        .write(true)
        .open(workspace.path(MODULE))
        .unwrap()
        .set_modified(UNIX_EPOCH)
        .unwrap();
    workspace.write("new.ast", &spec(200, "1.10", "unsigned quantity 2 \"m\" <= 600"));
    let log = workspace.succeeds("import new.ast");
    assert!(log.contains("from edition 1.9") && log.contains("misreads"), "{log}");
    assert!(log.contains("warning: I200/010"), "{log}");
    assert_eq!(workspace.path(MODULE).metadata().unwrap().modified().unwrap(), UNIX_EPOCH);

    let list = workspace.read("asterix-catalog/src/generated/mod.rs");
    assert!(list.find("Cat200V1_9").unwrap() < list.find("Cat200V1_10").unwrap());
    workspace.succeeds("generate --check");
}

#[test]
fn an_edition_that_is_here_is_replaced_only_by_force() {
    let workspace = Workspace::new();
    workspace.write(
        "specs/cat200/rules.json",
        r#"{"format": 1, "names": [{"path": "010", "name": "up"}]}"#,
    );
    workspace.write("other/any-name.ast", &spec(200, "1.9", "raw"));
    workspace.write("other/new.ast", &spec(7, "1.0", "raw"));
    assert!(workspace.succeeds("import other").contains("CAT200 edition 1.9 is already here"));
    assert!(workspace.read("specs/cat200/cat-1.9.ast").contains(METRES));
    assert!(workspace.read("asterix-catalog/Cargo.toml").contains("asterix-cat007"));
    workspace.succeeds("import --force other");
    assert!(workspace.read(MODULE).contains("pub up: Option<u8>"));
}

#[test]
fn a_failed_import_changes_nothing() {
    let workspace = Workspace::new();
    workspace.write("in/a.ast", &spec(201, "1.0", "raw"));
    workspace.write("in/b.ast", &spec(202, "1.0", "table\n                256: Too wide"));
    let log = workspace.fails("import in");
    assert!(log.contains("b.ast:10") && log.contains("256: Too wide"), "{log}");
    assert!(!workspace.path("specs/cat201").exists());
}

#[test]
fn orphans_are_noticed_and_removed() {
    let workspace = Workspace::new();
    workspace.write("new.ast", &spec(201, "1.0", "raw"));
    workspace.succeeds("import new.ast");
    fs::remove_dir_all(workspace.path("specs/cat201")).unwrap();
    assert!(workspace.fails("generate --check").contains("orphan: asterix-cat201/src/v1_0.rs"));
    workspace.succeeds("generate");
    assert!(!workspace.path("asterix-cat201").exists());
    workspace.succeeds("generate --check");
}

#[test]
fn a_file_that_somebody_wrote_is_never_removed() {
    let workspace = Workspace::new();
    workspace.write("asterix-cat200/src/mine.rs", "// Mine.");
    assert!(workspace.fails("generate").contains("mine.rs"));
    assert_eq!(workspace.read("asterix-cat200/src/mine.rs"), "// Mine.");
}

#[test]
fn lint_fails_on_errors_but_not_on_warnings() {
    let workspace = Workspace::new();
    assert_eq!(workspace.succeeds("lint"), "files: 1, with errors: 0, warnings: 0\n");
    workspace.write("wide.ast", &spec(200, "1.0", "unsigned integer <= 300"));
    assert!(workspace.succeeds("lint wide.ast").contains("warning: I200/010"));
    workspace.write(
        "specs/cat200/rules.json",
        r#"{"format": 1, "names": [{"path": "011", "name": "a"}]}"#,
    );
    assert!(workspace.fails("lint").contains("no edition has `011`"));
}

#[test]
fn diff_compares_two_files() {
    let workspace = Workspace::new();
    workspace.write("new.ast", &spec(200, "2.0", "signed quantity 1 \"m\""));
    assert!(workspace.succeeds("diff specs/cat200/cat-1.9.ast new.ast").contains("I200/010"));
}

#[test]
fn a_crate_that_somebody_wrote_is_never_replaced() {
    let workspace = Workspace::new();
    workspace.write("asterix-cat065/src/lib.rs", "// Mine.");
    workspace.write("new.ast", &spec(65, "1.0", "raw"));
    assert!(workspace.fails("import new.ast").contains("asterix-cat065 was not generated"));
    assert_eq!(workspace.read("asterix-cat065/src/lib.rs"), "// Mine.");
}

#[test]
fn a_misnamed_spec_is_not_overwritten() {
    let workspace = Workspace::new();
    workspace.write("specs/cat200/cat-2.0.ast", &spec(200, "9.0", "raw"));
    workspace.write("new.ast", &spec(200, "2.0", "raw"));
    assert!(workspace.fails("import --force new.ast").contains("holds another edition"));
    assert!(workspace.read("specs/cat200/cat-2.0.ast").contains("edition 9.0"));
}

#[test]
fn a_closed_pipe_does_not_stop_an_import() {
    let workspace = Workspace::new();
    workspace.write("new.ast", &spec(200, "2.0", "raw"));
    let (_, closed) = std::io::pipe().unwrap();
    assert!(
        workspace
            .command("import --force specs new.ast")
            .stdout(closed)
            .status()
            .unwrap()
            .success()
    );
    assert!(workspace.path("specs/cat200/cat-1.9.ast").exists());
    assert!(workspace.path("asterix-cat200/src/v2_0.rs").exists());
}

#[test]
fn an_edition_that_escapes_a_rule_is_reported() {
    let workspace = Workspace::new();
    let rules = |until: &str| {
        format!(
            r#"{{"format": 1, "rules": [{{"rule": "range", "path": "010", "max": 9{until}}}]}}"#
        )
    };
    workspace.write("specs/cat200/rules.json", &rules(""));
    workspace.write("new.ast", &spec(200, "2.0", METRES).replace("010", "011"));
    for log in [workspace.succeeds("import new.ast"), workspace.succeeds("lint")] {
        assert!(log.contains("warning: CAT200 edition 2.0 does not have `010`"), "{log}");
    }
    workspace.write("specs/cat200/rules.json", &rules(r#", "until": "1.9""#));
    assert!(workspace.succeeds("lint").contains("warnings: 0"));
}
