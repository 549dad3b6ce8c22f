use construct_tests::{compound, editions, expansion, extended, repetitive};

use crate::{decode, decode_error, json_error, octets, same};

type Extended = extended::v1_0::Record;
type Lists = repetitive::v1_0::Record;
type Compound = compound::v1_0::Record;

#[test]
fn an_extended_item_has_the_fields_of_the_parts_present() {
    same::<Extended>("80 0002", r#"{"010":{"A":1}}"#);
    let record: Extended = same("80 0003 01 0246", r#"{"010":{"A":1,"B":291}}"#);
    assert_eq!(record.status.unwrap().b(), Some(291));
}

#[test]
fn a_last_extent_of_zero_spare_bits_is_not_lost() {
    same::<Extended>("80 0003 00", r#"{"010":{"A":1,"_spare":0}}"#);
}

#[test]
fn unknown_extents_are_as_long_as_the_last_part() {
    same::<Extended>(
        "80 0003 01 0247 aaab cccc",
        r#"{"010":{"A":1,"B":291,"_extents":"aaabcccc"}}"#,
    );
    for extents in ["aa", "aaab", "aaaacccc"] {
        let error =
            json_error::<Extended>(&format!(r#"{{"010":{{"A":1,"B":1,"_extents":"{extents}"}}}}"#));
        assert!(error.starts_with("I200/010: the unknown extents are not whole"), "{error}");
    }
    assert_eq!(
        json_error::<Extended>(r#"{"010":{"A":1,"_extents":"0000"}}"#),
        "I200/010/B: the field is missing"
    );
}

#[test]
fn the_last_bit_of_a_part_without_fx_is_data() {
    same::<Extended>("40 05 ff", r#"{"020":{"C":2,"D":255}}"#);
}

#[test]
fn a_count_may_be_several_octets() {
    same::<Lists>("80 0002 ff01", r#"{"010":[-1,1]}"#);
    same::<Lists>("80 0000", r#"{"010":[]}"#);
}

#[test]
fn a_false_count_runs_out_of_input() {
    assert_eq!(
        decode_error::<Lists>("08 ffffffffffffffff 02"),
        "I200/050[1] at byte 13: needs 1 octet, but none is left"
    );
}

#[test]
fn an_fx_list_has_at_least_one_entry() {
    same::<Lists>("40 2003 e004", r#"{"020":[{"UNIT":1,"TRACK":1},{"UNIT":7,"TRACK":2}]}"#);
    assert_eq!(
        json_error::<Lists>(r#"{"020":[]}"#),
        "I200/020: the length is 0, but must be at least 1"
    );
}

#[test]
fn lists_hold_lists_and_compounds() {
    same::<Lists>(
        "30 02 0304 06 02 c0 09 02aa 00",
        r#"{"030":[[1,2],[3]],"040":[{"ID":9,"NOTE":"aa"},{}]}"#,
    );
    let error = json_error::<Lists>(r#"{"030":[[1],[2,128]]}"#);
    assert_eq!(error, "I200/030[1][1]: 128 does not fit: the field holds 0 to 127");
}

#[test]
fn compounds_nest_and_skip_empty_slots() {
    same::<Compound>("40 a180 01 40 0203 04", r#"{"010":{"A":1,"INNER":{"B":515},"C":4}}"#);
    same::<Compound>("40 00", r#"{"010":{}}"#);
}

#[test]
fn a_compound_with_no_subitem_is_its_fspec() {
    same::<Compound>("20 00", r#"{"020":{}}"#);
    assert!(decode_error::<Compound>("20 80").starts_with("I200/020 at byte 4: FRN 1 is spare"));
}

#[test]
fn a_bit_for_an_empty_slot_is_an_error() {
    let undefined = "is spare or undefined in this edition";
    assert_eq!(decode_error::<Compound>("c0 00"), format!("CAT200 at byte 3: FRN 1 {undefined}"));
    assert_eq!(
        decode_error::<Compound>("40 20 80"),
        format!("I200/010/INNER at byte 5: FRN 1 {undefined}")
    );
    assert_eq!(
        decode_error::<Compound>("40 0140"),
        format!("I200/010 at byte 4: FRN 9 {undefined}")
    );
    let far = "41 0101010101010101 02 00";
    assert_eq!(decode_error::<Compound>(far), format!("CAT200 at byte 3: FRN 70 {undefined}"));
}

#[test]
fn an_expansion_with_a_fixed_fspec_has_no_fx_bit() {
    use expansion::{ref_v1_0, ref_v1_1, v1_0::Record};

    let record: Record = same("80 04 81 0a 07", r#"{"RE":"810a07"}"#);
    let content = record.reserved_expansion_field.unwrap();
    let fixed = ref_v1_0::Expansion::decode(&content).unwrap();
    assert_eq!((fixed.first, fixed.eighth), (Some(10), Some(7)));
    assert_eq!(fixed.encode().unwrap(), content);
    assert_eq!(fixed.validate()[0].item(), Some("I200/RE/A"));

    let chained = ref_v1_1::Expansion { first: Some(10), eighth: Some(7) };
    assert_eq!(chained.encode().unwrap()[..], octets("8180 0a 07"));
    assert_eq!(serde_json::to_string(&chained).unwrap(), r#"{"A":10,"H":7}"#);
}

#[test]
fn an_expansion_must_fill_its_field() {
    let error = expansion::ref_v1_0::Expansion::decode(&[0x80, 1, 2]).unwrap_err();
    assert_eq!(error.to_string(), "I200/RE at byte 2: 1 octet after the last item");
}

#[test]
fn editions_share_exactly_the_types_that_are_alike() {
    use std::any::TypeId;

    use editions::{v1_0, v1_9, v1_10};

    assert_eq!(TypeId::of::<v1_0::Source>(), TypeId::of::<v1_10::Sender>());
    assert_eq!(TypeId::of::<v1_0::Up>(), TypeId::of::<v1_9::Up>());
    assert_eq!(TypeId::of::<v1_9::Status>(), TypeId::of::<v1_10::Status>());
    assert_ne!(TypeId::of::<v1_0::Status>(), TypeId::of::<v1_9::Status>());
    assert_eq!(decode::<v1_0::Record>("40 85").unwrap().status.unwrap().load.value(), 5.0);
    assert_eq!(decode::<v1_10::Record>("80 85").unwrap().status.unwrap().load.value(), 10.0);
}
