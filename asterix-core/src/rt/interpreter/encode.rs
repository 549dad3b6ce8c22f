//! From a tape to octets.

use super::{Item, Part, Program, Record, Shape, tape};
use crate::rt::format::length_octet;
use crate::rt::wire::{FspecShape, FspecWord, Writer, check_extents};
use crate::rt::{Result, Selectors};
use crate::{Error, ErrorKind};

/// Returns the record's length. If that is more than the buffer's, only a part was written.
pub(super) fn encode(
    program: &Program,
    record: &Record,
    buffer: &mut [u8],
    may_be_empty: bool,
) -> Result<usize> {
    let slots = program.slots(record.uap, Error::new)?;
    if !may_be_empty && record.tape.is_empty() {
        return Err(Error::new(ErrorKind::EmptyRecord));
    }
    let writer = Writer::new(buffer, Selectors(&record.selectors));
    let mut encoder = Encoder { program, slots, writer };
    encoder.items(&program.items, slots, program.fspec_octets, &record.tape)?;
    Ok(encoder.writer.len())
}

struct Encoder<'p, 'a> {
    program: &'p Program,
    /// Those of the record's UAP.
    slots: &'p [Option<usize>],
    writer: Writer<'a>,
}

impl Encoder<'_, '_> {
    fn items(
        &mut self,
        items: &[Item],
        slots: &[Option<usize>],
        fixed_octets: Option<usize>,
        value: &[u8],
    ) -> Result {
        for word_index in 0.. {
            let mut word = FspecWord::new(FspecShape { fixed_octets }, word_index);
            for (index, _) in tape::frames(value) {
                word.set(frn(items, slots, index)?, true);
            }
            if !word.write(&mut self.writer) {
                break;
            }
        }
        tape::frames(value).try_for_each(|(index, value)| self.item(&items[index], value))
    }

    fn item(&mut self, item: &Item, value: &[u8]) -> Result {
        self.value(&item.shape, value).map_err(|error| error.within(item.key.name))
    }

    fn value(&mut self, shape: &Shape, value: &[u8]) -> Result {
        match shape {
            Shape::Packed(_) => {}
            Shape::Extended(parts) => check_unknown_extents(parts, value)?,
            Shape::Explicit => self.writer.put(&[length_octet(value.len())?]),
            Shape::RepFx(_) if value.is_empty() => return Err(Error::length(0, 1, usize::MAX)),
            Shape::RepFx(_) => {}
            Shape::Rep { count_octets, entry } => return self.list(*count_octets, entry, value),
            Shape::Compound(set) => return self.items(&set.items, &set.slots, None, value),
            Shape::Case(case) => {
                return self.value(&case.in_record(self.writer.selectors).value, value);
            }
            Shape::RandomFields => return self.random_fields(value),
        }
        self.writer.put(value);
        Ok(())
    }

    fn count(&mut self, octets: usize, count: usize) -> Result {
        let max = u64::MAX >> (64 - 8 * octets);
        if count as u64 > max {
            return Err(Error::length(count, 0, max as usize));
        }
        self.writer.put(&(count as u64).to_be_bytes()[8 - octets..]);
        Ok(())
    }

    fn list(&mut self, count_octets: usize, entry: &Shape, value: &[u8]) -> Result {
        if let Shape::Packed(entry) = entry {
            self.count(count_octets, value.len() / entry.octets())?;
            self.writer.put(value);
            return Ok(());
        }
        self.count(count_octets, tape::frames(value).count())?;
        tape::frames(value).enumerate().try_for_each(|(index, (_, value))| {
            self.value(entry, value).map_err(|error| error.within_entry(index))
        })
    }

    fn random_fields(&mut self, value: &[u8]) -> Result {
        let items = &self.program.items;
        self.count(1, tape::frames(value).count())?;
        tape::frames(value).enumerate().try_for_each(|(position, (index, value))| {
            // A checked UAP has at most 255 slots.
            frn(items, self.slots, index)
                .map(|frn| self.writer.put(&[frn as u8]))
                .and_then(|()| self.item(&items[index], value))
                .map_err(|error| error.within_entry(position))
        })
    }
}

fn frn(items: &[Item], slots: &[Option<usize>], index: usize) -> Result<usize> {
    match slots.iter().position(|slot| *slot == Some(index)) {
        Some(position) => Ok(position + 1),
        None => Err(Error::new(ErrorKind::NotInUap).within(items[index].key.name)),
    }
}

fn check_unknown_extents(parts: &[Part], value: &[u8]) -> Result {
    let known = parts.iter().map(|part| part.octets).sum();
    match (value.get(known..), parts.last()) {
        (Some(unknown @ [_, ..]), Some(last)) => check_extents(unknown, last.octets),
        _ => Ok(()),
    }
}
