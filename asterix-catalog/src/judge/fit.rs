//! How well each edition fits one block.

use alloc::vec::Vec;

use asterix_core::rt::{View, Visit};

use crate::{Block, Codec, Record};

/// The worst that speaks against an edition. The lesser fits better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Flawless,
    /// Spare bits are set, or there are unknown extents. Senders do both in the right edition too.
    Odd,
    OutOfRange,
    /// A record does not say its sender.
    Anonymous,
    Fails,
}

impl Fit {
    pub(super) const ALL: [Self; 5] =
        [Self::Flawless, Self::Odd, Self::OutOfRange, Self::Anonymous, Self::Fails];
}

/// One block under one edition.
pub(super) struct Reading {
    /// Apart from ranges.
    fit: Fit,
    /// The digest of each item, and whether its values are in range.
    items: Vec<(u64, bool)>,
}

/// A block can hold thousands, and the first tell as much as all.
const RECORDS_LOOKED_AT: usize = 8;

impl Reading {
    pub(super) fn new(codec: Codec, block: &Block<'_>) -> Self {
        let mut reading = Self { fit: Fit::Flawless, items: Vec::new() };
        let mut records = codec.records(block);
        for number in 0.. {
            let is_anonymous =
                codec.entry.starts_with_sender && codec.sender(records.remaining()).is_none();
            let offset = records.offset();
            match records.next() {
                Some(Ok(record)) if number < RECORDS_LOOKED_AT => reading.add(&record, offset),
                Some(Ok(_)) => {}
                Some(Err(_)) => return Self { fit: Fit::Fails, items: Vec::new() },
                None => break,
            }
            if is_anonymous {
                reading.fit = Fit::Anonymous;
            }
        }
        reading
    }

    fn add(&mut self, record: &Record, offset: usize) {
        let items = |visit: &mut Visit<'_>| record.view_items(visit);
        let out_of_range = record.entry().rules().items_out_of_range(&items);
        items(&mut |key, view| {
            let mut digest = Digest { sum: offset as u64, is_odd: false };
            digest.add_octets(key.name.as_bytes());
            digest.add(view);
            self.items.push((digest.sum, !out_of_range.contains(&key.name)));
            self.fit = self.fit.max(if digest.is_odd { Fit::Odd } else { Fit::Flawless });
        });
    }

    /// A value that another edition reads the same, and accepts, says nothing of the layout: only
    /// the range has changed, and it is the sender that may be wrong.
    pub(super) fn fit(&self, all: &[Self]) -> Fit {
        let is_accepted = |digest| all.iter().any(|other| other.items.contains(&(digest, true)));
        let is_in_range = self.items.iter().all(|&(digest, is_in)| is_in || is_accepted(digest));
        self.fit.max(if is_in_range { Fit::Flawless } else { Fit::OutOfRange })
    }
}

/// Tells the values of an item from others.
struct Digest {
    sum: u64,
    is_odd: bool,
}

impl Digest {
    fn add(&mut self, view: &View<'_>) {
        match *view {
            View::Integer(number) => self.add_number((number as f64).to_bits()),
            View::Quantity { value, .. } => self.add_number(value.to_bits()),
            View::Text(octets) => self.add_octets(octets),
            // It has no range.
            View::Hex(_) => {}
            View::Object(members) | View::List(members) | View::RandomFields(members) => {
                members(&mut |key, member| {
                    self.is_odd |= key.name.starts_with('_');
                    self.add(member);
                });
            }
        }
    }

    fn add_octets(&mut self, octets: &[u8]) {
        octets.iter().for_each(|&octet| self.add_number(octet.into()));
    }

    fn add_number(&mut self, number: u64) {
        self.sum = (self.sum.rotate_left(23) ^ number).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}
