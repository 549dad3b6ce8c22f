//! Status reports as lines of JSON, and what `status` makes of them.

use serde_json::{Value, json};

use crate::program::{Output, run};

/// Values of I023/110/STAT.
pub const FAILED: u8 = 1;
pub const DEGRADED: u8 = 3;
pub const NORMAL: u8 = 4;

/// A CAT023 service status from station 1/`sic`, due every 10 s.
pub fn service(sic: u8, time: impl Into<f64>, state: u8) -> Value {
    json!({"cat": 23, "items": {
        "010": {"SAC": 1, "SIC": sic}, "000": 2, "015": {"SID": 1, "STYP": 2}, "070": time.into(),
        "101": {"RP": 1, "SC": 0, "SSRP": 10}, "110": {"STAT": state},
    }})
}

/// A CAT025 report from station 1/`sic`, with more items.
pub fn system(sic: u8, time: impl Into<f64>, items: Value) -> Value {
    let mut line = json!({"cat": 25, "items": {
        "010": {"SAC": 1, "SIC": sic}, "000": {"RTYP": 1, "RG": 0}, "015": 7, "070": time.into(),
    }});
    line["items"].as_object_mut().unwrap().extend(items.as_object().unwrap().clone());
    line
}

/// A CAT025 report of a service that runs.
pub fn running(sic: u8, time: impl Into<f64>) -> Value {
    system(sic, time, json!({"100": {"NOGO": 0, "OPS": 0, "SSTAT": 0}}))
}

/// The CAT023 statistics of station 1/1, with one counter from midnight.
pub fn counter(time: u32, kind: u8, count: u32) -> Value {
    let line = with("000", json!(3), without("110", without("101", service(1, time, NORMAL))));
    with("120", json!([{"TYPE": kind, "REF": 0, "CV": count}]), line)
}

/// The line as a capture has it from the sender with this number. The usual one is 1.
pub fn sent_by(sender: u8, mut line: Value) -> Value {
    line["source"] = json!(format!("192.0.2.{sender}:8600"));
    line
}

pub fn with(item: &str, value: Value, mut line: Value) -> Value {
    line["items"][item] = value;
    line
}

pub fn without(item: &str, mut line: Value) -> Value {
    line["items"].as_object_mut().unwrap().remove(item).unwrap();
    line
}

/// The line as captured this many seconds after some midnight.
pub fn captured(seconds: u32, mut line: Value) -> Value {
    line["time"] = json!(MIDNIGHT + seconds);
    line
}

const MIDNIGHT: u32 = 20_000 * 86_400;

pub fn text(lines: &[Value]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// A capture if the first line has a time, and else raw blocks.
pub fn recording(lines: &[Value]) -> Vec<u8> {
    let form = if lines[0].get("time").is_some() { "pcap" } else { "raw" };
    run(&format!("encode --output {form}"), text(lines)).succeeded().octets
}

pub fn status_text(lines: &[Value]) -> String {
    run("status --details", recording(lines)).succeeded().stdout
}

pub struct Status(Vec<Value>);

impl Status {
    pub fn of(lines: &[Value]) -> Self {
        Self::read(&run("status --format json", recording(lines)).succeeded())
    }

    pub fn read(output: &Output) -> Self {
        Self(output.json())
    }

    pub fn all(&self, kind: &str) -> Vec<&Value> {
        self.0.iter().filter(|line| line["type"] == kind).collect()
    }

    #[track_caller]
    pub fn one(&self, kind: &str) -> &Value {
        let [line] = self.all(kind)[..] else { panic!("not one {kind} in {:?}", self.0) };
        line
    }

    pub fn conditions(&self, kind: &str) -> Vec<&str> {
        self.all(kind).iter().map(|line| line["condition"].as_str().unwrap()).collect()
    }

    /// The alerts as they are raised and cleared, each as `SIC KIND SEVERITY`.
    pub fn alerts(&self) -> Vec<String> {
        let brief = |line: &Value| format!("{} {} {}", line["sic"], line["kind"], line["severity"]);
        self.all("alert").into_iter().map(|line| brief(line).replace('"', "")).collect()
    }

    /// The changes after the first reports, each as `TIME SIC EVENT CONDITION`.
    pub fn changes(&self) -> Vec<String> {
        let brief = |line: &Value| {
            let time = line["time"].as_f64().unwrap() % f64::from(MIDNIGHT);
            format!("{time} {} {} {}", line["sic"], line["event"], line["condition"])
                .replace('"', "")
        };
        self.all("change").into_iter().filter(|line| line["event"] != "first").map(brief).collect()
    }
}
