use asterix_core::{Ascii, Icao, List, Octal, Octets};
use construct_tests::{elements, group, table};

use crate::{encode, findings, json_error, same};

type Elements = elements::v1_0::Record;

#[test]
fn integers_are_twos_complement() {
    assert_eq!(same::<Elements>("80 fffe", r#"{"010":-2}"#).offset, Some(-2));
}

#[test]
fn a_negative_lsb_flips_sign_order_and_range() {
    let deep = same::<Elements>("40 33", r#"{"020":-5.1}"#);
    let zero = same::<Elements>("40 00", r#"{"020":0.0}"#);
    assert!(deep.depth < zero.depth);
    assert_eq!(findings(&deep), ["error: I200/020: Depth is -5.1 m, but must be at least -5 m"]);
    assert_eq!(findings(&same::<Elements>("40 32", r#"{"020":-5.0}"#)), [""; 0]);
}

#[test]
fn strings_use_their_alphabets() {
    // "A " | 000001 110010 | 111 101 000 001
    same::<Elements>("20 4120 072f41", r#"{"030":{"TEXT":"A","CODE":"A2","SQUAWK":"7501"}}"#);
}

#[test]
fn what_a_json_number_cannot_hold_is_hex() {
    same::<Elements>(
        "18 0001020304050630 0000000000000f",
        r#"{"040":"0001020304050630","050":"0000000000000f"}"#,
    );
    let video = "a5".repeat(255) + "01";
    same::<Elements>(&format!("04 {video}"), &format!(r#"{{"060":"{video}"}}"#));
    assert_eq!(
        json_error::<Elements>(r#"{"050":"0f"}"#),
        r#"I200/050: expected a string of 14 hex digits, found "0f""#
    );
}

#[test]
fn a_quantity_beyond_a_float_keeps_its_raw_value() {
    same::<Elements>("02 0000000060000000", r#"{"070":1.5}"#);
    same::<Elements>("02 8000000000000001", r#"{"070":{"_raw":9223372036854775809}}"#);
}

#[test]
fn an_explicit_item_counts_its_own_length() {
    same::<Elements>("0180 03 beef", r#"{"080":"beef"}"#);
    let record = Elements { private: Some(vec![0; 255].into()), ..Default::default() };
    let error = encode(&record).unwrap_err().to_string();
    assert_eq!(error, "I200/080: the length is 255, but the field holds at most 254");
}

#[test]
fn a_full_table_is_an_enum_and_any_other_keeps_unlisted_values() {
    use table::v1_0::{Mode, Record, Size, StatusOk};

    // 1 101 01 11
    let record: Record = same("80 d7", r#"{"010":{"OK":1,"MODE":5,"SIZE":1,"NONE":3}}"#);
    let status = record.status.unwrap();
    assert_eq!((status.ok, status.mode, status.size), (StatusOk::Working, Mode(5), Size::Ge1p5M));
    assert_eq!(format!("{:?} {:?}", Mode::TRACK, Mode(5)), "TRACK Mode(5)");
    assert_eq!((Size::from_raw(2), Size::from_raw(4)), (Some(Size::OtherSmall), None));
}

#[test]
fn fields_lie_at_any_bit_position() {
    let bits = [
        "101",
        "1111101",
        "1",
        "10000",
        &format!("1{}1", "0".repeat(65)),
        &format!("11{}1", "0".repeat(61)),
        "00000",
    ]
    .concat();
    let hex: String = (bits.as_bytes().chunks(4))
        .map(|nibble| {
            format!("{:x}", u8::from_str_radix(str::from_utf8(nibble).unwrap(), 2).unwrap())
        })
        .collect();
    let json = concat!(
        r#"{"010":{"_spare":5,"WHERE":{"X":-1.5,"_spare":1,"Y":-16},"#,
        r#""WIDE":"40000000000000001","LONG":13835058055282163713}}"#
    );
    let mut record: group::v1_0::Record = same(&format!("80 {hex}"), json);

    record.position.as_mut().unwrap().wide.0[0] = 8;
    assert_eq!(encode(&record).unwrap_err().item(), Some("I200/010/WIDE"));
}

#[test]
fn an_item_serializes_on_its_own() {
    let place: group::v1_0::Where = serde_json::from_str(r#"{"Y":3,"X":1.2}"#).unwrap();
    assert_eq!(serde_json::to_string(&place).unwrap(), r#"{"X":1.0,"Y":3}"#);
}

#[test]
fn strings_octets_and_lists_serialize_on_their_own() {
    type Values = (Ascii<3>, Icao<2>, List<Octal<4>>, Octets);
    let json = r#"["AB","C",["7700"],"0a"]"#;
    let values: Values = serde_json::from_str(json).unwrap();
    assert_eq!((values.0.as_bytes(), &values.3[..]), (b"AB ", &[10][..]));
    assert_eq!(serde_json::to_string(&values).unwrap(), json);
}
