//! `asterix encode`.

use std::fs;

use serde_json::json;

use crate::program::{RECORD, Running, run, run_with};
use crate::reports::{NORMAL, service, system, text, without};

/// A CAT023 record with I023/000 alone, in this block.
fn line(block: u8) -> String {
    format!("{{\"cat\":23,\"block\":{block},\"items\":{{\"000\":1}}}}\n")
}

fn hex(lines: impl AsRef<[u8]>) -> String {
    run("encode --output hex", lines).succeeded().stdout
}

#[test]
fn a_line_needs_only_cat_and_items_or_raw() {
    assert_eq!(hex(r#"{"items":{"000":1,"010":{"SIC":2,"SAC":1}},"cat":23}"#), "170007c0010201\n");
    assert_eq!(hex(r#"{"cat":199,"raw":"ABcd","time":null}"#), "c70005abcd\n");
    assert_eq!(hex(r#"{"cat":23.0,"block":7.0,"items":{"000":1.0}}"#), "1700054001\n");
}

#[test]
fn only_adjacent_lines_with_the_same_block_and_category_share_one() {
    assert_eq!(
        hex(line(4) + &line(4) + &line(5) + &line(4)),
        "17000740014001\n1700054001\n1700054001\n"
    );
    assert_eq!(hex(line(4) + r#"{"cat":199,"block":4,"raw":"ff"}"#), "1700054001\nc70004ff\n");
    assert_eq!(hex("{\"cat\":23,\"raw\":\"4001\"}\n".repeat(2)), "1700054001\n1700054001\n");
}

#[test]
fn no_block_spans_two_inputs() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, line(0)).unwrap();
    let output = run_with("encode --output hex", &[file.path(), file.path()], "").succeeded();
    assert_eq!(output.stdout, "1700054001\n1700054001\n");
}

#[test]
fn a_block_stops_at_65535_octets() {
    let raw = |length| format!("{{\"cat\":23,\"block\":0,\"raw\":\"{}\"}}\n", "00".repeat(length));
    assert_eq!(run("encode", raw(65_530) + &line(0)).succeeded().octets.len(), 65_535);
    let output = run("encode", raw(65_531) + &line(0));
    output.assert_failed(1, "line 2: CAT023: the block would be 65536 octets long");
    assert_eq!(output.stdout, "");
    run("encode --output pcap", raw(65_530))
        .assert_failed(1, "line 1: a block of 65533 octets does not fit");
}

#[test]
fn a_bad_line_is_refused_with_its_number_and_item() {
    for (bad, cause) in [
        (r#"{"cat":23,"items":{"010":{"SAC":256,"SIC":0}}}"#, "I023/010/SAC: 256 does not fit"),
        (r#"{"cat":23,"items":{"010":{"SAC":1}}}"#, "I023/010/SIC: the field is missing"),
        (r#"{"cat":23,"items":{"999":1}}"#, "I023/999: unknown key"),
        (r#"{"cat":23,"items":{"000":1,"000":2}}"#, "I023/000: the key is repeated"),
        (r#"{"cat":23,"items":{}}"#, "the record has no items"),
        (r#"{"cat":23,"blok":1,"raw":""}"#, "unknown key \"blok\""),
        (r#"{"cat":23,"cat":25,"raw":""}"#, "the key \"cat\" is repeated"),
        (r#"{"cat":"23","raw":""}"#, "\"cat\": expected a category from 0 to 255, found \"23\""),
        (r#"{"cat":23.5,"raw":""}"#, "\"cat\": expected a category"),
        (r#"{"raw":""}"#, "the key \"cat\" is missing"),
        (r#"{"cat":23}"#, "the line has neither"),
        (r#"{"cat":23,"raw":"","items":{}}"#, "a line has \"items\" or \"raw\", not both"),
        (r#"{"cat":23,"raw":"abc"}"#, "\"raw\": expected two hex digits"),
        (r#"{"cat":23,"raw":"","time":-1}"#, "\"time\": expected seconds"),
        (r#"{"cat":23,"raw":"","source":"radar"}"#, "\"source\": expected"),
        (r#"{"cat":199,"items":{"000":1}}"#, "CAT199 is not built in"),
        (r#"{"cat":23,"edition":"0.1","items":{"000":1}}"#, "CAT023 has no edition \"0.1\""),
        (r#"{"cat":23,"ref":"0.1","items":{"000":1}}"#, "CAT023 has no expansion \"0.1\""),
        (r#"{"cat":23,"uap":"plot","items":{"000":1}}"#, "\"uap\" is \"plot\", but"),
        (r#"[23]"#, "expected an object"),
        (r#"{"cat":23,"#, "EOF while parsing a value at column 10; JSON Lines has"),
    ] {
        let output = run("encode", format!("{}\n{bad}\n{}", line(0), line(1)));
        output.assert_failed(1, &format!("error: standard input, line 3: {cause}"));
    }
}

#[test]
fn the_edition_on_a_line_wins_over_the_option() {
    // Only edition 1.2 knows this SUC correlation, and demands I032/RE in it.
    let mut line = json!({"cat": 32, "items": {
        "010": {"SAC": 1, "SIC": 2}, "018": {"SAC": 1, "SIC": 2}, "035": {"FAMILY": 2, "NATURE": 1},
        "020": 0, "040": 1, "060": {"MODE3A": "7000"},
    }});
    run("encode --strict --edition 32=1.1", line.to_string()).succeeded();
    line["edition"] = json!("1.2");
    run("encode --strict --edition 32=1.1", line.to_string()).assert_failed(1, "I032/RE");
}

#[test]
fn strict_refuses_errors_and_prints_warnings() {
    let broken = text(&[without("110", service(1, 0, NORMAL))]);
    run("encode", &broken).succeeded();
    let output = run("encode --strict", &broken);
    output.assert_failed(1, "line 1: I023/110: ");
    assert_eq!(output.stdout, "");

    let doubtful = text(&[without("070", service(1, 0, NORMAL))]).repeat(100);
    let output = run("encode --strict --output hex", doubtful).succeeded();
    assert!(output.stderr.starts_with("warning: standard input, line 1: I023/070: "));
    assert_eq!((output.stdout.lines().count(), output.stderr.lines().count()), (100, 4));
}

#[test]
fn strict_looks_into_raw_records() {
    run("encode --strict", json!({"cat": 23, "raw": RECORD}).to_string()).succeeded();
    run("encode --strict", r#"{"cat":199,"raw":"00"}"#).succeeded();
    run("encode --strict", r#"{"cat":23,"raw":"4001"}"#).assert_failed(1, "I023/010");
    run("encode --strict", r#"{"cat":23,"raw":"8001"}"#)
        .assert_failed(1, "I023/010: needs 2 octets");
}

#[test]
fn strict_warns_of_several_records_where_one_is_asked_for() {
    let mut line = system(1, 0, json!({}));
    line["block"] = json!(0);
    assert_eq!(run("encode --strict", text(&[line.clone()])).succeeded().stderr, "");
    let output = run("encode --strict --output hex", text(&[line.clone(), line])).succeeded();
    assert!(output.stderr.contains("line 1: the block holds 2 records"), "{}", output.stderr);
    assert_eq!(output.stdout.lines().count(), 1);
}

#[test]
fn lines_saved_on_windows_read_the_same() {
    let lines = format!("\u{FEFF}{}\n{}", line(0), line(0)).replace('\n', "\r\n");
    let utf16: Vec<u8> = lines.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!([hex(lines), hex(utf16)], ["17000740014001\n"; 2]);
}

#[test]
fn a_block_leaves_while_the_pipe_stays_open_and_a_late_line_is_pointed_out() {
    let mut encode = Running::start("encode --output hex");
    encode.write(&(line(0) + &line(0)));
    assert_eq!(encode.stdout.line(), "17000740014001");
    encode.write(&line(0));
    let output = encode.end().succeeded();
    assert_eq!(output.stdout, "1700054001\n");
    assert!(output.stderr.contains("line 3: the input paused within this block"));
}

#[test]
fn a_block_waits_for_a_line_that_has_begun() {
    let mut encode = Running::start("encode --output hex");
    let second = line(0);
    encode.write(&(line(0) + &second[..5]));
    std::thread::sleep(std::time::Duration::from_millis(1500));
    encode.write(&second[5..]);
    assert_eq!(encode.end().succeeded().stdout, "17000740014001\n");
}
