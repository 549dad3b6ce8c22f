//! JSON values that know their place in the text, which `serde_json::Value` does not.

use std::borrow::Cow;
use std::str::FromStr;

use serde_json::value::RawValue;

use crate::parse::{Parsed, fault};
use crate::spec::Span;
use crate::{json_error, limits};

pub struct Node<'a> {
    pub span: Span,
    /// As written.
    pub text: &'a str,
    /// The values of an array, or the keys and values of an object in turn.
    children: Vec<Node<'a>>,
}

pub fn parse(text: &str) -> Parsed<Node<'_>> {
    match serde_json::from_str::<&RawValue>(text) {
        Ok(_) => Splitter { text, offset: 0, values: 0 }.node(0),
        Err(error) => fault(json_error::span(&error, text), invalid(&error)),
    }
}

fn invalid(error: &serde_json::Error) -> String {
    format!("this is not valid JSON: {}", json_error::cause(error))
}

/// Finds where each value starts and ends, in text that is known to be valid JSON.
struct Splitter<'a> {
    text: &'a str,
    offset: usize,
    values: usize,
}

impl<'a> Splitter<'a> {
    fn node(&mut self, depth: usize) -> Parsed<Node<'a>> {
        let first = self.skip_separators();
        let start = self.offset;
        self.values += 1;
        for (count, limit, what) in [
            (depth, limits::JSON_NESTING, "is nested deeper"),
            (self.values, limits::JSON_VALUES, "has more values"),
        ] {
            if count > limit {
                let message = format!("the JSON {what} than the limit of {limit}");
                return fault(Span { start, end: start }, message);
            }
        }

        let mut children = Vec::new();
        if let b'[' | b'{' = first {
            self.offset += 1;
            while !matches!(self.skip_separators(), b']' | b'}') {
                children.push(self.node(depth + 1)?);
            }
            self.offset += 1;
        } else {
            let scalars = serde_json::Deserializer::from_str(&self.text[start..]);
            let mut scalars = scalars.into_iter::<&RawValue>();
            scalars.next();
            self.offset += scalars.byte_offset();
        }
        let end = self.offset;
        Ok(Node { span: Span { start, end }, text: &self.text[start..end], children })
    }

    /// Gives the byte that it stops at.
    fn skip_separators(&mut self) -> u8 {
        loop {
            match self.text.as_bytes()[self.offset] {
                b' ' | b'\t' | b'\n' | b'\r' | b',' | b':' => self.offset += 1,
                byte => return byte,
            }
        }
    }
}

impl<'a> Node<'a> {
    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        fault(self.span, format!("expected {what}"))
    }

    /// `None` for `null`.
    pub fn nullable<T>(&self, read: impl FnOnce(&Self) -> Parsed<T>) -> Parsed<Option<T>> {
        if self.text == "null" { Ok(None) } else { read(self).map(Some) }
    }

    pub fn string(&self) -> Parsed<Cow<'a, str>> {
        match self.text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            None => self.expected("a string"),
            Some(plain) if !plain.contains('\\') => Ok(plain.into()),
            Some(_) => serde_json::from_str(self.text).or_else(|e| fault(self.span, invalid(&e))),
        }
    }

    pub fn unsigned<T: FromStr>(&self, what: &str) -> Parsed<T> {
        if !self.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.expected(what);
        }
        self.text.parse().or_else(|_| fault(self.span, format!("this is too large for {what}")))
    }

    pub fn list<T>(&self, read: impl FnMut(&Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.text.starts_with('[') {
            return self.expected("an array");
        }
        self.children.iter().map(read).collect()
    }

    pub fn pair(&self) -> Parsed<(&Self, &Self)> {
        match &self.children[..] {
            [first, second] if self.text.starts_with('[') => Ok((first, second)),
            _ => self.expected("an array of two values"),
        }
    }

    pub fn find(&self, key: &str) -> Parsed<Option<&Self>> {
        if !self.text.starts_with('{') {
            return self.expected(&format!("an object with the key \"{key}\""));
        }
        let mut found = None;
        for [name, value] in self.children.as_chunks().0 {
            if name.string()? == key && found.replace(value).is_some() {
                return fault(name.span, format!("the key \"{key}\" is repeated"));
            }
        }
        Ok(found)
    }

    pub fn get(&self, key: &str) -> Parsed<&Self> {
        match self.find(key)? {
            Some(value) => Ok(value),
            None => fault(self.span, format!("this object lacks the key \"{key}\"")),
        }
    }

    /// The `"tag"` that says which of several kinds an object is.
    pub fn tag(&self) -> Parsed<Cow<'a, str>> {
        self.get("tag")?.string()
    }

    /// What goes with the tag.
    pub fn contents(&self) -> Parsed<&Self> {
        self.get("contents")
    }

    pub fn unknown_tag<T>(&self, what: &str) -> Parsed<T> {
        let tag = self.get("tag")?;
        fault(tag.span, format!("{} is not a kind of {what}", tag.text))
    }
}
