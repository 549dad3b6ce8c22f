//! What the catalog knows of an edition beside its layout, whether it is generated or loaded.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::layout::{Layout, Member, Part, Shape, Table, Value, form_of};
use crate::rules::Rules;
use crate::spec::{self, Content, Explicit, Number};
use crate::wording::printable;

/// A wider raw value is hex in JSON, because many readers keep a number in an `f64`.
pub const JSON_INTEGER_BITS: usize = 53;

/// Describes an item, a field, or one form of a `case`, for people. A list has that of its entries.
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
    // They come first, so that they win over a table's own text.
    let special = rules.meanings.iter().filter(|it| it.path == value.path);
    let mut meanings: Vec<_> = special.map(|it| (it.first, it.last, printable(&it.text))).collect();
    let kind = match value.entry_shape() {
        Shape::Case { forms: each, .. } => {
            return each.iter().flat_map(|form| forms(member, &form.value, rules)).collect();
        }
        Shape::Table(table) => {
            let single = table.values.iter().map(|&(value, text)| (value, value, text));
            let all = single.chain(table.runs.iter().copied());
            meanings.extend(all.map(|(a, b, text)| (a.into(), b.into(), printable(text))));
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

/// The index of the item that is the Reserved Expansion Field.
pub fn expansion_item(layout: &Layout<'_>) -> Option<usize> {
    let is_it = |item: &Member<'_>| {
        matches!(*item.value.shape, Shape::Explicit(Explicit::ReservedExpansion))
    };
    layout.items.iter().position(is_it).filter(|_| !layout.spec.is_expansion())
}

/// Whether FRN 1 of every UAP is an octet of SAC and an octet of SIC.
pub fn starts_with_sender(layout: &Layout<'_>) -> bool {
    let Some(Member { name, value, .. }) = layout.items.first() else { return false };
    let fields = value.shape.members().map(|field| (field.name.as_str(), field.value.shape.bits()));
    matches!(*value.shape, Shape::Group(_))
        && fields.eq([("SAC", Some(8)), ("SIC", Some(8))])
        && layout
            .uaps
            .iter()
            .all(|uap| uap.slots.first().is_some_and(|it| it.as_ref() == Some(name)))
}

/// An LSB's numerator and denominator, as the runtime computes with them.
pub fn fraction(lsb: &Number) -> (f64, f64) {
    let float = |number: &BigInt| number.to_f64().expect("a checked LSB is finite");
    (float(lsb.numer()), float(lsb.denom()))
}

/// A number that is the same for editions that no data can tell apart: they divide any octets into
/// the same fields, with the same values.
pub fn layout_digest(layout: &Layout<'_>) -> u64 {
    let item = |name: &String| layout.items.iter().find(|item| item.name == *name);
    let slot = |name: &Option<String>| Some(outline(&name.as_ref().and_then(item)?.value));
    let uaps: Vec<Vec<_>> =
        layout.uaps.iter().map(|uap| uap.slots.iter().map(slot).collect()).collect();
    let selector = match &layout.spec.kind {
        spec::Kind::Category { selector: Some(selector), .. } => {
            Vec::from_iter(selector.cases.iter().map(|(value, uap, _)| (value, uap)))
        }
        _ => Vec::new(),
    };
    // FNV-1a, since generated code keeps the number and the standard hasher may change.
    let step = |sum: u64, octet| (sum ^ u64::from(octet)).wrapping_mul(0x100_0000_01b3);
    let text = format!("{uaps:?}{selector:?}");
    text.bytes().filter(u8::is_ascii_graphic).fold(0xcbf2_9ce4_8422_2325, step)
}

/// The layout of a value, with no names or meanings.
fn outline(value: &Value<'_>) -> String {
    let member =
        |it: &Member<'_>| format!("{}{};", if it.spare { "-" } else { "" }, outline(&it.value));
    let members = |part: &Part<'_>| {
        format!("{}({})", part.bits, String::from_iter(part.members.iter().map(member)))
    };
    match &*value.shape {
        Shape::Number { bits, content: Content::Quantity { signed, lsb, .. } } => {
            format!("{bits}:{signed}*{lsb}")
        }
        Shape::Number { bits, content: Content::Integer { signed: true, .. } } => {
            format!("{bits}:true")
        }
        Shape::Number { bits, .. } | Shape::Table(Table { bits, .. }) => bits.to_string(),
        Shape::Text { alphabet, len } => format!("{len}*{}", alphabet.bits_per_character()),
        Shape::Explicit(_) => "explicit".to_owned(),
        Shape::RandomFields => "rfs".to_owned(),
        Shape::Group(part) => members(part),
        Shape::Extended(parts) => parts.iter().map(|part| members(part) + "+").collect(),
        Shape::List { count, entry } => format!("{count:?}[{}]", outline(entry)),
        Shape::Compound(slots) => {
            let slot = |it: &Option<_>| it.as_ref().map_or(";".to_owned(), member);
            format!("<{}>", String::from_iter(slots.iter().map(slot)))
        }
        Shape::Case { forms, .. } => {
            let each: Vec<_> =
                forms.iter().map(|form| (&form.values, outline(&form.value))).collect();
            match &each[..] {
                [(_, first), others @ ..] if others.iter().all(|(_, it)| it == first) => {
                    first.clone()
                }
                _ => each.iter().map(|(values, form)| format!("{values:?}{form}|")).collect(),
            }
        }
    }
}
