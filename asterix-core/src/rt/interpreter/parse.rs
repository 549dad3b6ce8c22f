//! From JSON to a tape. Keys are read in the order of generated code, so the same fault is named.

use alloc::vec;
use alloc::vec::Vec;

use super::{Alphabet, Element, Item, Member, Packed, Part, Program, Record};
use super::{Selector, Shape, UapChoice, tape};
use crate::Error;
use crate::rt::json::{Json, ObjectReader};
use crate::rt::{Explicit, Format, Key, Result, Selectors};
use crate::text::{fill_ascii, fill_icao, fill_octal};

/// Fills a record that has only its selectors, and the UAP that the caller names.
pub(super) fn parse(program: &Program, record: &mut Record, json: &Json) -> Result {
    let parser = Parser { program, selectors: Selectors(&record.selectors) };
    let (items, tape) = (&program.items[..], &mut record.tape);
    json.read_object(parser.selectors, |object| {
        let mut order = wire_order(program, Some(0).filter(|_| program.uaps.len() == 1));
        if let UapChoice::Selector { frn, .. } = program.uap_choice {
            let common = program.uaps[0].slots[..frn].iter().flatten();
            common.clone().try_for_each(|&index| parser.item(items, index, object, tape))?;
            record.uap = program.selected_uap(tape, parser.selectors);
            order = wire_order(program, record.uap).split_off(common.count());
        }
        order.into_iter().try_for_each(|index| parser.item(items, index, object, tape))
    })?;
    if let UapChoice::Caller = program.uap_choice {
        let unordered = core::mem::take(tape);
        for index in wire_order(program, record.uap) {
            if let Some((_, value)) = tape::frames(&unordered).find(|(own, _)| *own == index) {
                tape::frame(tape, index, |tape| {
                    tape.extend(value);
                    Ok(())
                })?;
            }
        }
    }
    Ok(())
}

/// The indices of the items: those of the UAP, and then those that it has no slot for.
fn wire_order(program: &Program, uap: Option<usize>) -> Vec<usize> {
    let slots = uap.map_or(&[][..], |index| &program.uaps[index].slots);
    let others = (0..program.items.len()).filter(|&index| !slots.contains(&Some(index)));
    slots.iter().flatten().copied().chain(others).collect()
}

struct Parser<'a> {
    program: &'a Program,
    selectors: Selectors<'a>,
}

impl Parser<'_> {
    fn item(
        &self,
        items: &[Item],
        index: usize,
        object: &mut ObjectReader<'_>,
        tape: &mut Vec<u8>,
    ) -> Result {
        let Item { key, shape, .. } = &items[index];
        let fill = |json: &Json| tape::frame(tape, index, |tape| self.value(shape, json, tape));
        object.optional(key.name, fill).map(drop)
    }

    fn value(&self, shape: &Shape, json: &Json, tape: &mut Vec<u8>) -> Result {
        match shape {
            Shape::Packed(value) => self.packed(value, json, grow(tape, value.octets()), 0),
            Shape::Extended(parts) => {
                json.read_object(self.selectors, |object| self.parts(parts, object, tape))
            }
            Shape::Explicit => Explicit::parse(json, self.selectors).map(|it| tape.extend(&*it)),
            Shape::Rep { entry, .. } => json.read_list(|json| match **entry {
                Shape::Packed(_) => self.value(entry, json, tape),
                _ => tape::frame(tape, 0, |tape| self.value(entry, json, tape)),
            }),
            Shape::RepFx(entry) => {
                let start = tape.len();
                json.read_list(|json| {
                    if let Some(fx) = tape[start..].last_mut() {
                        *fx |= 1;
                    }
                    self.packed(entry, json, grow(tape, entry.octets()), 0)
                })
            }
            Shape::Compound(set) => json.read_object(self.selectors, |object| {
                (0..set.items.len()).try_for_each(|it| self.item(&set.items, it, object, tape))
            }),
            Shape::Case(case) => self.value(&case.in_record(self.selectors).value, json, tape),
            Shape::RandomFields => json.read_list(|entry| {
                let (items, name) = (&self.program.items, entry.only_key()?);
                let is_it =
                    |it: &Item| it.key.name == name && !matches!(it.shape, Shape::RandomFields);
                // Any other key is left over, and refused for that.
                entry.read_object(self.selectors, |object| match items.iter().position(is_it) {
                    Some(index) => self.item(items, index, object, tape),
                    None => Ok(()),
                })
            }),
        }
    }

    fn parts(&self, parts: &[Part], object: &mut ObjectReader<'_>, tape: &mut Vec<u8>) -> Result {
        let Some((part, later)) = parts.split_first() else {
            tape.extend(
                object.optional(Key::EXTENTS.name, |json| json.octets())?.unwrap_or_default(),
            );
            return Ok(());
        };
        self.members(&part.members, object, grow(tape, part.octets), 0)?;
        if part.has_fx {
            let end = tape.len();
            if object.part(|object| self.parts(later, object, tape))?.is_none() {
                tape.truncate(end);
            }
            tape[end - 1] |= u8::from(tape.len() > end);
        }
        Ok(())
    }

    /// The members of the group or part that starts at `first_bit`.
    fn members(
        &self,
        members: &[Member],
        object: &mut ObjectReader<'_>,
        octets: &mut [u8],
        first_bit: usize,
    ) -> Result {
        members
            .iter()
            .try_for_each(|member| self.member(member, members, object, octets, first_bit))
    }

    fn member(
        &self,
        member: &Member,
        siblings: &[Member],
        object: &mut ObjectReader<'_>,
        octets: &mut [u8],
        first_bit: usize,
    ) -> Result {
        let mut value = &member.value;
        while let Element::Case(case) = &value.element {
            // A selector may follow its case. Reading it twice sets the same bits.
            for selector in &case.selectors {
                if let Selector::Sibling { member, .. } = *selector {
                    self.member(&siblings[member], siblings, object, octets, first_bit)?;
                }
            }
            value = &case.in_group(octets, first_bit, self.selectors).value;
        }
        let read = |json: &Json| self.packed(value, json, octets, first_bit + member.first_bit);
        if member.is_spare {
            object.optional(member.key.name, read).map(drop)
        } else {
            object.required(member.key.name, read)
        }
    }

    fn packed(&self, value: &Packed, json: &Json, octets: &mut [u8], first_bit: usize) -> Result {
        match &value.element {
            Element::Number(number) => number
                .parse(json)
                .map(|raw| tape::set_bits(octets, first_bit, value.bits, raw as u64)),
            Element::Wide => {
                let mut wide = vec![0; value.octets()];
                json.hex_digits(value.bits.div_ceil(4), &mut wide)?;
                let width = 8 * wide.len() - wide[0].leading_zeros() as usize;
                if width > value.bits {
                    return Err(Error::length(width, 0, value.bits));
                }
                for ((first_bit, width), octet) in
                    tape::wide_octets(first_bit, value.bits).zip(wide)
                {
                    tape::set_bits(octets, first_bit, width, octet.into());
                }
                Ok(())
            }
            Element::Text(alphabet) => {
                let width = alphabet.bits();
                let mut text = vec![b' '; value.bits / width];
                match alphabet {
                    Alphabet::Ascii => fill_ascii(&mut text, json.text()?),
                    Alphabet::Icao => fill_icao(&mut text, json.text()?),
                    Alphabet::Octal => fill_octal(&mut text, json.text()?),
                }?;
                // In each alphabet the code is the last bits of the character.
                for (first_bit, character) in (first_bit..).step_by(width).zip(text) {
                    tape::set_bits(octets, first_bit, width, character.into());
                }
                Ok(())
            }
            Element::Group(members) => json.read_object(self.selectors, |object| {
                self.members(members, object, octets, first_bit)
            }),
            Element::Case(_) => {
                unreachable!("only a member is a case, and `member` picks its form")
            }
        }
    }
}

/// Appends `len` zero octets, and returns them.
fn grow(tape: &mut Vec<u8>, len: usize) -> &mut [u8] {
    let start = tape.len();
    tape.resize(start + len, 0);
    &mut tape[start..]
}
