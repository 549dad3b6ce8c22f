//! Nothing is lost: what the edition does not explain comes back as it was, through JSON too.

use asterix_cat023::v1_3 as cat023;
use asterix_cat025::v1_6 as cat025;
use asterix_cat032::v1_2 as cat032;
use asterix_core::blocks;
use category_tests::block;
use serde_json::{Value, json};

use crate::support::{codecs, decode};

/// Asserts that `input` has this JSON, and that both encode as `output`, in every edition.
#[track_caller]
fn assert_becomes(category: u8, input: &str, json: Value, output: &str) {
    let data = block(category, input);
    for codec in codecs(category) {
        let block_read = blocks(&data).next().unwrap().unwrap();
        let decoded = codec.records(&block_read).next().unwrap().unwrap();
        assert_eq!(serde_json::to_value(&decoded).unwrap(), json);
        for record in [decoded, codec.deserialize(&json).unwrap()] {
            let mut out = Vec::new();
            record.encode_block(&mut out).unwrap();
            assert_eq!(out, block(category, output));
        }
    }
}

#[track_caller]
fn assert_kept(category: u8, octets: &str, json: Value) {
    assert_becomes(category, octets, json, octets);
}

#[test]
fn spare_bits_are_kept_apart_from_their_neighbours() {
    assert_kept(23, "04 00 1a", json!({"101": {"RP": 0.0, "SC": 0, "_spare": 13}}));
    assert_kept(23, "0180 d0", json!({"110": {"_spare": 13, "STAT": 0}}));
    let counter = json!({"TYPE": 0, "REF": 0, "_spare": 67, "CV": 0});
    assert_kept(23, "0140 01 004300000000", json!({"120": [counter]}));

    let status = json!({"NOGO": 0, "OPS": 0, "SSTAT": 0, "_spare": 1, "SYSTAT": 0, "SESTAT": 0});
    assert_kept(25, "02 01 80", json!({"100": status}));
    let counter = json!({"TYPE": 0, "REF": 0, "_spare": 67, "COUNT": 0});
    assert_kept(25, "0120 01 004300000000", json!({"140": [counter]}));

    assert_kept(32, "0180 d000", json!({"060": {"_spare": 13, "MODE3A": "0000"}}));
    let category = json!({"GATOAT": 0, "FR1FR2": 0, "SP3": 0, "SP2": 0, "SP1": 0, "_spare": 1});
    assert_kept(32, "0110 01", json!({"420": category}));
    let code = json!({"_spare": 13, "OCT1": 0, "OCT2": 0, "OCT3": 0, "OCT4": 0});
    assert_kept(32, "010110 01 d000", json!({"460": [code]}));
    let subfields = json!({
        "IFI": {"TYP": 0, "_spare": 5, "NBR": 0},
        "RVP": {"_spare": 19, "RVSM": 0, "HPR": 0},
        "TOD": [{"TYP": 0, "DAY": 0, "_spare": 13, "HOR": 0, "_spare2": 2, "MIN": 0,
            "AVS": 0, "_spare3": 1, "SEC": 0}],
        "STS": {"EMP": 0, "AVL": 0, "_spare": 13},
    });
    assert_kept(32, "010108 d4 28000000 98 0101a08040 0d", json!({"500": subfields}));
}

#[test]
fn values_that_no_table_lists_keep_their_number() {
    pin023!("40 c8", report_type: cat023::ReportType(200), {"000": 200});
    assert_kept(
        23,
        "24 0e 00c0",
        json!({"015": {"SID": 0, "STYP": 14}, "101": {"RP": 0.0, "SC": 6}}),
    );
    assert_kept(23, "0180 0c", json!({"110": {"STAT": 6}}));
    pin025!("40 fe",
        report_type: cat025::ReportType { rtyp: cat025::Rtyp(127), ..Default::default() },
        {"000": {"RTYP": 127, "RG": 0}});
    let status = json!({"NOGO": 0, "OPS": 3, "SSTAT": 13, "SYSTAT": 6, "SESTAT": 5});
    assert_kept(25, "02 7b 6a", json!({"100": status}));
    assert_kept(32, "110120 ed 'x'", json!({"035": {"FAMILY": 14, "NATURE": 13}, "435": 120}));
}

#[test]
fn odd_characters_are_kept_and_only_trailing_spaces_are_padding() {
    pin032!("0140 20 61 c3a9 ff 00 20", callsign: (*b" a\xc3\xa9\xff\0 ").into(),
        {"400": " a\u{c3}\u{a9}\u{ff}\0"});
    assert_kept(32, "0108 '    '", json!({"440": ""}));
    // Six-bit codes 0, 27, 63 and 33, which ICAO leaves undefined.
    assert_kept(25, "08 01bfe1 820820", json!({"020": "@[?!"}));
}

#[test]
fn extents_of_a_later_edition_are_kept_and_the_next_item_is_found() {
    let flags = json!({"NOGO": 0, "ODP": 0, "OXT": 0, "MSC": 0, "TSV": 0, "SPO": 0, "RN": 0,
        "GSSP": 60.0, "_extents": "a55a"});
    assert_kept(23, "0a 0179a55a fa", json!({"100": flags, "200": 250.0}));
    // As long as the last defined part, which is one octet, not as the first.
    let configuration = json!({"RP": 0.0, "SC": 0, "SSRP": 60.0, "_extents": "00"});
    assert_kept(23, "06 00017900 fa", json!({"101": configuration, "200": 250.0}));
    assert_kept(23, "0180 09fe", json!({"110": {"STAT": 4, "_extents": "fe"}}));
    let status =
        json!({"NOGO": 0, "OPS": 0, "SSTAT": 0, "SYSTAT": 0, "SESTAT": 0, "_extents": "80"});
    assert_kept(25, "0380 010180 0102", json!({"100": status, "105": [2]}));

    let records: Vec<cat023::Record> = decode(&block(23, "0180 09 a55a")).unwrap();
    assert_eq!(*records[0].service_status.as_ref().unwrap().unknown_extents, [0xa5, 0x5a]);
}

#[test]
fn re_and_sp_are_kept_from_empty_to_254_octets() {
    let longest: String = (0..254).map(|octet| format!("{octet:02x}")).collect();
    assert_kept(23, &format!("0106 01 ff{longest}"), json!({"RE": "", "SP": longest}));
    assert_kept(25, "0114 02ff 0001", json!({"SP": "ff", "610": 0.25}));
    assert_kept(32, "010102 01", json!({"RE": ""}));
}

#[test]
fn an_empty_item_is_not_an_absent_one() {
    assert_kept(23, "0140 00", json!({"120": []}));
    pin032!("010108 00", supplementary_flight_data: cat032::SupplementaryFlightData::default(),
        {"500": {}});
}

#[test]
fn a_list_of_255_entries_is_kept() {
    assert_kept(25, &format!("0180 ff {}", "07".repeat(255)), json!({"105": vec![7; 255]}));
}

#[test]
fn zero_padding_at_the_end_of_an_fspec_is_dropped() {
    assert_becomes(23, "4100 01", json!({"000": 1}), "40 01");
    assert_becomes(23, "41010101010101010100 01", json!({"000": 1}), "40 01");
    let stand = json!({"500": {"STS": {"EMP": 1, "AVL": 2}}});
    assert_becomes(32, "01010900 0500 60", stand, "010108 04 60");
}
