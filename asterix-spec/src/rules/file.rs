//! The syntax of `rules.json`. `docs/rules.md` describes it.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{self, DeserializeOwned, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::diagnostic::Diagnostic;
use crate::json_error::{self, cause};
use crate::limits;
use crate::source::Source;
use crate::spec::{Edition, Span};

const FORMAT: u32 = 1;

pub struct RulesFile {
    pub source: Source,
    pub category: Option<u8>,
    /// Whether the errata apply. They do unless this is `false`.
    pub errata: Option<bool>,
    pub naming: Option<u32>,
    pub order: Option<EditionOrder>,
    pub names: Vec<Entry<Naming>>,
    pub rules: Vec<Entry<Rule>>,
    pub meanings: Vec<Entry<Meaning>>,
}

/// Editions, such as `1.5` and `ref-1.4`, in the order in which they were added.
pub struct EditionOrder {
    pub labels: Vec<String>,
    /// The whole array.
    pub span: Span,
}

/// Read first, because a later format may have keys that this one lacks.
#[derive(Deserialize)]
#[serde(expecting = "an object with \"format\", \"names\" and \"rules\"")]
struct Version {
    format: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Outline<'a> {
    #[serde(rename = "format")]
    _format: u32,
    category: Option<u8>,
    errata: Option<bool>,
    naming: Option<u32>,
    #[serde(borrow)]
    order: Option<&'a RawValue>,
    #[serde(borrow, default)]
    names: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    rules: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    meanings: Vec<&'a RawValue>,
}

/// Something that holds from one edition to another, or in all.
#[derive(Deserialize)]
pub struct Entry<T> {
    since: Option<Edition>,
    until: Option<Edition>,
    #[serde(flatten)]
    pub content: T,
    #[serde(skip)]
    pub span: Span,
}

#[derive(Deserialize)]
pub struct Naming {
    pub path: String,
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub type_name: Option<String>,
    pub entry: Option<String>,
    pub variant: Option<String>,
    #[serde(default)]
    pub values: Pairs<String>,
    #[serde(flatten)]
    _unknown: NoOtherKeys,
}

#[derive(Deserialize)]
pub struct Meaning {
    pub path: String,
    pub value: Decimal,
    pub min: Decimal,
    pub max: Decimal,
    pub text: String,
    #[serde(flatten)]
    _unknown: NoOtherKeys,
}

#[derive(Deserialize)]
pub struct Rule {
    #[serde(default)]
    pub severity: Severity,
    pub note: Option<String>,
    #[serde(flatten)]
    pub kind: RuleKind,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    #[default]
    Error,
    Warning,
}

#[derive(Deserialize)]
#[serde(tag = "rule", rename_all = "snake_case", deny_unknown_fields)]
pub enum RuleKind {
    Presence(Presence),
    Requires { path: String, needs: String },
    ExactlyOne { paths: Vec<String>, name: Option<String> },
    Count { path: String, min: Option<u16>, max: Option<u16> },
    Range { path: String, min: Decimal, max: Decimal, below: Decimal },
    Never { path: String, values: Vec<i64> },
    Text { path: String, characters: String, left_adjusted: bool, min_length: Option<u16> },
    Unavailable { path: String, flag: String, value: u64 },
    Derived { path: String, from: Vec<String>, table: Vec<Vec<u64>> },
    OneRecordPerBlock {},
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Presence {
    pub by: Vec<String>,
    pub types: Vec<Entry<Column>>,
    pub items: Pairs<String>,
    #[serde(default)]
    pub warnings: Pairs<String>,
}

#[derive(Deserialize)]
pub struct Column {
    pub name: String,
    pub values: Vec<Vec<u64>>,
    #[serde(flatten)]
    _unknown: NoOtherKeys,
}

impl RulesFile {
    pub fn parse(source: Source) -> Result<Self, Diagnostic> {
        if source.text.len() > limits::RULES_BYTES {
            let limit = limits::RULES_BYTES >> 10;
            let message = format!("the rules are larger than the limit of {limit} KiB");
            return Err(Diagnostic::in_file(&source.path, message));
        }
        let Version { format } = deserialize(&source)?;
        if format != FORMAT {
            let message = format!("format {format} is unknown: this version reads {FORMAT}");
            return Err(Diagnostic::in_file(&source.path, message));
        }
        let outline: Outline<'_> = deserialize(&source)?;
        let (names, rules) = (entries(&source, &outline.names)?, entries(&source, &outline.rules)?);
        let meanings = entries(&source, &outline.meanings)?;
        Ok(Self {
            category: outline.category,
            errata: outline.errata,
            naming: outline.naming,
            order: outline.order.map(|raw| order(&source, raw)).transpose()?,
            names,
            rules,
            meanings,
            source,
        })
    }

    pub fn wants_errata(&self) -> bool {
        self.errata != Some(false)
    }
}

impl<T> Entry<T> {
    pub fn applies_to(&self, edition: Edition) -> bool {
        self.since.is_none_or(|since| since <= edition)
            && self.until.is_none_or(|until| edition <= until)
    }
}

fn entries<T: DeserializeOwned>(
    source: &Source,
    raw: &[&RawValue],
) -> Result<Vec<Entry<T>>, Diagnostic> {
    let entry = |raw: &&RawValue| {
        let span = span_of(source, raw.get());
        match serde_json::from_str(raw.get()) {
            Ok(entry) => Ok(Entry { span, ..entry }),
            Err(error) => Err(Diagnostic::error(source, span, cause(&error))),
        }
    };
    raw.iter().map(entry).collect()
}

fn order(source: &Source, raw: &RawValue) -> Result<EditionOrder, Diagnostic> {
    let start = span_of(source, raw.get()).start;
    let span = Span { start, end: start + raw.get().len() };
    match serde_json::from_str(raw.get()) {
        Ok(labels) => Ok(EditionOrder { labels, span }),
        Err(error) => Err(Diagnostic::error(source, span, cause(&error))),
    }
}

fn deserialize<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T, Diagnostic> {
    serde_json::from_str(&source.text).map_err(|error| {
        Diagnostic::error(source, json_error::span(&error, &source.text), cause(&error))
    })
}

/// `part` is a slice of the source's text.
fn span_of(source: &Source, part: &str) -> Span {
    let start = part.as_ptr().addr() - source.text.as_ptr().addr();
    Span { start, end: start + part.lines().next().unwrap_or(part).len() }
}

/// An optional number that may have a fraction.
///
/// A plain `f64` in a flattened struct fails once any crate turns on serde_json's
/// `arbitrary_precision`. Its own `Number` is read either way.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Option<serde_json::Number>")]
pub struct Decimal(pub Option<f64>);

impl TryFrom<Option<serde_json::Number>> for Decimal {
    type Error = &'static str;

    fn try_from(number: Option<serde_json::Number>) -> Result<Self, Self::Error> {
        number.map(|it| it.as_f64().ok_or("number out of range")).transpose().map(Self)
    }
}

/// `deny_unknown_fields` does not reach into a flattened struct; this takes what is left over.
#[derive(Deserialize)]
#[serde(try_from = "Pairs<de::IgnoredAny>")]
struct NoOtherKeys;

impl TryFrom<Pairs<de::IgnoredAny>> for NoOtherKeys {
    type Error = String;

    fn try_from(rest: Pairs<de::IgnoredAny>) -> Result<Self, String> {
        rest.0.first().map_or(Ok(Self), |(key, _)| Err(format!("unknown field `{key}`")))
    }
}

/// An object whose order is kept, and in which no key comes twice.
#[derive(Default)]
pub struct Pairs<T>(pub Vec<(String, T)>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Pairs<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(PairsVisitor(PhantomData))
    }
}

struct PairsVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for PairsVisitor<T> {
    type Value = Pairs<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Pairs<T>, A::Error> {
        let (mut pairs, mut keys) = (Vec::new(), std::collections::HashSet::new());
        while let Some((key, value)) = access.next_entry::<String, T>()? {
            if !keys.insert(key.clone()) {
                return Err(de::Error::custom(format!("duplicate key `{key}`")));
            }
            pairs.push((key, value));
        }
        Ok(Pairs(pairs))
    }
}
