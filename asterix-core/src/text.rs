//! Fixed-size strings in the three ASTERIX alphabets.

use core::fmt::{self, Write};
use core::str::FromStr;

use crate::{Error, ErrorKind};

/// What the three strings share. Each holds its characters as the octets U+0000 to U+00FF.
macro_rules! string {
    ($(#[$doc:meta])* $name:ident, $fill:ident, alphabet: $alphabet:pat, blank: $blank:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name<const LEN: usize>(pub(crate) [u8; LEN]);

        impl<const LEN: usize> $name<LEN> {
            /// All the characters, padding included.
            pub const fn as_bytes(&self) -> &[u8; LEN] {
                &self.0
            }

            /// The characters, without trailing spaces.
            pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
                trimmed(&self.0).iter().copied().map(char::from)
            }
        }

        impl<const LEN: usize> Default for $name<LEN> {
            #[inline]
            fn default() -> Self {
                Self([$blank; LEN])
            }
        }

        /// Writes `text` over the start of `octets`, which are blank.
        pub(crate) fn $fill(octets: &mut [u8], text: &str) -> Result<(), Error> {
            let min = if $blank == b' ' { 0 } else { octets.len() };
            fill(octets, text, min, |character| matches!(character, $alphabet))
        }

        impl<const LEN: usize> FromStr for $name<LEN> {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                let mut string = Self::default();
                $fill(&mut string.0, text).map(|()| string)
            }
        }

        impl<const LEN: usize> fmt::Display for $name<LEN> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Latin1(trimmed(&self.0)).fmt(f)
            }
        }

        impl<const LEN: usize> fmt::Debug for $name<LEN> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_char('"')?;
                self.chars().flat_map(char::escape_debug).try_for_each(|c| f.write_char(c))?;
                f.write_char('"')
            }
        }

        impl<const LEN: usize> PartialEq<str> for $name<LEN> {
            fn eq(&self, text: &str) -> bool {
                self.chars().eq(text.trim_end_matches(' ').chars())
            }
        }

        impl<const LEN: usize> PartialEq<&str> for $name<LEN> {
            fn eq(&self, text: &&str) -> bool {
                self == *text
            }
        }
    };
}

string! {
    /// `LEN` characters of one octet each, padded with spaces.
    ///
    /// An octet above 127 is kept, and reads as the character of that number.
    ///
    /// ```
    /// let callsign: asterix_core::Ascii<7> = "SWR188".parse()?;
    /// assert_eq!(callsign, "SWR188");
    /// assert_eq!(callsign.as_bytes(), b"SWR188 ");
    /// # Ok::<(), asterix_core::Error>(())
    /// ```
    Ascii, fill_ascii, alphabet: '\0'..='\u{ff}', blank: b' '
}

string! {
    /// `LEN` characters in ICAO's six-bit code, padded with spaces.
    ///
    /// ICAO defines capitals, digits and the space. The other codes are kept, and read as the
    /// punctuation between `' '` and `'_'` in ASCII; code 0 is `@`.
    Icao, fill_icao, alphabet: ' '..='_', blank: b' '
}

string! {
    /// Exactly `LEN` octal digits, such as a Mode 3/A code.
    ///
    /// ```
    /// # use asterix_core::Octal;
    /// const EMERGENCY: Octal<4> = Octal::from_raw(0o7700).unwrap();
    /// assert_eq!("7700".parse(), Ok(EMERGENCY));
    /// assert_eq!(EMERGENCY.raw(), 0o7700);
    /// ```
    Octal, fill_octal, alphabet: '0'..='7', blank: b'0'
}

impl<const LEN: usize> Ascii<LEN> {
    /// The characters without trailing spaces, unless an octet is above 127. `to_string` takes
    /// those too.
    pub fn as_str(&self) -> Option<&str> {
        Latin1(trimmed(&self.0)).as_ascii()
    }
}

impl<const LEN: usize> Icao<LEN> {
    /// The characters, without trailing spaces.
    pub fn as_str(&self) -> &str {
        Latin1(trimmed(&self.0)).as_ascii().expect("the alphabet is part of ASCII")
    }
}

impl<const LEN: usize> Octal<LEN> {
    /// The digits of this number, unless it has too many. Write it in octal: `0o7700`.
    pub const fn from_raw(mut raw: u64) -> Option<Self> {
        let (mut digits, mut place) = ([b'0'; LEN], LEN);
        while place > 0 {
            place -= 1;
            digits[place] += (raw % 8) as u8;
            raw /= 8;
        }
        if raw == 0 { Some(Self(digits)) } else { None }
    }

    /// The number on the wire: `0o7700` for 7700. It is for strings of up to 21 digits.
    pub const fn raw(self) -> u64 {
        const { assert!(LEN <= 21, "a u64 holds 21 octal digits") };
        let (mut raw, mut place) = (0, 0);
        while place < LEN {
            raw = raw * 8 + (self.0[place] - b'0') as u64;
            place += 1;
        }
        raw
    }

    /// The digits.
    pub fn as_str(&self) -> &str {
        Latin1(&self.0).as_ascii().expect("digits are ASCII")
    }
}

impl<const LEN: usize> From<[u8; LEN]> for Ascii<LEN> {
    fn from(octets: [u8; LEN]) -> Self {
        Self(octets)
    }
}

fn fill(octets: &mut [u8], text: &str, min: usize, valid: fn(char) -> bool) -> Result<(), Error> {
    let len = text.chars().count();
    if !(min..=octets.len()).contains(&len) {
        return Err(Error::length(len, min, octets.len()));
    }
    for (octet, character) in octets.iter_mut().zip(text.chars()) {
        if !valid(character) {
            return Err(Error::new(ErrorKind::Character(character)));
        }
        *octet = character as u8;
    }
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn icao_character(code: u8) -> u8 {
    if code < 32 { code + 64 } else { code }
}

/// Drops the padding, which is spaces alone: a trailing tab or NUL is data.
pub(crate) fn trimmed(mut octets: &[u8]) -> &[u8] {
    while let [rest @ .., b' '] = octets {
        octets = rest;
    }
    octets
}

/// Shows octets as the characters U+0000 to U+00FF.
pub(crate) struct Latin1<'a>(pub &'a [u8]);

impl<'a> Latin1<'a> {
    pub(crate) fn as_ascii(&self) -> Option<&'a str> {
        core::str::from_utf8(self.0).ok().filter(|text| text.is_ascii())
    }
}

impl fmt::Display for Latin1<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_ascii() {
            Some(text) => f.pad(text),
            None => {
                f.pad(&self.0.iter().copied().map(char::from).collect::<alloc::string::String>())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn only_spaces_are_padding() {
        let text = Ascii::from(*b" A\xc9\0  ");
        assert_eq!(text.to_string(), " A\u{c9}\0");
        assert_eq!(format!("{text:?}"), "\" A\u{c9}\\0\"");
        assert_eq!(text.to_string().parse(), Ok(text));
    }

    #[test]
    fn octets_that_happen_to_be_utf8_stay_two_characters() {
        assert_eq!(Ascii::from([0xc3, 0xa9]).to_string(), "\u{c3}\u{a9}");
    }

    #[test]
    fn parsing_refuses_what_the_field_cannot_hold() {
        let kind = |error: Error| error.kind().clone();
        let length = |len, min, max| ErrorKind::Length { len, min, max };
        assert_eq!("ABC".parse::<Ascii<2>>().map_err(kind), Err(length(3, 0, 2)));
        assert_eq!("€".parse::<Ascii<2>>().map_err(kind), Err(ErrorKind::Character('€')));
        assert_eq!("wam".parse::<Icao<8>>().map_err(kind), Err(ErrorKind::Character('w')));
        assert_eq!("7800".parse::<Octal<4>>().map_err(kind), Err(ErrorKind::Character('8')));
        assert_eq!("770".parse::<Octal<4>>().map_err(kind), Err(length(3, 4, 4)));
    }
}
