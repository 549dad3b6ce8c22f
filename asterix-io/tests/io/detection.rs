use std::io::Read;

use asterix_io::{Event, Form, Options, Reader};

use crate::make::*;
use crate::read::*;

#[test]
fn a_pipe_gives_its_first_block_and_a_chance_to_flush_before_it_stalls() {
    let text = hex(A) + "\n";
    let pcapng =
        [LITTLE.section(), LITTLE.interface(101, &[]), LITTLE.packet(0, 0, &ipv4(5000, A))];
    let inputs = [
        A.to_vec(),
        hex(A).into(),
        utf16(&text, u16::to_le_bytes),
        final_frame(1, A),
        oradis(1, A),
        gps(0, &[A]),
        feed(&[A]),
        pcapng.concat(),
    ];
    for input in &inputs {
        for pipe in [Box::new(&input[..]) as Box<dyn Read>, Box::new(Trickle(input))] {
            let mut outcome = Outcome::default();
            let mut reader = Reader::new(pipe.chain(Stalled));
            loop {
                match reader.next_event().unwrap().unwrap() {
                    Event::Waiting if !outcome.blocks.is_empty() => break,
                    event => outcome.keep(event),
                }
            }
            outcome.assert_clean(&[A]);
        }
    }
}

#[test]
fn empty_input_is_no_error_in_any_form() {
    use Form::*;
    read(&[]).assert_clean(&[]);
    for form in [Raw, Hex, Pcap, Final, Oradis, Gps, Rff, Rply] {
        read_with(Options::new().form(form), &[][..]).assert_clean(&[]);
    }
    read(b"\xEF\xBB\xBF \r\n\r\n").assert_clean(&[]);
}

#[test]
fn a_block_that_begins_like_text_is_raw() {
    for (category, length) in [(b'0', 0x30), (b'{', 0x22), (b' ', 0x0A), (b'0', 0x3030)] {
        let mut block = block(category, length);
        block[4] = 0;
        read(&block).assert_clean(&[&block]);
    }
}

#[test]
fn other_kinds_of_file_are_named() {
    let spec = "asterix 099 \"Test\"\nedition 1.0\n";
    let cases: [(Vec<u8>, &str); 18] = [
        ("0000000 0017 c007 0201 0001\n".into(), "hexdump -C"),
        ("FwAHwAECAQ==\n".into(), "base64 -d"),
        ("1MOyoQIABAAAAAAAAAAAAP//AAABAAAA\r\nAAAA\r\n".into(), "base64 -d"),
        (b"PK\x03\x04\x14\0".into(), "unzip -p"),
        (b"snoop\0\0\0\0\0\0\x02".into(), "snoop capture; convert it first, with `editcap"),
        (b"GMBU\0\x02".into(), "NetMon"),
        (b"\x34\xCD\xB2\xA1\x02\0".into(), "modified pcap"),
        ("# Notes\n\nA bad face, as you see.\n".into(), "cannot tell the form"),
        (spec.into(), "ASTERIX spec"),
        (format!("// ours\n/* a\n b */ {spec}").into(), "ASTERIX spec"),
        (utf16(&format!("\u{FEFF}{spec}"), u16::to_le_bytes), "ASTERIX spec"),
        ("ref 099 \"Test\"\n".into(), "ASTERIX spec"),
        ("{\n  \"contents\": {".into(), "ASTERIX spec"),
        ("{\"cat\":23,\"items\":{}}\n".into(), "JSON Lines"),
        (vec![0x28, 0xB5, 0x2F, 0xFD, 0], "zstd -dc"),
        ("Some words of plain prose.\n".into(), "cannot tell the form"),
        (vec![0; 5000], "cannot tell the form"),
        ([&b"\x7FELF\x02\x01"[..], &[0; 30_000]].concat(), "cannot tell the form"),
    ];
    for (input, expected) in cases {
        let error = read(&input).error.expect(expected);
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_named_form_overrides_detection() {
    let as_form = |form, input: &[u8]| read_with(Options::new().form(form), input);
    let like_gzip = [&[0x1F, 0x8B, 8][..], &[0; 0x8B05]].concat();
    as_form(Form::Raw, &like_gzip).assert_clean(&[&like_gzip]);
    as_form(Form::Oradis, &feed(&[&oradis(1, A)])).assert_clean(&[A]);
    assert!(as_form(Form::Pcap, A).error.unwrap().contains("not a pcap"));
}

#[test]
fn the_form_that_was_found_is_told() {
    assert_eq!(read(&final_frame(1, A)).form, Some(Form::Final));
    assert_eq!(read(&[]).form, None);
}
