//! From a tape to a [`View`].

use alloc::vec::Vec;

use tinyvec::TinyVec;

use super::{Alphabet, Element, Item, Member, Packed, Part, Shape, tape};
use crate::rt::view::EXTENTS_KEY;
use crate::rt::{Hexadecimal, Key, Selectors, View, Visit};
use crate::text::{icao_character, trimmed};

pub(super) struct Viewer<'a> {
    /// Those of the record, which random fields refer to.
    pub items: &'a [Item],
    pub selectors: Selectors<'a>,
}

impl Viewer<'_> {
    pub(super) fn frames(&self, items: &[Item], value: &[u8], visit: &mut Visit<'_>) {
        for (index, value) in tape::frames(value) {
            let Item { name, shape } = &items[index];
            self.value(shape, value, Key { name, form: "" }, visit);
        }
    }

    fn value(&self, shape: &Shape, value: &[u8], key: Key, visit: &mut Visit<'_>) {
        match shape {
            Shape::Packed(packed) => self.packed(packed, value, 0, 0, key, visit),
            Shape::Extended(parts) => {
                visit(key, View::Object(&|visit| self.extended(parts, value, visit)));
            }
            Shape::Explicit => visit(key, View::Hex(Hexadecimal::whole(value))),
            Shape::RepFx(entry) => {
                visit(key, View::List(&|visit| self.packed_entries(entry, value, visit)));
            }
            Shape::Rep { entry, .. } => {
                let entries = |visit: &mut Visit<'_>| match &**entry {
                    Shape::Packed(entry) => self.packed_entries(entry, value, visit),
                    entry => tape::frames(value)
                        .for_each(|(_, value)| self.value(entry, value, Key::default(), visit)),
                };
                visit(key, View::List(&entries));
            }
            Shape::Compound(set) => {
                visit(key, View::Object(&|visit| self.frames(&set.items, value, visit)));
            }
            Shape::Case(case) => {
                let arm = case.in_record(self.selectors);
                self.value(&arm.value, value, Key { form: arm.label, ..key }, visit);
            }
            Shape::RandomFields => {
                visit(key, View::RandomFields(&|visit| self.frames(self.items, value, visit)));
            }
        }
    }

    fn packed_entries(&self, entry: &Packed, value: &[u8], visit: &mut Visit<'_>) {
        for octets in value.chunks_exact(entry.octets()) {
            self.packed(entry, octets, 0, 0, Key::default(), visit);
        }
    }

    fn extended(&self, parts: &[Part], mut rest: &[u8], visit: &mut Visit<'_>) {
        for (number, part) in parts.iter().enumerate() {
            let is_last = !part.continues(rest);
            // A last extent of nothing but zero spare bits would leave no trace, so show those.
            let is_blank = |member| is_zero_spare(member, rest, 0);
            let shows_all = number > 0 && is_last && part.members.iter().all(is_blank);
            self.members(&part.members, rest, 0, shows_all, visit);
            if is_last {
                return;
            }
            rest = &rest[part.octets..];
        }
        visit(Key { name: EXTENTS_KEY, form: "" }, View::Hex(Hexadecimal::whole(rest)));
    }

    /// The members of the group or part that starts at `first_bit`.
    #[inline]
    fn members(
        &self,
        members: &[Member],
        octets: &[u8],
        first_bit: usize,
        shows_all: bool,
        visit: &mut Visit<'_>,
    ) {
        for member in members {
            if shows_all || !is_zero_spare(member, octets, first_bit) {
                let key = Key { name: member.name, form: "" };
                self.packed(
                    &member.value,
                    octets,
                    first_bit + member.first_bit,
                    first_bit,
                    key,
                    visit,
                );
            }
        }
    }

    /// Nearly every field is a number, and needs no call.
    #[inline(always)]
    fn packed(
        &self,
        value: &Packed,
        octets: &[u8],
        first_bit: usize,
        group_start: usize,
        key: Key,
        visit: &mut Visit<'_>,
    ) {
        match &value.element {
            Element::Number(it) => {
                it.view_bits(tape::bits(octets, first_bit, value.bits), key, visit)
            }
            _ => self.any_packed(value, octets, first_bit, group_start, key, visit),
        }
    }

    fn any_packed(
        &self,
        value: &Packed,
        octets: &[u8],
        first_bit: usize,
        group_start: usize,
        key: Key,
        visit: &mut Visit<'_>,
    ) {
        match &value.element {
            Element::Number(_) => self.packed(value, octets, first_bit, group_start, key, visit),
            Element::Wide => {
                let octet = |(first_bit, width)| tape::bits(octets, first_bit, width) as u8;
                let octets = &Vec::from_iter(tape::wide_octets(first_bit, value.bits).map(octet));
                visit(key, View::Hex(Hexadecimal { octets, digits: value.bits.div_ceil(4) }));
            }
            Element::Text(alphabet) => {
                let mut text = TinyVec::<[u8; 32]>::new();
                for first_bit in (first_bit..first_bit + value.bits).step_by(alphabet.bits()) {
                    let code = tape::bits(octets, first_bit, alphabet.bits()) as u8;
                    text.push(match alphabet {
                        Alphabet::Ascii => code,
                        Alphabet::Icao => icao_character(code),
                        Alphabet::Octal => b'0' + code,
                    });
                }
                visit(key, View::Text(trimmed(&text)));
            }
            Element::Group(members) => {
                visit(
                    key,
                    View::Object(&|visit| self.members(members, octets, first_bit, false, visit)),
                );
            }
            Element::Case(case) => {
                let arm = case.in_group(octets, group_start, self.selectors);
                let key = Key { form: arm.label, ..key };
                self.packed(&arm.value, octets, first_bit, group_start, key, visit);
            }
        }
    }
}

#[inline]
fn is_zero_spare(member: &Member, octets: &[u8], group_start: usize) -> bool {
    let (first_bit, bits) = (group_start + member.first_bit, member.value.bits);
    member.is_spare
        && (0..bits)
            .step_by(64)
            .all(|done| tape::bits(octets, first_bit + done, 64.min(bits - done)) == 0)
}
