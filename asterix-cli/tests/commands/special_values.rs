//! Text output explains the values that `rules.json` gives a meaning.

use serde_json::json;

use crate::program::run;
use crate::reports::recording;

#[test]
fn a_special_value_is_explained_and_its_neighbour_is_not() {
    let service =
        |period, range| json!({"cat": 23, "items": {"101": {"RP": period, "SC": 1}, "200": range}});
    let components = [65535, 65534].map(|cid| json!({"CID": cid, "ERRC": 16, "CS": 0}));
    let lines =
        [service(0.0, 255), service(0.5, 254), json!({"cat": 25, "items": {"120": components}})];
    let output = run("decode", recording(&lines)).succeeded();
    for value in [
        "0 s = data driven",
        "0.5 s",
        "255 NM = 255 NM or more",
        "254 NM",
        "65535 = all components",
        "65534",
        "16 = Manufacturer's code",
    ] {
        assert!(output.stdout.contains(&format!("  {value}\n")), "{value}: {}", output.stdout);
    }
}
