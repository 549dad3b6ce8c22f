//! `asterix decode`.

use asterix_cli::output::Format;
use asterix_cli::{ChoiceArgs, ScanArgs, memory};
use proptest::prelude::*;
use serde_json::json;

use crate::program::{RECORD, STATUS, octets, run, run_with};

const ITEMS: &str = r#"{"010":{"SAC":1,"SIC":2},"000":1,"070":43200.0,"100":{"NOGO":0,"ODP":0,"OXT":0,"MSC":1,"TSV":0,"SPO":0,"RN":0,"GSSP":30.0}}"#;

#[test]
fn json_has_a_line_for_each_record_with_its_keys_in_order() {
    let output =
        run("decode --format json", format!("170015 {RECORD} {RECORD} {STATUS}")).succeeded();
    let line = |block, offset| {
        format!(
            "{{\"cat\":23,\"edition\":\"1.3\",\"block\":{block},\"offset\":{offset},\"items\":{ITEMS}}}\n"
        )
    };
    assert_eq!(output.stdout, line(0, 3) + &line(0, 12) + &line(1, 24));
    assert_eq!(output.stderr, "");
}

#[test]
fn time_and_source_pass_through_a_capture() {
    for source in ["192.0.2.10:4000", "[2001:db8::1]:9"] {
        let place = format!("\"time\":1700000000.25,\"source\":\"{source}\"");
        let capture =
            run("encode --output pcap", format!("{{\"cat\":23,{place},\"raw\":\"{RECORD}\"}}"));
        let output = run("decode --format json", capture.succeeded().octets).succeeded();
        assert!(
            output.stdout.ends_with(&format!(",{place},\"items\":{ITEMS}}}\n")),
            "{}",
            output.stdout
        );
    }
}

#[test]
fn text_has_titles_meanings_units_and_times() {
    let expected = "\
CAT023 1.3  (standard input, line 1, offset 3)
  010  Data Source Identifier
       SAC  System Area Code                    1
       SIC  System Identification Code          2
  000  Report Type                              9 (not in the table)
  015  Service Type and Identification
       SID   Service Identification             1
       STYP  Type of Service                    2 = ADS-B extended squitter
  070  Time of Day                              12:00:00.500
  200  Operational Range                        200 NM
";
    assert_eq!(run("decode", "17000c f2 0102 09 12 546040 c8").succeeded().stdout, expected);
}

#[test]
fn text_escapes_control_characters() {
    // I032/400 holds ESC [ 2 J, CSI, a line feed and NUL.
    let output = run("decode", "20000c 0140 1b5b324a9b0a00").succeeded();
    assert!(output.stdout.ends_with("\"\\u{1b}[2J\\u{9b}\\n\\0\"\n"), "{}", output.stdout);
}

#[test]
fn an_unknown_category_is_kept_in_json_and_only_counted_in_text() {
    let input = format!("c70005abcd {STATUS} c70005abcd");
    let output = run("decode --format json", &input).succeeded();
    assert_eq!(output.json()[0], json!({"cat": 199, "block": 0, "offset": 3, "raw": "abcd"}));
    let note = "decoded 1 record\nnot built in: CAT199 (2 blocks); to read every published category, \
        run `git clone https://github.com/zoranbosnjak/asterix-specs` and `asterix spec add asterix-specs`\n";
    assert_eq!(output.stderr, note);
    let output = run("decode", &input).succeeded();
    assert!(!output.stdout.contains("199"));
    assert_eq!(output.stderr, note);
}

#[test]
fn damage_keeps_the_records_before_it_and_the_next_block() {
    let output = run("decode --format json", octets(&format!("170010 {RECORD} d8010201 {STATUS}")));
    output.assert_failed(1, "error: standard input, offset 12: I023/070: needs 3 octets");
    let lines = output.json();
    assert_eq!([&lines[0]["offset"], &lines[2]["offset"]], [3, 19]);
    let error = "I023/070: needs 3 octets, but none is left (at offset 16)";
    let damaged = json!({"cat": 23, "edition": "1.3", "block": 0, "offset": 12, "error": error, "raw": "d8010201"});
    assert_eq!(lines[1], damaged);
}

#[test]
fn octets_that_are_no_block_are_marked_and_written_back_as_they_are() {
    let input = octets(&format!("{STATUS} 17000cd801"));
    let output = run("decode --format json", &input);
    output.assert_failed(1, "the block is cut short");
    let line = &output.json()[1];
    assert_eq!(
        (&line["unframed"], &line["raw"], line.get("block")),
        (&json!(true), &json!("17000cd801"), None)
    );
    let encoded = run("encode", &output.stdout).succeeded();
    assert_eq!(encoded.octets, input);
    assert!(encoded.stderr.contains("the output is damaged as the input was"));
    run("encode --strict", &output.stdout).assert_failed(1, "line 2: --strict refuses");
}

#[test]
fn json_gives_odd_and_damaged_input_back() {
    let after_bad_length = format!("170002{}", "5a".repeat(200_000));
    let spare_bits = "170006 0180 f8";
    let unknown_extents = "170008 08 113d5540";
    for odd in
        ["170003 170003 c70003", "17000400", "17", &after_bad_length, spare_bits, unknown_extents]
    {
        let input = octets(&format!("{STATUS}{odd}"));
        let decoded = run("decode --format json --input raw", &input);
        assert!(run("encode", decoded.stdout).succeeded().octets == input, "{odd:.40}");
    }
}

#[test]
fn blocks_are_counted_across_inputs() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, octets(STATUS)).unwrap();
    let lines =
        run_with("decode --format json", &[file.path(), file.path()], "").succeeded().json();
    assert_eq!([&lines[0]["block"], &lines[1]["block"], &lines[1]["offset"]], [0, 1, 3]);
}

#[test]
fn cat_filters_and_keeps_the_block_numbers() {
    let output =
        run("decode --format json --cat 25", format!("{STATUS} 17000400 c70003 190006800304"));
    assert_eq!(output.stderr, "");
    let expected = json!({"cat": 25, "edition": "1.6", "block": 3, "offset": 22, "items": {"010": {"SAC": 3, "SIC": 4}}});
    assert_eq!(output.succeeded().json(), [expected]);
}

#[test]
fn count_ends_within_a_block_and_before_later_damage() {
    let input = format!("{STATUS} 170015 {RECORD} {RECORD} 17000400");
    assert_eq!(run("decode --format json --count 2", input).succeeded().json().len(), 2);
}

#[test]
fn the_chosen_edition_is_used() {
    // I025/120/ERRC 2 got its name in edition 1.6.
    let component = "190009 0140 01 0005 08";
    assert!(run("decode --edition 25=1.6", component).succeeded().stdout.contains("2 = Alert"));
    assert!(
        run("decode --edition CAT025=1.5", component).succeeded().stdout.contains("2 = Reserved")
    );
}

#[test]
fn stray_octets_are_damage_with_one_summary_unless_dropped() {
    let line = format!("{{\"unframed\":true,\"raw\":\"{STATUS}fefe\"}}\n");
    let capture = run("encode --output pcap", line.repeat(5)).succeeded().octets;
    let output = run("decode --format json", &capture);
    output.assert_failed(1, "try --trailer 2");
    assert_eq!((output.json().len(), output.stderr.lines().count()), (5, 1));
    assert_eq!(run("decode --trailer 2", &capture).succeeded().stderr, "");
    let findings = run("check --format json", &capture);
    assert_eq!((findings.status, findings.json().len()), (1, 1));
}

fn blocks() -> impl Strategy<Value = Vec<u8>> {
    // The first FSPEC octet names an item and has no FX, so that there is no padding to drop.
    let category = prop::sample::select(vec![23, 25, 32, 199]);
    let block = (category, 1..128_u8, prop::collection::vec(2..=255_u8, 0..24));
    let block = block.prop_map(|(category, fspec, rest)| {
        [vec![category, 0, rest.len() as u8 + 4, fspec << 1], rest].concat()
    });
    (prop::collection::vec(block, 0..8), 0..4_usize).prop_map(|(blocks, cut)| {
        let data = blocks.concat();
        data[..data.len().saturating_sub(cut)].to_vec()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(23),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_blocks_come_back_and_upset_no_command(data in blocks()) {
        let mut args = ScanArgs::default();
        args.input.form = asterix_cli::input::InputForm::Raw;
        for format in [Format::Text, Format::Json] {
            args.format = format;
            for command in [memory::decode, memory::check, memory::status] {
                prop_assert!(String::from_utf8(command(&data, &args)?).is_ok());
            }
        }
        let lines = memory::decode(&data, &args)?;
        prop_assert_eq!(memory::encode(&lines, &ChoiceArgs::default(), false)?, data);
    }
}
