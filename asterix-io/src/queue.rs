//! What parsers have found and the caller has not yet taken.

use std::ops::Range;
use std::sync::Arc;

use crate::{Cause, Damage, Datagram, Error, ErrorKind, Event, Note, Origin, Place, Received};
use crate::{Summary, Time, Unit, blocks};

/// Where the next octets lie, and what their container says about them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub unit: Option<Unit>,
    pub offset: u64,
    pub origin: Origin,
}

impl Cursor {
    #[inline]
    pub fn new(unit: Option<Unit>, offset: u64) -> Self {
        Self { unit, offset, origin: Origin::default() }
    }

    #[inline]
    pub fn skip(&mut self, length: usize) {
        self.offset += length as u64;
    }

    #[inline]
    pub fn place<'a>(&self, input: &'a str) -> Place<'a> {
        Place { input, unit: self.unit, offset: self.offset }
    }
}

/// An [`Event`] or a [`Datagram`], with its octets as a range of the queue's.
pub(crate) enum Item {
    /// The first of a run of blocks, and where the run ends. An item each could take megabytes.
    Block(Range<usize>, Cursor, usize),
    Datagram(Range<usize>, Cursor),
    Damage(Range<usize>, Cursor, Cause),
    /// The queue has the note, so that items need no dropping.
    Note,
    Tick(Time),
    Waiting,
}

/// The items that wait for the caller. It is refilled only when empty, from one input at a time.
pub(crate) struct Queue {
    pub input: Arc<str>,
    pub summary: Summary,
    /// Whether datagrams are queued too, before their blocks.
    pub wants_datagrams: bool,
    items: Vec<Item>,
    taken: usize,
    octets: Vec<u8>,
    note: Note,
    has_ended: bool,
}

impl Queue {
    pub fn new(input: Arc<str>) -> Self {
        Self {
            input,
            summary: Summary::default(),
            wants_datagrams: false,
            items: Vec::new(),
            taken: 0,
            octets: Vec::new(),
            note: Note::remark(String::new()),
            has_ended: false,
        }
    }

    /// Adds one block and moves past it.
    #[inline(always)]
    pub fn block(&mut self, octets: &[u8], at: &mut Cursor) {
        self.run(octets, 1, at);
    }

    /// Adds the whole blocks that `data` begins with, and returns the rest.
    #[inline]
    pub fn blocks<'d>(&mut self, data: &'d [u8], at: &mut Cursor) -> &'d [u8] {
        let (count, length) = blocks::leading(data)
            .fold((0, 0), |(count, length), block| (count + 1, length + block.len()));
        self.run(&data[..length], count, at);
        &data[length..]
    }

    /// Adds octets that are so many whole blocks, and moves past them.
    #[inline(always)]
    pub fn run(&mut self, octets: &[u8], count: u64, at: &mut Cursor) {
        if let Some(first) = blocks::declared_length(octets) {
            self.summary.blocks += count;
            let Range { start, end } = self.store(octets);
            self.items.push(Item::Block(start..start + first, *at, end));
            at.skip(octets.len());
        }
    }

    /// Adds octets that were sent together.
    #[inline]
    pub fn datagram(&mut self, payload: &[u8], at: &Cursor) {
        if self.wants_datagrams {
            let range = self.store(payload);
            self.items.push(Item::Datagram(range, *at));
        }
    }

    /// Adds damaged octets and moves past them.
    #[cold]
    pub fn damage(&mut self, cause: Cause, octets: &[u8], at: &mut Cursor) {
        self.summary.damage += u64::from(cause != Cause::Continued);
        let range = self.store(octets);
        self.items.push(Item::Damage(range, *at, cause));
        at.skip(octets.len());
    }

    /// Adds a note, of which one refill may have one.
    pub fn note(&mut self, note: Note) {
        self.note = note;
        self.items.push(Item::Note);
    }

    pub fn tick(&mut self, time: Time) {
        self.items.push(Item::Tick(time));
    }

    pub fn waiting(&mut self) {
        self.items.push(Item::Waiting);
    }

    /// Adds to what the parser knew of the blocks and damage in the queue.
    pub fn complete(&mut self, complete: impl Fn(&mut Cursor)) {
        for item in &mut self.items {
            if let Item::Block(_, at, _) | Item::Datagram(_, at) | Item::Damage(_, at, _) = item {
                complete(at);
            }
        }
    }

    #[inline(always)]
    fn store(&mut self, octets: &[u8]) -> Range<usize> {
        let start = self.octets.len();
        self.octets.extend_from_slice(octets);
        start..self.octets.len()
    }

    /// Takes the next item, after refilling the queue if need be.
    #[inline(always)]
    pub fn advance(&mut self, source: &mut impl Source) -> Option<Result<&Item, Error>> {
        if let Some(Item::Block(range, at, end)) = self.items.get_mut(self.taken.wrapping_sub(1))
            && range.end < *end
        {
            at.skip(range.len());
            let length = blocks::declared_length(&self.octets[range.end..])?;
            *range = range.end..range.end + length;
        } else {
            while self.taken == self.items.len() {
                if self.has_ended {
                    return None;
                }
                self.taken = 0;
                self.items.clear();
                self.octets.clear();
                match source.refill(self) {
                    Ok(true) => {}
                    Ok(false) => self.has_ended = true,
                    Err(kind) => return Some(Err(self.fail(kind))),
                }
            }
            self.taken += 1;
        }
        Some(Ok(&self.items[self.taken - 1]))
    }

    #[cold]
    fn fail(&mut self, kind: ErrorKind) -> Error {
        self.has_ended = true;
        Error::new(&self.input, kind)
    }

    /// The item last taken, if it is a datagram.
    pub fn last_datagram(&self) -> Option<Datagram<'_>> {
        let Item::Datagram(range, at) = &self.items[self.taken - 1] else {
            return None;
        };
        let payload = &self.octets[range.clone()];
        Some(Datagram { payload, place: at.place(&self.input), origin: &at.origin })
    }

    /// The item last taken, unless it is a datagram.
    #[inline(always)]
    pub fn last_event(&self) -> Event<'_> {
        let octets = |range: &Range<usize>| &self.octets[range.clone()];
        match &self.items[self.taken - 1] {
            Item::Block(range, at, _) => Event::Block(Received {
                octets: octets(range),
                place: at.place(&self.input),
                origin: &at.origin,
            }),
            Item::Damage(range, at, cause) => Event::Damage(Damage {
                cause: *cause,
                octets: octets(range),
                place: at.place(&self.input),
                origin: &at.origin,
            }),
            Item::Note => Event::Note(&self.note),
            Item::Tick(time) => Event::Tick(*time),
            Item::Waiting => Event::Waiting,
            Item::Datagram(..) => unreachable!("a datagram is no event"),
        }
    }
}

/// What fills a queue.
pub(crate) trait Source {
    /// Adds what comes next, which may be nothing, and tells whether there may be more.
    fn refill(&mut self, out: &mut Queue) -> Result<bool, ErrorKind>;
}
