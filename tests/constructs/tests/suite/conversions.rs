//! Conversions between neighbouring editions. Records are written as JSON, in the spec's units.

use asterix_core::{Error, ErrorKind};
use construct_tests::conversions::{v1_0, v1_1, v2_0, v2_1};
use construct_tests::{conversions_of_cases as cases, conversions_of_uaps as uaps, editions};
use serde_json::{Value, json};

use crate::{Fixture, made_up};

fn parse<R: Fixture>(items: &Value) -> R {
    R::deserialize(items).unwrap()
}

/// Asserts that each record converts to the other.
#[track_caller]
fn alike<A, B>(old: Value, new: Value)
where
    A: Fixture + TryFrom<B, Error = Error>,
    B: Fixture + TryFrom<A, Error = Error>,
{
    assert_eq!(B::try_from(parse(&old)), Ok(parse(&new)));
    assert_eq!(A::try_from(parse(&new)), Ok(parse(&old)));
}

#[track_caller]
fn refusal<A: Fixture, B: Fixture + TryFrom<A, Error = Error>>(items: Value) -> String {
    B::try_from(parse(&items)).unwrap_err().to_string()
}

#[track_caller]
fn same(old: Value, new: Value) {
    alike::<v1_0::Record, v1_1::Record>(old, new);
}

#[track_caller]
fn up(items: Value) -> String {
    refusal::<v1_0::Record, v1_1::Record>(items)
}

#[track_caller]
fn down(items: Value) -> String {
    refusal::<v1_1::Record, v1_0::Record>(items)
}

#[test]
fn a_quantity_is_rescaled_to_the_other_lsb_and_unit() {
    same(json!({"010": 35_025}), json!({"010": 350.25}));
    same(json!({"040": [1, 255]}), json!({"040": [1000, 255_000]}));
}

#[test]
fn a_value_or_a_precision_that_the_target_lacks_is_an_error() {
    assert_eq!(
        down(json!({"010": 350.125})),
        "I200/010: 35012.5 is too precise: the target edition counts in steps of 25"
    );
    assert_eq!(
        down(json!({"010": -1})),
        "I200/010: -100 does not fit: the field holds 0 to 1638375"
    );
    assert_eq!(
        up(json!({"010": 409_600})),
        "I200/010: 4096 does not fit: the field holds -4096 to 4095.875"
    );
    assert!(down(json!({"040": [1000, 1500]})).starts_with("I200/040[1]: 1.5 is too precise"));
}

#[test]
fn a_value_that_is_special_in_one_edition_alone_is_an_error() {
    for feet in [0, 99_975, 100_025, 199_975, 200_050] {
        same(json!({"010": feet}), json!({"010": f64::from(feet) / 100.0}));
    }
    for feet in [100_000, 200_000, 200_025] {
        let refusals = [up(json!({"010": feet})), down(json!({"010": f64::from(feet) / 100.0}))];
        assert_eq!(refusals, ["I200/010: it means something else in the target edition"; 2]);
    }
}

#[test]
fn a_code_follows_its_meaning() {
    same(json!({"020": 1}), json!({"020": 2}));
    same(json!({"020": 2}), json!({"020": 1}));
    // Neither edition gives this one a meaning.
    same(json!({"020": 9}), json!({"020": 9}));
    for code in [3, 4] {
        let expected =
            format!("I200/020: the value {code} does not mean the same in the target edition");
        assert_eq!([up(json!({"020": code})), down(json!({"020": code}))], [&*expected; 2]);
    }
}

#[test]
fn a_new_field_stands_for_zeros_in_spare_bits() {
    same(json!({"030": {"A": 5}}), json!({"030": {"A": 5, "B": 0}}));
    assert_eq!(
        down(json!({"030": {"A": 5, "B": 1}})),
        "I200/030/B: the target edition has no place for it"
    );
    assert!(up(json!({"030": {"A": 5, "_spare": 8}})).starts_with("I200/030/_spare: "));
}

#[test]
fn an_extent_that_one_edition_does_not_define_is_an_error() {
    assert!(down(json!({"030": {"A": 5, "B": 0, "C": 0}})).starts_with("I200/030/C: "));
    assert!(up(json!({"030": {"A": 5, "_extents": "02"}})).starts_with("I200/030/_extents: "));
}

#[test]
fn an_item_or_field_that_one_edition_lacks_is_an_error() {
    assert_eq!(up(json!({"080": 0})), "I200/080: the target edition has no place for it");
    assert_eq!(down(json!({"090": 0})), "I200/090: the target edition has no place for it");
    assert_eq!(
        down(json!({"110": {"NOTE": 0}})),
        "I200/110/NOTE: the target edition has no place for it"
    );
    assert_eq!(
        down(json!({"100": {"X": 1, "Y": 0}})),
        "I200/100/Y: the target edition has no place for it"
    );
    assert_eq!(
        up(json!({"100": {"X": 1}})),
        "I200/100/Y: the target edition needs it, but this one lacks it"
    );
}

#[test]
fn the_same_name_with_another_meaning_is_an_error() {
    for item in ["060", "070"] {
        let expected = format!("I200/{item}: it means something else in the target edition");
        assert_eq!([up(json!({item: 1})), down(json!({item: 1}))], [&*expected; 2]);
    }
}

#[test]
fn another_name_with_the_same_meaning_converts() {
    same(json!({"110": {"AGE": 7}}), json!({"110": {"OLD": 7}}));
    assert!(down(json!({"110": {"OLD": 256}})).starts_with("I200/110/OLD: 256 does not fit"));
}

#[test]
fn strings_and_lists_must_fit() {
    same(json!({"050": "ABC"}), json!({"050": "ABC"}));
    assert_eq!(
        down(json!({"050": "ABCD"})),
        "I200/050: the length is 4, but the field holds at most 3"
    );
    assert_eq!(up(json!({"040": []})), "I200/040: the length is 0, but must be at least 1");
    assert!(down(json!({"040": vec![0; 256]})).starts_with("I200/040: the length is 256"));
}

#[test]
fn what_cannot_fail_is_from() {
    let new = v2_1::Record::from(parse::<v2_0::Record>(&json!({"010": 255, "500": 1})));
    assert_eq!(new, parse(&json!({"010": 255, "500": 1})));
    assert_eq!(new.level.unwrap().raw(), 1020);

    // Only the order of the UAP differs.
    let old: editions::v1_9::Record = parse(&json!({"010": {"SAC": 1, "SIC": 2}}));
    assert_eq!(editions::v1_9::Record::from(editions::v1_10::Record::from(old.clone())), old);
}

#[test]
fn a_case_gets_the_form_that_its_selectors_pick_in_the_target() {
    let same = alike::<cases::v1_0::Record, cases::v1_1::Record>;
    for items in [
        json!({"010": [100, 20], "020": 1}),
        json!({"010": [0, 1], "020": 2}),
        json!({"010": [77], "020": 3}),
        json!({"010": [77]}),
        json!({"030": {"UNIT": 0, "VALUE": 90}}),
    ] {
        same(items.clone(), items);
    }
    assert_eq!(
        refusal::<cases::v1_0::Record, cases::v1_1::Record>(
            json!({"030": {"UNIT": 1, "VALUE": 90}})
        ),
        "I200/030/VALUE: it means something else in the target edition"
    );
}

#[test]
fn the_uap_and_random_fields_convert() {
    let old = |uap, items| uaps::v1_0::Record { uap: Some(uap), ..parse(&items) };
    let new = |uap, items| uaps::v1_1::Record { uap: Some(uap), ..parse(&items) };
    let items = json!({"020": 1, "RFS": [{"010": 6}]});
    assert_eq!(
        old(uaps::v1_0::Uap::Track, items.clone()).try_into(),
        Ok(new(uaps::v1_1::Uap::Track, items))
    );

    let error =
        uaps::v1_1::Record::try_from(old(uaps::v1_0::Uap::Plot, json!({"020": 1}))).unwrap_err();
    assert_eq!((error.item(), error.kind()), (Some("I200/020"), &ErrorKind::NotInUap));
    let down = |record| uaps::v1_0::Record::try_from(record).unwrap_err();
    let error = down(new(uaps::v1_1::Uap::Track, json!({"RFS": [{"010": 6}, {"030": 1}]})));
    assert_eq!(error.item(), Some("I200/RFS[1]/030"));
    assert_eq!(
        down(new(uaps::v1_1::Uap::Test, json!({"010": 2}))).kind(),
        &ErrorKind::NotInTargetEdition
    );
}

#[test]
fn a_quantity_that_an_erratum_corrects_converts_by_its_true_value() {
    use construct_tests::errata::cat048::{v1_31, v1_32};

    let level = json!({"090": {"FL": -1.0}});
    assert_eq!(parse::<v1_31::Record>(&level).try_into(), Ok(parse::<v1_32::Record>(&level)));
    assert_eq!(parse::<v1_32::Record>(&level).try_into(), Ok(parse::<v1_31::Record>(&level)));
}

#[test]
fn a_reworded_value_converts_unless_the_words_say_something_else() {
    use construct_tests::inheritance::{v1_0, v1_1};

    let old = |code| json!({"010": {"MODE": 1, "LEVEL": 2, "SIDE": 1, "CODE": code}});
    let refusal = refusal::<v1_0::Record, v1_1::Record>;
    let new = json!({"010": {"TRIG": 1, "LEVEL": 2, "SIDE": 1, "CODE": 4}});
    alike::<v1_0::Record, v1_1::Record>(old(1), new);
    // The link was by cable, and is now by radio.
    assert!(refusal(old(2)).starts_with("I200/010/CODE: the value 2 "));
}

#[test]
fn whatever_converts_encodes_and_comes_back_the_same() {
    fn check<A, B>()
    where
        A: Fixture + TryFrom<B, Error = Error> + for<'a> arbitrary::Arbitrary<'a>,
        B: Fixture + TryFrom<A, Error = Error>,
    {
        let mut converted = 0;
        for record in made_up::<A>(3000) {
            let Ok(other) = B::try_from(record.clone()) else { continue };
            assert!(other.encoded_len().is_ok(), "{other:?}");
            assert_eq!(A::try_from(other), Ok(record));
            converted += 1;
        }
        assert!(converted >= 10, "only {converted} records of {} converted", A::EDITION);
    }
    check::<v1_0::Record, v1_1::Record>();
    check::<v1_1::Record, v1_0::Record>();
    check::<cases::v1_0::Record, cases::v1_1::Record>();
    check::<cases::v1_1::Record, cases::v1_0::Record>();
    check::<uaps::v1_0::Record, uaps::v1_1::Record>();
    check::<uaps::v1_1::Record, uaps::v1_0::Record>();
}
