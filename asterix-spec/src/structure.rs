//! Questions about a spec's structures, which hold for unchecked specs too.

use crate::spec::{Item, Kind, Member, Rule, Slot, Spec, Structure};

/// Every form of a rule, the default last.
pub fn forms<T>(rule: &Rule<T>) -> impl Iterator<Item = &T> {
    let (arms, last) = match rule {
        Rule::Always(form) => (&[][..], form),
        Rule::Case(case) => (&case.arms[..], &case.default),
    };
    arms.iter().map(|arm| &arm.form).chain([last])
}

pub fn fields(members: &[Member]) -> impl Iterator<Item = &Item> {
    members.iter().filter_map(|member| match member {
        Member::Field(field) => Some(&**field),
        Member::Spare(_) => None,
    })
}

/// The named children of a group, an extended item or a compound, in wire order.
pub fn children(structure: &Structure) -> Vec<&Item> {
    match structure {
        Structure::Group(members) => fields(members).collect(),
        Structure::Extended(parts) => parts.iter().flat_map(|part| fields(&part.members)).collect(),
        Structure::Compound(slots) => slots.iter().flatten().collect(),
        _ => Vec::new(),
    }
}

/// The child with this name, in a group, an extended item, a compound or a list of those.
pub fn child_mut<'s>(structure: &'s mut Structure, name: &str) -> Option<&'s mut Item> {
    let field = |member: &'s mut Member| match member {
        Member::Field(field) if field.name == name => Some(&mut **field),
        _ => None,
    };
    match structure {
        Structure::Group(members) => members.iter_mut().find_map(field),
        Structure::Extended(parts) => {
            parts.iter_mut().flat_map(|it| &mut it.members).find_map(field)
        }
        Structure::Compound(slots) => slots.iter_mut().flatten().find(|it| it.name == name),
        Structure::Repetitive { entry, .. } => child_mut(entry, name),
        Structure::Element { .. } | Structure::Explicit(_) => None,
    }
}

/// The size of an element, or of a group of fixed size.
pub fn fixed_bits(structure: &Structure) -> Option<usize> {
    match structure {
        Structure::Element { bits, .. } => Some(*bits),
        Structure::Group(members) => total_bits(members),
        _ => None,
    }
}

/// The fixed size that all forms have, if they have one.
pub fn common_bits(rule: &Rule<Structure>) -> Option<usize> {
    let mut sizes = forms(rule).map(fixed_bits);
    let first = sizes.next()?;
    first.filter(|_| sizes.all(|size| size == first))
}

pub fn member_bits(member: &Member) -> Option<usize> {
    match member {
        Member::Field(field) => common_bits(&field.structure),
        Member::Spare(bits) => Some(*bits),
    }
}

pub fn total_bits(members: &[Member]) -> Option<usize> {
    members.iter().try_fold(0_usize, |sum, member| sum.checked_add(member_bits(member)?))
}

/// The slots of each UAP. An expansion has one list of slots.
pub fn slot_lists(spec: &Spec) -> Vec<&[Slot]> {
    match &spec.kind {
        Kind::Category { uaps, .. } => uaps.iter().map(|uap| &uap.slots[..]).collect(),
        Kind::Expansion { slots, .. } => vec![slots],
    }
}

/// The index of an item's slot, which is one less than its FRN.
pub fn slot_of(slots: &[Slot], item: &str) -> Option<usize> {
    slots.iter().position(|slot| matches!(slot, Slot::Item(name, _) if name == item))
}

pub fn is_in_a_uap(spec: &Spec, item: &str) -> bool {
    slot_lists(spec).iter().any(|slots| slot_of(slots, item).is_some())
}
