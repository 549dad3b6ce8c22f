//! Says in words where each item and field lies.

use crate::shape::{member_bits, slot_of};
use crate::spec::{Item, Kind, Member, Slot, Spec, Structure};
use crate::wording::count;

/// An item or a field, and where it lies in its parent.
pub type Placed<'a> = (&'a Item, String);

/// All that the UAPs say, apart from the places of items.
pub fn profiles(spec: &Spec) -> String {
    let (uaps, selector) = match &spec.kind {
        Kind::Category { uaps, selector } => (uaps, selector),
        Kind::Expansion { fspec_octets, .. } => {
            let size = fspec_octets.map_or("FX bits".into(), |octets| count(octets, "octet"));
            return format!("an FSPEC with {size}");
        }
    };
    let lists = uaps.iter().map(|uap| {
        let name = if uap.name.is_empty() { "a single one" } else { &uap.name };
        let rfs = (1..).zip(&uap.slots).filter(|(_, slot)| **slot == Slot::Rfs);
        rfs.fold(name.to_owned(), |text, (frn, _)| format!("{text} (RFS at FRN {frn})"))
    });
    let mut text = lists.collect::<Vec<_>>().join(" or ");
    if let Some(selector) = selector {
        let picks: Vec<_> =
            selector.cases.iter().map(|(value, uap, _)| format!("{value}: {uap}")).collect();
        text += &format!(", picked by {} ({})", selector.path, picks.join(", "));
    }
    text
}

pub fn items(spec: &Spec) -> Vec<Placed<'_>> {
    let place = |item: &Item| {
        let number = |slots| slot_of(slots, &item.name).map(|index| index + 1);
        let places: Vec<String> = match &spec.kind {
            Kind::Expansion { slots, .. } => {
                number(slots).iter().map(|n| format!("slot {n}")).collect()
            }
            Kind::Category { uaps, .. } => uaps
                .iter()
                .filter_map(|uap| Some((number(&uap.slots)?, uap.name.as_str())))
                .map(|(frn, uap)| {
                    format!("FRN {frn}{}{uap}", if uap.is_empty() { "" } else { " of " })
                })
                .collect(),
        };
        if places.is_empty() { "no FRN".into() } else { places.join(", ") }
    };
    spec.items.iter().map(|item| (item, place(item))).collect()
}

/// A field is placed by its first bit. Bit 8 is the first of an octet.
pub fn fields(structure: &Structure) -> Vec<Placed<'_>> {
    let mut placed = Vec::new();
    let parts = match structure {
        Structure::Group(members) => vec![members],
        Structure::Extended(parts) => parts.iter().map(|part| &part.members).collect(),
        Structure::Compound(slots) => {
            let subitems = (1..)
                .zip(slots)
                .filter_map(|(n, slot)| Some((slot.as_ref()?, format!("slot {n}"))));
            return subitems.collect();
        }
        _ => Vec::new(),
    };
    let mut offset = 0_usize;
    for members in parts {
        for member in members {
            if let Member::Field(field) = member {
                placed.push((&**field, format!("octet {} bit {}", offset / 8 + 1, 8 - offset % 8)));
            }
            offset += member_bits(member).unwrap_or(0);
        }
        offset = offset.next_multiple_of(8);
    }
    placed
}
