//! A record of any edition as a tree for people: titles, units and meanings.

use alloc::string::String;
use alloc::vec::Vec;

use asterix_core::rt::{Content, Key, Node};

use crate::label::{Kind, Label};
use crate::{Expanded, Record};

/// An item, subitem or field that a record has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The name in the spec, which is the key in JSON: `100`, `NOGO`.
    pub name: &'static str,
    /// The title in the spec, which may be empty.
    pub title: &'static str,
    /// Its value.
    pub value: Value,
}

/// The value of a [`Field`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A raw value or an integer.
    Integer(i128),
    /// The value of a table, and its meaning if the table lists it.
    Code(u64, Option<&'static str>),
    /// A number and its unit.
    Quantity(f64, &'static str),
    /// Seconds, in the form that ASTERIX uses for a time of day: 24 bits of 1/128 s.
    Time(f64),
    /// A string, without its padding. It may hold control characters.
    Text(String),
    /// Lower-case hex digits.
    Hex(String),
    /// The members of a group, an extended or compound item, or the fields sent by RFS.
    Fields(Vec<Field>),
    /// The entries of a repetitive item.
    List(Vec<Value>),
}

impl Record {
    /// The items that are present, in wire order.
    pub fn fields(&self) -> Vec<Field> {
        Expanded::new(self, None).fields()
    }
}

impl Expanded<'_> {
    /// The items that are present, in wire order.
    pub fn fields(&self) -> Vec<Field> {
        let entry = self.record().entry();
        let item = |node: Node| {
            let mut label = find(entry.labels, node.key);
            if let Some(expansion) =
                self.expansion().filter(|_| Some(label.name) == entry.expansion_key)
            {
                label.kind = Kind::Fields(expansion.labels());
            } else if matches!(node.content, Content::RandomFields(_)) {
                label.kind = Kind::Fields(entry.labels);
            }
            field(node, label)
        };
        Node::all(&|visit| self.view_items(visit)).into_iter().map(item).collect()
    }
}

fn find(labels: &[Label], key: Key) -> Label {
    let found = labels.iter().find(|label| label.name.strip_prefix(key.name) == Some(key.form));
    // Only what we add to a spec's names has no label.
    let title = if key.name.starts_with("_spare") { "Spare Bits" } else { "Unknown Extents" };
    found.copied().unwrap_or(Label::plain(key.name, title))
}

fn field(node: Node, label: Label) -> Field {
    Field { name: node.key.name, title: label.title, value: value(node.content, label.kind) }
}

fn value(content: Content, kind: Kind) -> Value {
    match (content, kind) {
        (Content::Integer(raw), Kind::Table(meanings)) => {
            let code = raw as u64;
            let listed = meanings.iter().find(|(first, last, _)| (*first..=*last).contains(&code));
            Value::Code(code, listed.map(|(.., meaning)| *meaning))
        }
        (Content::Integer(number), _) => Value::Integer(number),
        (Content::Quantity { value, .. }, Kind::Time) => Value::Time(value),
        (Content::Quantity { value, .. }, Kind::Quantity(unit)) => Value::Quantity(value, unit),
        (Content::Quantity { value, .. }, _) => Value::Quantity(value, ""),
        (Content::Text(text), _) => Value::Text(text),
        (Content::Hex(digits), _) => Value::Hex(digits),
        (Content::List(entries), _) => {
            Value::List(entries.into_iter().map(|entry| value(entry.content, kind)).collect())
        }
        (Content::Object(nodes) | Content::RandomFields(nodes), _) => {
            let labels = if let Kind::Fields(labels) = kind { labels } else { &[] };
            let member = |node: Node| {
                let label = find(labels, node.key);
                field(node, label)
            };
            Value::Fields(nodes.into_iter().map(member).collect())
        }
    }
}
