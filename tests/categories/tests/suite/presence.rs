//! Each cell of the three tables of mandatory (M), optional (O) and forbidden (X) items.

use asterix_catalog::Codec;
use serde_json::{Value, json};

use crate::reports::{self, findings};
use crate::support::{codec, codecs};

/// An item and its cell for each type. An `m` is an M that the text softens to a warning.
type Row = (&'static str, &'static str);

/// Table 2 of the standard, for report types 1 to 3.
const CAT023: &[Row] = &[
    ("000", "MMM"),
    ("010", "MMM"),
    ("015", "XMM"),
    ("070", "mmm"),
    ("100", "MXX"),
    ("101", "XMX"),
    ("110", "XMX"),
    ("120", "XXM"),
    ("200", "OOX"),
    ("RE", "OOO"),
    ("SP", "OOO"),
];

/// Table 2 of the standard, for report types 1 to 3.
const CAT025: &[Row] = &[
    ("000", "MMM"),
    ("010", "MMM"),
    ("015", "MXM"),
    ("020", "OXO"),
    ("070", "MMM"),
    ("100", "OXX"),
    ("105", "OXX"),
    ("120", "OMX"),
    ("140", "XXM"),
    ("200", "OOO"),
    ("600", "OOX"),
    ("610", "OOX"),
    ("SP", "OOO"),
];

/// Section 5.2.6 for $11 to $15, then $21 and $23 of edition 1.2. The sender is an FPPS.
const CAT032: &[Row] = &[
    ("010", "MMMMMMM"),
    ("015", "OOOOOOO"),
    ("018", "mmmmmmm"),
    ("020", "MMMMMMM"),
    ("035", "MMMMMMM"),
    ("040", "MMMMMMM"),
    ("050", "XXXXXXX"),
    ("060", "OOXXXMM"),
    ("400", "OOXXXXX"),
    ("410", "OOXXXXX"),
    ("420", "OOXXXXX"),
    ("430", "OOXXXXX"),
    ("435", "OOXXXXX"),
    ("440", "OOXXXXX"),
    ("450", "OOXXXXX"),
    ("460", "OOXXXXX"),
    ("480", "OOXXXXX"),
    ("490", "OOXXXXX"),
    ("500", "OOXXXXX"),
    ("RE", "OOOOOMM"),
];

/// Tries each item present and absent, beside the mandatory ones. `samples` has every item.
fn check_column(codec: Codec, table: &[Row], column: usize, samples: &Value) {
    let category = codec.edition().category();
    let cells = || table.iter().map(|(item, cells)| (*item, cells.as_bytes()[column]));
    let having = |wanted: &[u8]| -> Value {
        let items = cells().filter(|(_, cell)| wanted.contains(cell));
        items.map(|(item, _)| (item, samples[item].clone())).collect()
    };
    assert_eq!(samples.as_object().unwrap().len(), table.len());
    assert_eq!(findings(codec, &having(b"MmO")), [""; 0], "{codec:?}, column {column}");

    for (item, cell) in cells() {
        let mut absent = having(b"Mm");
        absent.as_object_mut().unwrap().remove(item);
        let mut others = Vec::new();
        if (category, item) == (25, "610") {
            // The height needs the position, which is forbidden wherever the height is.
            absent["600"] = samples["600"].clone();
            others.extend((cell == b'X').then(|| "error I025/600".to_string()));
        }
        let mut present = absent.clone();
        present[item] = samples[item].clone();

        let (if_absent, if_present) = match cell {
            b'M' => (Some("error"), None),
            b'm' => (Some("warning"), None),
            b'X' => (None, Some("error")),
            _ => (None, None),
        };
        for (items, severity) in [(absent, if_absent), (present, if_present)] {
            let mut expected = others.clone();
            expected.extend(severity.map(|severity| format!("{severity} I{category:03}/{item}")));
            assert_eq!(findings(codec, &items), expected, "{codec:?}, {item} in {items}");
        }
    }
}

#[test]
fn every_cell_of_cat023_holds() {
    for codec in codecs(23) {
        for (column, report_type) in (1..=3).enumerate() {
            check_column(codec, CAT023, column, &reports::all_of_cat023(report_type));
        }
    }
}

#[test]
fn every_cell_of_cat025_holds() {
    for codec in codecs(25) {
        for (column, report_type) in (1..=3).enumerate() {
            check_column(codec, CAT025, column, &reports::all_of_cat025(report_type));
        }
    }
}

#[test]
fn every_cell_of_cat032_holds() {
    for codec in codecs(32) {
        for (column, message) in (0x11..=0x15).enumerate() {
            check_column(codec, CAT032, column, &reports::all_of_cat032(message));
        }
    }
    check_column(codec(32, "1.2"), CAT032, 5, &reports::all_of_cat032(0x21));
    check_column(codec(32, "1.2"), CAT032, 6, &reports::all_of_cat032(0x23));
}

#[test]
fn an_sdps_sends_the_composed_track_number_in_every_type_of_message() {
    for codec in codecs(32) {
        let suc: &[u8] = if codec.edition().number() == "1.2" { &[0x21, 0x23] } else { &[] };
        for &message in [0x11, 0x12, 0x13, 0x14, 0x15].iter().chain(suc) {
            let mut items = vec!["010", "018", "020", "035", "050"];
            if suc.contains(&message) {
                items.extend(["060", "RE"]);
            }
            let record = reports::only(reports::all_of_cat032(message), &items);
            assert_eq!(findings(codec, &record), [""; 0], "{record}");
        }
    }
}

#[test]
fn an_unlisted_type_is_a_warning_and_only_the_common_rules_apply() {
    let miniplan = |message| reports::without(reports::all_of_cat032(message), "050");
    for (category, record, warning) in [
        (23, reports::all_of_cat023(0), "warning I023/000"),
        (23, reports::all_of_cat023(4), "warning I023/000"),
        (25, reports::all_of_cat025(0), "warning I025/000/RTYP"),
        (25, reports::all_of_cat025(4), "warning I025/000/RTYP"),
        (32, miniplan(0x10), "warning I032/035"),
        (32, miniplan(0x16), "warning I032/035"),
        (32, miniplan(0x24), "warning I032/035"),
        (32, miniplan(0x31), "warning I032/035"),
    ] {
        for codec in codecs(category) {
            assert_eq!(findings(codec, &record), [warning]);
            let anonymous = reports::without(record.clone(), "010");
            assert_eq!(
                findings(codec, &anonymous),
                [&format!("error I{category:03}/010"), warning]
            );
        }
    }
}

#[test]
fn message_22_has_no_table_in_edition_1_2_and_is_unlisted_before() {
    let mut record = reports::without(reports::all_of_cat032(0x22), "050");
    assert_eq!(findings(codec(32, "1.2"), &record), [""; 0]);
    assert_eq!(findings(codec(32, "1.1"), &record), ["warning I032/035"]);
    record["020"] = json!(86400);
    assert_eq!(findings(codec(32, "1.2"), &record), ["warning I032/020"]);
}
