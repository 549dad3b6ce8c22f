//! How a report words values and structures.

use std::collections::BTreeMap;

use crate::layout::{Shape, Value};
use crate::range::lsb_text;
use crate::spec::{Alphabet, Bds, Content, Count, Explicit, Kind, Spec};
use crate::wording::count;

/// How many things a report lists before it summarises them.
pub const LISTED: usize = 8;

/// Ascending values, as `value 2` or `values 2, 3, 7 to 40`.
pub fn values(values: &[u64]) -> String {
    let runs = values.chunk_by(|a, b| b - a == 1).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        _ => run.iter().map(u64::to_string).collect(),
    });
    let noun = if values.len() == 1 { "value" } else { "values" };
    format!("{noun} {}", runs.collect::<Vec<_>>().join(", "))
}

/// Gathers the values of which the same is said, in the order of their first.
pub fn gather<T: Ord>(said: impl Iterator<Item = (u64, T)>) -> Vec<(Vec<u64>, T)> {
    let mut groups: BTreeMap<T, Vec<u64>> = BTreeMap::new();
    for (value, what) in said {
        groups.entry(what).or_default().push(value);
    }
    let mut groups: Vec<_> = groups.into_iter().map(|(what, values)| (values, what)).collect();
    groups.sort();
    groups
}

pub fn some_of(names: &[String]) -> String {
    match names.split_at_checked(LISTED) {
        Some((listed, rest @ [_, ..])) => format!("{} and {} more", listed.join(", "), rest.len()),
        _ => names.join(", "),
    }
}

pub fn quoted(text: &str) -> String {
    format!("\"{text}\"")
}

/// What an element holds.
pub fn content(element: &Shape<'_>) -> String {
    let sign = |signed: bool| if signed { "a signed" } else { "an unsigned" };
    match element {
        Shape::Text { alphabet: Alphabet::Ascii, .. } => "ASCII text".into(),
        Shape::Text { alphabet: Alphabet::Icao, .. } => "ICAO text".into(),
        Shape::Text { alphabet: Alphabet::Octal, .. } => "octal digits".into(),
        Shape::Number { content: Content::Integer { signed, .. }, .. } => {
            format!("{} integer", sign(*signed))
        }
        Shape::Number { bits, content: Content::Quantity { signed, lsb, unit, .. } } => {
            let step = format!("{} {unit}", lsb_text(lsb, *bits));
            format!("{} quantity with LSB {}", sign(*signed), step.trim_end())
        }
        Shape::Number { content: Content::Bds(register), .. } => match register {
            Bds::WithAddress => "a BDS register with its address".into(),
            Bds::At(None) => "a BDS register".into(),
            Bds::At(Some(address)) => format!("BDS register {address:02X}"),
        },
        Shape::Table(_) => "a table".into(),
        _ => "raw bits".into(),
    }
}

pub fn structure(value: &Value<'_>) -> String {
    let size = value.shape.bits().map(|bits| format!(" of {}", count(bits, "bit")));
    let size = size.unwrap_or_default();
    match &*value.shape {
        Shape::Number { .. } | Shape::Table(_) | Shape::Text { .. } => format!("an element{size}"),
        Shape::Group(_) => format!("a group{size}"),
        Shape::Case { .. } => format!("a case{size}"),
        Shape::Extended(parts) => {
            let ending = if parts.iter().all(|part| part.fx) { "" } else { " with no last FX" };
            format!("an extended item of {}{ending}", count(parts.len(), "part"))
        }
        Shape::List { count: Count::Fx, entry } => {
            format!("a list with FX bits, each entry {}", structure(entry))
        }
        Shape::List { count: Count::Rep(octets), entry } => {
            format!("a list with a {octets}-octet REP, each entry {}", structure(entry))
        }
        Shape::Explicit(Explicit::Plain) => "an item of explicit length".into(),
        Shape::Explicit(Explicit::ReservedExpansion) => "a Reserved Expansion Field".into(),
        Shape::Explicit(Explicit::SpecialPurpose) => "a Special Purpose Field".into(),
        Shape::Compound(_) => "a compound".into(),
        Shape::RandomFields => "random fields".into(),
    }
}

/// All that the UAPs say, apart from the positions of items.
pub fn uaps(spec: &Spec) -> String {
    let (uaps, selector) = match &spec.kind {
        Kind::Category { uaps, selector } => (uaps, selector),
        Kind::Expansion { fspec_octets, .. } => {
            let size = fspec_octets.map_or("FX bits".into(), |octets| count(octets, "octet"));
            return format!("an FSPEC with {size}");
        }
    };
    let names = uaps.iter().map(|uap| if uap.name.is_empty() { "a single one" } else { &uap.name });
    let mut text = names.collect::<Vec<_>>().join(" or ");
    if let Some(selector) = selector {
        let picks: Vec<_> =
            selector.cases.iter().map(|(value, uap, _)| format!("{value}: {uap}")).collect();
        text += &format!(", picked by {} ({})", selector.path, picks.join(", "));
    }
    text
}
