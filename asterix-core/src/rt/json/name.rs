//! The key of an object's member.

use alloc::borrow::Cow;
use core::fmt;
use core::ops::Deref;

use serde::de::{Deserialize, Deserializer, Error, Unexpected, Visitor};

/// A key that is quick to compare, since every field of a record is searched for by name.
pub struct Name<'de> {
    text: Cow<'de, str>,
    /// The first, middle and last octets and the length, which is all there is to most keys.
    outline: [u8; 4],
}

impl<'de> Name<'de> {
    #[inline]
    pub(super) fn new(text: Cow<'de, str>) -> Self {
        let octets = text.as_bytes();
        let len = u8::try_from(octets.len()).unwrap_or(u8::MAX);
        let outline = match octets {
            [] => [0; 4],
            _ => [octets[0], octets[octets.len() / 2], octets[octets.len() - 1], len],
        };
        Self { text, outline }
    }
}

impl PartialEq for Name<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.outline == other.outline && (self.text.len() <= 3 || self.text == other.text)
    }
}

impl Deref for Name<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.text
    }
}

impl<'de> Deserialize<'de> for Name<'de> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_string(NameVisitor).map(Self::new)
    }
}

struct NameVisitor;

impl<'de> Visitor<'de> for NameVisitor {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Self::Value, E> {
        Ok(text.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Cow::Owned(text.into()))
    }

    fn visit_bytes<E: Error>(self, octets: &[u8]) -> Result<Self::Value, E> {
        let refuse = |_| E::invalid_value(Unexpected::Bytes(octets), &self);
        Ok(Cow::Owned(str::from_utf8(octets).map_err(refuse)?.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_equal_only_if_their_texts_are() {
        let texts =
            ["", "\0", "A", "AA", "AB", "AAA", "ABA", "AAB", "AAAA", "ABAA", "AAABA", "AAAAA"];
        for (one, other) in texts.iter().flat_map(|one| texts.map(|other| (*one, other))) {
            assert_eq!(Name::new(one.into()) == Name::new(other.into()), one == other);
        }
    }
}
