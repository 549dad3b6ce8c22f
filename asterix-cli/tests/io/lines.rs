use std::io::{self, Read};
use std::ops::ControlFlow;

use asterix_cli::input::{LineEvent, read_lines_from};

use crate::A;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// A pipe that delivers one octet at a time.
fn trickle(octets: &[u8]) -> Box<dyn Read + '_> {
    octets.chunks(1).fold(Box::new(io::empty()), |pipe, octet| Box::new(pipe.chain(octet)))
}

fn lines(input: impl Read) -> Result<Vec<String>, String> {
    let mut lines = Vec::new();
    let result = read_lines_from("test", input, |event| {
        if let LineEvent::Line { number, text, .. } = event {
            lines.push(format!("{number} {text}"));
        }
        ControlFlow::<()>::Continue(())
    });
    result.map(|_| lines).map_err(|error| error.to_string())
}

#[test]
fn lines_saved_on_windows_read_as_clean_ones() {
    let text = "\u{FEFF}{\"cat\":23}\r\n \r\n{\"é\":\"𝄞\"}";
    for input in [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
        let expected = ["1 {\"cat\":23}", "3 {\"é\":\"𝄞\"}"];
        assert_eq!(lines(&input[..]).unwrap(), expected);
        assert_eq!(lines(trickle(&input)).unwrap(), expected);
    }
    for blank in ["", "\u{FEFF}", "\n\r\n \n\n"] {
        assert_eq!(lines(blank.as_bytes()), Ok(Vec::new()));
    }
}

#[test]
fn an_endless_line_is_refused_by_number() {
    let error = lines(b"{\"cat\":23}\n".chain(io::repeat(b' '))).unwrap_err();
    assert!(error.starts_with("test: line 2 is longer than the limit"), "{error}");
}

#[test]
fn invalid_unicode_names_its_line() {
    let lone_surrogate = [utf16("\u{FEFF}{}\n", u16::to_le_bytes), vec![0, 0xDC]].concat();
    for input in [&b"{}\n{\"\xE9\"}\n"[..], &lone_surrogate] {
        assert_eq!(lines(input).unwrap_err(), "test: line 2 is not valid UTF-8 or UTF-16");
    }
}

#[test]
fn a_recording_is_named_as_such() {
    for input in [A.to_vec(), hex::encode(A).into(), vec![0xD4, 0xC3, 0xB2, 0xA1]] {
        assert!(lines(&input[..]).unwrap_err().contains("this is a recording"));
    }
    assert!(lines(&[0; 9][..]).unwrap_err().contains("binary"));
}

#[test]
fn a_slow_pipe_gives_its_line_and_a_chance_to_flush() {
    let mut seen = false;
    let stop = read_lines_from("pipe", b"{\"cat\":23}\n".chain(io::repeat(b' ')), |event| {
        seen |= !matches!(event, LineEvent::Waiting { .. });
        if seen && event == (LineEvent::Waiting { within_line: false }) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    assert_eq!(stop.unwrap(), Some(()));
}
