//! `samples/network.pcap`: a dozen stations over an hour, with a few incidents.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::program::{Output, run_with};
use crate::reports::{DEGRADED, FAILED, NORMAL, Status, recording};

/// 2025-03-14 00:00 UTC, and ten o'clock.
const MIDNIGHT: u32 = 1_741_910_400;
const START: u32 = 36_000;

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../samples").join(name)
}

/// Runs `status` with more words on the sample and its stations.
pub fn status(words: &str) -> Output {
    let files = [path("network.toml"), path("network.pcap")];
    run_with(&format!("status{words} --expect"), &[&files[0], &files[1]], "")
}

/// The category and the items of what a station sends in a round, of which a minute has two.
fn reports(sic: u32, round: u32) -> Vec<(u8, Value)> {
    let during =
        |station, minutes: std::ops::Range<u32>| sic == station && minutes.contains(&(round / 2));
    let count = 9000 + 700 * sic + (round * 37 + sic * 101) % 400;
    let is_full_minute = round.is_multiple_of(2);
    if during(6, 31..34) || during(7, 47..60) {
        return Vec::new();
    }
    if sic > 9 {
        let is_serviced = during(10, 38..60);
        let kind = |number| json!({"RTYP": number, "RG": 0});
        let components = json!([
            {"CID": 1, "ERRC": 0, "CS": 0}, {"CID": 2, "ERRC": 0, "CS": if is_serviced { 2 } else { 0 }},
        ]);
        let state = json!({"NOGO": u8::from(during(12, 4..7)), "OPS": 0, "SSTAT": if is_serviced { 2 } else { 0 }});
        let status =
            json!({"000": kind(1), "015": 1, "020": "WAM", "100": state, "120": components});
        let statistics =
            json!({"000": kind(3), "015": 1, "140": [{"TYPE": 3, "REF": 1, "COUNT": count}]});
        return [(25, status)]
            .into_iter()
            .chain(is_full_minute.then_some((25, statistics)))
            .collect();
    }
    let has_lost_time = during(5, 22..36);
    let state = match () {
        () if during(3, 12..19) => FAILED,
        () if has_lost_time => DEGRADED,
        () => NORMAL,
    };
    let service = json!({"SID": 1, "STYP": 2});
    let flags = json!({
        "NOGO": 0, "ODP": 0, "OXT": 0, "MSC": 1, "TSV": u8::from(has_lost_time), "SPO": 0, "RN": 0, "GSSP": 60,
    });
    let mut all = vec![
        (23, json!({"000": 1, "100": flags})),
        (23, json!({"000": 3, "015": service, "120": [{"TYPE": 3, "REF": 1, "CV": count}]})),
    ];
    all.retain(|_| is_full_minute);
    all.push((23, json!({"000": 2, "015": service, "101": {"RP": 1, "SC": 1, "SSRP": 30}, "110": {"STAT": state}})));
    all
}

fn capture() -> Vec<u8> {
    let mut lines = Vec::new();
    for (round, sic) in (0..=120).flat_map(|round| (1..=12).map(move |sic| (round, sic))) {
        let time_of_day = START + round * 30 + sic / 2;
        // Stations 1 and 2 have a second link, and station 2 loses its.
        let links = if sic == 1 || sic == 2 && round < 102 { 2 } else { 1 };
        for link in 0..links {
            for (category, mut items) in reports(sic, round.min(119)) {
                (items["010"], items["070"]) = (json!({"SAC": 0, "SIC": sic}), json!(time_of_day));
                let time = f64::from(MIDNIGHT + time_of_day) + f64::from(sic % 2 * 4 + link) / 8.0;
                let source = format!("192.0.2.{}:8600", sic + 128 * link);
                lines
                    .push(json!({"cat": category, "time": time, "source": source, "items": items}));
            }
        }
    }
    lines.retain(|line| line["items"]["070"].as_u64() <= Some((START + 3600).into()));
    recording(&lines)
}

/// `UPDATE_SAMPLE=1` writes the file.
#[test]
fn the_sample_is_what_this_file_makes_and_breaks_no_rule() {
    if std::env::var_os("UPDATE_SAMPLE").is_some() {
        fs::write(path("network.pcap"), capture()).unwrap();
    }
    assert!(fs::read(path("network.pcap")).unwrap() == capture());
    let checked = run_with("check", &[&path("network.pcap")], "").succeeded();
    assert!(checked.stdout.ends_with("0 errors, 0 warnings\n"), "{}", checked.stdout);
}

#[test]
fn the_readme_shows_what_the_sample_prints() {
    let readme = fs::read_to_string(path("../README.md")).unwrap();
    let text = status(" --problems").succeeded().stdout;
    assert!(readme.contains(&text), "{text}");
}

#[test]
fn the_incidents_are_the_only_outages_and_alerts() {
    let status = Status::read(&status(" --format json").succeeded());
    let with_outage = status.all("station").into_iter().filter(|line| line["outages"] == 1);
    assert_eq!(Vec::from_iter(with_outage.map(|line| line["sic"].clone())), [3, 6, 7, 12]);
    assert_eq!(status.alerts(), ["2 link warning"]);
}
