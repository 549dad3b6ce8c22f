//! The records of a block, held while it is read to its end.

use asterix_catalog::{Error, Record, Records};

/// How many are held. Further ones are decoded twice.
const CAPACITY: usize = 64;

#[derive(Default)]
pub(super) struct Batch {
    /// Each record with its length. They are overwritten in place, since a record is large to move.
    slots: Vec<(Option<Record>, usize)>,
    len: usize,
}

impl Batch {
    /// Replaces the records with the next ones, up to any that fails.
    #[inline]
    pub fn refill(&mut self, records: &mut Records<'_>) -> Result<(), Error> {
        self.len = 0;
        while self.len < CAPACITY && !records.remaining().is_empty() {
            if self.len == self.slots.len() {
                self.slots.push((None, 0));
            }
            let (slot, octets) = &mut self.slots[self.len];
            let left = records.remaining().len();
            let Some(outcome) = records.next_into(slot) else { break };
            outcome?;
            *octets = left - records.remaining().len();
            self.len += 1;
        }
        Ok(())
    }

    /// Each record, and how many octets it has.
    #[inline]
    pub fn records(&self) -> impl Iterator<Item = (&Record, usize)> {
        self.slots[..self.len].iter().filter_map(|(slot, octets)| Some((slot.as_ref()?, *octets)))
    }
}
