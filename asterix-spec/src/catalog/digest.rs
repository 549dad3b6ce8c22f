//! Recognises editions that have the same layout on the wire.

use crate::layout::{Layout, Member, Part, Shape, Table, Value};
use crate::spec::{Content, Kind};

/// A number that is the same for editions that no data can tell apart: they divide any octets into
/// the same fields, with the same values.
pub fn layout_digest(layout: &Layout<'_>) -> u64 {
    let item = |name: &String| layout.items.iter().find(|item| item.name == *name);
    let slot = |name: &Option<String>| Some(outline(&name.as_ref().and_then(item)?.value));
    let uaps: Vec<Vec<_>> =
        layout.uaps.iter().map(|uap| uap.slots.iter().map(slot).collect()).collect();
    let selector = match &layout.spec.kind {
        Kind::Category { selector: Some(selector), .. } => {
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
