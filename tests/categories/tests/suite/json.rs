//! Whole records as JSON text, and the input that is refused.

use asterix_cat023::v1_3 as cat023;
use asterix_cat025::v1_6 as cat025;
use asterix_cat032::v1_2 as cat032;
use asterix_core::AsterixRecord;
use category_tests::{MINIPLAN, SERVICE_STATUS, SYSTEM_STATUS, block};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::support::{codec, decode};

/// White space in `text` is only layout.
#[track_caller]
fn assert_text<R: AsterixRecord + Serialize + DeserializeOwned>(octets: &str, text: &str) {
    let record: R = decode(&block(R::CATEGORY, octets)).unwrap().remove(0);
    assert_eq!(
        serde_json::to_string(&record).unwrap(),
        text.split_whitespace().collect::<String>()
    );
    assert_eq!(serde_json::from_str::<R>(text).unwrap(), record);
}

#[test]
fn keys_are_in_wire_order() {
    assert_text::<cat023::Record>(
        SERVICE_STATUS,
        r#"{"010":{"SAC":25,"SIC":201}, "000":2, "015":{"SID":5,"STYP":2}, "070":9320.671875,
            "101":{"RP":2.5,"SC":1,"SSRP":10.0}, "110":{"STAT":4}}"#,
    );
    assert_text::<cat025::Record>(
        SYSTEM_STATUS,
        r#"{"010":{"SAC":25,"SIC":201}, "000":{"RTYP":1,"RG":0}, "200":658188, "015":7,
            "020":"1090ADSB", "070":9320.671875,
            "100":{"NOGO":0,"OPS":0,"SSTAT":2,"SYSTAT":2,"SESTAT":0}, "105":[3,5,6,8],
            "120":[{"CID":258,"ERRC":1,"CS":1}, {"CID":772,"ERRC":0,"CS":2},
                   {"CID":1286,"ERRC":0,"CS":0}, {"CID":65535,"ERRC":0,"CS":0}],
            "SP":"abcd", "600":{"LAT":45.0,"LON":-90.0}, "610":432.25}"#,
    );
    assert_text::<cat032::Record>(
        MINIPLAN,
        r#"{"010":{"SAC":25,"SIC":201}, "015":258, "018":{"SAC":26,"SIC":7},
            "035":{"FAMILY":1,"NATURE":1}, "020":9320.671875, "040":2748, "060":{"MODE3A":"1234"},
            "400":"SWR188", "410":4660, "420":{"GATOAT":1,"FR1FR2":0,"SP3":1,"SP2":0,"SP1":0},
            "440":"LSZH", "450":"EGLL", "480":350.0, "490":{"CEN":3,"POS":7}, "430":"A320",
            "435":77,
            "460":[{"OCT1":1,"OCT2":2,"OCT3":3,"OCT4":4}, {"OCT1":7,"OCT2":6,"OCT3":5,"OCT4":4},
                   {"OCT1":0,"OCT2":1,"OCT3":2,"OCT4":3}, {"OCT1":7,"OCT2":0,"OCT3":0,"OCT4":0}],
            "500":{"IFI":{"TYP":1,"NBR":12345678}, "RVP":{"RVSM":1,"HPR":0},
                   "RDS":{"NU1":"1","NU2":"6","LTR":"L"},
                   "TOD":[{"TYP":9,"DAY":2,"HOR":23,"MIN":58,"AVS":0,"SEC":41},
                          {"TYP":2,"DAY":1,"HOR":6,"MIN":7,"AVS":1,"SEC":0}],
                   "AST":"B42", "STS":{"EMP":1,"AVL":2}, "SID":"VEBIT3W", "STAR":"ALESO1H"},
            "RE":"8001"}"#,
    );
}

#[test]
fn input_may_have_any_key_order_and_either_form_of_a_whole_number() {
    let text = r#"{"480": 350, "035": {"NATURE": 3.0, "FAMILY": 2}}"#;
    let record: cat032::Record = serde_json::from_str(text).unwrap();
    assert_eq!(Ok(vec![record]), decode(&block(32, "1102 23 0578")));
}

/// `path` must come first in the message, from the typed record and from the catalog alike.
#[track_caller]
fn assert_refused<R: AsterixRecord + DeserializeOwned>(text: &str, path: &str, cause: &str) {
    let typed = serde_json::from_str::<R>(text).unwrap_err();
    let mut input = serde_json::Deserializer::from_str(text);
    let any = codec(R::CATEGORY, R::EDITION).deserialize(&mut input).unwrap_err();
    for message in [typed.to_string(), any.to_string()] {
        assert!(message.starts_with(&format!("{path}: ")) && message.contains(cause), "{message}");
    }
}

#[test]
fn a_wrong_key_is_refused_with_its_path() {
    for (text, path, cause) in [
        (r#"{"999": 1}"#, "I023/999", "unknown key"),
        (r#"{"010": {"SAC": 1, "sic": 2}}"#, "I023/010/sic", "unknown key"),
        (r#"{"000": 1, "000": 2}"#, "I023/000", "repeated"),
        (r#"{"010": {"SAC": 1, "SIC": 2, "SAC": 1}}"#, "I023/010/SAC", "repeated"),
        (r#"{"010": {"SAC": 1}}"#, "I023/010/SIC", "missing"),
        (
            r#"{"120": [{"TYPE": 1, "REF": 0, "CV": 1}, {"TYPE": 1, "CV": 1}]}"#,
            "I023/120[1]/REF",
            "missing",
        ),
        (r#"{"101": {"SSRP": 5}}"#, "I023/101/RP", "missing"),
        (r#"{"101": {"RP": 1, "SC": 0, "_extents": "00"}}"#, "I023/101/SSRP", "missing"),
    ] {
        assert_refused::<cat023::Record>(text, path, cause);
    }
}

#[test]
fn a_value_that_does_not_fit_is_refused_with_its_path() {
    for (text, path, cause) in [
        (r#"{"015": 256}"#, "I025/015", "does not fit"),
        (r#"{"015": -1}"#, "I025/015", "does not fit"),
        (r#"{"000": {"RTYP": 1, "RG": 2}}"#, "I025/000/RG", "does not fit"),
        (r#"{"105": [1, 256]}"#, "I025/105[1]", "does not fit"),
        (r#"{"600": {"LAT": 0, "LON": 180}}"#, "I025/600/LON", "does not fit"),
        (r#"{"020": "1090ADSB2"}"#, "I025/020", "length"),
        (r#"{"020": "wam"}"#, "I025/020", "alphabet"),
    ] {
        assert_refused::<cat025::Record>(text, path, cause);
    }
}

#[test]
fn a_value_of_the_wrong_shape_is_refused_with_its_path() {
    for (text, path, cause) in [
        (r#"{"040": 1.5}"#, "I032/040", "expected an integer"),
        (r#"{"040": null}"#, "I032/040", "expected an integer"),
        (r#"{"480": "350"}"#, "I032/480", "expected a number"),
        (r#"{"010": [1, 2]}"#, "I032/010", "expected an object"),
        (r#"{"050": {"SUI": 1, "STN": 2}}"#, "I032/050", "expected an array"),
        (r#"{"060": {"MODE3A": 1234}}"#, "I032/060/MODE3A", "expected a string"),
        (r#"{"060": {"MODE3A": "1238"}}"#, "I032/060/MODE3A", "alphabet"),
        (r#"{"500": {"SID": "€"}}"#, "I032/500/SID", "alphabet"),
        (r#"{"RE": "abc"}"#, "I032/RE", "hex digits"),
    ] {
        assert_refused::<cat032::Record>(text, path, cause);
    }
}

#[test]
fn unknown_extents_with_wrong_fx_bits_never_reach_the_wire() {
    for extents in ["01", "0000"] {
        let text = format!(r#"{{"110": {{"STAT": 4, "_extents": "{extents}"}}}}"#);
        let message = match serde_json::from_str::<cat023::Record>(&text) {
            Ok(record) => record.encode(&mut Vec::new()).unwrap_err().to_string(),
            Err(error) => error.to_string(),
        };
        assert!(message.starts_with("I023/110") && message.contains("FX"), "{message}");
    }
}
