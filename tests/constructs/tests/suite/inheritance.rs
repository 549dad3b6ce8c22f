//! Naming 2, over three editions that reword, move, rename and redefine things.

use construct_tests::inheritance::{v1_0, v1_1, v1_2};

#[test]
fn a_new_title_mnemonic_or_wording_changes_no_name() {
    let mode = v1_1::Mode::EventDriven;
    let status = v1_1::Status { mode, ..Default::default() };
    let record = v1_1::Record { status: Some(status), ..Default::default() };
    assert_eq!(
        serde_json::to_string(&record).unwrap(),
        r#"{"010":{"TRIG":1,"LEVEL":0,"SIDE":0,"CODE":0}}"#
    );
}

#[test]
fn a_table_keeps_its_kind_when_it_fills_up_and_its_names_when_it_grows() {
    assert_eq!([v1_0::Level::HIGH.0, v1_1::Level::HIGH.0, v1_1::Level::TOP.0], [2, 2, 3]);
    assert_eq!((v1_0::Side::Right.raw(), v1_1::Side::Right.0, v1_1::Side::Both.0), (1, 1, 2));
}

#[test]
fn a_name_follows_its_meaning_and_never_gets_another() {
    assert_eq!([v1_0::Code::STOPPED.0, v1_1::Code::STOPPED.0], [1, 4]);
    // `LINK` and the chosen `SLOW` belong to what 2 and 3 meant in 1.0.
    assert_eq!([v1_0::Code::LINK.0, v1_1::Code::LINK_RADIO.0, v1_2::Code::LINK_FIBRE.0], [2; 3]);
    assert_eq!([v1_0::Code::SLOW.0, v1_1::Code::OVERHEATED.0, v1_2::Code::FROZEN.0], [3; 3]);
}

#[test]
fn a_newcomer_gives_way_to_the_names_that_are_there() {
    let record = v1_1::Record {
        backup: Some(v1_1::Backup { mode: v1_1::BackupMode(5) }),
        ..Default::default()
    };
    assert_eq!(serde_json::to_string(&record).unwrap(), r#"{"020":{"MODE":5}}"#);
}

#[test]
fn a_number_that_is_used_for_something_else_is_named_afresh() {
    let old = v1_0::Record { amplitude: Some(7), ..Default::default() };
    let new = v1_1::Record { height: Some(v1_1::Height::from_raw(7)), ..Default::default() };
    assert_eq!(serde_json::to_string(&old).unwrap(), r#"{"030":7}"#);
    assert_eq!(serde_json::to_string(&new).unwrap(), r#"{"030":7.0}"#);
}
