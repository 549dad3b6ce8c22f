//! The reports of the last minutes, by which a copy from a redundant link is known.

use std::hash::BuildHasher;

use asterix_catalog::Record;
use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::time::{MINUTE, Ticks};

/// When a report came, and over which links.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Delivery {
    pub at: Ticks,
    /// The slot of the link that was first.
    pub first: u8,
    /// A bit for each slot.
    pub links: u8,
    /// Whether the station sends this very report again and again, as when it has no clock.
    pub recurs: bool,
}

/// The older half is forgotten whenever the newer one is full.
#[derive(Debug, Default)]
pub(crate) struct Recent {
    newer: HashMap<u64, Delivery>,
    older: HashMap<u64, Delivery>,
}

impl Recent {
    /// How long after a report a copy of it is still known for one.
    pub const WINDOW: Ticks = 5 * MINUTE;
    /// What a table of 32768 slots holds.
    const HALF: usize = 28_672;

    pub fn key(record: &Record) -> u64 {
        FixedState::default().hash_one(record)
    }

    pub fn get(&mut self, key: u64) -> Option<&mut Delivery> {
        self.newer.get_mut(&key).or_else(|| self.older.get_mut(&key))
    }

    pub fn insert(&mut self, key: u64, delivery: Delivery) {
        if self.newer.len() == Self::HALF {
            std::mem::swap(&mut self.newer, &mut self.older);
            self.newer.clear();
        }
        self.newer.insert(key, delivery);
    }
}
