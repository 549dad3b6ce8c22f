use crate::limits;
use crate::parse::fixture::{HEADER, category, content, expansion, single, source, spec};
use crate::parse::parse;
use crate::spec::*;

const PLAIN: &str = r#"asterix 007 "A \"quoted\" // title"
edition 1.10
date 2024-02-29
items
    010 "/* not a comment"
        definition
            See http://example.org/a /* and

              // this too.
        group
            A ""
                element 4
                    table
                        0: N/A // or /* none
                        1:
                remark
                    Inner.
            spare 4
        remark
            Outer.
uap
    010
    -
    rfs
"#;

fn error(text: &str) -> String {
    parse(&source(text)).unwrap_err().to_string()
}

fn structure(shorthand: &str) -> Structure {
    match spec(&single(shorthand)).items.remove(0).structure {
        Rule::Always(structure) => structure,
        Rule::Case(_) => panic!("a case"),
    }
}

fn slots(text: &str) -> Vec<Slot> {
    match spec(text).kind {
        Kind::Category { mut uaps, .. } => uaps.remove(0).slots,
        Kind::Expansion { slots, .. } => slots,
    }
}

fn slot(name: &str) -> Slot {
    Slot::Item(name.into(), Span::default())
}

#[test]
fn comment_marks_in_titles_prose_and_tables_are_text() {
    let spec = spec(PLAIN);
    assert_eq!((spec.category, spec.title.as_str()), (7, r#"A "quoted" // title"#));
    assert_eq!(spec.edition, Edition { major: 1, minor: 10 });
    let item = &spec.items[0];
    assert_eq!(item.title, "/* not a comment");
    assert_eq!(
        item.definition.as_deref(),
        Some("See http://example.org/a /* and\n\n  // this too.")
    );
    assert_eq!(item.remark.as_deref(), Some("Outer."));
    let Content::Table(entries) = content("table { 0: N/A // or /* none; 1: }") else { panic!() };
    assert_eq!([&entries[0].text, &entries[1].text], ["N/A // or /* none", ""]);
    assert_eq!(slots(PLAIN), [slot("010"), Slot::Spare, Slot::Rfs]);
}

#[test]
fn a_comment_can_come_before_any_line_outside_prose() {
    let lines: Vec<&str> = PLAIN.lines().collect();
    let prose = [6, 7, 8, 16, 19];
    for index in (0..=lines.len()).filter(|index| !prose.contains(index)) {
        for comment in ["// one", "    /* two /* nested\n*/ lines */"] {
            let text = [&lines[..index], &[comment], &lines[index..]].concat().join("\n");
            assert_eq!(spec(&text), spec(PLAIN), "{text}");
        }
    }
}

#[test]
fn a_comment_can_end_a_line() {
    let commented = "element /* a */ 8 // b { signed quantity 1/2/* c */ 'm' > 1// d }";
    assert_eq!(structure(commented), structure("element 8 { signed quantity 1/2 'm' > 1 }"));
}

#[test]
fn tabs_and_trailing_spaces_change_nothing() {
    assert_eq!(spec(&PLAIN.replace("    ", "\t").replace('\n', " \t\n")), spec(PLAIN));
}

#[test]
fn keywords_and_digits_can_be_names() {
    for name in ["spare", "rfs", "group", "case", "type", "0", "remark", "default", "uap"] {
        let items =
            format!("{name} '' {{ group {{ spare 4; {name} '' {{ element 4 {{ raw }} }} }} }}");
        let text = category(&items, &format!("uap {{ {name} }}"));
        let Rule::Always(Structure::Group(members)) = &spec(&text).items[0].structure else {
            panic!()
        };
        assert!(
            matches!(&members[..], [Member::Spare(4), Member::Field(field)] if field.name == name)
        );
        assert_eq!(slots(&text), [slot(name)]);
    }
}

#[test]
fn a_dash_ends_a_part_with_fx() {
    let part = |bits, fx| Part { members: vec![Member::Spare(bits)], fx };
    assert_eq!(
        structure("extended { spare 7; -; spare 8 }"),
        Structure::Extended(vec![part(7, true), part(8, false)])
    );
}

#[test]
fn an_expansion_has_slots_like_a_category() {
    let text = expansion("compound fx { -; A '' { explicit } }");
    assert!(matches!(spec(&text).kind, Kind::Expansion { fspec_octets: None, .. }));
    assert_eq!(slots(&text), [Slot::Spare, slot("A")]);
}

#[test]
fn numbers_are_exact() {
    for (text, numerator, denominator) in [
        ("180/2^23", 45, 1 << 21),
        ("-1/10", -1, 10),
        ("2^-7", 1, 128),
        ("1/2/4", 1, 8),
        ("1 / (2/4)", 2, 1),
        ("-2^3", -8, 1),
    ] {
        let Content::Quantity { lsb, .. } = content(&format!("signed quantity {text} ''")) else {
            panic!()
        };
        assert_eq!(lsb, Number::new(numerator.into(), denominator.into()), "{text}");
    }
}

#[test]
fn all_six_relations_are_read() {
    use Relation::*;
    let Content::Integer { bounds, .. } = content("signed integer == 1 /= 2 > 3 >= 4 < 5 <= 6")
    else {
        panic!()
    };
    let relations: Vec<_> = bounds.iter().map(|bound| bound.relation).collect();
    assert_eq!(relations, [Equal, NotEqual, Above, AtLeast, Below, AtMost]);
}

#[test]
fn a_bds_address_is_hex() {
    assert_eq!(content("bds 30"), Content::Bds(Bds::At(Some(48))));
    assert_eq!(content("bds ?"), Content::Bds(Bds::At(None)));
    assert_eq!(content("bds"), Content::Bds(Bds::WithAddress));
}

#[test]
fn errors_give_the_place_and_the_cause() {
    for (from, to, place, cause) in [
        ("007", "256", "1:9", "too large for a category number"),
        ("2024-02-29", "2023-02-29", "3:6", "no such date"),
        ("2024-02-29", "29.02.2024", "3:6", "expected a date"),
        ("group", "groop", "10:9", "found `groop`"),
        ("A \"\"", "A \"", "11:15", "no closing"),
        ("A \"\"", "A \"\\q\"", "11:17", "unknown escape"),
        ("element 4", "element four", "12:25", "expected a number of bits"),
        ("  spare 4", " spare 4", "18:12", "indented by 12"),
        ("spare 4", "spare 4 5", "18:21", "expected the end of the line"),
        ("definition", "definition See", "6:20", "start on the next line"),
        ("uap\n", "/* uap\n", "21:1", "no closing `*/`"),
        ("    rfs", "rfs", "24:1", "expected the end of the file"),
    ] {
        let error = error(&PLAIN.replace(from, to));
        assert!(error.contains(cause) && error.contains(&format!("test.ast:{place}\n")), "{error}");
    }
}

#[test]
fn a_case_has_exactly_one_default() {
    let with = |arms| error(&single(&format!("element 8 {{ case A {{ {arms} }} }}")));
    assert!(with("0: raw").contains("has no `default:`"));
    assert!(with("default: raw; default: raw").contains("already has a default"));
}

#[test]
fn unusable_numbers_are_refused() {
    for (number, cause) in [
        ("2^999999999", "too large"),
        ("2^256", "too large"),
        ("1/2^200/2^200", "too large"),
        (&"9".repeat(100_000), "too large"),
        (&"(".repeat(100_000), "more terms"),
        (&"1/".repeat(100_000), "more terms"),
        ("1/0", "division by zero"),
        ("0^-1", "division by zero"),
        ("0.5", "write a fraction"),
        ("-2^8", "write -256 or 256"),
    ] {
        let error = error(&single(&format!("element 8 {{ signed quantity {number} '' }}")));
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_flood_of_numbers_is_refused_before_it_is_computed() {
    let bounds = "> 1 ".repeat(limits::ALL_NUMBER_TERMS + 1);
    let error = error(&single(&format!("element 8 {{ signed integer {bounds} }}")));
    assert!(error.contains("more numbers than the limit"), "{error}");
}

#[test]
fn nesting_has_a_limit() {
    let nested = |lists| single(&("repetitive 1 ".repeat(lists) + "explicit"));
    assert!(parse(&source(&nested(limits::NESTING - 1))).is_ok());
    for lists in [limits::NESTING, 100_000] {
        assert!(error(&nested(lists)).contains("nested deeper than the limit of 16"));
    }
}

#[test]
fn a_spec_that_is_cut_short_is_an_error() {
    for end in 0..PLAIN.rfind("010").unwrap() {
        assert!(error(&PLAIN[..end]).contains("test.ast"));
    }
}

#[test]
fn other_kinds_of_text_are_called_what_they_are() {
    for (text, kind) in [
        ("17 00 06 80 01 02\n", "a recording in hex, not a spec"),
        ("0x17, 0x00", "a recording in hex, not a spec"),
        ("{\"cat\":23,\"items\":{}}\n", "decoded records"),
        ("<!DOCTYPE html>", "XML or HTML"),
        (" \n", "empty"),
        ("Dear reader", "expected `asterix` or `ref`"),
        (HEADER, "expected `items`, found the end of the file"),
    ] {
        assert!(error(text).contains(kind), "{text}");
    }
}
