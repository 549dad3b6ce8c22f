//! Reads JSON as `decode` writes it, in far fewer steps than `serde_json`.
//!
//! That is JSON without spaces, escapes or exponents. On anything else a function here gives
//! `None`, and the line is left to `serde_json`, which also words every error.

use asterix_catalog::internal::{Json, Member};
use bumpalo::Bump;
use bumpalo::collections::Vec;

/// Longer than nearly any record. The tree takes up to 300 times as much memory as its text.
const MAX_TEXT: usize = 16 << 10;
/// Deeper than any record, and far from the end of the stack.
const MAX_DEPTH: u8 = 32;
/// So many digits fit any 64-bit integer.
const MAX_DIGITS: usize = 18;
/// Few objects or arrays have more, so few must grow.
const USUAL_LENGTH: usize = 16;

/// What a text begins with, and the text after it.
type Read<'a, T> = Option<(T, &'a str)>;

#[inline]
pub(super) fn string(text: &str) -> Read<'_, &str> {
    let inside = text.strip_prefix('"')?;
    let end = inside.bytes().position(|octet| matches!(octet, b'"' | b'\\' | ..0x20))?;
    let (string, rest) = inside.split_at_checked(end)?;
    Some((string, rest.strip_prefix('"')?))
}

/// The digits before any fraction.
#[inline]
pub(super) fn whole(text: &str) -> Read<'_, u64> {
    let (mut number, mut digits) = (0_u64, 0);
    while let Some(digit @ b'0'..=b'9') = text.as_bytes().get(digits) {
        number = number.wrapping_mul(10).wrapping_add((digit - b'0').into());
        digits += 1;
    }
    let is_valid = digits == 1 || (2..=MAX_DIGITS).contains(&digits) && !text.starts_with('0');
    Some((number, text.get(digits..).filter(|_| is_valid)?))
}

/// Any number, with or without a fraction.
pub(super) fn float(text: &str) -> Read<'_, f64> {
    let (_, mut rest) = whole(text.strip_prefix('-').unwrap_or(text))?;
    if let Some(fraction) = rest.strip_prefix('.') {
        let digits = fraction.bytes().take_while(u8::is_ascii_digit).count();
        rest = fraction.get(digits..).filter(|_| digits > 0)?;
    }
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// An object, with all that it holds.
pub(super) fn tree<'a>(text: &'a str, arena: &'a Bump) -> Read<'a, Json<'a>> {
    let mut json = Json::Null;
    let inside = text.strip_prefix('{').filter(|_| text.len() <= MAX_TEXT)?;
    object(inside, &mut json, arena, 0).map(|rest| (json, rest))
}

/// Puts a value in its place, and returns the text after it. To return both would cost a copy.
#[inline]
fn value<'a>(text: &'a str, place: &mut Json<'a>, arena: &'a Bump, depth: u8) -> Option<&'a str> {
    let rest;
    (*place, rest) = match text.as_bytes().first()? {
        b'{' if depth < MAX_DEPTH => return object(&text[1..], place, arena, depth + 1),
        b'[' if depth < MAX_DEPTH => return array(&text[1..], place, arena, depth + 1),
        b'"' => string(text).map(|(string, rest)| (Json::Text(string), rest))?,
        first => {
            let is_negative = *first == b'-';
            match whole(&text[is_negative.into()..])? {
                (number, rest) if !(rest.starts_with('.') || is_negative && number == 0) => {
                    let number = number.cast_signed();
                    (Json::Integer(if is_negative { -number } else { number }.into()), rest)
                }
                _ => float(text).map(|(number, rest)| (Json::Float(number), rest))?,
            }
        }
    };
    Some(rest)
}

/// From after the opening brace.
fn object<'a>(
    mut text: &'a str,
    place: &mut Json<'a>,
    arena: &'a Bump,
    depth: u8,
) -> Option<&'a str> {
    let mut members = Vec::with_capacity_in(USUAL_LENGTH, arena);
    while !text.starts_with('}') {
        let (key, rest) = string(if members.is_empty() { text } else { text.strip_prefix(',')? })?;
        members.push(Member::new(key, Json::Null));
        text = value(rest.strip_prefix(':')?, &mut members.last_mut()?.value, arena, depth)?;
    }
    *place = Json::Object(members.into_bump_slice());
    Some(&text[1..])
}

/// From after the opening bracket.
fn array<'a>(
    mut text: &'a str,
    place: &mut Json<'a>,
    arena: &'a Bump,
    depth: u8,
) -> Option<&'a str> {
    let mut entries = Vec::with_capacity_in(USUAL_LENGTH, arena);
    while !text.starts_with(']') {
        let rest = if entries.is_empty() { text } else { text.strip_prefix(',')? };
        entries.push(Json::Null);
        text = value(rest, entries.last_mut()?, arena, depth)?;
    }
    *place = Json::List(entries.into_bump_slice());
    Some(&text[1..])
}

#[cfg(test)]
mod tests {
    use asterix_catalog::internal::deserialize;

    use super::*;

    const USUAL: &str =
        r#"{"A":[0,-7,10.25,-0.0,-0,0.1,{},[]],"é":{"B":"x y","":999999999999999999}}"#;

    /// As text, which tells -0.0 from 0.0, and 1.0 from 1.
    fn read(text: &str) -> Option<String> {
        let arena = Bump::new();
        let (json, _) = tree(text, &arena).filter(|(_, rest)| rest.is_empty())?;
        Some(format!("{json:?}"))
    }

    fn reference(text: &str) -> Option<String> {
        let mut reader = serde_json::Deserializer::from_str(text);
        let shown = deserialize(&mut reader, |json| Ok(format!("{json:?}"))).ok()?;
        reader.end().ok().map(|()| shown)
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
                let edits = (0..=255).map(|it| char::from(it).to_string());
                for edit in edits.chain([String::new()]) {
                    let text = [before, &edit, after].concat();
                    assert!(read(&text).is_none_or(|it| Some(it) == reference(&text)), "{text}");
                }
            }
        }
    }

    #[test]
    fn it_gives_up_on_what_is_too_long_too_deep_or_too_large() {
        let list = |entries| format!(r#"{{"A":[{}0]}}"#, "0,".repeat(entries));
        assert!(read(&list(MAX_TEXT / 4)).is_some() && read(&list(MAX_TEXT)).is_none());
        let nested = |depth| format!(r#"{{"A":{}{}}}"#, "[".repeat(depth), "]".repeat(depth));
        assert!(read(&nested(32)).is_some() && read(&nested(33)).is_none());
        assert_eq!(read(r#"{"A":18446744073709551616}"#), None);
    }
}
