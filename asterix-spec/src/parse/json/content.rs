//! What the bits of an element mean.

use super::tree::Node;
use super::trimmed;
use crate::parse::{Parsed, number};
use crate::spec::{Alphabet, Bds, Bound, Content, Number, Relation, TableEntry};

pub fn content(node: &Node) -> Parsed<Content> {
    let field = |key| node.contents()?.get(key);
    Ok(match &*node.tag()? {
        "ContentRaw" => Content::Raw,
        "ContentTable" => Content::Table(node.contents()?.list(table_entry)?),
        "ContentString" => Content::String(alphabet(node.contents()?)?),
        "ContentInteger" => Content::Integer {
            signed: is_signed(field("signedness")?)?,
            bounds: field("constraints")?.list(bound)?,
        },
        "ContentQuantity" => Content::Quantity {
            signed: is_signed(field("signedness")?)?,
            lsb: fraction(field("lsb")?, &mut 0)?,
            unit: trimmed(field("unit")?)?,
            bounds: field("constraints")?.list(bound)?,
        },
        "ContentBds" => Content::Bds(bds(node.contents()?)?),
        _ => return node.unknown_tag("content"),
    })
}

fn table_entry(node: &Node) -> Parsed<TableEntry> {
    let (value, text) = node.pair()?;
    Ok(TableEntry {
        value: value.unsigned("a table value")?,
        text: trimmed(text)?,
        span: value.span,
    })
}

fn alphabet(node: &Node) -> Parsed<Alphabet> {
    match &*node.tag()? {
        "StringAscii" => Ok(Alphabet::Ascii),
        "StringICAO" => Ok(Alphabet::Icao),
        "StringOctal" => Ok(Alphabet::Octal),
        _ => node.unknown_tag("string"),
    }
}

fn is_signed(node: &Node) -> Parsed<bool> {
    match &*node.tag()? {
        "Signed" => Ok(true),
        "Unsigned" => Ok(false),
        _ => node.unknown_tag("signedness"),
    }
}

fn bds(node: &Node) -> Parsed<Bds> {
    match &*node.tag()? {
        "BdsWithAddress" => Ok(Bds::WithAddress),
        "BdsAt" => node.contents()?.nullable(|at| at.unsigned("a register's address")).map(Bds::At),
        _ => node.unknown_tag("BDS register"),
    }
}

fn bound(node: &Node) -> Parsed<Bound> {
    let relation = match &*node.tag()? {
        "EqualTo" => Relation::Equal,
        "NotEqualTo" => Relation::NotEqual,
        "GreaterThan" => Relation::Above,
        "GreaterThanOrEqualTo" => Relation::AtLeast,
        "LessThan" => Relation::Below,
        "LessThanOrEqualTo" => Relation::AtMost,
        _ => return node.unknown_tag("constraint"),
    };
    Ok(Bound { relation, limit: fraction(node.contents()?, &mut 0)?, span: node.span })
}

fn fraction(node: &Node, terms: &mut usize) -> Parsed<Number> {
    let contents = node.contents()?;
    let integer = |node: &Node| number::integer(node.text, node.span);
    match &*node.tag()? {
        "NumInt" => {
            number::count_term(terms, node.span)?;
            Ok(integer(contents)?.into())
        }
        "NumPow" => {
            number::count_term(terms, node.span)?;
            let exponent = integer(contents.get("exponent")?)?;
            number::power(integer(contents.get("base")?)?, &exponent, contents.span)
        }
        "NumDiv" => {
            let numerator = fraction(contents.get("numerator")?, terms)?;
            let denominator = fraction(contents.get("denominator")?, terms)?;
            number::quotient(&numerator, &denominator, contents.span)
        }
        _ => node.unknown_tag("number"),
    }
}
