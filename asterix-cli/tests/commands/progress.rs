//! The progress bar, as a pseudo-terminal shows it.

use std::fs::{self, File};
use std::io::Read;
use std::process::Stdio;

use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

use crate::program;

/// This many of the longest blocks are just over 16 MiB.
const LONG: usize = 257;
const BAR: &str = "/16.06 MiB";

/// What a terminal on standard error gets while the program reads that many of the longest blocks.
fn shown_on_terminal(command: &str, blocks: usize, has_output_too: bool) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut block = vec![0; 0xffff];
    block[1..3].fill(0xff);
    fs::write(folder.path().join("long.raw"), block.repeat(blocks)).unwrap();

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let terminal = || Stdio::from(ioctl_tiocgptpeer(&screen, flags).unwrap());
    let mut child = program::command(&format!("{command} long.raw --input raw --cat 23"), &[])
        .current_dir(&folder)
        .env("TERM", "xterm")
        .env_remove("NO_COLOR")
        .stderr(terminal())
        .stdout(if has_output_too { terminal() } else { Stdio::null() })
        .spawn()
        .unwrap();

    let mut shown = Vec::new();
    // Linux ends a terminal's output with an error.
    let _ = File::from(screen).read_to_end(&mut shown);
    let shown = String::from_utf8(shown).unwrap();
    assert!(child.wait().unwrap().success(), "{shown}");
    shown
}

#[test]
fn a_long_file_gets_a_bar_with_its_name_and_a_shorter_one_none() {
    let shown = shown_on_terminal("decode", LONG, false);
    assert!(shown.contains("long.raw") && shown.contains(BAR), "{shown:?}");
    let shown = shown_on_terminal("decode", LONG - 1, false);
    assert!(!shown.contains("MiB"), "{shown:?}");
}

#[test]
fn output_that_scrolls_by_displaces_the_bar() {
    assert!(!shown_on_terminal("decode", LONG, true).contains(BAR));
    assert!(shown_on_terminal("status", LONG, true).contains(BAR));
}
