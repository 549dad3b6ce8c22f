use construct_tests::names::v1_0::*;

use crate::same;

#[test]
fn awkward_names_keep_their_json_keys() {
    let json = concat!(
        r#"{"010":{"type":1,"SELF":0,"1090":1,"_spare":1,"SPARE":0,"a_b":1,"A_B":0},"#,
        r#""040":1,"u8":0}"#
    );
    let record: Record = same("9180 9a 01 00", json);
    let item = record.item_010.unwrap();
    assert_eq!((item.spare, item.spare_2, item.a_b, item.a_b_2), (1, 0, 1, 0));
    assert_eq!((item.type_.raw(), item.field_1090), (1, Item010_1090::Minus1));
    assert_eq!((record.track_030, record.track_040), (None, Some(Track040(1))));
    assert_eq!(record.vec, Some(VecItem::VALUE_0));
}

#[test]
fn a_unit_is_text_whatever_it_holds() {
    assert_eq!(Track030::from_raw(2).to_string(), r"2 a\b {value} */");
}
