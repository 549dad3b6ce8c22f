use asterix_core::Block;
use construct_tests::{case_content, case_structure};

use crate::{decode_error, encode, findings, json_error, octets, same};

type Content = case_content::v1_0::Record;
type Structure = case_structure::v1_0::Record;

#[test]
fn a_later_sibling_selects_the_scale() {
    same::<Content>("80 0640", r#"{"010":{"VALUE":200.0,"UNIT":0}}"#);
    same::<Content>("80 0641", r#"{"010":{"VALUE":0.8,"UNIT":1}}"#);
}

#[test]
fn a_range_holds_for_its_own_form_alone() {
    let knots: Content = same("80 1f42", r#"{"010":{"VALUE":1000.25,"UNIT":0}}"#);
    assert_eq!(
        findings(&knots),
        ["error: I200/010/VALUE: VALUE is 1000.25 kt, but must be at most 1000 kt"]
    );
    assert_eq!(
        findings(&same::<Content>("80 1f43", r#"{"010":{"VALUE":4.001,"UNIT":1}}"#)),
        [""; 0]
    );
}

#[test]
fn a_new_value_has_the_form_that_its_selectors_pick() {
    let record = Content { speed: Some(Default::default()), ..Default::default() };
    assert_eq!(encode(&record), Ok(vec![0x80, 0, 0]));
}

#[test]
fn a_form_that_the_selector_contradicts_is_refused() {
    let mut record: Content = same(
        "e0 0640 0105 0102",
        r#"{"010":{"VALUE":200.0,"UNIT":0},"020":[50.0],"030":{"SCALE":1}}"#,
    );
    record.setup = None;
    assert_eq!(encode(&record).unwrap_err().item(), Some("I200/020"));
    record.speed.as_mut().unwrap().unit = case_content::v1_0::Unit::Mach;
    assert_eq!(
        findings(&record),
        ["error: I200/010/VALUE: the selecting fields pick another form than this one"]
    );
}

#[test]
fn an_absent_selector_picks_the_default() {
    same::<Content>("40 0105", r#"{"020":[5]}"#);
    same::<Content>("60 0105 00", r#"{"020":[5],"030":{}}"#);
    same::<Structure>("40 010203", r#"{"010":66051}"#);
}

#[test]
fn an_earlier_item_selects_forms_of_different_sizes() {
    same::<Structure>("c0 01 09", r#"{"000":1,"010":9}"#);
    same::<Structure>("c0 02 02 0001 0002", r#"{"000":2,"010":[1,2]}"#);
    same::<Structure>("c0 03 000009", r#"{"000":3,"010":9}"#);
    assert_eq!(
        json_error::<Structure>(r#"{"010":[1],"000":1}"#),
        "I200/010: expected an integer, found an array"
    );
}

#[test]
fn selectors_on_both_sides_settle_together() {
    same::<Structure>(
        "f0 01 09 1a 8007",
        r#"{"000":1,"010":9,"020":{"TABLE":1,"DETAIL":{"HIGH":1,"LOW":2}},"030":{"LATE":7}}"#,
    );
    same::<Structure>("30 2a 8007", r#"{"020":{"TABLE":2,"DETAIL":10},"030":{"LATE":7}}"#);
}

#[test]
fn a_selector_in_a_random_field_counts_unless_it_contradicts() {
    same::<Content>("50 0105 01 030102", r#"{"020":[50.0],"RFS":[{"030":{"SCALE":1}}]}"#);
    let conflict = "a selecting field is sent with two values";
    assert_eq!(
        decode_error::<Content>("70 0105 0104 01 030102"),
        format!("I200/030/SCALE at byte 3: {conflict}")
    );
    let json = r#"{"020":[5],"030":{},"RFS":[{"030":{"SCALE":1}}]}"#;
    assert!(json_error::<Content>(json).starts_with("I200/030/SCALE"));
}

#[test]
fn selectors_in_other_items_cost_no_allocation() {
    let body = octets("30 1a 8007");
    let allocations = allocation_counter::measure(|| {
        let record =
            Block::new(200, &body).unwrap().records::<Structure>().next().unwrap().unwrap();
        assert_eq!(record.encode_block_into(&mut [0; 16]), Ok(7));
    });
    assert_eq!(allocations.count_total, 0);
}
