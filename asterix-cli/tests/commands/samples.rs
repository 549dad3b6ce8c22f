//! The files in `samples/`.

use std::fs;
use std::path::Path;

use crate::program::run;
use crate::reports::Status;

fn sample(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../samples").join(name)).unwrap()
}

#[test]
fn each_sample_is_its_source_encoded_and_breaks_no_rule() {
    for name in ["station", "miniplan"] {
        let output = run("encode --strict", sample(&format!("{name}.jsonl"))).succeeded();
        assert_eq!(output.octets, sample(&format!("{name}.raw")));
        assert_eq!(output.stderr, "");
    }
}

#[test]
fn the_station_degrades_goes_silent_and_recovers() {
    let status = Status::read(&run("status --format json", sample("station.raw")).succeeded());
    // Its last reports before the gap call their time invalid, so the other reports date them.
    let story = [
        "36030 1 changed abnormal",
        "36030 1 changed abnormal",
        "36097 1 overdue overdue",
        "36127 1 overdue overdue",
        "36150 1 recovered normal",
        "36150 1 recovered normal",
    ];
    assert_eq!(status.changes(), story);
    assert_eq!(status.conditions("service"), ["normal", "normal"]);
}
