//! Joins IP fragments, in any order and in bounded memory.

use std::time::Duration;

use super::link::{Fragment, FragmentKey};
use crate::queue::Cursor;

const MAX_PENDING: usize = 64;
const MAX_DATAGRAM: usize = 65_535;
/// After this much of the capture's time, the same identification is another datagram's.
const LIFETIME: Duration = Duration::from_secs(30);
/// Fragments begin at multiples of this many octets.
const CELL: usize = 8;

#[derive(Default)]
pub(super) struct Fragments {
    /// Oldest first.
    assemblies: Vec<Assembly>,
    has_had_later_fragment: bool,
}

/// What came of a packet that will never be whole.
pub(super) struct Incomplete {
    pub key: FragmentKey,
    pub received: Vec<u8>,
    pub has_start: bool,
    /// Whether the capture's snapshot length cut a fragment.
    pub is_snapped: bool,
    pub at: Cursor,
}

/// The joined data of a packet, and the offset of its first fragment.
pub(super) type Whole = (Vec<u8>, u64);

struct Assembly {
    key: FragmentKey,
    data: Vec<u8>,
    /// Which cells of `data` have come.
    filled: Vec<bool>,
    filled_cells: usize,
    length: Option<usize>,
    /// Where its first fragment lies, or until that comes, the earliest seen.
    at: Cursor,
    is_snapped: bool,
    /// Delivered already. Mirror ports show packets twice, and a lone copy is no damage.
    delivered: bool,
}

impl Fragments {
    /// Takes a fragment, and returns the packets that are given up and the one that it completes.
    pub fn add(
        &mut self,
        fragment: &Fragment,
        is_snapped: bool,
        at: &Cursor,
    ) -> (Vec<Incomplete>, Option<Whole>) {
        self.has_had_later_fragment |= fragment.start > 0;
        if fragment.start + fragment.data.len() > MAX_DATAGRAM {
            let (key, received) = (fragment.key, fragment.data.to_vec());
            return (
                vec![Incomplete { key, received, has_start: false, is_snapped, at: *at }],
                None,
            );
        }
        let is_same = |assembly: &Assembly| assembly.key == fragment.key;
        let is_over = |old: &mut Assembly| {
            if is_same(old) && old.delivered && old.contradicts(fragment) {
                old.begin_again(fragment.start);
            }
            old.has_expired(at) || (is_same(old) && old.contradicts(fragment))
        };
        let over = self.assemblies.extract_if(.., is_over);
        let mut given_up: Vec<_> = over.filter_map(Assembly::abandon).collect();
        let index = self.assemblies.iter().position(is_same).unwrap_or_else(|| {
            if self.assemblies.len() == MAX_PENDING {
                let oldest = self.assemblies.iter().position(|old| old.delivered).unwrap_or(0);
                given_up.extend(self.assemblies.remove(oldest).abandon());
            }
            self.assemblies.push(Assembly::new(fragment, at));
            self.assemblies.len() - 1
        });
        let assembly = &mut self.assemblies[index];
        assembly.is_snapped |= is_snapped;
        assembly.insert(fragment, at);
        if assembly.length != Some(assembly.data.len())
            || assembly.filled_cells < assembly.filled.len()
        {
            return (given_up, None);
        }
        assembly.delivered = true;
        assembly.forget_cells();
        (given_up, Some((assembly.data.clone(), assembly.at.offset)))
    }

    /// A capture filter on ports lets none through, since only a first fragment has the ports.
    pub fn has_had_later_fragment(&self) -> bool {
        self.has_had_later_fragment
    }

    pub fn finish(&mut self) -> Vec<Incomplete> {
        self.assemblies.drain(..).filter_map(Assembly::abandon).collect()
    }
}

impl Assembly {
    fn new(fragment: &Fragment, at: &Cursor) -> Self {
        Self {
            key: fragment.key,
            data: Vec::new(),
            filled: Vec::new(),
            filled_cells: 0,
            length: None,
            at: *at,
            is_snapped: false,
            delivered: false,
        }
    }

    /// What seemed a copy of the delivered packet's start was that of another, which begins alike
    /// and differs from `position` on. Without the first fragment it was a copy after all.
    fn begin_again(&mut self, position: usize) {
        let cells = self.filled.iter().take(position / CELL).take_while(|&&filled| filled).count();
        // A last cell that is not full cannot be followed by more.
        if cells > 0 && cells * CELL <= self.data.len() {
            self.data.truncate(cells * CELL);
            self.filled.truncate(cells);
            (self.filled_cells, self.length, self.delivered) = (cells, None, false);
        }
    }

    fn has_expired(&self, now: &Cursor) -> bool {
        let times = self.at.origin.time.zip(now.origin.time);
        times.is_some_and(|(then, now)| now.elapsed().abs_diff(then.elapsed()) > LIFETIME)
    }

    /// Whether the fragment must belong to another datagram with the same identification.
    fn contradicts(&self, fragment: &Fragment) -> bool {
        let end = fragment.start + fragment.data.len();
        let differs = |(position, octet): (usize, &u8)| {
            self.data.get(position).is_some_and(|known| known != octet)
                && (self.delivered || self.filled[position / CELL])
        };
        self.length.is_some_and(|length| end > length)
            || (fragment.is_last && end < self.data.len())
            || (fragment.start..).zip(fragment.data).any(differs)
    }

    fn insert(&mut self, fragment: &Fragment, at: &Cursor) {
        // Only the last fragment may end within a cell; any other that does was cut short.
        let usable =
            fragment.data.len() - if fragment.is_last { 0 } else { fragment.data.len() % CELL };
        let end = fragment.start + usable;
        if self.data.len() < end {
            self.data.reserve_exact(end - self.data.len());
            self.data.resize(end, 0);
            self.filled.resize(end.div_ceil(CELL), false);
        }
        self.data[fragment.start..end].copy_from_slice(&fragment.data[..usable]);
        for cell in &mut self.filled[fragment.start / CELL..end.div_ceil(CELL)] {
            self.filled_cells += usize::from(!std::mem::replace(cell, true));
        }
        if fragment.is_last {
            self.length = Some(end);
        }
        if fragment.start == 0 {
            self.at = *at;
        }
    }

    fn forget_cells(&mut self) {
        self.filled.fill(false);
        self.filled_cells = 0;
    }

    fn abandon(self) -> Option<Incomplete> {
        let cells = self.data.chunks(CELL).zip(&self.filled).filter(|&(_, &filled)| filled);
        (!self.delivered).then(|| Incomplete {
            key: self.key,
            received: cells.flat_map(|(cell, _)| cell).copied().collect(),
            has_start: self.filled.first() == Some(&true),
            is_snapped: self.is_snapped,
            at: self.at,
        })
    }
}
