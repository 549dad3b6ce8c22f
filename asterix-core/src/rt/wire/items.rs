//! Reading and writing an FSPEC with the items that it announces.

use super::fspec::{Fspec, FspecWord, Shape};
use super::packer::check_form;
use super::{Reader, Writer};
use crate::rt::{Format, ItemSink, ItemSource, Items, NO_SLOT, Result, Selectors};
use crate::{Error, ErrorKind};

/// A `RECORD` must have an item; a compound item need not.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decode_items<T: Items, const RECORD: bool>(
    items: &mut T,
    reader: &mut Reader<'_, '_>,
) -> Result {
    let left = reader.rest().len();
    let fspec = Fspec::read(Shape { fixed_octets: T::FSPEC_OCTETS }, reader)?;
    if RECORD && fspec.is_empty() {
        return Err(Error::before_end(ErrorKind::EmptyRecord, left));
    }
    let mut source = ItemReader { reader, fspec, left, last_frn: 0 };
    items.read(&mut source)?;
    source.reject_skipped(None)
}

struct ItemReader<'r, 'a, 's> {
    reader: &'r mut Reader<'a, 's>,
    fspec: Fspec<'a>,
    /// How much was left at the FSPEC, for errors about it.
    left: usize,
    last_frn: usize,
}

impl ItemReader<'_, '_, '_> {
    /// An FRN that `read` passes over has no item, so nobody knows how many octets it takes.
    #[inline]
    fn reject_skipped(&self, up_to: Option<usize>) -> Result {
        match self.fspec.first_set(self.last_frn, up_to) {
            Some(frn) => Err(Error::before_end(ErrorKind::UndefinedFrn(frn), self.left)),
            None => Ok(()),
        }
    }
}

impl ItemSource for ItemReader<'_, '_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<F: Format>(
        &mut self,
        frn: usize,
        name: &'static str,
        slot: &mut Option<F::Value>,
    ) -> Result {
        if frn != NO_SLOT {
            if frn > self.last_frn + 1 {
                self.reject_skipped(Some(frn - 1))?;
            }
            self.last_frn = frn;
            if self.fspec.has(frn) {
                return F::decode_into(slot, self.reader).map_err(|error| error.within(name));
            }
        }
        *slot = None;
        Ok(())
    }

    #[inline]
    fn selector(&self, path: &str) -> Option<u64> {
        self.reader.selectors.get(path)
    }

    #[inline]
    fn no_uap(&mut self, selector: &'static str) -> Result {
        Err(Error::before_end(ErrorKind::NoUap, self.left).within(selector))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode_items<T: Items, const RECORD: bool>(
    items: &T,
    writer: &mut Writer<'_>,
) -> Result {
    let first = fspec_word(items, 0, writer.selectors)?;
    if RECORD && first.is_empty() {
        return Err(Error::new(ErrorKind::EmptyRecord));
    }
    let (mut more, mut index) = (first.write(writer), 1);
    while more {
        more = fspec_word(items, index, writer.selectors)?.write(writer);
        index += 1;
    }
    items.write(writer)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn fspec_word<T: Items>(items: &T, index: usize, selectors: Selectors<'_>) -> Result<FspecWord> {
    let word = FspecWord::new(Shape { fixed_octets: T::FSPEC_OCTETS }, index);
    let mut builder = FspecBuilder { word, selectors };
    items.write(&mut builder)?;
    Ok(builder.word)
}

/// The first pass of encoding, which notes the items that are present.
struct FspecBuilder<'s> {
    word: FspecWord,
    selectors: Selectors<'s>,
}

impl FspecBuilder<'_> {
    #[inline]
    fn note(&mut self, frn: usize, name: &'static str, present: bool) -> Result {
        if frn != NO_SLOT {
            self.word.set(frn, present);
        } else if present {
            return Err(Error::new(ErrorKind::NotInUap).within(name));
        }
        Ok(())
    }
}

impl ItemSink for FspecBuilder<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<F: Format>(
        &mut self,
        frn: usize,
        name: &'static str,
        slot: &Option<F::Value>,
    ) -> Result {
        self.note(frn, name, slot.is_some())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put<F: Format>(&mut self, frn: usize, name: &'static str, _: &F::Value) -> Result {
        self.note(frn, name, true)
    }

    #[inline]
    fn selector(&self, path: &str) -> Option<u64> {
        self.selectors.get(path)
    }

    #[inline]
    fn case(&mut self, _: &'static str, _: &'static str, _: bool) -> Result {
        Ok(())
    }

    #[inline]
    fn no_uap(&mut self, selector: &'static str) -> Result {
        Err(Error::new(ErrorKind::NoUap).within(selector))
    }
}

impl ItemSink for Writer<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put<F: Format>(&mut self, _: usize, name: &'static str, value: &F::Value) -> Result {
        F::encode(value, self).map_err(|error| error.within(name))
    }

    #[inline]
    fn selector(&self, path: &str) -> Option<u64> {
        self.selectors.get(path)
    }

    #[inline]
    fn case(&mut self, name: &'static str, _: &'static str, picked: bool) -> Result {
        check_form(name, picked)
    }
}
