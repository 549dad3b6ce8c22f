use asterix_core::{AsterixRecord, encode_records};
use construct_tests::rules::v1_0::{Kind, Record, Switch, derive_sum};

use crate::findings;

fn check(items: &str) -> Vec<String> {
    findings(&serde_json::from_str::<Record>(&format!("{{{items}}}")).unwrap())
}

#[test]
fn a_record_that_keeps_every_rule_has_no_finding() {
    assert_eq!(check(r#""000":1,"010":"AC","030":{"A":1,"B":1,"SUM":2},"040":1.0"#), [""; 0]);
    assert_eq!(check(r#""000":2,"020":[1,2]"#), [""; 0]);
}

#[test]
fn each_form_of_rule_gives_its_sentence() {
    for (items, finding) in [
        (r#""000":1,"020":[1]"#, "error: I200/010: Name is missing, but every start must carry it"),
        (
            r#""000":2,"010":"A","020":[1]"#,
            "error: I200/010: Name is present, but no stop may carry it",
        ),
        (r#""020":[1]"#, "error: I200/000: Type is missing, but every record must carry it"),
        (
            r#""000":9,"020":[1]"#,
            "warning: I200/000: type 9 is not standardised, so only the rules common to all types were checked",
        ),
        (
            r#""000":2,"020":[1],"040":1"#,
            "warning: I200/040: Height is present, but may be sent only with State",
        ),
        (
            r#""000":2"#,
            "error: I200/020: the record must carry one of Codes and State, but has none",
        ),
        (
            r#""000":2,"020":[1],"030":{"A":0,"B":0,"SUM":9}"#,
            "error: I200/030: the record must carry only one of Codes and State",
        ),
        (r#""000":2,"020":[1,2,3]"#, "error: I200/020: Codes has 3 entries, but must have 1 to 2"),
        (
            r#""000":2,"020":[1,0]"#,
            "error: I200/020[1]: Codes has the value 0, which must not be sent: 0 means no code",
        ),
        (
            r#""000":2,"030":{"A":0,"B":0,"SUM":0},"040":1.1"#,
            "error: I200/040: Height is 1.1 m, but must be below 1.1 m",
        ),
        (
            r#""000":1,"010":" A","020":[1]"#,
            r#"error: I200/010: Name is " A", but should be left-adjusted and hold only A-C"#,
        ),
        (
            r#""000":2,"030":{"A":1,"B":1,"SUM":3}"#,
            "error: I200/030/SUM: SUM is 3, but 2 follows from A and B",
        ),
        (
            r#""000":2,"030":{"A":0,"B":2,"SUM":0}"#,
            "warning: I200/030/B: B has the value 2, which is reserved or not defined in this edition",
        ),
    ] {
        assert_eq!(check(items), [finding]);
    }
}

#[test]
fn senders_get_the_derivation_and_a_block_for_each_record() {
    assert_eq!(
        [Switch::ON, Switch(2), Switch::OFF].map(|b| derive_sum(1, b)),
        [Some(2), Some(3), None]
    );

    let record = Record { kind: Some(Kind::POWER_UP), ..Default::default() };
    let mut out = Vec::new();
    encode_records([&record, &record], &mut out).unwrap();
    assert_eq!(out, [200, 0, 5, 0x80, 1, 200, 0, 5, 0x80, 1]);
    assert_eq!(Record::validate_record_count(1), None);
    assert_eq!(
        Record::validate_record_count(2).unwrap().to_string(),
        "warning: the block holds 2 records, but each belongs in a block of its own: see Part 1"
    );
}
