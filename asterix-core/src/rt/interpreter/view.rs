//! From a tape to a [`View`].
//!
//! The functions on the way to a number are `inline(always)`, so that an item is one call and a
//! field none.

use alloc::vec::Vec;

use super::tape::{self, BitFields};
use super::{Alphabet, Element, Item, Member, Packed, Part, Shape};
use crate::rt::{Hexadecimal, Key, Selectors, View, Visit};
use crate::text::{icao_character, trimmed};

pub(super) struct Viewer<'a> {
    /// Those of the record, which random fields refer to.
    pub items: &'a [Item],
    pub selectors: Selectors<'a>,
}

/// Where a field starts in its item, and where its group or part does, in bits.
#[derive(Clone, Copy, Default)]
struct Start {
    field: usize,
    group: usize,
}

impl Viewer<'_> {
    pub(super) fn frames(&self, items: &[Item], value: &[u8], visit: &mut Visit<'_>) {
        for (index, rest, len) in tape::open_frames(value) {
            match &items[index] {
                Item { key, shape: Shape::Packed(packed), .. } => {
                    self.whole(packed, rest, key, visit)
                }
                Item { key, shape, .. } => self.value(shape, &rest[..len], key, visit),
            }
        }
    }

    fn value(&self, shape: &Shape, value: &[u8], key: &Key, visit: &mut Visit<'_>) {
        match shape {
            Shape::Packed(packed) => self.whole(packed, value, key, visit),
            Shape::Extended(parts) => {
                visit(key, &View::Object(&|visit| self.extended(parts, value, visit)));
            }
            Shape::Explicit => visit(key, &View::Hex(Hexadecimal::whole(value))),
            Shape::RepFx(entry) => {
                visit(key, &View::List(&|visit| self.packed_entries(entry, value, visit)));
            }
            Shape::Rep { entry, .. } => {
                let entries = |visit: &mut Visit<'_>| match &**entry {
                    Shape::Packed(entry) => self.packed_entries(entry, value, visit),
                    entry => tape::frames(value)
                        .for_each(|(_, value)| self.value(entry, value, &Key::ENTRY, visit)),
                };
                visit(key, &View::List(&entries));
            }
            Shape::Compound(set) => {
                visit(key, &View::Object(&|visit| self.frames(&set.items, value, visit)));
            }
            Shape::Case(case) => {
                let arm = case.in_record(self.selectors);
                self.value(&arm.value, value, &Key { form: arm.label, ..*key }, visit);
            }
            Shape::RandomFields => {
                visit(key, &View::RandomFields(&|visit| self.frames(self.items, value, visit)));
            }
        }
    }

    fn packed_entries(&self, entry: &Packed, mut rest: &[u8], visit: &mut Visit<'_>) {
        while !rest.is_empty() {
            self.whole(entry, rest, &Key::ENTRY, visit);
            rest = &rest[entry.octets()..];
        }
    }

    fn extended(&self, parts: &[Part], mut rest: &[u8], visit: &mut Visit<'_>) {
        for (number, part) in parts.iter().enumerate() {
            let (bits, is_last) = (&BitFields::of(rest), !part.continues(rest));
            // A last extent of nothing but zero spare bits would leave no trace, so show those.
            let is_blank = |member| is_zero_spare(member, bits, 0);
            let shows_all = number > 0 && is_last && part.members.iter().all(is_blank);
            match shows_all {
                true => part.members.iter().for_each(|it| self.field(it, bits, 0, visit)),
                false => self.members(&part.members, bits, visit),
            }
            if is_last {
                return;
            }
            rest = &rest[part.octets..];
        }
        visit(&Key::EXTENTS, &View::Hex(Hexadecimal::whole(rest)));
    }

    /// The value that `octets` begin with.
    #[inline(always)]
    fn whole(&self, value: &Packed, octets: &[u8], key: &Key, visit: &mut Visit<'_>) {
        let bits = &BitFields::of(octets);
        match &value.element {
            Element::Group(members) => {
                visit(key, &View::Object(&|visit| self.members(members, bits, visit)));
            }
            _ => self.packed(value, bits, Start::default(), key, visit),
        }
    }

    /// The members of the group or part that `bits` begin with.
    #[inline(always)]
    fn members(&self, members: &[Member], bits: &BitFields<'_>, visit: &mut Visit<'_>) {
        for member in members {
            match (member.plain, &member.value.element) {
                (Some((shift, mask)), _) => {
                    visit(&member.key, &View::Integer((bits.start >> shift & mask.get()).into()));
                }
                (_, Element::Number(it)) if !member.is_spare => {
                    it.view_bits(bits.get(member.first_bit, it.width), &member.key, visit);
                }
                _ => self.member(member, bits, 0, visit),
            }
        }
    }

    /// A member of the group or part that starts at bit `group`, unless it is zero spare bits.
    #[inline(never)]
    fn member(&self, member: &Member, bits: &BitFields<'_>, group: usize, visit: &mut Visit<'_>) {
        if !is_zero_spare(member, bits, group) {
            self.field(member, bits, group, visit);
        }
    }

    #[inline(always)]
    fn field(&self, member: &Member, bits: &BitFields<'_>, group: usize, visit: &mut Visit<'_>) {
        let start = Start { field: group + member.first_bit, group };
        self.packed(&member.value, bits, start, &member.key, visit);
    }

    #[inline(always)]
    fn packed(
        &self,
        value: &Packed,
        bits: &BitFields<'_>,
        start: Start,
        key: &Key,
        visit: &mut Visit<'_>,
    ) {
        match &value.element {
            Element::Number(it) => it.view_bits(bits.get(start.field, value.bits), key, visit),
            _ => self.any_packed(value, bits, start, key, visit),
        }
    }

    fn any_packed(
        &self,
        value: &Packed,
        bits: &BitFields<'_>,
        start: Start,
        key: &Key,
        visit: &mut Visit<'_>,
    ) {
        match &value.element {
            Element::Number(_) => self.packed(value, bits, start, key, visit),
            Element::Wide => {
                let octet = |(first_bit, width)| bits.get(first_bit, width) as u8;
                let octets = &Vec::from_iter(tape::wide_octets(start.field, value.bits).map(octet));
                visit(key, &View::Hex(Hexadecimal { octets, digits: value.bits.div_ceil(4) }));
            }
            Element::Text(alphabet) => {
                let (mut short, mut long) = ([0; 16], Vec::new());
                let len = value.bits / alphabet.bits();
                let text = short.get_mut(..len).unwrap_or_else(|| {
                    long.resize(len, 0);
                    &mut long
                });
                match alphabet {
                    Alphabet::Ascii => fill::<8>(text, bits, start.field, |code| code),
                    Alphabet::Icao => fill::<6>(text, bits, start.field, icao_character),
                    Alphabet::Octal => fill::<3>(text, bits, start.field, |code| b'0' + code),
                }
                visit(key, &View::Text(trimmed(text)));
            }
            Element::Group(members) => {
                let each = |visit: &mut Visit<'_>| {
                    members.iter().for_each(|member| self.member(member, bits, start.field, visit));
                };
                visit(key, &View::Object(&each));
            }
            Element::Case(case) => {
                let arm = case.in_group(bits.octets, start.group, self.selectors);
                self.packed(&arm.value, bits, start, &Key { form: arm.label, ..*key }, visit);
            }
        }
    }
}

/// Reads characters of `WIDTH` bits each.
#[inline]
fn fill<const WIDTH: usize>(
    text: &mut [u8],
    bits: &BitFields<'_>,
    first_bit: usize,
    character: impl Fn(u8) -> u8,
) {
    for (index, place) in text.iter_mut().enumerate() {
        *place = character(bits.get(first_bit + index * WIDTH, WIDTH) as u8);
    }
}

#[inline]
fn is_zero_spare(member: &Member, bits: &BitFields<'_>, group_start: usize) -> bool {
    let (first_bit, width) = (group_start + member.first_bit, member.value.bits);
    let is_zero = |word| bits.get(first_bit + 64 * word, 64.min(width - 64 * word)) == 0;
    member.is_spare && is_zero(0) && (1..width.div_ceil(64)).all(is_zero)
}
