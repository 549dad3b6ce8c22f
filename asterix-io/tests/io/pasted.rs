//! Hex as programs print it and people paste it.

use asterix_io::{Cause, Form, Options, Remedy};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::make::*;
use crate::read::*;

#[track_caller]
fn assert_reads(text: &str, blocks: &[&[u8]]) {
    for outcome in [read(text.as_bytes()), read_with(Options::new(), Trickle(text.as_bytes()))] {
        assert_eq!((&outcome.error, &outcome.messages), (&None, &Vec::new()), "{text}");
        assert_eq!(outcome.blocks, blocks, "{text}");
    }
}

#[test]
fn punctuation_names_and_comments_are_no_data() {
    for text in [
        "[17 00 07 c0 01 02 01]\n(19-00-06-80-03-04)\n",
        "# 17 00\n; 17\n// 17\n'170007c0010201' # 17\n/* 17\n00 */ \"190006800304\",",
        "```text\n“170007c0010201”\n`190006800304`\n```\n",
        r"\x17\x00\x07\xc0\x01\x02\x01\x19\x00\x06\x80\x03\x04",
        "unsigned char beef[] = {\n  0x17, 0x00, 0x07, 0xc0, 0x01, 0x02, 0x01, 0x19, /* ...12 */\n  \
         0x00, 0x06, 0x80, 0x03, 0x04\n};\nunsigned int beef_len = 13;\n",
        "static const uint8_t ab[13] = { 0x17, 0, 7, 0xC0U, 1, 2, 1, 25, 0, 6, 128, 3, 4 };",
        "const char *data = \"\\x17\\x00\\a\\300\" \\\n\"\\1\\2\\1\\x19\\0\\x06\\x80\\x03\\x04\";\n",
        "let a: [u8; 7] = [0x17u8, 0x00, 0x07, 0xc0_u8, 0x01, 0x02, 0x01];\nvec![25, 0, 6, 128, 3, 4]",
        "&[23, 0, 7, 192, 1, 2, 1]\n[19, 00, 06, 80, 03, 04]",
        "[17, 0, 7, c0, 1, 2, 1, 19, 0, 6, 80, 3, 4]",
        "let data = hex::decode(\"170007c0010201\").unwrap();\nhex!(\"1900 0680 0304\")",
        "const DATA: &[u8] = b\"\\x17\\x00\\x07\\xc0\\x01\\x02\\x01\\\n    \\x19\\0\\x06\\x80\\x03\\x04\";",
        "data = bytes.fromhex('17 00 07 c0 01 02 01')\nb'190006800304'\n",
        "[b'\\x17\\x00\\x07\\xc0\\x01\\x02\\x01', bytearray(b'\\x19\\x00\\x06\\x80\\x03\\x04')]",
        "bytes([23, 0, 7, 192,\n  1, 2, 1, 25, 0, 6, 128, 3, 4])",
    ] {
        assert_reads(text, &[A, B]);
    }
}

#[test]
fn a_string_of_a_literal_with_escapes_is_characters_even_if_it_looks_like_digits() {
    assert_reads("(b'\\x17\\x00\\x06\\x80'\n b'12')", &[b"\x17\x00\x06\x8012"]);
}

#[test]
fn a_list_that_could_be_decimal_or_hex_is_not_guessed() {
    let outcome = read_with(Options::new().form(Form::Hex), &b"[17, 0, 6, 80, 1, 2]"[..]);
    outcome.assert_gives(&[], &[(Cause::OddHex { line: 1, column: 6 }, &[0x17])]);
    for (text, column) in [("x = {23, 0, 4, 256}", 16), ("x = {23, 0, 4, -48}", 17)] {
        read(text.as_bytes())
            .assert_gives(&[], &[(Cause::NotOctet { line: 1, column }, &[23, 0, 4])]);
    }
}

#[test]
fn bare_numbers_among_marked_ones_are_read_as_the_program_reads_them() {
    for text in [
        "a = {0x17, 00, 07, 0xc0, 10, 20, 30};",
        "let a = [23, 0, 7, 0b11000000, 0b1010, 20, 30];",
        "0x17, 0x00, 0x07, 0b1100_0000, 10, 20, 30",
    ] {
        assert_reads(text, &[&[23, 0, 7, 0xC0, 10, 20, 30]]);
    }
    for (rest, column) in [("'A'}", 20), ("'1'}", 20), ("010}", 19), ("-0x30}", 20)] {
        read(format!("{{0x17, 0, 5, 128, {rest}").as_bytes())
            .assert_gives(&[], &[(Cause::NotOctet { line: 1, column }, &[23, 0, 5, 128])]);
    }
}

#[test]
fn the_first_number_of_an_expression_completes_no_block() {
    let assert_refused = |start: &str, rest: &str| {
        let cause = Cause::NotOctet { line: 1, column: start.len() as u64 + 1 };
        read(format!("{start}{rest}").as_bytes()).assert_gives(&[], &[(cause, &[23, 0, 5, 64])]);
    };
    for expression in ["1+1", "1 + 1", "0x10|2", "1<<3", "3*4", "8/2", "1.5", "2-1", "1; 2", "1 +"]
    {
        assert_refused("x = [23, 0, 5, 64, ", &format!("{expression}]"));
    }
    assert_refused("x = [23, 0, 5, 64, ", "1 /* one */ + 1]");
    assert_refused("x = [23, 0, 5, 64, (", "1) + 1]");
    assert_refused("[17, 00, 05, 40, ", "01+01]");
    assert_refused("0x17, 0x00, 0x05, 0x40, ", "0x10 | 2");
}

#[test]
fn a_comment_or_a_separator_after_a_number_is_no_operator() {
    for text in [
        "x = [23, 0, 7, 192 /* FSPEC */, 1, 2, 1 // last\n]",
        "0x17, 0x00, 7, 192, 1, 2, 1;",
        "[17-00-07, c0-01-02-01]",
    ] {
        assert_reads(text, &[A]);
    }
}

#[test]
fn octets_are_never_skipped_as_a_name_or_a_count() {
    let version = &[0xF7, 0, 4, 0x80][..];
    for line in ["f7 00 04 80 ok ()", "f7000480 length = 4;", "f7000480z()", "data = f7000480;"] {
        let outcome = read(format!("{}\n{line}\n", hex(A)).as_bytes());
        assert_eq!(outcome.blocks, [A, version], "{line}");
    }
}

#[test]
fn a_text_that_ends_in_a_comment_or_a_repetition_is_damage() {
    let cut = |line| [(Cause::TextCut { line }, &[][..])];
    read(b"170007c0010201 /* one\n190006800304\n").assert_gives(&[A], &cut(1));
    read(b"0000  17 00 07 c0 01 02 01\n*\n\n").assert_gives(&[A], &cut(2));
}

#[test]
fn an_offset_within_the_line_before_is_damage() {
    // `od -Ad`, whose 160 is as good a number of lines in octal.
    let row = format!("17 00 10{}", " 80".repeat(13));
    let outcome = read(format!("0000000 {row}\n*\n0000160 {row}\n0000176\n").as_bytes());
    assert_eq!(outcome.damage[0].0, Cause::DumpGap { line: 4 });
}

#[test]
fn dumps_are_read_without_their_offsets() {
    for text in [
        "0000   17 00 07 c0 01 02 01\n0000   19 00 06 80 03 04\n",
        "\t0x0000:  1700 07c0 0102 0119\n\t0x0008:  0006 8003 04\n",
        "0020   17 00 07 c0 01 02 01\n\n0020   19 00 06 80 03 04\n",
        "0000000 17 00 07 c0 01 02 01 19\n0000010 00 06 80 03 04\n0000015\n",
        "0x7ffe1230:\t0x17\t0x00\t0x07\t0xc0\t0x01\t0x02\t0x01\t0x19\n0x7ffe1238:\t0x00\t0x06\t0x80\t0x03\t0x04\n",
        "0000 17 00 07 c0 01 02 01 19 ........\n0008 00 06 80 03 04 .....\n",
        "17 00 07 c0 01 02  ......\n01 19 00 06 80 03  ......\n04                 .\n",
        "0000  17 00 07 c0 01 02 01 19   00 06 80 03   04\n",
        "0000  17 00 07 c0 01 02 01 19 00 06 80  03 04 # x\n",
        "1: 170007c0010201\n2: 190006800304\n",
        "   00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n\
         00000000   17 00 07 C0 01 02 01 19 00 06 80 03 04           ...À.........\n",
        "> 0000  17 00 07 c0 01 02 01 19\n> 0008  00 06 80 03 04\n",
        "0000  17 00 07 c0 01 02 01\n# next\n190006800304\n",
    ] {
        assert_reads(text, &[A, B]);
    }
}

#[test]
fn grouped_digits_are_no_offset() {
    assert_reads("170007 c0 01 02 01\n190006  8003 04\n", &[A, B]);
    assert_reads("1700 0880\n0000 1234\n", &[&[23, 0, 8, 0x80, 0, 0, 0x12, 0x34]]);
}

#[test]
fn a_text_column_that_no_longer_matches_is_still_no_data() {
    let text = "0000  17 00 06 80  ....\n0004  31 33        12\n";
    assert_reads(text, &[b"\x17\x00\x06\x8013"]);
}

#[test]
fn a_star_stands_for_repeated_lines() {
    let text = "00000000  17 00 04 80  |....|\n*\n0000000c  19 00 06 80  |....|\n00000010  03 04  |..|\n00000012\n";
    let short = &[23, 0, 4, 0x80][..];
    assert_reads(text, &[short, short, short, B]);
}

#[test]
fn a_line_missing_from_a_dump_is_damage_and_joins_nothing() {
    let text = "0000  17 00 07 c0\n0008  01 02 01\n000b  19 00 06 80 03 04\n";
    read(text.as_bytes())
        .assert_gives(&[B], &[(Cause::DumpGap { line: 2 }, &A[..4]), (Cause::Continued, &A[4..])]);
}

#[test]
fn a_time_before_the_octets_becomes_their_time() {
    let (utc, of_day) = ("2024-03-01 12:00:01.250 UTC", "12:00:01.250");
    for (stamp, expected) in [
        ("2024-03-01T12:00:01.25Z ", utc),
        ("2024-03-01 13:30:01,250+01:30,", utc),
        ("[2024/02/29 23:00:01.250 -1300] ", utc),
        ("20240301:120001.250 ", utc),
        ("20240301120001.250;", utc),
        ("01.03.2024 12:00:01.250: ", utc),
        ("Mar  1, 2024 12:00:01.250000000 UTC\t", utc),
        ("(1709294401.250000) ", utc),
        ("1709294401250 ", utc),
        ("1709294401250000 ", utc),
        ("1709294401 ", "2024-03-01 12:00:01.000 UTC"),
        ("1700000000 ", "2023-11-14 22:13:20.000 UTC"),
        ("20240301 120001 ", "2024-03-01 12:00:01.000 UTC"),
        ("2024-03-01 12:00:01,", "2024-03-01 12:00:01.000 UTC"),
        ("2024-03-01 12:00:01,250000 ", utc),
        ("2024-03-01T13:00:01,25+01:00 ", utc),
        ("2024-03-01;12:00:01.250;", utc),
        ("[2024-03-01] [12:00:01.250] ", utc),
        ("12:00:01,010003 ", "12:00:01.010"),
        ("3/1/2024 1:00:01 PM ", "13:00:01.000"),
        ("12:00:01 AM ", "00:00:01.000"),
        ("[ 43201.250000] ", of_day),
        ("12:00:01.250 ", of_day),
        ("12:00:01:250 | ", of_day),
        ("43201.25\t", of_day),
        ("01/03/2024 12:00:01.250 - ", of_day),
        ("01-03-24 12:00:01 ", "12:00:01.000"),
        ("Mar  1 12:00:01.250 ", of_day),
        // These also read as the start of a block, the second of just the right length.
        ("17:00:20 ", "17:00:20.000"),
        ("12:00:10 ", "12:00:10.000"),
        ("0.000000000\t", "+00:00:00.000"),
    ] {
        for octets in ["170007c0010201", "17 00 07 c0 01 02 01", "17:00:07:c0:01:02:01"] {
            let text = format!("{stamp}{octets}\n").repeat(2);
            assert_reads(&text, &[A, A]);
            assert_eq!(
                read(text.as_bytes()).origins[1].time.unwrap().to_string(),
                expected,
                "{text}"
            );
        }
    }
}

#[test]
fn octets_that_look_like_a_time_are_octets() {
    let block = &[0x17, 0, 5, 0x80, 1][..];
    for text in ["17:00:05:80:01\n", "17-00-05-80-01\n", "17:00:05 80 01\n", "1700058001\n"] {
        assert_reads(&text.repeat(2), &[block, block]);
    }
    assert_reads("1700058001 1700058001\n", &[block, block]);
}

#[test]
fn a_time_above_a_dump_is_that_of_its_blocks() {
    let text = "12:00:00.5\n0000  17 00 07 c0  ....\n0004  01 02 01     ...\n\
                12:00:01.5\n0000  19 00 06 80 03 04\n";
    assert_reads(text, &[A, B]);
    assert_eq!(read(text.as_bytes()).seconds(), ["43200.5", "43201.5"]);
}

#[test]
fn damage_in_a_log_costs_one_line() {
    let with_heading = read(b"time,data\n12:00:00.0,170007c0010201\n");
    with_heading.assert_gives(&[A], &[(Cause::NotHex { line: 1, column: 1, found: 't' }, &[])]);
    let text = "12:00:00.0 170007c001\n12:00:01.0 190006800304\n2024-02-30 12:00:02 170007c0010201\n\
                12:00:03.0 link down\n12:00:04.0 190006800304\n";
    let damage = [
        (Cause::BlockCut { declared: 7, present: 5 }, &A[..5]),
        (Cause::BadTime { line: 3 }, &[]),
        (Cause::NotHex { line: 4, column: 12, found: 'l' }, &[]),
    ];
    read(text.as_bytes()).assert_gives(&[B, B], &damage);
}

#[test]
fn a_prefix_on_each_line_is_suggested_and_dropped() {
    for lead in ["", "12:00:00.0 "] {
        let text = format!("{lead}1c00{}\n{lead}1c00{}\n", hex(A), hex(B));
        assert_eq!(read(text.as_bytes()).remedies(), [Remedy::Prefix(2)]);
        read_with(Options::new().prefix(2), text.as_bytes()).assert_clean(&[A, B]);
    }
}

#[test]
fn dumps_of_whole_packets_are_read_as_a_capture_is() {
    // A multicast address reads as the start of a CAT001 block of 94 octets.
    let long = block(62, 100);
    let mut frames = [A, &long].map(|block| ethernet(&[8, 0], &ipv4(5000, block)));
    frames.iter_mut().for_each(|frame| frame[..4].copy_from_slice(&[1, 0, 0x5E, 1]));
    assert_reads(&frames.map(|frame| dump(&frame, Style::Wireshark)).join("\n"), &[A, &long]);

    let heading = "12:00:00.250000 IP 192.0.2.1.4000 > 192.0.2.2.5000: UDP, length 7\n";
    let outcome = read((heading.to_owned() + &dump(&ipv4(5000, A), Style::Xxd)).as_bytes());
    outcome.assert_clean(&[A]);
    assert_eq!(outcome.seconds(), ["43200.25"]);
    assert_eq!(outcome.origins[0].source, "192.0.2.1:4000".parse().ok());
}

#[test]
fn the_headings_of_tcpdump_are_no_data_whatever_its_options() {
    let (hosts, packet) = ("192.0.2.1.4000 > 192.0.2.2.5000: UDP, length 7", ipv4(5000, A));
    for heading in [
        format!("IP (tos 0x0, ttl 64, id 1, proto UDP (17), length 35)\n    {hosts}"),
        format!("eth0  In  IP {hosts}"),
        format!(
            "02:02:02:02:02:02 > 01:00:5e:01:02:03, ethertype IPv4 (0x0800), length 49: {hosts}"
        ),
    ] {
        let text = format!("12:00:00.250000 {heading}\n{}", dump(&packet, Style::Xxd)).repeat(2);
        assert_reads(&text, &[A, A]);
        assert_eq!(read((text + "2 packets captured\n").as_bytes()).blocks, [A, A]);
    }
    assert_reads("12:00:00.0 170007c0010201 # a > b: UDP, length 7\n", &[A]);
}

#[test]
fn what_is_no_packet_is_not_passed_over_among_packets() {
    let packet = ipv4(5000, A);
    let lines = [B, &packet, &packet[..16], &packet[16..], &packet].map(hex).join("\n");
    let damage = [(Cause::NotAPacket, &packet[..16]), (Cause::NotAPacket, &packet[16..])];
    read(lines.as_bytes()).assert_gives(&[B, A, A], &damage);
}

#[test]
fn a_named_trailer_is_dropped_even_if_it_reads_as_a_block() {
    let text = format!("{}010003\n", hex(A)).repeat(2);
    read_with(Options::new().trailer(3), text.as_bytes()).assert_clean(&[A, A]);
}

#[test]
fn a_recording_given_as_hex_keeps_its_times() {
    for (form, file) in [
        (Form::Final, [final_frame(100, A), final_frame(200, B)]),
        (Form::Oradis, [oradis(1000, A), oradis(2000, B)]),
        (Form::Rply, [replay_frame(1000, A), replay_frame(1000, B)]),
    ] {
        let lines = format!("{}\n{}\n", hex(&file[0]), hex(&file[1]));
        for text in [lines, dump(&file.concat(), Style::Xxd)] {
            assert_reads(&text, &[A, B]);
            assert_eq!(read_with(Options::new().form(form), text.as_bytes()).seconds(), ["1", "2"]);
        }
    }
    assert_reads(&dump(&feed(&[A, B]), Style::Hexdump), &[A, B]);
}

#[test]
fn a_long_literal_on_one_line_is_read_whole() {
    let octets = A.repeat(20_000);
    for text in [
        format!("{octets:?}"),
        format!("b\"{}\"", octets.escape_ascii()),
        format!("{octets:#04x?}").replace('\n', ""),
    ] {
        read(text.as_bytes()).assert_clean(&vec![A; 20_000]);
    }
}

#[derive(Clone, Copy, Debug)]
enum Style {
    Wireshark,
    OldWireshark,
    Xxd,
    Hexdump,
    Od,
}

fn dump(octets: &[u8], style: Style) -> String {
    let line = |(index, row): (usize, &[u8])| {
        let show = |&it: &u8| if (b' '..=b'~').contains(&it) { char::from(it) } else { '.' };
        let (offset, text) = (16 * index, String::from_iter(row.iter().map(show)));
        let grouped = |row: &[u8], size| Vec::from_iter(row.chunks(size).map(hex)).join(" ");
        let (all, pairs) = (grouped(row, 1), grouped(row, 2));
        let halves = Vec::from_iter(row.chunks(8).map(|half| grouped(half, 1))).join("  ");
        let (left, right) = text.split_at(text.len().min(8));
        match style {
            Style::Wireshark => format!("{offset:04x}   {all:47}   {text}\n"),
            Style::OldWireshark => format!("{offset:04X}  {halves:48}   {left} {right}\r\n"),
            Style::Xxd => format!("{offset:08x}: {pairs:39}  {text}\n"),
            Style::Hexdump => format!("{offset:08x}  {halves:48}  |{text}|\n"),
            Style::Od => format!("{offset:07o} {all:47}  >{text}<\n"),
        }
    };
    octets.chunks(16).enumerate().map(line).collect()
}

/// Blocks whose octets print as hex digits, spaces, quotes and comment marks.
fn treacherous_blocks() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let octet = prop_oneof![
        4 => prop::sample::select(&b"0123456789abcdef  "[..]),
        2 => prop::sample::select(&b"#/*\\\"'|<>=;:.-x"[..]),
        1 => any::<u8>(),
    ];
    let block = prop::collection::vec(octet, 0..60)
        .prop_map(|body| [&[48, 0, 4 + body.len() as u8, 0xF0][..], &body].concat());
    prop::collection::vec(block, 1..4)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_text_column_or_literal_changes_an_octet(blocks in treacherous_blocks()) {
        let octets = blocks.concat();
        let styles = [Style::Wireshark, Style::OldWireshark, Style::Xxd, Style::Hexdump, Style::Od];
        let literals = [format!("{octets:?}"), format!("{octets:x?}"), format!("b'{}'", octets.escape_ascii())];
        for text in styles.map(|style| dump(&octets, style)).iter().chain(&literals) {
            let outcome = read(text.as_bytes());
            prop_assert_eq!((&outcome.blocks, &outcome.messages), (&blocks, &Vec::new()), "{}", text);
        }
    }
}
