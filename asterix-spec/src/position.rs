//! Where each item and field lies, in words.

use crate::layout::{Layout, Member, Shape};

/// An item or a field, and where it lies in its parent.
pub type Positioned<'a> = (&'a Member<'a>, String);

/// In the order of the spec.
pub fn items<'a>(layout: &'a Layout<'a>) -> Vec<Positioned<'a>> {
    let noun = if layout.spec.is_expansion() { "slot" } else { "FRN" };
    let position = |item: &Member<'_>| {
        let in_uaps = layout.uaps.iter().filter_map(|uap| {
            let index = uap.slots.iter().position(|slot| slot.as_ref() == Some(&item.name))?;
            let of = if uap.name.is_empty() { "" } else { " of " };
            Some(format!("{noun} {}{of}{}", index + 1, uap.name))
        });
        in_uaps.collect::<Vec<_>>().join(", ")
    };
    let mut items: Vec<_> = layout.items.iter().map(|item| (item, position(item))).collect();
    let listed = &layout.spec.items;
    items.sort_by_cached_key(|(item, _)| {
        listed.iter().take_while(|it| it.name != item.name).count()
    });
    items
}

/// A field lies where its first bit does. Bit 8 is the first of an octet.
pub fn fields<'a>(shape: &'a Shape<'a>) -> Vec<Positioned<'a>> {
    let parts = match shape {
        Shape::Group(part) => std::slice::from_ref(part),
        Shape::Extended(parts) => parts,
        Shape::Compound(slots) => {
            let subitems = (1..).zip(slots);
            return subitems
                .filter_map(|(n, it)| Some((it.as_ref()?, format!("slot {n}"))))
                .collect();
        }
        _ => &[],
    };
    let (mut fields, mut start) = (Vec::new(), 0);
    for part in parts {
        for field in part.members.iter().filter(|member| !member.spare) {
            let bit = start + field.first_bit;
            fields.push((field, format!("octet {} bit {}", bit / 8 + 1, 8 - bit % 8)));
        }
        start += part.bits;
    }
    fields
}
