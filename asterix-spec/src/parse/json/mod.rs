//! The JSON syntax: a spec's header, its list of items and its UAPs.

mod content;
mod structure;
#[cfg(test)]
mod tests;
mod tree;

use serde::Deserialize;

use self::tree::Node;
use super::{CURRENT_SPECS, Parsed, build, fault};
use crate::spec::{Date, Edition, Kind, Path, Slot, Spec, Uap, UapSelector};

/// Builds no tree, which takes most of the time of parsing.
pub fn key(text: &str) -> Option<(u8, bool, Edition)> {
    #[derive(Deserialize)]
    struct Root {
        tag: String,
        contents: Head,
    }
    #[derive(Deserialize)]
    struct Head {
        category: u8,
        edition: Number,
    }
    #[derive(Deserialize)]
    struct Number {
        major: u32,
        minor: u32,
    }
    let Root { tag, contents: Head { category, edition } } = serde_json::from_str(text).ok()?;
    Some((
        category,
        tag == "AsterixExpansion",
        Edition { major: edition.major, minor: edition.minor },
    ))
}

pub fn parse(text: &str) -> Parsed<Spec> {
    let root = tree::parse(text)?;
    if !matches!(root.find("tag"), Ok(Some(_))) {
        let message = format!(
            "this JSON is not a spec in the current asterix-specs form, which has the \"tag\" \
            \"AsterixBasic\" or \"AsterixExpansion\"; if it is from before 2024, {CURRENT_SPECS}"
        );
        return fault(root.span, message);
    }
    let spec = root.contents()?;
    let (items, kind) = match &*root.tag()? {
        "AsterixBasic" => (
            spec.get("catalogue")?.list(|item| structure::item(item, 0))?,
            profiles(spec.get("uap")?)?,
        ),
        "AsterixExpansion" => build::expansion(
            spec.get("fspecByteSize")?.nullable(|size| size.unsigned("a number of octets"))?,
            structure::subitems(spec.get("items")?, 0)?,
        ),
        _ => return root.unknown_tag("spec"),
    };
    let (category, edition) = (spec.get("category")?, spec.get("edition")?);
    Ok(Spec {
        category: category.unsigned("a category number (0 to 255)")?,
        title: trimmed(spec.get("title")?)?,
        edition: Edition {
            major: edition.get("major")?.unsigned("an edition number")?,
            minor: edition.get("minor")?.unsigned("an edition number")?,
        },
        date: date(spec.get("date")?)?,
        preamble: prose(spec, "preamble")?,
        items,
        kind,
        errata: Vec::new(),
        span: category.span,
    })
}

fn trimmed(node: &Node) -> Parsed<String> {
    Ok(node.string()?.trim().to_owned())
}

fn name(node: &Node) -> Parsed<String> {
    Ok(node.string()?.into_owned())
}

fn prose(object: &Node, key: &str) -> Parsed<Option<String>> {
    let Some(node) = object.find(key)? else {
        return Ok(None);
    };
    Ok(node.nullable(Node::string)?.and_then(|text| build::prose(&text)))
}

fn path(node: &Node) -> Parsed<Path> {
    Ok(Path { names: node.list(name)?, span: node.span })
}

fn date(node: &Node) -> Parsed<Date> {
    build::date(
        node.get("year")?.unsigned("a year")?,
        node.get("month")?.unsigned("a month")?,
        node.get("day")?.unsigned("a day")?,
        node.span,
    )
}

fn profiles(node: &Node) -> Parsed<Kind> {
    let contents = node.contents()?;
    match &*node.tag()? {
        "Uap" => {
            let uap = Uap { name: String::new(), slots: contents.list(slot)?, span: node.span };
            Ok(Kind::Category { uaps: vec![uap], selector: None })
        }
        "Uaps" => Ok(Kind::Category {
            uaps: contents.get("cases")?.list(named_uap)?,
            selector: contents.get("selector")?.nullable(selector)?,
        }),
        _ => node.unknown_tag("UAP"),
    }
}

fn named_uap(node: &Node) -> Parsed<Uap> {
    let (label, slots) = node.pair()?;
    Ok(Uap { name: name(label)?, slots: slots.list(slot)?, span: label.span })
}

fn slot(node: &Node) -> Parsed<Slot> {
    match &*node.tag()? {
        "UapItem" => Ok(Slot::Item(name(node.contents()?)?, node.contents()?.span)),
        "UapItemSpare" => Ok(Slot::Spare),
        "UapItemRFS" => Ok(Slot::Rfs),
        _ => node.unknown_tag("UAP slot"),
    }
}

fn selector(node: &Node) -> Parsed<UapSelector> {
    let cases = node.get("cases")?.list(|case| {
        let (value, uap) = case.pair()?;
        Ok((value.unsigned("a value of the selector")?, name(uap)?, case.span))
    })?;
    Ok(UapSelector { path: path(node.get("item")?)?, cases })
}
