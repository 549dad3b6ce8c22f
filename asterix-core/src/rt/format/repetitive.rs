//! `repetitive N` and `repetitive fx`.

#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use core::marker::PhantomData;

use super::{Fixed, Format};
use crate::rt::wire::{Output, Packer, Reader, Writer};
use crate::rt::{Key, Result, View, Visit};
use crate::{Error, List};

/// Entries after a count of `OCTETS` octets.
pub struct Rep<const OCTETS: usize, F>(PhantomData<F>);

impl<const OCTETS: usize, F: Format> Rep<OCTETS, F> {
    const MAX: u64 = u64::MAX >> (64 - 8 * OCTETS);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(list: &mut List<F::Value>, reader: &mut Reader<'_, '_>) -> Result {
        let count = reader.bits(8 * OCTETS)?.number(8 * OCTETS);
        // Nothing is reserved on the word of the count. Every entry takes an octet or more, so a
        // false one runs out of input at once.
        for index in 0..count {
            list.push(F::decode(reader).map_err(|error| error.within_entry(index as usize))?);
        }
        Ok(())
    }
}

impl<const OCTETS: usize, F: Format> Format for Rep<OCTETS, F> {
    type Value = List<F::Value>;

    #[inline]
    fn decode(reader: &mut Reader<'_, '_>) -> Result<Self::Value> {
        let mut list = List::new();
        Self::fill(&mut list, reader).map(|()| list)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into(slot: &mut Option<Self::Value>, reader: &mut Reader<'_, '_>) -> Result {
        Self::fill(slot.insert(List::new()), reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(list: &Self::Value, writer: &mut Writer<'_, impl Output>) -> Result {
        let entries = &list[..];
        let count = entries.len() as u64;
        if count > Self::MAX {
            return Err(Error::length(entries.len(), 0, Self::MAX as usize));
        }
        writer.out.put(&count.to_be_bytes()[8 - OCTETS..]);
        for (index, entry) in entries.iter().enumerate() {
            F::encode(entry, writer).map_err(|error| error.within_entry(index))?;
        }
        Ok(())
    }

    fn view(list: &Self::Value, key: Key, visit: &mut Visit<'_>) {
        view::<F>(list, key, visit);
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, selectors: Selectors<'_>) -> Result<Self::Value> {
        json.read_list(|entry| F::parse(entry, selectors))
    }
}

/// Entries that each end with an FX bit.
pub struct RepFx<F>(PhantomData<F>);

impl<F: Fixed> RepFx<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(list: &mut List<F::Value>, reader: &mut Reader<'_, '_>) -> Result {
        loop {
            let bits = reader.bits(F::BITS + 1).map_err(|error| error.within_entry(list.len()))?;
            list.push(F::unpack(bits)?);
            if !bits.fx() {
                return Ok(());
            }
        }
    }
}

impl<F: Fixed> Format for RepFx<F> {
    type Value = List<F::Value>;

    #[inline]
    fn decode(reader: &mut Reader<'_, '_>) -> Result<Self::Value> {
        let mut list = List::new();
        Self::fill(&mut list, reader).map(|()| list)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into(slot: &mut Option<Self::Value>, reader: &mut Reader<'_, '_>) -> Result {
        Self::fill(slot.insert(List::new()), reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(list: &Self::Value, writer: &mut Writer<'_, impl Output>) -> Result {
        let entries = &list[..];
        if entries.is_empty() {
            return Err(Error::length(0, 1, usize::MAX));
        }
        for (index, entry) in entries.iter().enumerate() {
            let mut packer = Packer::new(writer, F::BITS + 1);
            F::pack(entry, &mut packer).map_err(|error| error.within_entry(index))?;
            packer.fx(index + 1 < entries.len());
        }
        Ok(())
    }

    fn view(list: &Self::Value, key: Key, visit: &mut Visit<'_>) {
        view::<F>(list, key, visit);
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, selectors: Selectors<'_>) -> Result<Self::Value> {
        json.read_list(|entry| F::parse(entry, selectors))
    }
}

fn view<F: Format>(entries: &[F::Value], key: Key, visit: &mut Visit<'_>) {
    let each = |visit: &mut Visit<'_>| {
        for entry in entries {
            F::view(entry, Key::default(), visit);
        }
    };
    visit(key, View::List(&each));
}
