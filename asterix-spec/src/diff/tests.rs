use super::diff;
use super::reading::{Effect, Effect::*, reasons};
use crate::check::check;
use crate::lower::lower;
use crate::parse::fixture::{category, expansion, single, source, spec};
use crate::spec::Spec;

const CORRECT: Option<Effect> = None;

fn checked(text: &str) -> Spec {
    let spec = spec(text);
    let errors = check(&spec, &source(text));
    assert!(errors.is_empty(), "{}", errors[0]);
    spec
}

fn report(old: &str, new: &str) -> String {
    diff(&checked(old), &checked(&new.replace("edition 1.0", "edition 1.1"))).to_string()
}

/// The worst effect on a reader of the old edition, then on a reader of the new.
fn verdicts(old: &str, new: &str) -> [Option<Effect>; 2] {
    let (old, new) = (checked(old), checked(new));
    let (old, new) = (lower(&old), lower(&new));
    [reasons(&old, &new), reasons(&new, &old)].map(|reasons| {
        reasons.iter().map(|reason| reason.effect).filter(|&effect| effect != Harmless).max()
    })
}

fn structures(old: &str, new: &str) -> [Option<Effect>; 2] {
    verdicts(&single(old), &single(new))
}

fn contents(old: &str, new: &str) -> [Option<Effect>; 2] {
    structures(&format!("element 8 {{ {old} }}"), &format!("element 8 {{ {new} }}"))
}

fn raw(name: &str, bits: usize) -> String {
    format!("{name} '{name}' {{ element {bits} {{ raw }} }}")
}

#[test]
fn the_report_gives_the_changes_then_both_verdicts() {
    let old = category("010 'Mode' { element 8 { table { 0: Off; 1: Reserved } } }", "uap { 010 }");
    let new = category(
        "010 'MODE' { element 8 { table { 0: OFF.; 1: On } } } 020 'Note' { explicit }",
        "uap { 010; 020 }",
    );
    assert_eq!(
        report(&old, &new),
        r#"Changes in CAT200 from edition 1.0 (2024-02-29) to 1.1 (2024-02-29):
  I200/010: value 1 added: "On"
  I200/020: added "Note" at FRN 2: an item of explicit length
  editorial, in I200/010

Given data of 1.1, a reader of 1.0 rejects some records.
  Rejects:
    I200/020: the reader has nothing at FRN 2
  Loses or does not name:
    I200/010: no name for value 1

Given data of 1.0, a reader of 1.1 reads it correctly."#
    );
}

#[test]
fn scales_ranges_places_and_names_are_listed() {
    let old = single(
        "group { A 'Angle' { element 8 { signed quantity 180/2^7 '°' } } B 'Beam' { element 4 { raw } } C '' { element 4 { raw } } }",
    );
    let new = single(
        "group { X 'Angle' { element 8 { signed quantity 1/2 '°' < 60 } } spare 4; B 'Beam' { element 4 { raw } } }",
    );
    let report = report(&old, &new);
    for change in [
        "I200/010/X: renamed from A",
        "I200/010/X: was a signed quantity with LSB 360/2^8 °, is now a signed quantity with LSB 1/2 °",
        "I200/010/X: the range was not declared, is now below 60 °",
        "I200/010/B: moved from octet 2 bit 8 to octet 2 bit 4",
        "I200/010/C: removed from octet 2 bit 4",
    ] {
        assert!(report.contains(change), "{report}");
    }
}

#[test]
fn runs_of_values_are_collapsed() {
    let table = |count| {
        let entries: String = (0..count).map(|n| format!("{n}: Code {n};")).collect();
        single(&format!("element 8 {{ table {{ {entries} }} }}"))
    };
    let report = report(&table(2), &table(200));
    assert!(report.contains("values 2 to 199 added\n") && report.lines().count() < 12, "{report}");
}

#[test]
fn specs_of_different_things_are_not_compared() {
    let one = single("explicit");
    let other = report(&one, &one.replace("asterix 200", "asterix 007"));
    assert!(other.contains("not editions of the same spec: one is CAT200, the other CAT007"));
    let expanded = report(&one, &expansion("compound 1 { A '' { explicit } }"));
    assert!(expanded.contains("the other the expansion of CAT200"));
}

#[test]
fn spare_bits_put_to_use_are_lost_only_on_the_older_reader() {
    let group = |rest: &str| format!("group {{ {} {rest} }}", raw("A", 4));
    assert_eq!(structures(&group("spare 4"), &group(&raw("B", 4))), [Some(Loses), CORRECT]);
}

#[test]
fn a_new_extent_is_kept_only_if_it_is_as_long_as_the_last() {
    let with = |extent: &str| format!("extended {{ {} -; {extent} }}", raw("A", 7));
    assert_eq!(structures(&with(""), &with(&(raw("B", 7) + "-"))), [Some(Loses), CORRECT]);
    assert_eq!(structures(&with(""), &with(&(raw("B", 15) + "-"))), [Some(Misreads), CORRECT]);
    assert_eq!(structures(&with(""), &with(&raw("B", 8))), [Some(Misreads), CORRECT]);
}

#[test]
fn a_last_spare_bit_can_become_fx() {
    let fixed = format!("group {{ {} spare 1 }}", raw("A", 7));
    let extended = |extent: &str| format!("extended {{ {} -; {extent} }}", raw("A", 7));
    assert_eq!(structures(&fixed, &extended("")), [CORRECT; 2]);
    assert_eq!(structures(&fixed, &extended("spare 7; -")), [Some(Misreads), CORRECT]);
}

#[test]
fn further_entries_of_a_list_look_like_unknown_extents() {
    let (extended, list) = (
        format!("extended {{ {} - }}", raw("A", 7)),
        format!("repetitive fx {{ group {{ {} }} }}", raw("A", 7)),
    );
    assert_eq!(structures(&extended, &list), [Some(Loses), CORRECT]);
}

#[test]
fn another_size_or_order_is_misread_both_ways() {
    let group = |first: String, second: String| format!("group {{ {first} {second} }}");
    for (old, new) in [
        ("element 8 { raw }".to_owned(), "element 16 { raw }".to_owned()),
        ("repetitive 1 { explicit }".into(), "repetitive 2 { explicit }".into()),
        (group(raw("A", 4), raw("B", 4)), group(raw("B", 4), raw("A", 4))),
        (group(raw("A", 4), raw("B", 4)), group(raw("A", 3), raw("B", 5))),
        (group(raw("A", 4), "spare 4".into()), group("spare 4;".into(), raw("A", 4))),
    ] {
        assert_eq!(structures(&old, &new), [Some(Misreads); 2], "{new}");
    }
}

#[test]
fn a_field_that_grows_into_spare_bits_is_cut_short_by_the_older_reader() {
    let old = format!("group {{ spare 2; {} }}", raw("A", 6));
    assert_eq!(
        structures(&old, &format!("group {{ {} }}", raw("A", 8))),
        [Some(Misreads), CORRECT]
    );
}

#[test]
fn numbers_are_compared_by_what_they_amount_to() {
    for (old, new, expected) in [
        ("signed quantity 1/4 'FL'", "signed quantity 25 'ft'", [CORRECT; 2]),
        ("signed quantity 1 'm'", "signed quantity 1 'ft'", [Some(Misreads); 2]),
        ("signed quantity 1 '°'", "signed quantity 1/2 '°'", [Some(Misreads); 2]),
        ("signed quantity 1 'mb'", "signed quantity 1 'hPa'", [Some(Unsure); 2]),
        ("unsigned integer", "signed integer", [Some(Misreads); 2]),
        ("unsigned integer <= 100", "signed integer", [Some(Misreads), CORRECT]),
        ("raw", "unsigned integer", [CORRECT; 2]),
        ("raw", "table { 0: Off }", [Some(Loses), CORRECT]),
        ("string ascii", "unsigned integer", [Some(Misreads); 2]),
    ] {
        assert_eq!(contents(old, new), expected, "{old} to {new}");
    }
}

#[test]
fn a_reworded_value_is_left_to_a_person_but_a_moved_one_is_misread() {
    let old = "table { 0: Valid; 1: Below 5 }";
    for (new, expected) in [
        ("0: valid.; 1: Below 5; 2: Spare", CORRECT),
        ("0: Invalid; 1: Below 5", Some(Unsure)),
        ("0: Valid; 1: Below -5", Some(Unsure)),
        ("0: Below 5; 1: Valid", Some(Misreads)),
    ] {
        assert_eq!(contents(old, &format!("table {{ {new} }}")), [expected; 2], "{new}");
    }
}

#[test]
fn a_new_case_misleads_only_the_reader_that_lacks_it() {
    let with = |families: &str, nature: &str| {
        format!(
            "group {{ F '' {{ element 4 {{ table {{ {families} }} }} }} N '' {{ element 4 {{ {nature} }} }} }}"
        )
    };
    let old = with("1: Plans", "table { 1: Update }");
    let new = with(
        "1: Plans; 2: Codes",
        "case 010/F { 1: { table { 1: Update } } 2: { table { 1: Start } } default: raw }",
    );
    assert_eq!(structures(&old, &new), [Some(Misreads), CORRECT]);
}

#[test]
fn a_case_on_another_selector_is_misread() {
    let on = |selector: &str| {
        let case = format!(
            "C '' {{ element 6 {{ case 010/{selector} {{ 1: signed integer; default: raw }} }} }}"
        );
        format!("group {{ {} {} {case} }}", raw("A", 1), raw("B", 1))
    };
    assert_eq!(structures(&on("A"), &on("B")), [Some(Misreads); 2]);
}

#[test]
fn items_are_matched_by_frn() {
    let with = |uap: &str| category(&(raw("A", 8) + &raw("B", 8)), &format!("uap {{ {uap} }}"));
    assert_eq!(verdicts(&with("A"), &with("A; B")), [Some(Rejects), CORRECT]);
    assert_eq!(verdicts(&with("A; -"), &with("A; rfs")), [Some(Rejects), CORRECT]);
    assert_eq!(verdicts(&with("A; B"), &with("B; A")), [Some(Misreads); 2]);
    assert_eq!(verdicts(&with("A"), &with("B")), [Some(Misreads); 2]);
}

#[test]
fn a_name_or_a_title_alone_can_change_but_a_wholly_new_title_raises_doubt() {
    let with = |name: &str, title: &str| format!("compound {{ {name} '{title}' {{ explicit }} }}");
    assert_eq!(structures(&with("A", "Track Age"), &with("B", "Track age")), [CORRECT; 2]);
    assert_eq!(structures(&with("A", "Track Age"), &with("A", "Age of Track")), [CORRECT; 2]);
    assert_eq!(structures(&with("A", "Track Age"), &with("A", "Heading")), [Some(Unsure); 2]);
}

#[test]
fn titles_that_change_places_raise_doubt() {
    let with =
        |a: &str, b: &str| format!("compound {{ A '{a}' {{ explicit }} B '{b}' {{ explicit }} }}");
    let (old, new) = (with("Plot Count", "Plot Number"), with("Plot Number", "Plot Count"));
    assert_eq!(structures(&old, &new), [Some(Unsure); 2]);
    let report = report(&single(&old), &single(&new));
    assert!(
        report.contains(r#"I200/010/A: the title was "Plot Count", is now "Plot Number""#),
        "{report}"
    );
}

#[test]
fn uaps_are_matched_by_the_value_that_picks_them() {
    let with = |picks: &str| {
        let uaps =
            format!("uaps {{ variations {{ a {{ S; A }} b {{ S; B }} }} case S {{ {picks} }} }}");
        category(&(raw("S", 8) + &raw("A", 8) + &raw("B", 8)), &uaps)
    };
    assert_eq!(verdicts(&with("0: a"), &with("0: a; 1: b")), [Some(Rejects), CORRECT]);
    assert_eq!(verdicts(&with("0: a; 1: b"), &with("0: b; 1: a")), [Some(Misreads); 2]);
}

#[test]
fn an_expansion_depends_on_the_size_of_its_fspec() {
    let with = |size: &str| expansion(&format!("compound {size} {{ {} }}", raw("A", 8)));
    assert_eq!(verdicts(&with("1"), &with("2")), [Some(Misreads); 2]);
    assert_eq!(verdicts(&with("1"), &with("fx")), [CORRECT; 2]);
}
