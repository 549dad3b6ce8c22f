//! The encoding rules other than the M/O/X tables, each at its boundary.

use asterix_cat025::{v1_5, v1_6};
use asterix_core::{Severity, blocks};
use category_tests::{USUAL_RECORDS, block};
use serde_json::{Value, json};

use crate::reports::{self, findings, only, without};
use crate::support::{EDITIONS, codec, codecs};

/// A record with no findings, and its category.
type Clean = (u8, Value);

fn cat023(report_type: u8) -> Clean {
    let own: &[_] = match report_type {
        1 => &["100"],
        2 => &["015", "101", "110"],
        _ => &["015", "120"],
    };
    (23, only(reports::all_of_cat023(report_type), &[own, &["000", "010", "070"]].concat()))
}

fn system_status() -> Clean {
    (25, without(reports::all_of_cat025(1), "140"))
}

fn system_statistics() -> Clean {
    (25, only(reports::all_of_cat025(3), &["000", "010", "015", "070", "140"]))
}

fn miniplan() -> Clean {
    (32, without(reports::all_of_cat032(0x11), "050"))
}

/// Puts each value at the place that `finding` names, as in `error I032/500/TOD[1]/HOR`.
#[track_caller]
fn assert_rule((category, clean): Clean, finding: &str, sound: Value, broken: Value) {
    let pointer = finding[finding.find('/').unwrap()..].replace('[', "/").replace(']', "");
    for (values, expected) in [(sound, &[][..]), (broken, &[finding])] {
        for value in values.as_array().unwrap() {
            let mut record = clean.clone();
            *record.pointer_mut(&pointer).unwrap() = value.clone();
            for codec in codecs(category) {
                assert_eq!(findings(codec, &record), expected, "{value} in {codec:?}");
            }
        }
    }
}

#[test]
fn usual_records_have_no_findings() {
    for (category, octets) in USUAL_RECORDS {
        let data = block(category, octets);
        for codec in codecs(category) {
            let record = codec.records(&blocks(&data).next().unwrap().unwrap()).next().unwrap();
            assert_eq!(record.unwrap().validate(), []);
        }
    }
}

#[test]
fn a_time_of_86400_s_or_more_is_a_warning() {
    for (clean, finding) in [
        (cat023(1), "warning I023/070"),
        (system_status(), "warning I025/070"),
        (miniplan(), "warning I032/020"),
    ] {
        assert_rule(clean, finding, json!([0, 86399.9921875]), json!([86400, 131071.9921875]));
    }
}

#[test]
fn reporting_periods_are_1_to_127_s() {
    assert_rule(cat023(1), "error I023/100/GSSP", json!([1, 127]), json!([0]));
    assert_rule(cat023(2), "error I023/101/SSRP", json!([1, 127]), json!([0]));
    // A report period of 0 means data driven.
    assert_rule(cat023(2), "error I023/101/RP", json!([0, 127.5]), json!([]));
}

#[test]
fn a_rep_list_has_at_least_one_entry() {
    for (clean, finding, pointer) in [
        (cat023(3), "error I023/120", "/120/0"),
        (system_status(), "error I025/105", "/105/0"),
        (system_status(), "error I025/120", "/120/0"),
        (system_statistics(), "error I025/140", "/140/0"),
        (miniplan(), "error I032/500/TOD", "/500/TOD/0"),
    ] {
        let entry = clean.1.pointer(pointer).unwrap().clone();
        assert_rule(clean, finding, json!([[entry], vec![&entry; 255]]), json!([[]]));
    }
}

#[test]
fn a_flight_has_1_to_5_ssr_codes() {
    let codes = |count| vec![miniplan().1["460"][0].clone(); count];
    assert_rule(
        miniplan(),
        "error I032/460",
        json!([codes(1), codes(5)]),
        json!([codes(0), codes(6)]),
    );
}

#[test]
fn error_code_0_is_never_sent() {
    let (category, mut clean) = system_status();
    clean["105"] = json!([3, 4]);
    assert_rule((category, clean), "error I025/105[1]", json!([1, 255]), json!([0]));
}

#[test]
fn the_height_is_sent_only_with_the_position() {
    let clean = system_status().1;
    for codec in codecs(25) {
        assert_eq!(findings(codec, &without(clean.clone(), "600")), ["error I025/610"]);
        assert_eq!(findings(codec, &without(clean.clone(), "610")), [""; 0]);
    }
}

#[test]
fn every_position_and_height_that_fits_is_in_range() {
    assert_rule(system_status(), "error I025/600/LAT", json!([-90, 89.99999996]), json!([]));
    assert_rule(system_status(), "error I025/600/LON", json!([-180, 179.99999992]), json!([]));
    assert_rule(system_status(), "error I025/610", json!([-8192, 8191.75]), json!([]));
}

/// Section 5.2.6: a row for each SeSTAT, and a column for each SySTAT.
const SSTAT: [[u8; 4]; 4] = [[0, 1, 2, 1], [1, 1, 1, 1], [2, 1, 2, 1], [1, 1, 1, 1]];

#[test]
fn sstat_follows_from_sestat_and_systat_unless_one_is_reserved() {
    for (sestat, systat) in (0..8).flat_map(|sestat| (0..8).map(move |systat| (sestat, systat))) {
        let due =
            SSTAT.get(usize::from(sestat)).and_then(|row| row.get(usize::from(systat))).copied();
        for derive in [v1_5::derive_sstat, v1_6::derive_sstat] {
            assert_eq!(derive(v1_6::Sestat(sestat), v1_6::Systat(systat)), due.map(v1_6::Sstat));
        }

        for (sstat, codec) in (0..5).flat_map(|sstat| codecs(25).map(move |it| (sstat, it))) {
            let mut record = system_status().1;
            record["100"] =
                json!({"NOGO": 0, "OPS": 0, "SSTAT": sstat, "SESTAT": sestat, "SYSTAT": systat});
            let is_broken = findings(codec, &record).contains(&"error I025/100/SSTAT".to_owned());
            assert_eq!(is_broken, due.is_some_and(|due| due != sstat), "{record}");
        }
    }
}

#[test]
fn sstat_is_free_without_the_extent() {
    let (category, mut clean) = system_status();
    clean["100"] = json!({"NOGO": 0, "OPS": 0, "SSTAT": 0});
    assert_rule((category, clean), "error I025/100/SSTAT", json!([0, 1, 2, 3]), json!([]));
}

#[test]
fn a_second_record_in_a_block_is_a_warning_in_cat025_only() {
    for (category, edition) in EDITIONS {
        let severity =
            |count| codec(category, edition).validate_record_count(count).map(|it| it.severity());
        assert_eq!([1, 2].map(severity), [None, (category == 25).then_some(Severity::Warning)]);
    }
}

#[test]
fn numbers_in_the_supplementary_data_keep_their_ranges() {
    for (finding, max) in [
        ("error I032/500/IFI/NBR", 99_999_999),
        ("error I032/500/TOD[0]/HOR", 23),
        ("error I032/500/TOD[1]/MIN", 59),
        ("error I032/500/TOD[1]/SEC", 59),
    ] {
        assert_rule(miniplan(), finding, json!([0, max]), json!([max + 1]));
    }
}

#[test]
fn the_cleared_level_stops_at_1500_from_edition_1_1() {
    let too_high = &["error I032/480"][..];
    for (edition, level, expected) in [
        ("1.0", 16383.75, &[][..]),
        ("1.1", 1500.0, &[]),
        ("1.1", 1500.25, too_high),
        ("1.2", 1500.0, &[]),
        ("1.2", 1500.25, too_high),
    ] {
        let mut record = miniplan().1;
        record["480"] = json!(level);
        assert_eq!(findings(codec(32, edition), &record), expected, "{level} in {edition}");
    }
}

#[test]
fn text_that_is_not_left_adjusted_upper_case_is_a_warning() {
    let odd = || json!([" AB", "A B", "Ab", "A@", "A[", "A/", "A:", "A\0", "A\u{c9}"]);
    for item in ["400", "430", "500/AST"] {
        assert_rule(miniplan(), &format!("warning I032/{item}"), json!(["AZ09", "F50"]), odd());
    }
    for finding in ["warning I032/440", "warning I032/450"] {
        assert_rule(miniplan(), finding, json!(["AZAZ"]), odd());
        assert_rule(miniplan(), finding, json!([]), json!(["LS1H"]));
    }
    for finding in ["warning I032/500/RDS/NU1", "warning I032/500/RDS/NU2"] {
        assert_rule(miniplan(), finding, json!(["0", "9"]), json!(["a", "\0"]));
    }
    assert_rule(miniplan(), "warning I032/500/RDS/LTR", json!(["R", ""]), json!(["r"]));
    assert_rule(system_status(), "warning I025/020", json!(["WAM", "AZ 09"]), json!(["A@", "A-B"]));
}

#[test]
fn a_route_name_may_be_lower_case() {
    for finding in ["warning I032/500/SID", "warning I032/500/STAR"] {
        assert_rule(miniplan(), finding, json!(["AZ09", "abc1z"]), json!([" AB", "a b", "a{"]));
    }
}

#[test]
fn a_callsign_is_not_blank_and_an_aerodrome_has_four_letters() {
    assert_rule(miniplan(), "warning I032/400", json!(["N"]), json!([""]));
    for finding in ["warning I032/440", "warning I032/450"] {
        assert_rule(miniplan(), finding, json!(["EDDF"]), json!(["", "ED", "EDD"]));
    }
}

#[test]
fn seconds_are_judged_only_in_an_entry_that_has_them() {
    let (category, mut clean) = miniplan();
    clean["500"]["TOD"][0]["AVS"] = json!(1);
    assert_rule((category, clean.clone()), "error I032/500/TOD[0]/SEC", json!([60, 63]), json!([]));
    assert_rule((category, clean.clone()), "error I032/500/TOD[0]/MIN", json!([]), json!([60]));
    assert_rule((category, clean), "error I032/500/TOD[1]/SEC", json!([]), json!([60]));
}

#[test]
fn a_reserved_or_undefined_code_is_a_warning_unless_it_is_the_manufacturers() {
    let without_extent = || {
        let (category, mut clean) = system_status();
        clean["100"] = json!({"NOGO": 0, "OPS": 0, "SSTAT": 0});
        (category, clean)
    };
    for (clean, item, sound, broken) in [
        (cat023(2), "I023/110/STAT", json!([0, 5]), json!([6, 7])),
        (cat023(2), "I023/015/STYP", json!([1, 9]), json!([0, 10, 15])),
        (cat023(2), "I023/101/SC", json!([0, 1]), json!([2, 7])),
        (cat023(3), "I023/120[0]/TYPE", json!([4, 20, 32]), json!([5, 19, 33])),
        (system_status(), "I025/100/OPS", json!([2]), json!([3])),
        (without_extent(), "I025/100/SSTAT", json!([3]), json!([4, 15])),
        (system_status(), "I025/105[0]", json!([9, 32, 255]), json!([10, 31])),
        (system_status(), "I025/120[0]/ERRC", json!([1, 16, 63]), json!([4, 15])),
        (system_status(), "I025/120[0]/CS", json!([2]), json!([3])),
        (system_statistics(), "I025/140[0]/TYPE", json!([4, 20, 255]), json!([5, 19])),
        (miniplan(), "I032/435", json!([72, 74, 76, 77]), json!([0, 73, 88])),
        (miniplan(), "I032/500/TOD[1]/TYP", json!([13]), json!([14, 31])),
    ] {
        assert_rule(clean, &format!("warning {item}"), sound, broken);
    }
}

#[test]
fn spare_bits_and_unknown_extents_give_no_finding() {
    for ((category, mut record), pointer, key, value) in [
        (cat023(1), "/100", "_extents", json!("fe")),
        (cat023(2), "/101", "_spare", json!(15)),
        (cat023(2), "/110", "_spare", json!(15)),
        (cat023(3), "/120/0", "_spare", json!(127)),
        (system_status(), "/100", "_spare", json!(1)),
        (miniplan(), "/060", "_spare", json!(15)),
        (miniplan(), "/500/IFI", "_spare", json!(7)),
        (miniplan(), "/500/TOD/0", "_spare2", json!(3)),
    ] {
        record.pointer_mut(pointer).unwrap()[key] = value;
        codecs(category)
            .for_each(|codec| assert_eq!(findings(codec, &record), [""; 0], "{record}"));
    }
}

#[test]
fn a_finding_about_a_short_text_says_the_length_first() {
    let mut record = miniplan().1;
    record["400"] = json!("");
    record["440"] = json!("ED");
    let record: asterix_cat032::v1_2::Record = serde_json::from_value(record).unwrap();
    assert_eq!(
        record.validate().iter().map(|it| it.message()).collect::<Vec<_>>(),
        [
            r#"Callsign is "", but should not be blank, and should be left-adjusted and hold only A-Z0-9"#,
            r#"Departure Aerodrome is "ED", but should have 4 characters and hold only A-Z"#,
        ]
    );
}

#[test]
fn every_broken_rule_is_reported_at_once() {
    let mut record = without(miniplan().1, "010");
    record["400"] = json!("swr");
    record["500"]["TOD"][0]["HOR"] = json!(24);
    record["500"]["TOD"][1]["HOR"] = json!(31);
    assert_eq!(
        findings(codec(32, "1.2"), &record),
        [
            "error I032/010",
            "error I032/500/TOD[0]/HOR",
            "error I032/500/TOD[1]/HOR",
            "warning I032/400"
        ]
    );
}
