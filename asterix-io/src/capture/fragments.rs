//! Joins IP fragments, in any order and in bounded memory.

use std::time::Duration;

use super::link::{Fragment, Hosts};
use super::traffic::Traffic;
use crate::Cause;
use crate::queue::{Cursor, Queue};

const MAX_PENDING: usize = 64;
const MAX_DATAGRAM: usize = 65_535;
/// After this much of the capture's time, the same identification is another datagram's.
const LIFETIME: Duration = Duration::from_secs(30);
/// Fragments begin at multiples of this many octets.
const CELL: usize = 8;

/// Datagrams being joined, oldest first.
#[derive(Default)]
pub(super) struct Fragments(Vec<Assembly>);

struct Assembly {
    hosts: Hosts,
    id: u32,
    data: Vec<u8>,
    /// Which cells of `data` have come.
    filled: Vec<bool>,
    filled_cells: usize,
    length: Option<usize>,
    /// Where its first fragment lies, or until that comes, the earliest seen.
    at: Cursor,
    /// Delivered already. Mirror ports show packets twice, and a lone copy is no damage.
    delivered: bool,
}

impl Fragments {
    pub fn add(
        &mut self,
        fragment: &Fragment,
        at: &Cursor,
        traffic: &mut Traffic,
        out: &mut Queue,
    ) {
        if fragment.start + fragment.data.len() > MAX_DATAGRAM {
            out.summary.pass_over(None);
            return;
        }
        let is_same =
            |assembly: &Assembly| (assembly.hosts, assembly.id) == (fragment.hosts, fragment.id);
        let is_over =
            |old: &mut Assembly| old.has_expired(at) || (is_same(old) && old.contradicts(fragment));
        for assembly in self.0.extract_if(.., is_over) {
            assembly.abandon(traffic, out);
        }
        let index = match self.0.iter().position(is_same) {
            Some(index) => index,
            None => {
                if self.0.len() == MAX_PENDING {
                    let oldest = self.0.iter().position(|old| old.delivered).unwrap_or(0);
                    self.0.remove(oldest).abandon(traffic, out);
                }
                self.0.push(Assembly::new(fragment, at));
                self.0.len() - 1
            }
        };
        let assembly = &mut self.0[index];
        assembly.insert(fragment, at);
        if assembly.length != Some(assembly.data.len())
            || assembly.filled_cells < assembly.filled.len()
        {
            return;
        }
        assembly.delivered = true;
        assembly.forget_cells();
        let mut start = Cursor { offset: assembly.at.offset, ..*at };
        traffic.udp(assembly.hosts, &assembly.data, Cause::DatagramCut, &mut start, out)
    }

    pub fn finish(&mut self, traffic: &mut Traffic, out: &mut Queue) {
        self.0.drain(..).for_each(|assembly| assembly.abandon(traffic, out))
    }
}

impl Assembly {
    fn new(fragment: &Fragment, at: &Cursor) -> Self {
        Self {
            hosts: fragment.hosts,
            id: fragment.id,
            data: Vec::new(),
            filled: Vec::new(),
            filled_cells: 0,
            length: None,
            at: *at,
            delivered: false,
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

    fn abandon(mut self, traffic: &mut Traffic, out: &mut Queue) {
        if self.delivered {
            return;
        }
        let cells = self.data.chunks(CELL).zip(&self.filled);
        let received: Vec<u8> =
            cells.filter(|&(_, &filled)| filled).flat_map(|(cell, _)| cell).copied().collect();
        let has_header = self.filled.first() == Some(&true);
        traffic.incomplete(self.hosts, &received, has_header, &mut self.at, out)
    }
}
