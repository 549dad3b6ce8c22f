//! Serialized input as a tree.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{RAW_KEY, malformed};
use crate::Error;
use crate::rt::Result;

/// An object keeps every key in order, so that a repeated one is noticed.
pub enum Json {
    Null,
    Boolean,
    Integer(i128),
    Float(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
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
            [(key, _)] => Ok(key),
            _ => Err(self.mismatch("an object with one key")),
        }
    }

    pub(crate) fn raw_quantity(&self) -> Option<&Self> {
        match self.members() {
            [(key, raw)] if key == RAW_KEY => Some(raw),
            _ => None,
        }
    }

    fn members(&self) -> &[(String, Self)] {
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
        self.members().iter().find_map(|(key, value)| match value {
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

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> core::result::Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

/// With its feature `arbitrary_precision`, serde_json hands over any number that is no 64-bit
/// integer as an object, with the digits under this key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

struct JsonVisitor;

type Visited<E> = core::result::Result<Json, E>;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ASTERIX items")
    }

    fn visit_unit<E>(self) -> Visited<E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, _: bool) -> Visited<E> {
        Ok(Json::Boolean)
    }

    fn visit_i64<E>(self, number: i64) -> Visited<E> {
        Ok(Json::Integer(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Visited<E> {
        Ok(Json::Integer(number.into()))
    }

    fn visit_i128<E>(self, number: i128) -> Visited<E> {
        Ok(Json::Integer(number))
    }

    fn visit_u128<E>(self, number: u128) -> Visited<E> {
        Ok(number.try_into().map_or(Json::Float(number as f64), Json::Integer))
    }

    fn visit_f64<E>(self, number: f64) -> Visited<E> {
        Ok(Json::Float(number))
    }

    fn visit_str<E>(self, text: &str) -> Visited<E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Visited<A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = access.next_element()? {
            entries.push(entry);
        }
        Ok(Json::List(entries))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Visited<A::Error> {
        let mut members: Vec<(String, Json)> = Vec::new();
        while let Some(member) = access.next_entry()? {
            members.push(member);
        }
        match &members[..] {
            [(key, Json::Text(digits))] if key == NUMBER_KEY => {
                digits.parse().map(Json::Float).map_err(serde::de::Error::custom)
            }
            _ => Ok(Json::Object(members)),
        }
    }
}
