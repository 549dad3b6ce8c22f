use super::check;
use crate::limits;
use crate::parse::fixture::{category, expansion, single, source, spec};

const OCTET: &str = "element 8 { raw }";

fn errors(text: &str) -> Vec<String> {
    check(&spec(text), &source(text)).iter().map(|error| error.message().to_owned()).collect()
}

#[track_caller]
fn accepts(text: &str) {
    assert_eq!(errors(text), [""; 0]);
}

/// The spec has one error, which starts as given.
#[track_caller]
fn refuses(text: &str, start: &str) {
    let errors = errors(text);
    assert!(matches!(&errors[..], [only] if only.starts_with(start)), "{errors:#?}");
}

fn raw(name: &str, bits: usize) -> String {
    format!("{name} '' {{ element {bits} {{ raw }} }}")
}

/// An octet whose content depends on `selector`.
fn dependent(name: &str, selector: &str) -> String {
    format!(
        "{name} '' {{ element 8 {{ case {selector} {{ 1: {{ signed integer }} default: {{ raw }} }} }} }}"
    )
}

/// An item of one or two octets, depending on `selector`.
fn elastic(name: &str, selector: &str) -> String {
    format!(
        "{name} '' {{ case {selector} {{ 1: {{ element 16 {{ raw }} }} default: {{ {OCTET} }} }} }}"
    )
}

#[test]
fn all_errors_are_reported_in_order_with_their_lines() {
    let text = category(&(raw("010", 7) + &raw("_020", 8)), "uap { 010; 030 }");
    let shown: Vec<String> =
        check(&spec(&text), &source(&text)).iter().map(ToString::to_string).collect();
    assert_eq!(shown.len(), 3);
    for (error, place) in shown.iter().zip(["test.ast:5:5", "test.ast:8:5", "test.ast:13:5"]) {
        assert!(error.starts_with("error: I200") && error.contains(place), "{error}");
    }
}

#[test]
fn names_are_ascii_and_unique_among_siblings() {
    let group = |a: &str, b: &str| single(&format!("group {{ {} {} }}", raw(a, 4), raw(b, 4)));
    accepts(&group("a_1", "A_1"));
    refuses(&group("A", "A"), "I200/010/A: the name `A` is already taken");
    refuses(&group("A", "_B"), "I200/010/_B: a name must start with");
    refuses(&group("A", "HÖHE"), "I200/010/HÖHE: a name cannot contain 'Ö'");
    refuses(&group("A", &"B".repeat(65)), "I200/010/BBB");
    refuses(&single(&format!("extended {{ {0} -; {0} - }}", raw("A", 7))), "I200/010/A: the name");
    refuses(&category(&raw("010", 8).repeat(2), "uap { 010 }"), "I200/010: the name");
}

#[test]
fn an_item_cannot_take_the_key_of_an_rfs_slot() {
    accepts(&category(&raw("RFS2", 8), "uap { RFS2; rfs }"));
    refuses(&category(&raw("RFS2", 8), "uap { RFS2; rfs; rfs }"), "I200: the name `RFS2` is taken");
}

#[test]
fn content_must_suit_the_size() {
    accepts(&single("element 2048 { raw }"));
    accepts(&single("element 64 { table { 18446744073709551615: all } }"));
    for (element, error) in [
        ("0 { raw }", "an element has 1 to 2048 bits, not 0"),
        ("2056 { raw }", "an element has 1 to 2048 bits"),
        ("72 { unsigned integer }", "an integer has 1 to 64 bits"),
        ("72 { signed quantity 1 'm' }", "a quantity has 1 to 64 bits"),
        ("72 { table { 0: a } }", "a table has 1 to 64 bits"),
        ("8 { table { 255: a; 256: b } }", "the value 256 does not fit in 8 bits"),
        ("8 { table { 1: a; 1: b } }", "the value 1 is already"),
        ("8 { signed quantity 0/4 'm' }", "the LSB is zero"),
        ("8 { string icao }", "a string of 8 bits is not a whole number of 6-bit"),
        ("56 { bds }", "a BDS register with its address has 64 bits"),
        ("64 { bds 30 }", "a BDS register without its address has 56 bits"),
    ] {
        refuses(&single(&format!("element {element}")), &format!("I200/010: {error}"));
    }
}

#[test]
fn structures_fill_whole_octets() {
    accepts(&single("extended { spare 7; -; spare 15; -; spare 8 }"));
    accepts(&single("compound { - }"));
    accepts(&single("repetitive 8 { repetitive 1 { compound { -; A '' { explicit } } } }"));
    for (structure, error) in [
        ("group { spare 9 }", ": it has 9 bits, which is not"),
        ("group { spare 0; spare 8 }", ": a spare has 1 to"),
        ("extended { spare 7; -; spare 8; - }", ": part 2 has 9 bits with its FX bit"),
        ("extended { spare 7 }", ": part 1 has 7 bits, which"),
        ("extended { spare 7; -; - }", ": part 2 is empty"),
        ("repetitive 1 { element 7 { raw } }", ": it has 7 bits"),
        ("repetitive fx { element 8 { raw } }", ": an entry has 9 bits with its FX bit"),
        ("repetitive fx { explicit }", ": an entry of `repetitive fx` must be"),
        ("repetitive 0 { explicit }", ": REP has 1 to 8 octets"),
        ("repetitive 9 { explicit }", ": REP has 1 to 8 octets"),
        ("compound { A '' { element 4 { raw } } }", "/A: it has 4 bits"),
        ("group { A '' { explicit } }", "/A: a field of a group or an extended item must be"),
    ] {
        refuses(&single(structure), &format!("I200/010{error}"));
    }
}

#[test]
fn sizes_that_overflow_are_errors() {
    let huge = format!("spare {};", usize::MAX);
    assert_eq!(errors(&single(&format!("group {{ {huge} {huge} }}"))).len(), 2);
    assert!(!errors(&single(&format!("extended {{ {huge} - }}"))).is_empty());
}

#[test]
fn an_expansion_fits_its_fspec() {
    let with = |head: &str, empty: usize| {
        expansion(&format!("{head} {{ {} {} }}", "-;".repeat(empty), raw("A", 8)))
    };
    accepts(&with("compound 1", 7));
    accepts(&with("compound fx", 8));
    refuses(&with("compound 1", 8), "I200/RE: 9 slots do not fit");
    refuses(&with("compound 0", 0), "I200/RE: the FSPEC has 1 to");
    refuses(&expansion("compound 1 { - }"), "I200/RE: the expansion has no subitem");
}

#[test]
fn a_uap_names_each_item_once() {
    let with = |uap| category(&raw("010", 8), uap);
    refuses(&with("uap { 010; 020 }"), "I200: the UAP names 020");
    refuses(&with("uap { 010; 010 }"), "I200: item 010 is already");
    refuses(&with("uap { -; rfs }"), "I200: the UAP has no item");
    refuses(&with("uaps { variations { a { 010 } a { 010 } } }"), "I200: there is already a UAP");
}

#[test]
fn a_uap_selector_is_readable_before_the_uap_is_known() {
    let with = |a: &str, b: &str, case: &str| {
        let uaps = format!("uaps {{ variations {{ a {{ {a} }} b-2 {{ {b} }} }} case {case} }}");
        category(&(raw("S", 8) + &raw("X", 8)), &uaps)
    };
    let case = "S { 0: a; 1: b-2 }";
    accepts(&with("-; S; X", "-; S; rfs", case));
    refuses(&with("X; S", "-; S", case), "I200: the UAPs a and b-2 must be the same up to item S");
    refuses(&with("X", "S", case), "I200: the UAPs b-2 and a must be the same");
    refuses(&with("rfs; S", "rfs; S", case), "I200: `rfs` cannot come before");
    refuses(&with("S", "S", "S/T { 0: a }"), "I200: the selector S/T names nothing");
    refuses(&with("S", "S", "S { 256: a }"), "I200: the value 256 does not fit");
    refuses(&with("S", "S", "S { 0: a; 0: b-2 }"), "I200: the value 0 already picks");
    refuses(&with("S", "S", "S { 0: c }"), "I200: there is no UAP called c");
}

#[test]
fn arms_match_their_selectors() {
    let with = |arms: &str| {
        let case =
            format!("C '' {{ element 6 {{ case (010/A, 010/B) {{ {arms}; default: raw }} }} }}");
        single(&format!("group {{ {} {} {case} }}", raw("A", 1), raw("B", 1)))
    };
    accepts(&with("(0, 1): raw; (1, 0): raw"));
    refuses(&with("0: raw"), "I200/010/C: this arm has 1 value for 2 selectors");
    refuses(&with("(0, 2): raw"), "I200/010/C: the value 2 does not fit in the 1 bit of 010/B");
    refuses(&with("(0, 1): raw; (0, 1): raw"), "I200/010/C: the case already has this arm");
    refuses(&with("(0, 1): bds"), "I200/010/C: a BDS register");
}

#[test]
fn a_selector_in_another_item_is_a_plain_unsigned_element() {
    let with = |other: &str, selector| {
        category(&format!("{} S '' {{ {other} }}", dependent("C", selector)), "uap { C; S }")
    };
    let nested = format!("compound {{ E '' {{ extended {{ spare 7; -; {} }} }} }}", raw("F", 8));
    accepts(&with(&nested, "S/E/F"));
    let list = format!("repetitive 1 {{ group {{ {} }} }}", raw("F", 8));
    for (other, selector, error) in [
        (OCTET, "T", "T names nothing: there is no item T"),
        (OCTET, "C", "C is itself a case"),
        (&nested, "S/F", "S/F names nothing: S has no field F"),
        (&nested, "S/E", "S/E must be a raw"),
        ("element 8 { signed integer }", "S", "S must be a raw"),
        ("element 72 { raw }", "S", "S must be a raw"),
        (&list, "S/F", "S/F leads into the list S"),
    ] {
        refuses(&with(other, selector), &format!("I200/C: the selector {error}"));
    }
    refuses(
        &category(&(dependent("C", "S") + &raw("S", 8)), "uap { C }"),
        "I200/C: the selector S lies in an item that no",
    );
}

#[test]
fn in_a_list_a_selector_lies_beside_its_case() {
    let list = |entry: String| single(&format!("repetitive 1 {{ {entry} }}"));
    let (case, selector) = (dependent("C", "010/S"), raw("S", 8));
    accepts(&list(format!("group {{ {case} {selector} }}")));
    accepts(&list(format!(
        "group {{ {} G '' {{ group {{ {selector} }} }} }}",
        dependent("C", "010/G/S")
    )));
    refuses(
        &list(format!("group {{ {selector} G '' {{ group {{ {case} }} }} }}")),
        "I200/010/G/C: the selector 010/S leads into the list",
    );
    refuses(
        &list(format!("extended {{ {selector} spare 7; -; {case} }}")),
        "I200/010/C: the selector 010/S leads into the list",
    );
}

#[test]
fn a_case_of_varying_size_follows_its_selector() {
    let items = elastic("C", "S") + &raw("S", 8);
    accepts(&category(&items, "uap { S; C }"));
    accepts(&category(&items, "uaps { variations { a { S; C } b { C } } }"));
    refuses(
        &category(&items, "uaps { variations { a { S; C } b { C; S } } }"),
        "I200/C: the selector S must come before",
    );

    let (case, selector) = (elastic("C", "010/S"), raw("S", 8));
    accepts(&single(&format!("compound {{ {selector} {case} }}")));
    refuses(
        &single(&format!("compound {{ {case} {selector} }}")),
        "I200/010/C: the selector 010/S must come before",
    );
    refuses(
        &single(&format!("group {{ {selector} {case} }}")),
        "I200/010/C: the forms of a field must have one size",
    );
}

#[test]
fn counts_have_limits() {
    let many =
        |count: usize, each: &dyn Fn(usize) -> String| (0..count).map(each).collect::<String>();
    let octets = |count| many(count, &|n| raw(&format!("F{n}"), 8));
    let groups = many(20, &|n| format!("G{n} '' {{ group {{ {} }} }}", octets(500)));
    let label = "x".repeat(limits::LABEL_LENGTH + 1);
    let arms = many(257, &|n| format!("{n}: raw;"));
    for text in [
        category(&octets(limits::ITEMS + 1), "uap { F0 }"),
        category(&octets(1), &format!("uap {{ F0; {} }}", "-;".repeat(limits::SLOTS))),
        category(&octets(1), &format!("uaps {{ variations {{ {} }} }}", "a { F0 }".repeat(33))),
        single(&format!("compound {{ {} }}", octets(limits::SLOTS + 1))),
        single(&format!("group {{ {} }}", "spare 8;".repeat(limits::MEMBERS + 1))),
        single(&format!("group {{ {} }}", "spare 2048;".repeat(256))),
        single(&format!("compound {{ {groups} }}")),
        single(&format!(
            "element 16 {{ table {{ {} }} }}",
            "0: a;".repeat(limits::TABLE_ENTRIES + 1)
        )),
        single(&format!("element 8 {{ signed integer {} }}", "/= 1 ".repeat(limits::BOUNDS + 1))),
        single(&format!("element 8 {{ case S {{ {arms} default: raw }} }}")),
        single(&format!("element 8 {{ case ({}) {{ default: raw }} }}", ["S"; 9].join(", "))),
        single(&format!("extended {{ {} }}", "spare 7; -;".repeat(limits::PARTS + 1))),
        single(&format!("group {{ {} }}", raw(&"N".repeat(limits::NAME_LENGTH + 1), 8))),
        single(&format!("group {{ A '{label}' {{ {OCTET} }} }}")),
        single(&format!("element 8 {{ signed quantity 1 '{label}' }}")),
    ] {
        let errors = errors(&text);
        assert!(matches!(&errors[..], [only] if only.contains("than the limit of")), "{errors:?}");
    }
}

#[test]
fn what_is_small_enough_in_each_place_has_a_limit_in_all() {
    let fields = |count: usize, structure: &str| {
        let fields = (0..count).map(|n| format!("F{n} '' {{ {structure} }}"));
        single(&format!("compound {{ {} {} }}", raw("S", 8), fields.collect::<String>()))
    };
    let entries: String = (0..4000).map(|n| format!("{n}: a;")).collect();
    let table = format!("element 16 {{ table {{ {entries} }} }}");
    accepts(&fields(5, &table));
    refuses(&fields(7, &table), "I200/010/F5: the spec has more table entries than the limit");

    let case = "element 8 { case 010/S { 1: raw; 2: raw; 3: raw; default: raw } }";
    accepts(&fields(128, case));
    refuses(&fields(130, case), "I200/010/F128: the spec has more forms of cases than the limit");

    let prose = format!("{OCTET} remark {{ {} }}", "a;".repeat(10_000));
    accepts(&fields(2, &prose));
    refuses(&fields(4, &prose), "I200/010/F2: the spec has more lines of prose than the limit");
}

#[test]
fn a_record_must_fit_on_the_stack() {
    let lists = |depth| single(&("repetitive 1 {".repeat(depth) + OCTET + &"}".repeat(depth)));
    accepts(&lists(6));
    for depth in [7, limits::NESTING - 1] {
        refuses(&lists(depth), "I200: with 4 entries in each list, a record takes more octets");
    }
}

#[test]
fn a_flood_of_errors_is_cut_short_and_counted() {
    let errors = errors(&single(&format!("element 8 {{ table {{ {} }} }}", "256: a;".repeat(150))));
    assert_eq!(errors.len(), limits::DIAGNOSTICS + 1);
    assert_eq!(errors[limits::DIAGNOSTICS], "50 more not shown");
}
