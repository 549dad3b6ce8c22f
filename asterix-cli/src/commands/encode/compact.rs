//! Reads JSON as `decode` writes it, in far fewer steps than `serde_json`.
//!
//! That is JSON without spaces, escapes or exponents. On anything else it gives up, and the line is
//! left to `serde_json`, which also words every error.

use std::fmt::Display;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

/// Deeper than any record, and far from the end of the stack.
const MAX_DEPTH: u8 = 32;
/// So many digits fit any 64-bit integer.
const MAX_DIGITS: usize = 18;

/// The text is wrong, or only written in another way.
#[derive(Debug, thiserror::Error)]
#[error("the text is not as `decode` writes it")]
pub(super) struct Unusual;

impl de::Error for Unusual {
    fn custom<T: Display>(_: T) -> Self {
        Self
    }
}

/// A cursor over JSON text.
pub(super) struct Compact<'a> {
    text: &'a str,
    position: usize,
    depth: u8,
}

impl<'a> Compact<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0, depth: 0 }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    /// Passes over `literal` if it comes next.
    #[inline]
    pub fn skip(&mut self, literal: &str) -> bool {
        let is_next = self.rest().starts_with(literal.as_bytes());
        if is_next {
            self.position += literal.len();
        }
        is_next
    }

    #[inline]
    pub fn expect(&mut self, literal: &str) -> Result<(), Unusual> {
        self.skip(literal).then_some(()).ok_or(Unusual)
    }

    /// Reads the value after `key`, if that comes next.
    #[inline]
    pub fn optional<T>(
        &mut self,
        key: &str,
        read: impl FnOnce(&mut Self) -> Result<T, Unusual>,
    ) -> Result<Option<T>, Unusual> {
        self.skip(key).then(|| read(self)).transpose()
    }

    #[inline(always)]
    pub fn string(&mut self) -> Result<&'a str, Unusual> {
        self.expect("\"")?;
        let (start, is_end) = (self.position, |octet: &u8| matches!(octet, b'"' | b'\\' | ..0x20));
        self.position += self.rest().iter().position(is_end).ok_or(Unusual)?;
        let string = &self.text[start..self.position];
        self.expect("\"").map(|()| string)
    }

    /// The digits before any fraction.
    #[inline]
    pub fn whole(&mut self) -> Result<u64, Unusual> {
        let (rest, mut number, mut digits) = (self.rest(), 0_u64, 0);
        while let Some(digit @ b'0'..=b'9') = rest.get(digits) {
            number = number.wrapping_mul(10).wrapping_add((digit - b'0').into());
            digits += 1;
        }
        self.position += digits;
        match digits {
            1 => Ok(number),
            2..=MAX_DIGITS if rest[0] != b'0' => Ok(number),
            _ => Err(Unusual),
        }
    }

    #[inline]
    fn number<V: Visitor<'a>>(&mut self, visitor: V) -> Result<V::Value, Unusual> {
        let start = self.position;
        let (is_negative, whole) = (self.skip("-"), self.whole()?);
        if self.skip(".") {
            let digits = self.rest().iter().take_while(|octet| octet.is_ascii_digit()).count();
            self.position += digits;
            let number = self.text[start..self.position].parse().ok().filter(|_| digits > 0);
            return visitor.visit_f64(number.ok_or(Unusual)?);
        }
        match (is_negative, whole) {
            (false, _) => visitor.visit_u64(whole),
            (true, 0) => Err(Unusual),
            (true, _) => visitor.visit_i64(-whole.cast_signed()),
        }
    }

    /// Lets `visit` read the members of an object or an array, whose opening bracket is next.
    #[inline]
    fn nested<T>(
        &mut self,
        visit: impl FnOnce(Members<'_, 'a>) -> Result<T, Unusual>,
    ) -> Result<T, Unusual> {
        if self.depth == MAX_DEPTH {
            return Err(Unusual);
        }
        (self.position, self.depth) = (self.position + 1, self.depth + 1);
        let value = visit(Members { json: self, is_first: true });
        self.depth -= 1;
        value
    }
}

impl<'a> Deserializer<'a> for &mut Compact<'a> {
    type Error = Unusual;

    #[inline]
    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Unusual> {
        match self.rest().first() {
            Some(b'{') => self.nested(|members| visitor.visit_map(members)),
            Some(b'[') => self.nested(|members| visitor.visit_seq(members)),
            Some(b'"') => visitor.visit_borrowed_str(self.string()?),
            _ => self.number(visitor),
        }
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// The inside of an object or an array.
struct Members<'j, 'a> {
    json: &'j mut Compact<'a>,
    is_first: bool,
}

impl Members<'_, '_> {
    /// Passes over the comma before a member, or else the closing bracket.
    #[inline]
    fn has_next(&mut self, bracket: &str) -> Result<bool, Unusual> {
        if self.json.skip(bracket) {
            return Ok(false);
        } else if !std::mem::take(&mut self.is_first) {
            self.json.expect(",")?;
        }
        Ok(true)
    }
}

impl<'a> MapAccess<'a> for Members<'_, 'a> {
    type Error = Unusual;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        key: K,
    ) -> Result<Option<K::Value>, Unusual> {
        if !self.has_next("}")? {
            return Ok(None);
        }
        key.deserialize(BorrowedStrDeserializer::new(self.json.string()?)).map(Some)
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, value: V) -> Result<V::Value, Unusual> {
        self.json.expect(":")?;
        value.deserialize(&mut *self.json)
    }
}

impl<'a> SeqAccess<'a> for Members<'_, 'a> {
    type Error = Unusual;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'a>>(
        &mut self,
        entry: T,
    ) -> Result<Option<T::Value>, Unusual> {
        self.has_next("]")?.then(|| entry.deserialize(&mut *self.json)).transpose()
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;
    use serde_json::Value;

    use super::*;

    const USUAL: &str =
        r#"{"A":[0,-7,10.25,-0.0,0.1,{},[]],"é":{"B":"x y","":999999999999999999}}"#;

    /// As text, which tells -0.0 from 0.0, and 1.0 from 1.
    fn read(text: &str) -> Option<String> {
        let mut json = Compact::new(text);
        let value = Value::deserialize(&mut json).ok().filter(|_| json.rest().is_empty());
        value.as_ref().map(Value::to_string)
    }

    fn reference(text: &str) -> Option<String> {
        serde_json::from_str(text).ok().as_ref().map(Value::to_string)
    }

    #[test]
    fn what_decode_writes_is_read() {
        assert_eq!(read(USUAL), Some(reference(USUAL).unwrap()));
    }

    #[test]
    fn after_any_one_edit_it_agrees_with_serde_json_or_gives_up() {
        for (index, character) in USUAL.char_indices() {
            let (before, from) = USUAL.split_at(index);
            for after in [from, &from[character.len_utf8()..]] {
                for edit in (0..128).map(|it| char::from(it).to_string()).chain([String::new()]) {
                    let text = [before, &edit, after].concat();
                    assert!(read(&text).is_none_or(|it| Some(it) == reference(&text)), "{text}");
                }
            }
        }
    }

    #[test]
    fn it_gives_up_before_the_stack_or_an_integer_overflows() {
        assert_eq!(read(&"[".repeat(1 << 20)), None);
        assert_eq!(read("18446744073709551616"), None);
    }
}
