//! Live feeds, on loopback.

use std::net::UdpSocket;

use serde_json::json;

use crate::program::{PATIENCE, RECORD, Running, STATUS, octets, run};
use crate::reports::{DEGRADED, NORMAL, Status, recording, service, system};

/// Starts a command on a port that the system picks, and connects a sender to it.
fn listen(command: &str) -> (Running, UdpSocket) {
    let program = Running::start(&format!("{command} udp://127.0.0.1:0"));
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    sender.connect(program.stderr.line().strip_prefix("listening on udp://").unwrap()).unwrap();
    (program, sender)
}

#[test]
fn decode_prints_each_datagram_at_once_and_ends_at_the_count() {
    let (decode, sender) = listen("decode --format json --count 2");
    sender.send(&octets(STATUS)).unwrap();
    let line: serde_json::Value = serde_json::from_str(&decode.stdout.line()).unwrap();
    assert_eq!(line["source"], sender.local_addr().unwrap().to_string());
    sender.send(&octets(STATUS)).unwrap();
    let output = decode.end().succeeded();
    assert_eq!((output.json().len(), &*output.stderr), (1, "decoded 2 records\n"));
}

#[cfg(unix)]
#[test]
fn check_prints_the_first_of_a_kind_at_once_and_counts_on_ctrl_c() {
    let (check, sender) = listen("check");
    sender.send(&octets("17000400 17000400")).unwrap();
    assert!(check.stdout.line().starts_with("error: CAT023: the record has no items"));
    let kill = format!("kill -INT {}", check.child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let output = check.end();
    assert!(output.stdout.contains("and 1 more time"), "{}", output.stdout);
    assert!(output.stdout.ends_with("checked 0 records: 2 errors, 0 warnings\n"));
    assert_eq!(output.status, 1);
}

#[test]
fn status_prints_changes_as_they_happen_and_silence_makes_a_report_overdue() {
    let reports = [(0, NORMAL), (1, DEGRADED)].map(|(time, state)| {
        let mut line = service(1, time, state);
        line["items"]["101"]["SSRP"] = json!(1);
        recording(&[line])
    });
    let (status, sender) = listen("status --details --count 2");
    sender.send(&reports[0]).unwrap();
    assert!(status.stdout.line().ends_with("first report: normal"));
    assert!(status.stdout.line().contains("OVERDUE: no report since"));
    sender.send(&reports[1]).unwrap();
    assert!(status.stdout.line().ends_with("ABNORMAL; state: Normal -> Degraded"));
    assert!(status.end().succeeded().stdout.contains("! state          Degraded"));
}

#[test]
fn status_counts_a_report_from_two_links_once() {
    let report = recording(&[system(1, 0, json!({"200": 5}))]);
    let (status, first) = listen("status --format json --count 2");
    first.send(&report).unwrap();
    UdpSocket::bind("127.0.0.1:0").unwrap().send_to(&report, first.peer_addr().unwrap()).unwrap();
    let status = Status::read(&status.end().succeeded());
    assert_eq!([&status.one("summary")["reports"], &status.one("summary")["duplicates"]], [1, 1]);
}

#[test]
fn encode_sends_a_block_in_a_datagram() {
    let receiver = UdpSocket::bind("127.0.0.1:0").unwrap();
    receiver.set_read_timeout(Some(PATIENCE)).unwrap();
    let command = format!("encode -o udp://{}", receiver.local_addr().unwrap());
    run(&command, json!({"cat": 23, "raw": RECORD}).to_string()).succeeded();
    let mut datagram = [0; 64];
    let length = receiver.recv(&mut datagram).unwrap();
    assert_eq!(datagram[..length], octets(STATUS));
}
