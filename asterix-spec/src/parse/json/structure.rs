//! Items, their structures, and cases.

use super::content::content;
use super::tree::Node;
use super::{name, path, prose, trimmed};
use crate::parse::{Parsed, build};
use crate::spec::{Arm, Case, Count, Explicit, Item, Member, Rule, Structure};

pub fn item(node: &Node, depth: usize) -> Parsed<Item> {
    let (label, documentation) = (node.get("name")?, node.get("documentation")?);
    Ok(Item {
        name: name(label)?,
        title: trimmed(node.get("title")?)?,
        definition: prose(documentation, "definition")?,
        description: prose(documentation, "description")?,
        remark: prose(documentation, "remark")?,
        structure: rule(node.get("rule")?, |form| structure(form, depth))?,
        span: label.span,
    })
}

pub fn subitems(node: &Node, depth: usize) -> Parsed<Vec<Option<Item>>> {
    node.list(|slot| slot.nullable(|subitem| item(subitem, depth)))
}

fn structure(node: &Node, depth: usize) -> Parsed<Structure> {
    let depth = build::deeper(depth, node.span)?;
    let contents = node.contents()?;
    let member = |node: &Node| member(node, depth);
    Ok(match &*node.tag()? {
        "Element" => Structure::Element {
            bits: contents.get("bitSize")?.unsigned("a number of bits")?,
            content: rule(contents.get("rule")?, content)?,
        },
        "Group" => Structure::Group(contents.list(member)?),
        "Extended" => Structure::Extended(build::parts(contents.list(|m| m.nullable(member))?)),
        "Repetitive" => Structure::Repetitive {
            count: count(contents.get("type")?)?,
            entry: Box::new(structure(contents.get("variation")?, depth)?),
        },
        "Explicit" => Structure::Explicit(contents.nullable(explicit)?.unwrap_or(Explicit::Plain)),
        "Compound" => Structure::Compound(subitems(contents, depth)?),
        _ => return node.unknown_tag("structure"),
    })
}

fn member(node: &Node, depth: usize) -> Parsed<Member> {
    match &*node.tag()? {
        "Item" => Ok(Member::Field(Box::new(item(node.contents()?, depth)?))),
        "Spare" => node.contents()?.unsigned("a number of bits").map(Member::Spare),
        _ => node.unknown_tag("field"),
    }
}

fn count(node: &Node) -> Parsed<Count> {
    match &*node.tag()? {
        "RepetitiveRegular" => {
            node.contents()?.get("byteSize")?.unsigned("a number of octets").map(Count::Rep)
        }
        "RepetitiveFx" => Ok(Count::Fx),
        _ => node.unknown_tag("repetition"),
    }
}

fn explicit(node: &Node) -> Parsed<Explicit> {
    match &*node.tag()? {
        "ReservedExpansion" => Ok(Explicit::ReservedExpansion),
        "SpecialPurpose" => Ok(Explicit::SpecialPurpose),
        _ => node.unknown_tag("explicit item"),
    }
}

fn rule<T>(node: &Node, form: impl Fn(&Node) -> Parsed<T>) -> Parsed<Rule<T>> {
    let contents = node.contents()?;
    let arm = |node: &Node| {
        let (label, body) = node.pair()?;
        let values = label.list(|value| value.unsigned("a value of the selector"))?;
        Ok(Arm { values, form: form(body)?, span: label.span })
    };
    match &*node.tag()? {
        "ContextFree" => form(contents).map(Rule::Always),
        "Dependent" => Ok(Rule::Case(Box::new(Case {
            selectors: contents.get("path")?.list(path)?,
            arms: contents.get("cases")?.list(arm)?,
            default: form(contents.get("default")?)?,
        }))),
        _ => node.unknown_tag("rule"),
    }
}
