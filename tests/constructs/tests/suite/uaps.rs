use asterix_core::Block;
use construct_tests::{random_fields, uap_named, uap_selector};

use crate::{decode_error, encode, findings, json_error, octets, same};

type Selected = uap_selector::v1_0::Record;
type Random = random_fields::v1_0::Record;

const NO_UAP: &str = "the category has several UAPs, and none is selected";

#[test]
fn the_selector_picks_the_uap() {
    use uap_selector::v1_0::Uap;

    assert_eq!(same::<Selected>("60 00 09", r#"{"020":{"TYP":0},"030":9}"#).uap(), Some(Uap::Plot));
    let track: Selected = same("68 40 0102 09", r#"{"020":{"TYP":1},"040":258,"030":9}"#);
    assert_eq!(track.uap(), Some(Uap::LongTrack));
}

#[test]
fn no_uap_is_guessed() {
    for hex in ["a0 01 09", "60 80 09"] {
        assert_eq!(decode_error::<Selected>(hex), format!("I200/020/TYP at byte 3: {NO_UAP}"));
    }
    assert_eq!(json_error::<Selected>(r#"{"030":9}"#), format!("I200/020/TYP: {NO_UAP}"));
    assert_eq!(
        decode_error::<uap_named::v1_0::Record>("80 01"),
        format!("CAT200 at byte 3: {NO_UAP}")
    );
}

#[test]
fn an_item_of_another_uap_is_refused_not_dropped() {
    let error = json_error::<Selected>(r#"{"020":{"TYP":0},"040":1}"#);
    assert_eq!(error, "I200/040: the record's UAP has no slot for this item");
}

#[test]
fn a_reused_record_keeps_nothing_of_another_uap() {
    let body = octets("60 40 0102  60 00 09");
    let mut records = Block::new(200, &body).unwrap().records();
    let mut record = Selected::default();
    while let Some(outcome) = records.next_into(&mut record) {
        outcome.unwrap();
    }
    assert_eq!((record.range, record.track_number), (Some(9), None));
}

#[test]
fn the_caller_names_the_uap_when_no_item_does() {
    use uap_named::v1_0::{Record, Uap};

    let body = octets("20 0102");
    let block = Block::new(200, &body).unwrap();
    let track = block.records::<Record>().in_uap(Uap::LongTrack).next().unwrap().unwrap();
    assert_eq!(
        track,
        Record { uap: Some(Uap::LongTrack), track_number: Some(258), ..Default::default() }
    );
    assert_eq!(encode(&track), Ok(body.clone()));
    assert_eq!(block.records::<Record>().in_uap(Uap::Plot).next().unwrap().unwrap().range, Some(1));
}

#[test]
fn random_fields_keep_their_order_and_repeats() {
    let record: Random = same(
        "c8 01 03 04ffff 0165 0102 00",
        r#"{"010":1,"RFS":[{"020":-25.0},{"010":101},{"010":2}],"RFS2":[]}"#,
    );
    assert_eq!(record.rfs.as_ref().unwrap()[2], random_fields::v1_0::RandomField::Source(2));
    assert_eq!(findings(&record), ["error: I200/RFS/010: Source is 101, but must be at most 100"]);
}

#[test]
fn a_random_field_must_name_an_item() {
    for frn in [0, 2, 3, 6] {
        assert_eq!(
            decode_error::<Random>(&format!("40 01 {frn:02x} 00")),
            format!("I200/RFS[0] at byte 5: FRN {frn} is spare or undefined in this edition")
        );
    }
    assert_eq!(json_error::<Random>(r#"{"RFS":[{"030":1}]}"#), "I200/RFS[0]/030: unknown key");
    assert!(
        json_error::<Random>(r#"{"RFS":[{"010":1,"020":0}]}"#).contains("an object with one key")
    );
}
