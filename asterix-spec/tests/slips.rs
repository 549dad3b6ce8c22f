//! A slip in a spec is reported at its own line, with what to write.

use asterix_spec::SpecFile;

const SPEC: &str = r#"asterix 200 "Beacons"
edition 1.0
date 2024-02-29
preamble
    A group of beacons.
items
    010 "Status"
        definition
            The state of one
            element of the group.
        extended
            ON "Power"
                element 2
                    table
                        0: Off
                        1: On
            spare 5
            -
            LOAD "Load"
                description
                    In steps of one half.
                element 7
                    unsigned quantity 1/2 "%"
            -
    020 "Details"
        definition
            More about it.
        compound
            A "First"
                repetitive 1
                    element 8
                        raw
                remark
                    Often "empty"
            B "Second"
                element 8
                    case 010/ON
                        1:
                            signed integer
                        default:
                            raw
        remark
            Optional.
uaps
    variations
        short
            010
        long
            010
            020
    case 010/ON
        0: short
        1: long
"#;

/// The errors, or else the warnings.
fn messages(text: &str) -> Result<String, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let spec = SpecFile::read(&file).map_err(|error| error.to_string())?;
    Ok(spec.warnings().iter().map(|it| format!("{it}\n\n")).collect())
}

/// The spec with one line changed.
fn replaced(line: usize, from: &str, to: &str) -> String {
    edited(line..=line, |text| {
        assert!(text.contains(from), "{text}");
        text.replacen(from, to, 1)
    })
}

fn edited(lines: std::ops::RangeInclusive<usize>, edit: impl Fn(&str) -> String) -> String {
    let line = |(number, text)| if lines.contains(&number) { edit(text) } else { text.to_owned() };
    (1..).zip(SPEC.lines()).map(|it| line(it) + "\n").collect()
}

#[track_caller]
fn assert_said(messages: &str, line: usize, advice: &str) {
    let is_it = |it: &str| it.contains(advice) && it.contains(&format!("\n{line} | "));
    assert!(messages.split("\n\n").any(is_it), "no {advice:?} at line {line} in:\n{messages}");
}

#[track_caller]
fn refused(line: usize, from: &str, to: &str, advice: &str) {
    assert_said(&messages(&replaced(line, from, to)).unwrap_err(), line, advice);
}

#[test]
fn prose_may_have_the_words_of_the_language() {
    assert_eq!(messages(SPEC), Ok(String::new()));
}

#[test]
fn what_is_indented_into_prose_is_pointed_out() {
    for lines in [6..=6, 6..=43, 11..=11, 11..=24, 22..=22, 22..=23, 28..=41, 44..=53] {
        let text = edited(lines.clone(), |line| format!("            {line}"));
        assert_said(&messages(&text).unwrap_err(), *lines.start(), "so it is read as text");
    }
}

#[test]
fn other_wrong_indentation_names_both_places() {
    let indented =
        |lines, by| messages(&edited(lines, |line| format!("{:by$}{line}", ""))).unwrap_err();
    assert_said(&indented(12..=16, 1), 17, "like the one at line 12");
    assert_said(&indented(44..=53, 4), 44, "indent it like `items`");
    assert_said(&indented(35..=35, 8), 35, "so it is read as text; indent it like its neighbours");
    refused(50, "020", "LOAD", "item 010 has such a field: check its indentation");
}

#[test]
fn prose_that_is_not_indented_is_pointed_out() {
    refused(27, "    More", "More", "indent it beyond `definition`");
    refused(5, "    A", "A", "indent it beyond `preamble`");
}

#[test]
fn a_subitem_that_a_remark_swallows_is_not_lost_in_silence() {
    let text = edited(35..=41, |line| format!("        {line}"));
    assert_said(&messages(&text).unwrap(), 35, "so it is read as text, and the spec has no B;");
    let two = text.replace("        remark\n            Optional.", &format!("{:20}spare 8", ""));
    assert_said(&messages(&two).unwrap(), 35, "has no B or spare 8;");
    let with_an_error = text.replace("repetitive 1", "repetitive 0");
    assert_said(&messages(&with_an_error).unwrap_err(), 35, "so it is read as text");
}

#[test]
fn every_other_way_to_write_a_dash_is_corrected() {
    for word in ["FX", "fx", "FX 1", "–", "—"] {
        refused(18, "-", word, "write `-`");
    }
    let field = replaced(24, "-", "FX \"Extension\" element 1 raw");
    assert_said(&messages(&field).unwrap(), 24, "write a line with `-`");
    refused(50, "020", "FX", "leave this line out");
    refused(50, "020", "spare", "write `-`");
    refused(35, "B \"Second\"", "FX", "leave this line out");
    refused(35, "B \"Second\"", "spare", "write `-`");
    let group = replaced(11, "extended", "group");
    assert_said(&messages(&group).unwrap_err(), 18, "only `extended` has FX bits");
}

#[test]
fn every_other_way_to_write_a_colon_is_corrected() {
    for label in ["0 =", "0=", "0 -", "0 :", "0.", "0)", "0"] {
        refused(15, "0:", label, "write `0: Off`");
        refused(52, "0:", label, "write `0: short`");
    }
    refused(14, "table", "table:", "leave out the colon");
    refused(8, "definition", "definition:", "leave out the colon");
    refused(38, "1:", "1 =", "write `1:`");
    refused(40, "default:", "default", "write `default:`");
    for label in ["1-3:", "1..3:", "1 to 3:", "1, 2:"] {
        refused(16, "1:", label, "a line of its own");
    }
    refused(16, "1:", "0x1:", "in decimal");
    refused(16, "1:", "11:", "in decimal, so binary 11 is 3");
}

#[test]
fn a_name_that_is_nearly_right_is_corrected() {
    refused(47, "010", "10", "write 010");
    refused(47, "010", "O1O", "write 010");
    refused(50, "020", "I200/020", "write 020");
    refused(37, "010/ON", "10/ON", "write 010");
    refused(51, "010/ON", "010/on", "write ON");
    refused(53, "long", "Long", "write long");
    refused(13, "element", "Element", "write `element`");
    refused(30, "1", "FX", "write `fx`");
}

#[test]
fn the_syntax_from_before_2024_is_named_with_where_to_go() {
    let (old, place) = ("before 2024", "github.com/zoranbosnjak/asterix-specs");
    for advice in [old, place] {
        refused(23, "1/2", "1 1", advice);
        refused(23, "1/2", "0.5 0", advice);
        refused(11, "extended", "extended 8 8", advice);
        assert_said(&messages(&replaced(30, "1", "8")).unwrap(), 29, advice);
        assert!(messages(r#"{"number": 23, "type": "Basic"}"#).unwrap_err().contains(advice));
    }
}
