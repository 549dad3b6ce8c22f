//! The encodings in which editors and shells save text.

/// Reads a UTF-16 code unit in one byte order.
type CodeUnit = fn([u8; 2]) -> u16;

pub(crate) enum Encoding {
    Utf8,
    Utf16(CodeUnit),
}

impl Encoding {
    /// The encoding that text with this start has, and the length of its byte-order mark.
    pub fn of(start: &[u8]) -> (Self, usize) {
        match start {
            [0xEF, 0xBB, 0xBF, ..] => (Self::Utf8, 3),
            [0xFF, 0xFE, ..] => (Self::Utf16(u16::from_le_bytes), 2),
            [0xFE, 0xFF, ..] => (Self::Utf16(u16::from_be_bytes), 2),
            [1..0x7F, 0, 1..0x7F, 0, ..] => (Self::Utf16(u16::from_le_bytes), 0),
            [0, 1..0x7F, 0, 1..0x7F, ..] => (Self::Utf16(u16::from_be_bytes), 0),
            _ => (Self::Utf8, 0),
        }
    }
}

/// The start of an input as text, unless control characters show that it is binary.
pub fn as_text(prefix: &[u8]) -> Option<String> {
    /// Reaches past a GPS header, which may be text.
    const EXAMINED: usize = 4096;
    let is_binary = |octet: u8| octet < b' ' && !octet.is_ascii_whitespace();
    let (encoding, mark) = Encoding::of(prefix);
    let text = match encoding {
        Encoding::Utf8 if prefix.iter().copied().take(EXAMINED).any(is_binary) => return None,
        Encoding::Utf8 => String::from_utf8_lossy(&prefix[mark..]).into_owned(),
        Encoding::Utf16(unit) => {
            let (pairs, _) = prefix[mark..].as_chunks();
            let units: Vec<_> = pairs.iter().copied().map(unit).collect();
            // With no mark, a block can begin like UTF-16; it does not go on in ASCII.
            if mark == 0 && units.iter().take(16).any(|&unit| unit > 0x7F) {
                return None;
            }
            String::from_utf16_lossy(&units)
        }
    };
    (!text.bytes().take(EXAMINED).any(is_binary)).then_some(text)
}

/// Turns UTF-16 into UTF-8. What is invalid stays invalid, so that its line can be named.
pub(crate) struct Utf16Decoder {
    unit: CodeUnit,
    undecoded: Vec<u8>,
}

const INVALID_UTF8: u8 = 0xFF;

impl Utf16Decoder {
    pub fn new(unit: CodeUnit) -> Self {
        Self { unit, undecoded: Vec::new() }
    }

    /// The text of the next octets, as far as their characters are whole.
    pub fn decode(&mut self, octets: &[u8], is_last: bool) -> Vec<u8> {
        self.undecoded.extend_from_slice(octets);
        let (mut pairs, _) = self.undecoded.as_chunks();
        if let Some((&last, before)) = pairs.split_last()
            && (0xD800..0xDC00).contains(&(self.unit)(last))
        {
            // The other half of this surrogate pair is still to come.
            pairs = before;
        }
        let mut text = Vec::new();
        for character in char::decode_utf16(pairs.iter().copied().map(self.unit)) {
            match character {
                Ok(character) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                Err(_) => text.push(INVALID_UTF8),
            }
        }
        self.undecoded.drain(..pairs.len() * 2);
        if is_last && !self.undecoded.is_empty() {
            text.push(INVALID_UTF8);
        }
        text
    }
}
