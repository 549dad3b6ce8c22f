//! The text view, and the options that `status` alone has.

use std::net::UdpSocket;
use std::path::Path;

use serde_json::Value;
use tempfile::NamedTempFile;

use super::sample;
use crate::program::{Output, Running, run, run_with};
use crate::reports::{
    DEGRADED, FAILED, NORMAL, Status, captured, counter, recording, running, service,
};

pub fn file(text: &str) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

fn expecting(stations: &str, words: &str, lines: &[Value]) -> Output {
    let input = if lines.is_empty() { Vec::new() } else { recording(lines) };
    run_with(&format!("status {words} --expect"), &[file(stations).path()], input)
}

const NORTH: &str = "[[station]]\nsac = 1\nsic = 1\nname = \"North\"\nperiod = 10\n";

#[test]
fn text_opens_with_the_verdict_and_a_line_a_station_worst_first() {
    let input = recording(&[service(1, 0, NORMAL), service(2, 0, DEGRADED), service(3, 0, FAILED)]);
    let text = run("status", &input).succeeded().stdout;
    let expected = "\
CRITICAL: 1 critical, 1 warning and 1 ok of 3 stations

CRITICAL  1/3    0.00 % up  1 outage  CAT023 service 1: Failed
WARNING   1/2  100.00 % up            CAT023 service 1: Degraded
OK        1/1  100.00 % up            normal

3 reports from 3 stations, up to 00:00:00.000
";
    assert_eq!(text, expected);
    for words in ["status --problems", "status --problems --details"] {
        let text = run(words, &input).succeeded().stdout;
        assert!(text.contains("1/2") && text.contains("1/3") && !text.contains("1/1"), "{text}");
    }
    let status = Status::read(&run("status --problems --format json", &input).succeeded());
    assert_eq!([status.all("station").len(), status.all("change").len()], [2, 2]);
}

#[test]
fn details_have_the_fields_the_counter_rates_and_the_changes() {
    let text = sample::status(" --details").succeeded().stdout;
    for part in [
        "Station 0/3 (Harbour), last heard",
        "mode           Operational",
        " a second\n",
        "\nChanges\n",
    ] {
        assert!(text.contains(part), "{part}");
    }
}

#[test]
fn fail_on_goes_by_the_state_at_the_end() {
    for (states, exits) in
        [([NORMAL, DEGRADED], [1, 0]), ([NORMAL, FAILED], [1, 1]), ([FAILED, NORMAL], [0, 0])]
    {
        let input = recording(&[service(1, 0, states[0]), service(1, 5, states[1])]);
        let exit = |severity| run(&format!("status --fail-on {severity}"), &input).status;
        assert_eq!(["warning", "critical"].map(exit), exits);
        run("status", &input).succeeded();
    }
}

#[test]
fn an_empty_input_is_critical() {
    let output = expecting(NORTH, "--fail-on critical", &[]);
    assert!(output.stdout.contains("North    0.00 % up  1 outage  missing"), "{}", output.stdout);
    assert_eq!([output.status, run("status --fail-on critical", "").status], [1, 1]);
}

#[test]
fn an_expected_station_is_missing_until_it_sends_a_status() {
    let late = [running(2, 0), counter(5, 3, 1), service(1, 30, NORMAL), service(1, 40, NORMAL)];
    let lines = late.map(|line| captured(line["items"]["070"].as_f64().unwrap() as u32, line));
    let status = Status::read(&expecting(NORTH, "--format json", &lines).succeeded());
    assert_eq!(status.changes(), ["12 1 overdue missing", "30 1 recovered unknown"]);
    let north = status.all("station")[0];
    assert_eq!(
        (north["severity"].as_str(), north["availability"].as_f64()),
        (Some("ok"), Some(0.25))
    );
}

#[test]
fn an_announced_period_comes_before_an_expected_one() {
    let stations = NORTH.replace("10", "1");
    let output =
        expecting(&stations, "--fail-on warning", &[service(1, 0, NORMAL), service(1, 10, NORMAL)]);
    assert!(output.succeeded().stdout.starts_with("OK: 1 station, all well\n"));
}

#[test]
fn a_bad_list_of_stations_gets_an_error_with_its_line() {
    for (stations, message) in [
        (NORTH.replace("sic = 1", "sic = 256"), "line 3: sic is 256, but must be 0 to 255"),
        (NORTH.replace("10", "0"), "line 5: period must be a number of seconds above 0"),
        (NORTH.replace("10", "nan"), "line 5: period must be"),
        (NORTH.replace("period", "periode"), "line 5: unknown field `periode`"),
        (NORTH.replace("\"North\"", "North"), "line 4: "),
        (NORTH.replace("[[station]]", "[[stations]]"), "line 1: unknown field `stations`"),
        (format!("{NORTH}[[station]]\nsac = 1\n"), "line 6: missing field `sic`"),
        (NORTH.repeat(2), "line 6: station 1/1 is already on line 1"),
        (String::new(), "line 1: there is no [[station]] table"),
    ] {
        expecting(&stations, "--problems", &[]).assert_failed(2, message);
    }
    run_with("status --expect", &[Path::new("absent.toml")], "").assert_failed(2, "absent.toml: ");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let text = expecting(&NORTH.replace("North", r"a\u001b[2J\nb"), "--details", &[]).stdout;
    assert!(text.contains(r"a\u{1b}[2J\nb") && !text.contains('\x1b'), "{text}");
}

#[test]
fn duration_ends_a_live_run_with_its_verdict() {
    let silent = expecting(NORTH, "udp://127.0.0.1:0 --duration 0.3 --fail-on critical", &[]);
    assert!(
        silent.status == 1 && silent.stdout.starts_with("CRITICAL: 1 critical"),
        "{}",
        silent.stdout
    );

    let report = recording(&[service(1, 0, NORMAL)]);
    let status = Running::start("status udp://127.0.0.1:0 --duration 3 --fail-on warning");
    let listening = status.stderr.line();
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    sender.send_to(&report, listening.strip_prefix("listening on udp://").unwrap()).unwrap();
    assert!(status.end().succeeded().stdout.starts_with("OK: 1 station"));

    run("status --duration 5", "").assert_failed(2, "--duration ends a live run");
    run("status --duration 0 udp://127.0.0.1:0", "").assert_failed(2, "above 0");
}

#[test]
fn a_capture_on_a_pipe_prints_changes_as_they_come() {
    use std::io::Write;
    let lines =
        [(0, NORMAL), (5, FAILED)].map(|(time, state)| captured(time, service(1, time, state)));
    let mut status = Running::start("status --problems");
    status.stdin.as_mut().unwrap().write_all(&recording(&lines)).unwrap();
    assert!(status.stdout.line().ends_with("state: Normal -> Failed"));
    assert!(status.end().succeeded().stdout.starts_with("\nCRITICAL: "));
}

#[test]
fn only_status_has_html() {
    run("decode --format html", "").assert_failed(2, "invalid value 'html'");
}
