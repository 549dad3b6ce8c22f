//! From octets to a tape.

use alloc::vec::Vec;

use super::{Item, Part, Program, Record, Shape, UapChoice, tape};
use crate::rt::wire::{Fspec, FspecShape, Reader, chained_extents};
use crate::rt::{Explicit, Format, Result, Selectors};
use crate::{Error, ErrorKind};

/// Fills an empty record under the selectors that it has, and returns what follows it.
///
/// After an error the record has what a generated one would, for the next guess at its selectors.
pub(super) fn decode<'a>(
    program: &Program,
    record: &mut Record,
    data: &'a [u8],
    may_be_empty: bool,
) -> Result<&'a [u8]> {
    let reader = Reader::new(data, Selectors(&record.selectors));
    let mut decoder = Decoder { program, reader, slots: &program.uaps[0].slots };
    let tape = &mut record.tape;
    let fspec = decoder.fspec(program.fspec_octets)?;
    if !may_be_empty && fspec.is_empty() {
        return Err(Error::before_end(ErrorKind::EmptyRecord, data.len()));
    }
    let mut last_common = 0;
    if let UapChoice::Selector { frn: last, .. } = program.uap_choice {
        let frns = fspec.frns().take_while(|&frn| frn <= last);
        decoder.items(&program.items, decoder.slots, frns, data.len(), tape)?;
        (record.uap, last_common) = (program.selected_uap(tape, decoder.reader.selectors), last);
    }
    decoder.slots = program.slots(record.uap, |kind| Error::before_end(kind, data.len()))?;
    let frns = fspec.frns().filter(|&frn| frn > last_common);
    decoder.items(&program.items, decoder.slots, frns, data.len(), tape)?;
    Ok(decoder.reader.rest())
}

struct Decoder<'p, 'a, 's> {
    program: &'p Program,
    /// Those of the record's UAP.
    slots: &'p [Option<usize>],
    reader: Reader<'a, 's>,
}

impl<'a> Decoder<'_, 'a, '_> {
    #[inline]
    fn fspec(&mut self, fixed_octets: Option<usize>) -> Result<Fspec<'a>> {
        Fspec::read(FspecShape { fixed_octets }, &mut self.reader)
    }

    /// The items at these FRNs of an FSPEC, from which `left` octets remained.
    #[inline(never)]
    fn items(
        &mut self,
        items: &[Item],
        slots: &[Option<usize>],
        frns: impl Iterator<Item = usize>,
        left: usize,
        tape: &mut Vec<u8>,
    ) -> Result {
        for frn in frns {
            let Some(&Some(index)) = slots.get(frn - 1) else {
                return Err(Error::before_end(ErrorKind::UndefinedFrn(frn), left));
            };
            let rest = self.reader.rest();
            match items[index].short {
                Some(len) if usize::from(len) <= rest.len() => {
                    self.reader.take(len.into())?;
                    tape::short_frame(tape, index, rest, len.into());
                }
                _ => self.item(items, index, tape)?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn item(&mut self, items: &[Item], index: usize, tape: &mut Vec<u8>) -> Result {
        let (Item { key, shape, .. }, start) = (&items[index], tape.len());
        let outcome = tape::frame(tape, index, |tape| self.value(shape, tape));
        outcome.map_err(|error| {
            // A compound keeps the subitems before the damaged one, and a selector may be there.
            if !matches!(shape, Shape::Compound(_)) {
                tape.truncate(start);
            }
            error.within(key.name)
        })
    }

    #[inline]
    fn copy(&mut self, len: usize, tape: &mut Vec<u8>) -> Result<&'a [u8]> {
        let rest = self.reader.rest();
        self.reader.take(len).inspect(|_| tape::copy(tape, rest, len))
    }

    fn value(&mut self, shape: &Shape, tape: &mut Vec<u8>) -> Result {
        match shape {
            Shape::Packed(value) => self.copy(value.octets(), tape).map(drop),
            Shape::Extended(parts) => self.extended(parts, tape),
            Shape::Explicit => Explicit::decode(&mut self.reader).map(|it| tape.extend(&*it)),
            Shape::Rep { count_octets, entry } => {
                let count = tape::bits(self.reader.take(*count_octets)?, 0, 8 * count_octets);
                // Every entry takes an octet or more, so a false count runs out of input at once.
                (0..count).try_for_each(|index| {
                    match &**entry {
                        Shape::Packed(entry) => self.copy(entry.octets(), tape).map(drop),
                        entry => tape::frame(tape, 0, |tape| self.value(entry, tape)),
                    }
                    .map_err(|error| error.within_entry(index as usize))
                })
            }
            Shape::RepFx(entry) => {
                let (len, mut index) = (entry.octets(), 0);
                while self.copy(len, tape).map_err(|it| it.within_entry(index))?[len - 1] & 1 == 1 {
                    index += 1;
                }
                Ok(())
            }
            Shape::Compound(set) => {
                let left = self.reader.rest().len();
                let frns = self.fspec(None)?.frns();
                self.items(&set.items, &set.slots, frns, left, tape)
            }
            Shape::Case(case) => self.value(&case.in_record(self.reader.selectors).value, tape),
            Shape::RandomFields => (0..self.reader.octet()?.into()).try_for_each(|index| {
                self.random_field(tape).map_err(|error| error.within_entry(index))
            }),
        }
    }

    fn extended(&mut self, parts: &[Part], tape: &mut Vec<u8>) -> Result {
        let mut last_len = 0;
        for part in parts {
            if !part.continues(self.copy(part.octets, tape)?) {
                return Ok(());
            }
            last_len = part.octets;
        }
        let unknown = chained_extents(self.reader.rest(), last_len)?;
        self.copy(unknown.len(), tape).map(drop)
    }

    fn random_field(&mut self, tape: &mut Vec<u8>) -> Result {
        let (items, frn) = (&self.program.items, usize::from(self.reader.octet()?));
        match frn.checked_sub(1).and_then(|index| *self.slots.get(index)?) {
            Some(index) if !matches!(items[index].shape, Shape::RandomFields) => {
                self.item(items, index, tape)
            }
            _ => Err(self.reader.reject_octet(ErrorKind::UndefinedFrn(frn))),
        }
    }
}
