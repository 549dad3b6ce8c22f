//! The progress bar, as a pseudo-terminal shows it.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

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

    let command = program::command(&format!("{command} long.raw --input raw --cat 23"), &[]);
    run_on_terminal(command, folder.path(), has_output_too)
}

fn run_on_terminal(mut command: Command, folder: &Path, has_output_too: bool) -> String {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let terminal = || Stdio::from(ioctl_tiocgptpeer(&screen, flags).unwrap());
    let mut child = command
        .current_dir(folder)
        .env("TERM", "xterm")
        .env_remove("NO_COLOR")
        .stderr(terminal())
        .stdout(if has_output_too { terminal() } else { Stdio::null() })
        .spawn()
        .unwrap();
    // It holds the terminal open.
    drop(command);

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

#[test]
fn replay_shows_how_long_it_will_take() {
    let folder = tempfile::tempdir().unwrap();
    let log = ["12:00:00.0", "12:00:10.0"].map(|time| format!("{time} {}\n", program::STATUS));
    fs::write(folder.path().join("log"), log.concat()).unwrap();
    let receiver = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    let words = format!("replay log --speed 10 -o udp://{}", receiver.local_addr().unwrap());
    let shown = run_on_terminal(program::command(&words, &[]), folder.path(), true);
    assert!(shown.contains("% 00:00:00/00:00:01") && shown.contains("sent 2"), "{shown:?}");
}

#[test]
fn status_is_in_colour_on_a_terminal() {
    assert!(shown_on_terminal("status", 1, true).contains("\x1b[31mCRITICAL\x1b[0m"));
}
