//! The titles, units and meanings that a record is shown with.

use num_bigint::BigInt;
use num_traits::One;

use super::JSON_INTEGER_BITS;
use crate::layout::{Layout, Member, Run, Shape, Value, form_of};
use crate::rules::Rules;
use crate::spec::Content;
use crate::wording::printable;

/// Describes an item, a field or one form of a `case`. The label of a list describes its entries.
pub struct Label {
    /// For a form, the name and then the form: `NATURE(1)`.
    pub name: String,
    pub title: String,
    pub kind: Kind,
    /// A first and a last raw value, and what those mean.
    pub meanings: Vec<(i128, i128, String)>,
    pub is_list: bool,
}

pub enum Kind {
    Plain,
    /// Of this many bits.
    Raw(u8),
    Table,
    Quantity(String),
    Time,
    Fields(Vec<Label>),
}

/// The labels of the items, in wire order.
pub fn labels(layout: &Layout<'_>, rules: &Rules) -> Vec<Label> {
    layout.items.iter().flat_map(|item| forms(item, &item.value, rules)).collect()
}

/// A label for the value, or for each form of a `case`.
fn forms(member: &Member<'_>, value: &Value<'_>, rules: &Rules) -> Vec<Label> {
    // The meanings from `rules.json` come first, so that they win over a table's own text.
    let special = rules.meanings.iter().filter(|it| it.path == value.path);
    let mut meanings: Vec<_> = special.map(|it| (it.first, it.last, printable(&it.text))).collect();
    let kind = match value.entry_shape() {
        Shape::Case { forms: each, .. } => {
            return each.iter().flat_map(|form| forms(member, &form.value, rules)).collect();
        }
        Shape::Table(table) => {
            let single = table.values.iter().map(|&(it, text)| Run { first: it, last: it, text });
            let all = single.chain(table.runs.iter().copied());
            meanings.extend(all.map(|it| (it.first.into(), it.last.into(), printable(it.text))));
            Kind::Table
        }
        Shape::Number { bits, content } if is_clock(*bits, content) => Kind::Time,
        Shape::Number { content: Content::Quantity { unit, .. }, .. } => {
            Kind::Quantity(printable(unit))
        }
        Shape::Number { bits: bits @ ..=JSON_INTEGER_BITS, content: Content::Raw } => {
            Kind::Raw(*bits as u8)
        }
        shape @ (Shape::Group(_) | Shape::Extended(_) | Shape::Compound(_)) => {
            let members = shape.members().filter(|it| !it.spare);
            Kind::Fields(members.flat_map(|it| forms(it, &it.value, rules)).collect())
        }
        _ => Kind::Plain,
    };
    vec![Label {
        name: format!("{}{}", member.name, form_of(&value.path)),
        title: printable(member.title),
        kind,
        meanings,
        is_list: matches!(*value.shape, Shape::List { .. }),
    }]
}

/// ASTERIX writes a time of day as 24 bits of 1/128 s; the language has no other mark for one.
fn is_clock(bits: usize, content: &Content) -> bool {
    matches!(content, Content::Quantity { signed: false, lsb, unit, .. }
        if bits == 24 && unit == "s" && (lsb * BigInt::from(128)).is_one())
}
