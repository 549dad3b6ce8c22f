//! What `-o` leaves behind.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::UdpSocket;
use std::os::unix::fs::{MetadataExt, chown};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::feeds::{signal, wait_until};
use crate::program::{RECORD, STATUS, octets, run_with};

const PROGRAM: &str = env!("CARGO_BIN_EXE_asterix");

/// Unlike `eprintln!`, this is not captured.
fn skip(reason: &str) {
    std::io::stderr().write_all(format!("not tested: {reason}\n").as_bytes()).unwrap();
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().flatten();
    entries.map(|entry| entry.file_name().into_string().unwrap()).collect()
}

/// A live `decode` into the file `out`, with SIGHUP as `env` sets it, and a sender to it.
fn listen(folder: &Path, hangup: &str) -> (Child, UdpSocket) {
    let mut child = Command::new("env")
        .args([hangup, PROGRAM, "decode", "--format", "json", "--count", "2", "-o", "out"])
        .arg("udp://127.0.0.1:0")
        .current_dir(folder)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let line = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    sender.connect(line.strip_prefix("listening on udp://").unwrap()).unwrap();
    (child, sender)
}

#[test]
fn a_closed_terminal_ends_a_live_run_with_its_file_in_place() {
    let folder = tempfile::tempdir().unwrap();
    let (mut decode, sender) = listen(folder.path(), "--default-signal=HUP");
    sender.send(&octets(STATUS)).unwrap();
    signal(decode.id(), "HUP");
    assert!(decode.wait().unwrap().success());
    assert_eq!(names(folder.path()), ["out"]);
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap().lines().count(), 1);
}

#[test]
fn under_nohup_a_live_run_outlasts_its_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let (mut decode, sender) = listen(folder.path(), "--ignore-signal=HUP");
    signal(decode.id(), "HUP");
    std::thread::sleep(std::time::Duration::from_millis(300));
    (0..2).for_each(|_| _ = sender.send(&octets(STATUS)).unwrap());
    assert!(decode.wait().unwrap().success());
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap().lines().count(), 2);
}

#[test]
fn a_closed_terminal_leaves_no_draft_of_an_unfinished_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut decode = Command::new("env")
        .args(["--default-signal=HUP", PROGRAM, "decode", "-o", "out"])
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = decode.stdin.take().unwrap();
    stdin.write_all(&octets(STATUS)).unwrap();
    wait_until(|| {
        fs::read_dir(&folder).unwrap().any(|it| it.unwrap().metadata().unwrap().len() > 0)
    });
    signal(decode.id(), "HUP");
    assert!(!decode.wait().unwrap().success());
    assert_eq!(names(folder.path()), [""; 0]);
}

#[test]
fn a_file_keeps_its_owner() {
    let file = tempfile::NamedTempFile::new().unwrap();
    if chown(&file, Some(1234), Some(5678)).is_err() {
        return skip("only root can give a file away");
    }
    run_with("decode -o", &[file.path()], STATUS).succeeded();
    let metadata = fs::metadata(&file).unwrap();
    assert!((metadata.uid(), metadata.gid()) == (1234, 5678) && metadata.len() > 0);
}

#[test]
fn a_bind_mounted_file_is_written_also_in_a_read_only_folder() {
    for protect in ["true", "mount --bind inside inside && mount -o remount,bind,ro inside"] {
        let folder = tempfile::tempdir().unwrap();
        let [outside, inside, lines] =
            ["outside", "inside", "lines"].map(|it| folder.path().join(it));
        fs::create_dir(&inside).unwrap();
        fs::write(inside.join("out"), "").unwrap();
        fs::write(&outside, "an older and much longer content").unwrap();
        fs::write(lines, format!("{{\"cat\":23,\"raw\":\"{RECORD}\"}}")).unwrap();
        let in_container = |command: &str| {
            let script = format!("{protect} && mount --bind outside inside/out && {command}");
            let mut unshare = Command::new("unshare");
            unshare.args(["-rm", "sh", "-c", &script, PROGRAM]).current_dir(&folder);
            unshare.status().is_ok_and(|status| status.success())
        };
        if !in_container("true") {
            assert!(std::env::var_os("CI").is_none(), "no mount namespace");
            return skip("there is no mount namespace");
        }
        assert!(in_container("\"$0\" encode lines -o inside/out"));
        assert_eq!(fs::read(outside).unwrap(), octets(STATUS));
        assert_eq!(names(&inside), ["out"]);
    }
}
