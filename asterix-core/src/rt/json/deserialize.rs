//! Builds a [`Json`] tree from any deserializer. It lives in an arena, and so takes few allocations.

use core::fmt;

use bumpalo::Bump;
use bumpalo::collections::Vec;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Unexpected, Visitor};

use super::Json;
use super::value::Member;

/// With its feature `arbitrary_precision`, serde_json hands over any number that is no 64-bit
/// integer as an object, with the digits under this key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

/// Few objects have more, so few must grow.
const USUAL_MEMBERS: usize = 12;

/// Reads a tree, and gives it to `parse`.
pub fn deserialize<'de, T, D: Deserializer<'de>>(
    deserializer: D,
    parse: impl FnOnce(&Json) -> crate::rt::Result<T>,
) -> Result<T, D::Error> {
    let (arena, mut json) = (&Bump::new(), Json::Null);
    Value { arena, place: &mut json }.deserialize(deserializer)?;
    parse(&json).map_err(de::Error::custom)
}

/// Puts a value in its place. To return it would cost a copy.
struct Value<'a, 'p> {
    arena: &'a Bump,
    place: &'p mut Json<'a>,
}

impl<'a> Value<'a, '_> {
    #[inline]
    fn put<E>(self, json: Json<'a>) -> Result<(), E> {
        *self.place = json;
        Ok(())
    }
}

impl<'a, 'de: 'a> DeserializeSeed<'de> for Value<'a, '_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'a, 'de: 'a> Visitor<'de> for Value<'a, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ASTERIX items")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.put(Json::Null)
    }

    fn visit_bool<E>(self, _: bool) -> Result<(), E> {
        self.put(Json::Boolean)
    }

    fn visit_i64<E>(self, number: i64) -> Result<(), E> {
        self.put(Json::Integer(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<(), E> {
        self.put(Json::Integer(number.into()))
    }

    fn visit_i128<E>(self, number: i128) -> Result<(), E> {
        self.put(Json::Integer(number))
    }

    fn visit_u128<E>(self, number: u128) -> Result<(), E> {
        self.put(number.try_into().map_or(Json::Float(number as f64), Json::Integer))
    }

    fn visit_f64<E>(self, number: f64) -> Result<(), E> {
        self.put(Json::Float(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        let text = self.arena.alloc_str(text);
        self.put(Json::Text(text))
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<(), E> {
        self.put(Json::Text(text))
    }

    #[inline(never)]
    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let (arena, mut entry) = (self.arena, Json::Null);
        let mut entries = Vec::new_in(arena);
        while access.next_element_seed(Value { arena, place: &mut entry })?.is_some() {
            entries.push(entry);
        }
        self.put(Json::List(entries.into_bump_slice()))
    }

    #[inline(never)]
    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let arena = self.arena;
        let mut members = Vec::with_capacity_in(USUAL_MEMBERS, arena);
        while let Some(key) = access.next_key_seed(Text(arena))? {
            let last = members.len();
            members.push(Member::new(key, Json::Null));
            access.next_value_seed(Value { arena, place: &mut members[last].value })?;
        }
        self.put(match members.into_bump_slice() {
            [Member { key: NUMBER_KEY, value: Json::Text(digits), .. }] => {
                Json::Float(digits.parse().map_err(de::Error::custom)?)
            }
            members => Json::Object(members),
        })
    }
}

/// Reads a key, which is borrowed from the input where the deserializer allows it.
struct Text<'a>(&'a Bump);

impl<'a, 'de: 'a> DeserializeSeed<'de> for Text<'a> {
    type Value = &'a str;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<&'a str, D::Error> {
        deserializer.deserialize_string(self)
    }
}

impl<'a, 'de: 'a> Visitor<'de> for Text<'a> {
    type Value = &'a str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<&'a str, E> {
        Ok(text)
    }

    fn visit_str<E>(self, text: &str) -> Result<&'a str, E> {
        Ok(self.0.alloc_str(text))
    }

    fn visit_bytes<E: de::Error>(self, octets: &[u8]) -> Result<&'a str, E> {
        let refuse = |_| E::invalid_value(Unexpected::Bytes(octets), &self);
        Ok(self.0.alloc_str(str::from_utf8(octets).map_err(refuse)?))
    }
}
