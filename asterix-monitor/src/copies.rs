//! The reports of the last minutes, by which a copy from a redundant link is known.

use std::hash::BuildHasher;

use asterix_catalog::Record;
use foldhash::fast::RandomState;
use foldhash::quality::FixedState;
use hashbrown::HashTable;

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

/// The older generation is forgotten whenever the newer one is full.
#[derive(Debug, Default)]
pub(crate) struct RecentReports {
    newer: Generation,
    older: Generation,
    /// Seeded at random, so that no input can make keys collide in the tables.
    hasher: RandomState,
}

/// Reports are appended in the order in which they come, and the table has only their places. It
/// then stays in the processor's cache, which a table of whole entries does not.
#[derive(Debug, Default)]
struct Generation {
    places: HashTable<u16>,
    reports: Vec<(u64, Delivery)>,
}

impl RecentReports {
    /// How long after a report a copy of it is still known for one.
    pub const WINDOW: Ticks = 5 * MINUTE;
    /// Half of what a table of 65536 slots holds.
    const GENERATION_LENGTH: usize = 28_672;

    pub fn key(record: &Record) -> u64 {
        FixedState::default().hash_one(record)
    }

    pub fn get(&mut self, key: u64) -> Option<&mut Delivery> {
        let hash = self.hasher.hash_one(key);
        self.newer.get(hash, key).or_else(|| self.older.get(hash, key))
    }

    pub fn insert(&mut self, key: u64, delivery: Delivery) {
        if self.newer.reports.len() == Self::GENERATION_LENGTH {
            std::mem::swap(&mut self.newer, &mut self.older);
            self.newer.places.clear();
            self.newer.reports.clear();
        }
        let (hash, newer) = (self.hasher.hash_one(key), &mut self.newer);
        if let Some(earlier) = newer.get(hash, key) {
            *earlier = delivery;
            return;
        }
        let rehash = |place: &u16| self.hasher.hash_one(newer.reports[usize::from(*place)].0);
        // Most searches find nothing, and in a crowded table those are long.
        newer.places.reserve(newer.reports.len(), rehash);
        newer.places.insert_unique(hash, newer.reports.len() as u16, rehash);
        newer.reports.push((key, delivery));
    }
}

impl Generation {
    #[inline]
    fn get(&mut self, hash: u64, key: u64) -> Option<&mut Delivery> {
        let place = self.places.find(hash, |place| self.reports[usize::from(*place)].0 == key)?;
        Some(&mut self.reports[usize::from(*place)].1)
    }
}
