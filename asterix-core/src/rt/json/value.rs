//! Serialized input as a tree.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cell::Cell;
use core::{fmt, mem};

use serde::de::{Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::name::Name;
use super::{RAW_KEY, malformed};
use crate::Error;
use crate::rt::Result;

/// An object keeps every key in order, so that a repeated one is noticed. Text is borrowed from the
/// input where the deserializer allows it.
pub enum Json<'de> {
    Null,
    Boolean,
    Integer(i128),
    Float(f64),
    Text(Cow<'de, str>),
    List(Vec<Self>),
    Object(Vec<Member<'de>>),
}

pub struct Member<'de> {
    pub key: Name<'de>,
    pub value: Json<'de>,
    /// Whether the reader of the object has asked for it.
    pub(super) is_used: Cell<bool>,
}

impl<'de> Json<'de> {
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
            [only] => Ok(&only.key),
            _ => Err(self.mismatch("an object with one key")),
        }
    }

    pub(crate) fn raw_quantity(&self) -> Option<&Self> {
        match self.members() {
            [only] if &*only.key == RAW_KEY => Some(&only.value),
            _ => None,
        }
    }

    fn members(&self) -> &[Member<'de>] {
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
        self.members().iter().map(|it| (&*it.key, &it.value)).find_map(|(key, value)| match value {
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

impl<'de> Deserialize<'de> for Json<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> core::result::Result<Self, D::Error> {
        JsonVisitor(|json| json).deserialize(deserializer)
    }
}

/// With its feature `arbitrary_precision`, serde_json hands over any number that is no 64-bit
/// integer as an object, with the digits under this key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

/// Few objects have more, so few must grow.
const USUAL_MEMBERS: usize = 12;

/// Hands the value to a function that puts it in its place. To return it would cost a copy.
struct JsonVisitor<F>(F);

type Visited<T, E> = core::result::Result<T, E>;

impl<'de, T, F: FnOnce(Json<'de>) -> T> DeserializeSeed<'de> for JsonVisitor<F> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Visited<T, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, T, F: FnOnce(Json<'de>) -> T> Visitor<'de> for JsonVisitor<F> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ASTERIX items")
    }

    fn visit_unit<E>(self) -> Visited<T, E> {
        Ok(self.0(Json::Null))
    }

    fn visit_bool<E>(self, _: bool) -> Visited<T, E> {
        Ok(self.0(Json::Boolean))
    }

    fn visit_i64<E>(self, number: i64) -> Visited<T, E> {
        Ok(self.0(Json::Integer(number.into())))
    }

    #[inline]
    fn visit_u64<E>(self, number: u64) -> Visited<T, E> {
        Ok(self.0(Json::Integer(number.into())))
    }

    fn visit_i128<E>(self, number: i128) -> Visited<T, E> {
        Ok(self.0(Json::Integer(number)))
    }

    fn visit_u128<E>(self, number: u128) -> Visited<T, E> {
        Ok(self.0(number.try_into().map_or(Json::Float(number as f64), Json::Integer)))
    }

    fn visit_f64<E>(self, number: f64) -> Visited<T, E> {
        Ok(self.0(Json::Float(number)))
    }

    fn visit_str<E>(self, text: &str) -> Visited<T, E> {
        Ok(self.0(Json::Text(Cow::Owned(text.into()))))
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Visited<T, E> {
        Ok(self.0(Json::Text(text.into())))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, access: A) -> Visited<T, A::Error> {
        read_entries(access).map(self.0)
    }

    fn visit_map<A: MapAccess<'de>>(self, access: A) -> Visited<T, A::Error> {
        read_members(access).map(self.0)
    }
}

fn read_entries<'de, A: SeqAccess<'de>>(mut access: A) -> Visited<Json<'de>, A::Error> {
    let mut entries = Vec::new();
    while access.next_element_seed(JsonVisitor(|entry| entries.push(entry)))?.is_some() {}
    Ok(Json::List(entries))
}

fn read_members<'de, A: MapAccess<'de>>(mut access: A) -> Visited<Json<'de>, A::Error> {
    let mut members = Vec::with_capacity(USUAL_MEMBERS);
    while let Some(key) = access.next_key()? {
        members.push(Member { key, value: Json::Null, is_used: Cell::new(false) });
        let last = members.len() - 1;
        let place = &mut members[last].value;
        // Null needs no drop.
        access.next_value_seed(JsonVisitor(
            #[inline(always)]
            |value| mem::forget(mem::replace(place, value)),
        ))?;
    }
    match &members[..] {
        [Member { key, value: Json::Text(digits), .. }] if &**key == NUMBER_KEY => {
            digits.parse().map(Json::Float).map_err(serde::de::Error::custom)
        }
        _ => Ok(Json::Object(members)),
    }
}
