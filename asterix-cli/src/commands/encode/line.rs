//! The keys of one line of JSON. The items stay text, since their codec follows from the others.

use std::borrow::Cow;
use std::fmt;
use std::net::SocketAddr;

use asterix_catalog::{Codec, Record};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Number;
use serde_json::value::RawValue;

use super::compact;
use crate::input::{Origin, Time};

const KEYS: &str =
    "cat, edition, ref, uap, block, offset, time, source, items, raw, error, unframed, suspect";

pub(super) struct Line<'a> {
    pub block: Option<u64>,
    pub origin: Origin,
    pub edition: Option<Cow<'a, str>>,
    pub expansion: Option<Cow<'a, str>>,
    pub uap: Option<Cow<'a, str>>,
}

pub(super) enum Content<'a> {
    Items(u8, &'a RawValue),
    /// Items that have been read, and by which codec.
    Record(&'a Record, Codec),
    /// Records that are already encoded.
    Raw(u8, Vec<u8>),
    /// Octets that are no block.
    Unframed(Vec<u8>),
}

impl<'a> Line<'a> {
    /// Reads the category and the other keys as `decode` writes them. Returns the text from the
    /// value of `items` on.
    #[inline]
    pub fn parse_compact(text: &'a str) -> Option<(u8, Self, &'a str)> {
        let (category, mut rest) = compact::whole(text.strip_prefix(r#"{"cat":"#)?)?;
        let edition = optional(&mut rest, r#","edition":"#, compact::string).map(Cow::from);
        let expansion = optional(&mut rest, r#","ref":"#, compact::string).map(Cow::from);
        let uap = optional(&mut rest, r#","uap":"#, compact::string).map(Cow::from);
        let block = optional(&mut rest, r#","block":"#, compact::whole);
        optional(&mut rest, r#","offset":"#, compact::whole);
        let time = optional(&mut rest, r#","time":"#, |text| {
            compact::float(text).and_then(|(it, rest)| Some((Time::from_seconds(it)?, rest)))
        });
        let source = optional(&mut rest, r#","source":"#, |text| {
            compact::string(text).and_then(|(it, rest)| Some((it.parse().ok()?, rest)))
        });
        let line = Self { block, origin: Origin::new(time, source), edition, expansion, uap };
        Some((category.try_into().ok()?, line, rest.strip_prefix(r#","items":"#)?))
    }

    /// Reads any line.
    pub fn parse(text: &'a str) -> Result<(Self, Content<'a>), String> {
        let mut members: Members<'_> =
            serde_json::from_str(text).map_err(|error| syntax(text, &error))?;
        let category = members
            .take("cat", "a category from 0 to 255", |number| whole(number)?.try_into().ok())?;
        let edition = members.take("edition", "a string such as \"1.3\"", Some)?;
        let expansion = members.take("ref", "a string such as \"1.13\"", Some)?;
        let uap = members.take("uap", "a string", Some)?;
        let block = members.take("block", "a whole number from 0", whole)?;
        let time = members.take("time", "seconds from 0", Time::from_seconds)?;
        let source = members.take::<SocketAddr, _>("source", "\"ADDRESS:PORT\"", Some)?;
        let items = members.remove("items")?;
        let raw = members.take("raw", "two hex digits for each octet", |digits: String| {
            hex::decode(digits).ok()
        })?;
        let is_unframed = members.take("unframed", "true or false", Some)?.unwrap_or(false);
        members.remove("offset")?;
        members.remove("error")?;
        members.remove("suspect")?;
        if let Some((key, _)) = members.0.first() {
            return Err(format!("unknown key {:?}; a line may have {KEYS}", brief(key)));
        }
        let category = category.ok_or("the key \"cat\" is missing");
        let content = match (items, raw) {
            (Some(_), Some(_)) => {
                return Err("a line has \"items\" or \"raw\", not both".to_owned());
            }
            (None, None) => return Err("the line has neither \"items\" nor \"raw\"".to_owned()),
            (Some(_), None) if is_unframed => {
                return Err("\"unframed\" goes only with \"raw\"".to_owned());
            }
            (Some(items), None) => Content::Items(category?, items),
            (None, Some(octets)) if is_unframed => Content::Unframed(octets),
            (None, Some(octets)) => Content::Raw(category?, octets),
        };
        let origin = Origin::new(time, source);
        Ok((Self { block, origin, edition, expansion, uap }, content))
    }
}

/// Takes `key` and its value off the text, if they come next. What cannot be read stays there.
#[inline]
fn optional<'a, T>(
    text: &mut &'a str,
    key: &str,
    read: impl FnOnce(&'a str) -> Option<(T, &'a str)>,
) -> Option<T> {
    let value;
    (value, *text) = read(text.strip_prefix(key)?)?;
    Some(value)
}

/// Some tools write every number with a fraction.
fn whole(number: Number) -> Option<u64> {
    let float = number.as_f64().filter(|float| float.fract() == 0.0 && (0.0..1e15).contains(float));
    number.as_u64().or(float.map(|float| float as u64))
}

fn syntax(text: &str, error: &serde_json::Error) -> String {
    const FORM: &str = "JSON Lines has one whole object on each line, as `jq -c` writes it";
    // The parser has seen this line alone, so its line number would mislead.
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    if !text.trim_start().starts_with('{') {
        format!("expected an object; {FORM}")
    } else if error.is_eof() || cause == "trailing characters" {
        format!("{cause} at column {}; {FORM}", error.column())
    } else {
        format!("{cause} at column {}", error.column())
    }
}

fn brief(text: &str) -> Cow<'_, str> {
    const SHOWN: usize = 40;
    text.char_indices()
        .nth(SHOWN)
        .map_or(text.into(), |(end, _)| format!("{}...", &text[..end]).into())
}

/// An object with all its keys, so that a repeated one is noticed.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Members<'a> {
    /// Null counts as absent, since `jq` writes it for a key that a line lacks.
    fn remove(&mut self, key: &str) -> Result<Option<&'a RawValue>, String> {
        let mut found = self.0.extract_if(.., |(own, _)| own == key);
        match (found.next(), found.next()) {
            (_, Some(_)) => Err(format!("the key {key:?} is repeated")),
            (first, None) => {
                Ok(first.map(|(_, value)| value).filter(|value| value.get() != "null"))
            }
        }
    }

    fn take<T: Deserialize<'a>, U>(
        &mut self,
        key: &str,
        expected: &str,
        convert: impl Fn(T) -> Option<U>,
    ) -> Result<Option<U>, String> {
        let read = |value: &'a RawValue| {
            let converted = T::deserialize(value).ok().and_then(&convert);
            converted.ok_or_else(|| {
                format!("{key:?}: expected {expected}, found {}", brief(value.get()))
            })
        };
        self.remove(key)?.map(read).transpose()
    }
}

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
