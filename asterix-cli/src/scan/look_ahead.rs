//! Holds the input back while the editions of its senders are judged.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use asterix_catalog::Block;

use crate::input::{Cause, InputInfo, InputKind, Origin, Place, Time, Unit};

/// How much is held at most, counting what goes with the octets.
const CAPACITY: usize = 4 << 20;
/// How long a pipe that trickles, but never pauses, may keep its first block waiting.
const PATIENCE: Duration = Duration::from_millis(250);

/// What the input holds, in its order.
#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Block(Block<'a>, Place<'a>, &'a Origin),
    Damage(Cause, &'a [u8], Place<'a>, &'a Origin),
    Tick(Time),
}

/// A piece that outlives the reader's buffer.
pub(super) struct OwnedPiece {
    kind: Kind,
    octets: Vec<u8>,
    unit: Option<Unit>,
    offset: u64,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Kind {
    Block(u8),
    Damage(Cause),
    Tick(Time),
}

#[derive(Default)]
pub(super) struct LookAhead {
    queue: VecDeque<OwnedPiece>,
    size: usize,
    /// The one that all pieces are from; `None` for live feeds, which are never held back.
    input: Option<String>,
    waited: Duration,
    waiting_since: Option<Instant>,
}

impl LookAhead {
    pub fn begin(&mut self, input: &InputInfo) {
        self.input = (input.kind != InputKind::Live).then(|| input.name.clone());
    }

    pub fn input(&self) -> Option<&str> {
        self.input.as_deref()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.size > CAPACITY
    }

    /// Notes that the reader may now wait for a pipe, and tells whether it has waited too long.
    pub fn is_slow(&mut self) -> bool {
        if self.is_empty() {
            self.waited = Duration::ZERO;
        }
        self.waiting_since = (!self.is_empty()).then(Instant::now);
        self.waited > PATIENCE
    }

    pub fn push(&mut self, piece: Piece<'_>) {
        self.waited += self.waiting_since.take().map_or(Duration::ZERO, |since| since.elapsed());
        let (kind, octets, place, origin) = match piece {
            Piece::Block(block, place, origin) => {
                (Kind::Block(block.category()), block.body(), Some(place), *origin)
            }
            Piece::Damage(cause, octets, place, origin) => {
                (Kind::Damage(cause), octets, Some(place), *origin)
            }
            Piece::Tick(time) => (Kind::Tick(time), &[][..], None, Origin::default()),
        };
        let (unit, offset) = place.map_or((None, 0), |place| (place.unit, place.offset));
        self.size += size_of::<OwnedPiece>() + octets.len();
        self.queue.push_back(OwnedPiece { kind, octets: octets.to_vec(), unit, offset, origin });
    }

    /// The oldest piece, if it is `ready`.
    pub fn pop_if(&mut self, ready: impl FnOnce(Piece<'_>) -> bool) -> Option<OwnedPiece> {
        self.queue.front().filter(|held| ready(held.piece("")))?;
        self.queue
            .pop_front()
            .inspect(|held| self.size -= size_of::<OwnedPiece>() + held.octets.len())
    }
}

impl OwnedPiece {
    pub fn piece<'a>(&'a self, input: &'a str) -> Piece<'a> {
        let place = Place { input, unit: self.unit, offset: self.offset };
        match self.kind {
            Kind::Block(category) => {
                let block = Block::new(category, &self.octets).expect("it was a block before");
                Piece::Block(block.with_offset(self.offset as usize), place, &self.origin)
            }
            Kind::Damage(cause) => Piece::Damage(cause, &self.octets, place, &self.origin),
            Kind::Tick(time) => Piece::Tick(time),
        }
    }
}
