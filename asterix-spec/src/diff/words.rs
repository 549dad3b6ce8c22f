//! How a report words values and structures.

use std::collections::BTreeMap;

use crate::range::decimal;
use crate::shape::{common_bits, fixed_bits};
use crate::spec::{Alphabet, Bds, Content, Count, Explicit, Number, Rule, Structure, TableEntry};
use crate::wording::{count, is_reserved};

/// How many things a report lists before it summarises them.
pub const LISTED: usize = 8;

/// The entries of a table that mean something: not those that only keep a value free.
pub fn meanings(entries: &[TableEntry]) -> BTreeMap<u64, &str> {
    let entries = entries.iter().filter(|entry| !is_reserved(&entry.text));
    entries.map(|entry| (entry.value, entry.text.as_str())).collect()
}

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

/// An LSB as the standards write it, such as `0.25 m` or `180/2^23 °`.
pub fn lsb(lsb: &Number, unit: &str) -> String {
    let (numerator, denominator) = (lsb.numer(), lsb.denom());
    let exponent = denominator.bits() - 1;
    let amount = if exponent > 4 && denominator.trailing_zeros() == Some(exponent) {
        // Angles are fractions of a half turn, which reducing the fraction hides.
        match *numerator == 45.into() {
            true => format!("180/2^{}", exponent + 2),
            false => format!("{numerator}/2^{exponent}"),
        }
    } else {
        decimal(lsb)
    };
    format!("{amount} {unit}").trim_end().to_owned()
}

pub fn content(content: &Content) -> String {
    let sign = |signed: bool| if signed { "a signed" } else { "an unsigned" };
    match content {
        Content::Raw => "raw bits".into(),
        Content::Table(_) => "a table".into(),
        Content::String(Alphabet::Ascii) => "ASCII text".into(),
        Content::String(Alphabet::Icao) => "ICAO text".into(),
        Content::String(Alphabet::Octal) => "octal digits".into(),
        Content::Integer { signed, .. } => format!("{} integer", sign(*signed)),
        Content::Quantity { signed, lsb: step, unit, .. } => {
            format!("{} quantity with LSB {}", sign(*signed), lsb(step, unit))
        }
        Content::Bds(Bds::WithAddress) => "a BDS register with its address".into(),
        Content::Bds(Bds::At(None)) => "a BDS register".into(),
        Content::Bds(Bds::At(Some(address))) => format!("BDS register {address:02X}"),
    }
}

pub fn structure(form: &Structure) -> String {
    let size = count(fixed_bits(form).unwrap_or(0), "bit");
    match form {
        Structure::Element { .. } => format!("an element of {size}"),
        Structure::Group(_) => format!("a group of {size}"),
        Structure::Extended(parts) => {
            let ending = if parts.iter().all(|part| part.fx) { "" } else { " with no last FX" };
            format!("an extended item of {}{ending}", count(parts.len(), "part"))
        }
        Structure::Repetitive { count: Count::Fx, entry } => {
            format!("a list with FX bits, each entry {}", structure(entry))
        }
        Structure::Repetitive { count: Count::Rep(octets), entry } => {
            format!("a list with a {octets}-octet REP, each entry {}", structure(entry))
        }
        Structure::Explicit(Explicit::Plain) => "an item of explicit length".into(),
        Structure::Explicit(Explicit::ReservedExpansion) => "a Reserved Expansion Field".into(),
        Structure::Explicit(Explicit::SpecialPurpose) => "a Special Purpose Field".into(),
        Structure::Compound(_) => "a compound".into(),
    }
}

pub fn rule(rule: &Rule<Structure>) -> String {
    match (rule, common_bits(rule)) {
        (Rule::Always(form), _) => structure(form),
        (Rule::Case(_), Some(bits)) => format!("a case of {}", count(bits, "bit")),
        (Rule::Case(_), None) => "a case".into(),
    }
}
