//! `--serve`, on loopback.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream, UdpSocket};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::options::file;
use super::sample;
use crate::program::{PATIENCE, Running, run};
use crate::reports::{FAILED, NORMAL, captured, recording, service, with};

/// A name that would break out of a label, an attribute or an element.
pub const AWKWARD_STATIONS: &str = r#"
[[station]]
sac = 1
sic = 1
name = "<b id=\"x\">N</b> & 'S' \\ \n"
"#;

pub struct Server {
    pub program: Running,
    pub address: String,
    feed: Option<String>,
}

impl Server {
    pub fn start(words: &str, paths: &[&std::path::Path]) -> Self {
        let program = Running::start_with(&format!("status --serve 127.0.0.1:0{words}"), paths);
        let mut line = program.stderr.line();
        let feed = line.strip_prefix("listening on udp://").map(str::to_owned);
        if feed.is_some() {
            line = program.stderr.line();
        }
        Self { program, address: line.strip_prefix("serving on http://").unwrap().to_owned(), feed }
    }

    pub fn live() -> Self {
        let stations = file(AWKWARD_STATIONS);
        Self::start(" udp://127.0.0.1:0 --expect", &[stations.path()])
    }

    fn of_sample() -> Self {
        Self::start(" --expect", &[&sample::path("network.toml"), &sample::path("network.pcap")])
    }

    /// Sends a service status that stays fresh, and waits until the program has told of it.
    pub fn report(&self, state: u8) {
        let slow = json!({"RP": 1, "SC": 0, "SSRP": 127});
        let report = recording(&[with("101", slow, service(1, state, state))]);
        UdpSocket::bind("127.0.0.1:0")
            .unwrap()
            .send_to(&report, self.feed.as_ref().unwrap())
            .unwrap();
        self.program.stdout.line();
    }

    /// The head and the body of the answer.
    fn ask(&self, request: &str) -> (String, String) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        write!(stream, "{request} HTTP/1.1\r\nHost: localhost\r\n\r\n").unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        answer
            .split_once("\r\n\r\n")
            .map(|(head, body)| (head.to_owned(), body.to_owned()))
            .unwrap()
    }

    fn get(&self, path: &str) -> String {
        let (head, body) = self.ask(&format!("GET {path}"));
        assert!(head.starts_with("HTTP/1.1 200"), "{head}");
        body
    }

    fn await_severity(&self, severity: &str) {
        let summary = || self.get("/status.json").parse::<Value>().unwrap()["summary"].clone();
        eventually(|| summary()["severity"] == severity);
    }
}

#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "it never came to hold");
        thread::sleep(Duration::from_millis(50));
    }
}

#[test]
fn a_live_feed_is_served_as_it_changes_with_names_as_text() {
    let server = Server::live();
    server.report(NORMAL);
    server.await_severity("ok");
    server.report(FAILED);
    server.await_severity("critical");
    let metric =
        r#"asterix_station_severity{sac="1",sic="1",name="<b id=\"x\">N</b> & 'S' \\ \n"} 2"#;
    assert!(server.get("/metrics").lines().any(|line| line == metric));
    assert!(!server.get("/").contains("<b id"));
}

#[test]
fn a_recording_is_served_after_its_end_with_the_same_objects_as_json_lines() {
    let document: Value = Server::of_sample().get("/status.json").parse().unwrap();
    let lines = sample::status(" --format json").succeeded().json();
    for kind in ["station", "service", "component"] {
        let own = lines.iter().filter(|line| line["type"] == kind);
        assert_eq!(document[format!("{kind}s")], Value::from_iter(own.cloned()));
    }
    assert_eq!(
        (&document["summary"], &document["alerts"][0]["kind"]),
        (lines.last().unwrap(), &json!("link"))
    );
}

#[test]
fn a_pipe_that_stalls_leaves_nothing_normal() {
    let quick = with("101", json!({"RP": 1, "SC": 0, "SSRP": 1}), service(1, 0, NORMAL));
    let mut program = Running::start("status --serve 127.0.0.1:0");
    program.stdin.as_mut().unwrap().write_all(&recording(&[captured(0, quick)])).unwrap();
    let address = program.stderr.line().strip_prefix("serving on http://").unwrap().to_owned();
    assert!(program.stdout.line().ends_with("first report: normal"));
    let server = Server { program, address, feed: None };
    eventually(|| server.get("/status.json").contains(r#""condition":"overdue""#));
}

#[test]
fn it_is_read_only_and_has_three_paths() {
    let server = Server::live();
    for (request, code) in
        [("POST /", 405), ("DELETE /metrics", 405), ("GET /other", 404), ("HEAD /?a=b", 200)]
    {
        assert!(server.ask(request).0.starts_with(&format!("HTTP/1.1 {code}")), "{request}");
    }
}

#[test]
fn silent_and_slow_clients_hold_up_neither_the_monitor_nor_other_clients() {
    let server = Server::live();
    let stalled = Vec::from_iter((0..300).map(|number| {
        let mut stream = TcpStream::connect(&server.address).unwrap();
        stream
            .write_all(["", "GET / HT", "GET / HTTP/1.1\r\n\r\n"][number % 3].as_bytes())
            .unwrap();
        stream
    }));
    server.report(FAILED);
    server.await_severity("critical");
    // The last silent one is still waited for, so the answers did not wait for it.
    stalled[297].set_nonblocking(true).unwrap();
    assert_eq!(stalled[297].peek(&mut [0]).unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn the_address_must_be_given_whole_and_be_free() {
    run("status --serve", "").assert_failed(2, "a value is required");
    run("status --serve 9600", "").assert_failed(2, "invalid socket address");
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap();
    run(&format!("status --serve {address}"), "")
        .assert_failed(2, &format!("cannot serve on {address}"));
}

#[test]
#[ignore = "needs promtool"]
fn promtool_accepts_the_metrics() {
    let live = Server::live();
    live.report(NORMAL);
    for metrics in [Server::of_sample().get("/metrics"), live.get("/metrics")] {
        assert!(metrics.contains("asterix_part_severity{"));
        let mut promtool = Command::new("promtool")
            .args(["check", "metrics"])
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        promtool.stdin.take().unwrap().write_all(metrics.as_bytes()).unwrap();
        assert!(promtool.wait().unwrap().success());
    }
}
