//! A sound value for every item, from which the tests of the encoding rules make their records.

use asterix_catalog::Codec;
use serde_json::{Value, json};

/// The severity and item of each finding, sorted.
#[track_caller]
pub fn findings(codec: Codec, items: &Value) -> Vec<String> {
    let findings = codec.deserialize(items).unwrap().validate();
    let mut findings: Vec<_> =
        findings.iter().map(|it| format!("{} {}", it.severity(), it.item().unwrap())).collect();
    findings.sort();
    findings
}

pub fn only(mut record: Value, items: &[&str]) -> Value {
    record.as_object_mut().unwrap().retain(|item, _| items.contains(&item.as_str()));
    record
}

pub fn without(mut record: Value, item: &str) -> Value {
    record.as_object_mut().unwrap().remove(item).unwrap();
    record
}

pub fn all_of_cat023(report_type: u8) -> Value {
    json!({
        "000": report_type,
        "010": {"SAC": 25, "SIC": 201},
        "015": {"SID": 1, "STYP": 2},
        "070": 3600,
        "100": {"NOGO": 0, "ODP": 0, "OXT": 0, "MSC": 1, "TSV": 0, "SPO": 0, "RN": 0, "GSSP": 60},
        "101": {"RP": 0.5, "SC": 1, "SSRP": 60},
        "110": {"STAT": 4},
        "120": [{"TYPE": 3, "REF": 1, "CV": 1000}],
        "200": 250,
        "RE": "00",
        "SP": "01",
    })
}

pub fn all_of_cat025(report_type: u8) -> Value {
    json!({
        "000": {"RTYP": report_type, "RG": 1},
        "010": {"SAC": 25, "SIC": 201},
        "015": 1,
        "020": "1090ADSB",
        "070": 3600,
        "100": {"NOGO": 0, "OPS": 0, "SSTAT": 2, "SYSTAT": 2, "SESTAT": 0},
        "105": [3],
        "120": [{"CID": 1, "ERRC": 0, "CS": 0}],
        "140": [{"TYPE": 3, "REF": 1, "COUNT": 1000}],
        "200": 77,
        "600": {"LAT": 45, "LON": -135},
        "610": -4,
        "SP": "01",
    })
}

/// `message` is FAMILY and NATURE as the standard writes them: `0x11` for $11.
pub fn all_of_cat032(message: u8) -> Value {
    json!({
        "010": {"SAC": 25, "SIC": 100},
        "015": 1,
        "018": {"SAC": 25, "SIC": 101},
        "020": 3600,
        "035": {"FAMILY": message >> 4, "NATURE": message & 15},
        "040": 2748,
        "050": [{"SUI": 1, "STN": 2}, {"SUI": 3, "STN": 4}],
        "060": {"MODE3A": "1234"},
        "400": "SWR188",
        "410": 9,
        "420": {"GATOAT": 1, "FR1FR2": 0, "SP3": 0, "SP2": 0, "SP1": 0},
        "430": "A320",
        "435": 77,
        "440": "LSZH",
        "450": "EGLL",
        "460": [{"OCT1": 1, "OCT2": 2, "OCT3": 3, "OCT4": 4}],
        "480": 350,
        "490": {"CEN": 3, "POS": 7},
        "500": {
            "IFI": {"TYP": 1, "NBR": 12345678},
            "RVP": {"RVSM": 1, "HPR": 0},
            "RDS": {"NU1": "1", "NU2": "6", "LTR": "L"},
            "TOD": [
                {"TYP": 2, "DAY": 0, "HOR": 6, "MIN": 7, "AVS": 0, "SEC": 8},
                {"TYP": 8, "DAY": 0, "HOR": 9, "MIN": 10, "AVS": 0, "SEC": 11},
            ],
            "AST": "B42",
            "STS": {"EMP": 1, "AVL": 1},
            "SID": "VEBIT3W",
            "STAR": "BIG1H",
        },
        "RE": "00",
    })
}
