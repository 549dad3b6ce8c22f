//! `repetitive N` and `repetitive fx`.

#[cfg(feature = "arbitrary")]
use crate::rt::arbitrary::Maker;
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use core::marker::PhantomData;

use super::{Fixed, Format};
use crate::list::INLINE_ENTRIES;
use crate::rt::wire::{Packer, Reader, Writer};
use crate::rt::{Key, Result, View, Visit};
use crate::{Error, List};

/// Entries after a count of `OCTETS` octets.
pub struct Rep<const OCTETS: usize, F>(PhantomData<F>);

impl<const OCTETS: usize, F: Format> Rep<OCTETS, F> {
    const MAX: u64 = u64::MAX >> (64 - 8 * OCTETS);

    /// The entry for one place of an inline list. The last entry is repeated in the places that
    /// are left over, which is cheaper than a wrong guess at where a loop ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry_at(place: usize, size: usize, entries: &Reader<'_, '_>) -> Result<F::Value> {
        let start = (place * size).min(entries.rest().len() - size);
        F::decode(&mut Reader::new(&entries.rest()[start..], entries.selectors))
            .map_err(|error| error.within_entry(place))
    }

    /// Returns how many octets it read. With a reader of its own, the caller's stays in registers.
    #[inline(never)]
    fn fill(
        slot: &mut Option<List<F::Value>>,
        count: u64,
        mut reader: Reader<'_, '_>,
    ) -> Result<usize> {
        let list = slot.insert(List::new());
        let available = reader.rest().len();
        // No more is reserved than the input can hold. Every entry takes an octet or more, so a
        // false count runs out of input at once.
        if let Some(size) = F::OCTETS {
            list.reserve(count.min((available / size) as u64) as usize);
        }
        for index in 0..count {
            list.push(F::decode(&mut reader).map_err(|error| error.within_entry(index as usize))?);
        }
        Ok(available - reader.rest().len())
    }
}

impl<const OCTETS: usize, F: Format> Format for Rep<OCTETS, F> {
    type Value = List<F::Value>;

    #[inline]
    fn decode(reader: &mut Reader<'_, '_>) -> Result<Self::Value> {
        let mut slot = None;
        Self::decode_into(&mut slot, reader).map(|()| slot.unwrap_or_default())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into(slot: &mut Option<Self::Value>, reader: &mut Reader<'_, '_>) -> Result {
        let count = reader.bits(8 * OCTETS)?.number(8 * OCTETS);
        if let (Some(size), Ok(len @ 1..=INLINE_ENTRIES)) = (F::OCTETS, usize::try_from(count))
            && len * size <= reader.rest().len()
        {
            let entries = Reader::new(reader.take(len * size)?, reader.selectors);
            // With nothing left to drop, the entries can go straight to their places.
            *slot = None;
            let places = [
                Self::entry_at(0, size, &entries)?,
                Self::entry_at(1, size, &entries)?,
                Self::entry_at(2, size, &entries)?,
                Self::entry_at(3, size, &entries)?,
            ];
            *slot = Some(List::inline(places, len));
            return Ok(());
        }
        let len = Self::fill(slot, count, Reader::new(reader.rest(), reader.selectors))?;
        reader.take(len).map(drop)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(list: &Self::Value, writer: &mut Writer<'_>) -> Result {
        let entries = &list[..];
        let count = entries.len() as u64;
        if count > Self::MAX {
            return Err(Error::length(entries.len(), 0, Self::MAX as usize));
        }
        writer.put(&count.to_be_bytes()[8 - OCTETS..]);
        if let (Some(size), len @ 1..=INLINE_ENTRIES) = (F::OCTETS, entries.len()) {
            // As in decoding, the last entry is repeated to spare a branch on the length.
            for place in 0..INLINE_ENTRIES {
                let index = place.min(len - 1);
                F::encode(&entries[index], writer).map_err(|error| error.within_entry(index))?;
                writer.take_back(size * usize::from(place >= len));
            }
            return Ok(());
        }
        for (index, entry) in entries.iter().enumerate() {
            F::encode(entry, writer).map_err(|error| error.within_entry(index))?;
        }
        Ok(())
    }

    fn view(list: &Self::Value, key: &Key, visit: &mut Visit<'_>) {
        view::<F>(list, key, visit);
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        maker.list(0, F::arbitrary)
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
    fn encode(list: &Self::Value, writer: &mut Writer<'_>) -> Result {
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

    fn view(list: &Self::Value, key: &Key, visit: &mut Visit<'_>) {
        view::<F>(list, key, visit);
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        maker.list(1, F::arbitrary)
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, selectors: Selectors<'_>) -> Result<Self::Value> {
        json.read_list(|entry| F::parse(entry, selectors))
    }
}

fn view<F: Format>(entries: &[F::Value], key: &Key, visit: &mut Visit<'_>) {
    let each = |visit: &mut Visit<'_>| {
        for entry in entries {
            F::view(entry, &Key::ENTRY, visit);
        }
    };
    visit(key, &View::List(&each));
}
