//! Serialized input as a tree.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::cell::Cell;

use super::{RAW_KEY, malformed};
use crate::Error;
use crate::rt::{Result, first_eight};

/// An object keeps every key in order, so that a repeated one is noticed.
#[derive(Clone, Copy, Debug)]
pub enum Json<'a> {
    Null,
    Boolean,
    Integer(i128),
    Float(f64),
    Text(&'a str),
    List(&'a [Self]),
    Object(&'a [Member<'a>]),
}

#[derive(Clone, Debug)]
pub struct Member<'a> {
    pub key: &'a str,
    pub value: Json<'a>,
    /// The key's first eight octets. Every field of a record is searched for by name.
    word: u64,
    /// Whether the reader of the object has asked for it.
    pub(super) is_used: Cell<bool>,
}

impl<'a> Member<'a> {
    #[inline]
    pub fn new(key: &'a str, value: Json<'a>) -> Self {
        Self { key, value, word: first_eight(key.as_bytes()), is_used: Cell::new(false) }
    }

    /// Whether its key is `name`, whose first eight octets are `word`.
    #[inline]
    pub(super) fn is(&self, name: &str, word: u64) -> bool {
        self.word == word && self.key.len() == name.len() && (name.len() <= 8 || self.key == name)
    }
}

impl<'a> Json<'a> {
    pub(super) fn mismatch(&self, expected: &str) -> Error {
        let found = match self {
            Self::Null => "null".into(),
            Self::Boolean => "a boolean".into(),
            Self::Integer(number) => format!("{number}"),
            Self::Float(number) => format!("{number:?}"),
            Self::Text(text) if text.len() <= 40 => format!("{text:?}"),
            Self::Text(text) => format!("a string of {} characters", text.chars().count()),
            Self::List(_) => "an array".into(),
            Self::Object(_) => "an object".into(),
        };
        malformed(format_args!("expected {expected}, found {found}"))
    }

    #[inline]
    pub(crate) fn integer(&self) -> Result<i128> {
        const EXACT_BELOW: f64 = (1u64 << 53) as f64;
        match *self {
            Self::Integer(number) => Ok(number),
            // Some tools write every number with a fraction.
            Self::Float(number) if number.abs() < EXACT_BELOW && number % 1.0 == 0.0 => {
                Ok(number as i128)
            }
            _ => Err(self.mismatch("an integer")),
        }
    }

    pub(crate) fn number(&self) -> Result<f64> {
        match *self {
            Self::Integer(number) => Ok(number as f64),
            Self::Float(number) => Ok(number),
            _ => Err(self.mismatch("a number")),
        }
    }

    pub(crate) fn text(&self) -> Result<&str> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err(self.mismatch("a string")),
        }
    }

    /// Reads exactly `digits` hex digits into the end of `octets`, which are zero.
    pub(crate) fn hex_digits(&self, digits: usize, octets: &mut [u8]) -> Result {
        let wrong = || self.mismatch(&format!("a string of {digits} hex digits"));
        let text = self.text().ok().filter(|text| text.len() == digits).ok_or_else(wrong)?;
        for (position, digit) in (octets.len() * 2 - digits..).zip(text.chars()) {
            let nibble = digit.to_digit(16).ok_or_else(wrong)? as u8;
            octets[position / 2] |= if position % 2 == 0 { nibble << 4 } else { nibble };
        }
        Ok(())
    }

    pub(crate) fn octets(&self) -> Result<Vec<u8>> {
        let mut octets = vec![0; self.text().map_or(0, |text| text.len() / 2)];
        match self.hex_digits(octets.len() * 2, &mut octets) {
            Ok(()) => Ok(octets),
            Err(_) => Err(self.mismatch("a string with two hex digits for each octet")),
        }
    }

    pub(crate) fn read_list<T, L: FromIterator<T>>(
        &self,
        mut read: impl FnMut(&Self) -> Result<T>,
    ) -> Result<L> {
        let Self::List(entries) = self else {
            return Err(self.mismatch("an array"));
        };
        let entry = |(index, entry)| read(entry).map_err(|error| error.within_entry(index));
        entries.iter().enumerate().map(entry).collect()
    }

    pub(crate) fn only_key(&self) -> Result<&str> {
        match self.members() {
            [only] => Ok(only.key),
            _ => Err(self.mismatch("an object with one key")),
        }
    }

    pub(crate) fn raw_quantity(&self) -> Option<&Self> {
        match self.members() {
            [only] if only.key == RAW_KEY => Some(&only.value),
            _ => None,
        }
    }

    fn members(&self) -> &[Member<'a>] {
        match self {
            Self::Object(members) => members,
            _ => &[],
        }
    }

    /// The first number at `path`, in an item or in a random field.
    pub(crate) fn selector(&self, path: &str) -> Option<u64> {
        let (name, below) = path.split_once('/').unwrap_or((path, ""));
        let is_rfs = |key: &str| {
            key.strip_prefix("RFS").is_some_and(|number| number.bytes().all(|c| c.is_ascii_digit()))
        };
        self.members().iter().map(|it| (it.key, &it.value)).find_map(|(key, value)| match value {
            Self::Text(digits) if key == name => u64::from_str_radix(digits, 16).ok(),
            _ if key == name && below.is_empty() => value.integer().ok()?.try_into().ok(),
            _ if key == name => value.selector(below),
            Self::List(fields) if is_rfs(key) => {
                fields.iter().find_map(|field| field.selector(path))
            }
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_begin_alike_are_told_apart() {
        let keys = ["", "\0", "A", "A\0", "AB", "ABCDEFGH", "ABCDEFGHI", "ABCDEFGHJ"];
        for (one, other) in keys.iter().flat_map(|one| keys.map(|other| (*one, other))) {
            let word = first_eight(other.as_bytes());
            assert_eq!(Member::new(one, Json::Null).is(other, word), one == other);
        }
    }
}
