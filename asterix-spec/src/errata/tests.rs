use super::*;
use crate::category::Category;
use crate::parse::fixture::{category, source, spec};
use crate::rules::Coverage;
use crate::spec_file::SpecFile;

const VELOCITY: &str = "element 16 { signed quantity 1/2^4 'm/s' >= -8192 <= 8192 }";
const HF: &str = "element 1 { table { 0: HF multilateration; 1: No HF multilateration } }";

/// A spec with one item.
fn text(number: &str, edition: &str, item: &str, structure: &str) -> String {
    category(&format!("{item} '' {{ {structure} }}"), &format!("uap {{ {item} }}"))
        .replace("asterix 200", &format!("asterix {number}"))
        .replace("edition 1.0", &format!("edition {edition}"))
}

fn cat010(edition: &str, velocity: &str) -> String {
    text("010", edition, "202", &format!("group {{ VX '' {{ {velocity} }} }}"))
}

fn applied(text: &str) -> Spec {
    let mut spec = spec(text);
    apply(&mut spec);
    spec
}

#[test]
fn every_entry_is_two_different_structures() {
    for erratum in all() {
        assert!(!is_alike(&erratum.right(), &structure(&erratum.published)), "{erratum}");
        assert!(!erratum.editions.is_empty() && !erratum.expect.is_empty(), "{erratum}");
    }
}

#[test]
fn a_correction_replaces_the_structure_and_leaves_one_remark() {
    let mut corrected = applied(&cat010("1.1", VELOCITY));
    apply(&mut corrected);
    let remark = "remark { Corrected from the published spec: the LSB is 1/4 m/s, not 1/16 m/s. }";
    let right = spec(&cat010("1.1", &(VELOCITY.replace("2^4", "4") + remark)));
    assert_eq!(corrected.items, right.items);
    let said: Vec<_> = corrected.errata.iter().map(ToString::to_string).collect();
    assert_eq!(said, ["I010/202/VX is corrected: the LSB is 1/4 m/s, not 1/16 m/s"]);
}

#[test]
fn what_the_text_means_counts_and_not_how_it_is_written() {
    assert_eq!(applied(&cat010("1.1", &VELOCITY.replace("2^4", "16"))).errata.len(), 1);
}

#[test]
fn a_spec_without_the_faulty_text_is_left_alone() {
    for text in [
        cat010("1.1", &VELOCITY.replace("2^4", "4")),
        cat010("1.1", &VELOCITY.replace("16", "24")),
        cat010("1.1", VELOCITY).replace("VX", "VZ"),
        cat010("1.1", VELOCITY).replace("asterix 010", "asterix 011"),
        cat010("1.0", VELOCITY),
        cat010("1.10", VELOCITY),
    ] {
        assert_eq!(applied(&text), spec(&text), "{text}");
    }
}

#[test]
fn a_later_edition_with_the_same_text_gets_a_warning() {
    let warnings = |edition| SpecFile::new(source(&cat010(edition, VELOCITY))).unwrap().warnings();
    let is_said = |edition| warnings(edition).iter().any(|it| it.message().contains("edition 1.1"));
    assert_eq!(["1.0", "1.1", "1.2"].map(is_said), [false, false, true]);
}

#[test]
fn a_caution_changes_no_structure_and_ends_when_the_item_is_mended() {
    let fields = "SUI 'Unit' { element 8 { raw } } STN '' { element 15 { unsigned integer } }";
    let published = text("032", "1.2", "050", &format!("extended {{ {fields} - }}"));
    let cautioned = applied(&published);
    assert_eq!(cautioned.items[0].structure, spec(&published).items[0].structure);
    assert!(
        cautioned.errata[0].to_string().starts_with("I032/050 is read as published, but slave")
    );
    let mended = text("032", "1.2", "050", &format!("repetitive fx {{ group {{ {fields} }} }}"));
    assert!(applied(&mended).errata.is_empty());
}

#[test]
fn rules_can_turn_errata_off_and_must_confirm_their_names_for_swapped_values() {
    let outcome = |switch: &str| {
        let text = text("020", "1.11", "020", &format!("group {{ HF '' {{ {HF} }} spare 7 }}"));
        let names = r#""names": [{"path": "020/HF", "values": {"0": "Used"}}]"#;
        let rules = RulesFile::parse(source(&format!(r#"{{"format": 1, {switch} {names}}}"#)));
        let mut category = Category::gather(vec![SpecFile::new(source(&text)).unwrap()]).unwrap();
        category[0].rules = Some(rules.unwrap());
        category[0].apply_errata();
        let warnings = category[0].resolve(Coverage::AllEditions).unwrap().1.warnings.len();
        (category[0].specs[0].spec.errata.len(), warnings)
    };
    assert_eq!(outcome(""), (1, 1));
    assert_eq!(outcome(r#""errata": true,"#), (1, 0));
    assert_eq!(outcome(r#""errata": false,"#), (0, 0));
}
