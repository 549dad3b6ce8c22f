//! Reads a text file, however an editor saved it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Source;
use crate::spec::Span;

impl Source {
    /// Reads a file, stopping as soon as it proves too large.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Diagnostic::in_file(path, format!("cannot read the file: {error}")))?;
        Self::from_bytes(path, &bytes)
    }

    /// Decodes UTF-8 or UTF-16.
    pub fn from_bytes(path: impl Into<PathBuf>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let path = path.into();
        let encoding = Encoding::of(bytes).map_err(|why| Diagnostic::in_file(&path, why))?;
        if bytes.len() > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            let message = format!("the file is larger than the limit of {limit} MiB");
            return Err(Diagnostic::in_file(&path, message));
        }

        let (text, fault) = encoding.decode(bytes);
        let source = Self { path, text: tidy(&text) };
        let Some(fault) = fault else {
            return Ok(source);
        };
        let start = tidy(&text[..fault]).len();
        let message = format!("this is not valid {}; save the file as UTF-8", encoding.name());
        Err(Diagnostic::error(&source, Span { start, end: start }, message))
    }
}

fn tidy(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// The error says what the file holds in place of text.
    fn of(bytes: &[u8]) -> Result<Self, String> {
        let recording = |kind: &str| {
            Err(format!(
                "this is not text: it looks like a recording ({kind}), which `asterix decode` reads"
            ))
        };
        match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                Err("the file is in UTF-32; save it as UTF-8".into())
            }
            [0xd4, 0xc3, 0xb2, 0xa1, ..]
            | [0x4d, 0x3c, 0xb2, 0xa1, ..]
            | [0xa1, 0xb2, 0xc3, 0xd4, ..]
            | [0xa1, 0xb2, 0x3c, 0x4d, ..] => recording("a pcap capture"),
            [0x0a, 0x0d, 0x0d, 0x0a, _, _, _, _, 0x1a | 0x4d, 0x2b | 0x3c, ..] => {
                recording("a pcapng capture")
            }
            _ if is_utf16(bytes, u16::from_le_bytes) => Ok(Self::Utf16(u16::from_le_bytes)),
            _ if is_utf16(bytes, u16::from_be_bytes) => Ok(Self::Utf16(u16::from_be_bytes)),
            _ if is_binary(bytes) => recording("binary data"),
            _ => Ok(Self::Utf8),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16(_) => "UTF-16",
        }
    }

    /// The text, and where in it the first undecodable character was replaced.
    fn decode(self, bytes: &[u8]) -> (String, Option<usize>) {
        let Self::Utf16(unit) = self else {
            let fault = str::from_utf8(bytes).err().map(|error| error.valid_up_to());
            return (String::from_utf8_lossy(bytes).into_owned(), fault);
        };
        let (pairs, odd_byte) = bytes.as_chunks();
        let (mut text, mut fault) = (String::new(), None);
        for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
            if character.is_err() {
                fault.get_or_insert(text.len());
            }
            text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        if !odd_byte.is_empty() {
            fault.get_or_insert(text.len());
        }
        (text, fault)
    }
}

/// Whether the file starts with a byte-order mark, or with ASCII text in 16-bit units.
fn is_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let head: Vec<u16> = bytes.as_chunks().0.iter().take(8).copied().map(unit).collect();
    let is_text = |unit: &u16| matches!(unit, 0x09 | 0x0a | 0x0d | 0x20..0x7f);
    head.first() == Some(&0xfeff) || (head.len() == 8 && head.iter().all(is_text))
}

/// Neither a stray control character nor a legacy code page alone makes a file binary.
fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(4096)];
    let has_controls =
        head.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    head.contains(&0) || (has_controls && str::from_utf8(bytes).is_err())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<String, String> {
        let source = Source::from_bytes("a.ast", bytes);
        source.map(|source| source.text).map_err(|error| error.to_string())
    }

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let clean = "asterix 001\n\"°\"\n";
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r"] {
                let text = format!("{mark}{}", clean.replace('\n', line_end));
                assert_eq!(read(text.as_bytes()).unwrap(), clean);
                assert_eq!(read(&utf16(&text, u16::to_le_bytes)).unwrap(), clean);
                assert_eq!(read(&utf16(&text, u16::to_be_bytes)).unwrap(), clean);
            }
        }
    }

    #[test]
    fn a_legacy_code_page_is_refused_at_its_first_odd_character() {
        let error = read(b"one\r\ntwo \xb0\r\n").unwrap_err();
        assert!(error.contains("not valid UTF-8") && error.contains("a.ast:2:5"), "{error}");
    }

    #[test]
    fn broken_utf16_is_refused_with_its_line() {
        for tail in [&[0x41][..], &[0x00, 0xd8, 0x41, 0x00]] {
            let bytes = [&utf16("\u{feff}one\r\n", u16::to_le_bytes), tail].concat();
            let error = read(&bytes).unwrap_err();
            assert!(error.contains("not valid UTF-16") && error.contains("a.ast:2:1"), "{error}");
        }
    }

    #[test]
    fn a_recording_is_called_one_whatever_its_size() {
        let block = [23, 0, 6, 0x80, 1, 2];
        for (bytes, kind) in [
            (vec![0xd4, 0xc3, 0xb2, 0xa1, 2, 0, 4, 0], "pcap capture"),
            (vec![10, 13, 13, 10, 28, 0, 0, 0, 0x4d, 0x3c, 0x2b, 0x1a], "pcapng capture"),
            (block.to_vec(), "binary data"),
            (vec![48, 1, 44, 0xfd, 0xf7, 2], "binary data"),
            (block.repeat(limits::FILE_BYTES / 4), "binary data"),
        ] {
            let error = read(&bytes).unwrap_err();
            assert!(error.contains(kind) && error.contains("`asterix decode`"), "{error}");
        }
    }

    #[test]
    fn a_file_over_the_limit_is_refused() {
        assert!(read(&vec![b' '; limits::FILE_BYTES]).is_ok());
        let error = read(&vec![b' '; limits::FILE_BYTES + 1]).unwrap_err();
        assert!(error.contains("limit of 8 MiB"), "{error}");
    }

    #[test]
    fn a_missing_file_is_named() {
        let error = Source::read(Path::new("no/such.ast")).unwrap_err().to_string();
        assert!(error.contains("cannot read") && error.contains("no/such.ast"), "{error}");
    }
}
