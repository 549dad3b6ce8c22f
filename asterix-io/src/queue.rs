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
enum Item {
    Block(Range<usize>, Cursor),
    Datagram(Range<usize>, Cursor),
    Damage(Range<usize>, Cursor, Cause),
    Note(Note),
    Tick(Time),
    Waiting,
}

/// It is refilled only when empty, and from one input at a time.
pub(crate) struct Queue {
    pub input: Arc<str>,
    pub summary: Summary,
    /// Whether datagrams are queued too, before their blocks.
    pub wants_datagrams: bool,
    items: Vec<Item>,
    taken: usize,
    octets: Vec<u8>,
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
            has_ended: false,
        }
    }

    /// Adds one block and moves past it.
    #[inline]
    pub fn block(&mut self, octets: &[u8], at: &mut Cursor) {
        self.summary.blocks += 1;
        let range = self.store(octets);
        self.items.push(Item::Block(range, *at));
        at.skip(octets.len());
    }

    /// Adds the whole blocks that `data` begins with, and returns the rest.
    #[inline]
    pub fn blocks<'d>(&mut self, mut data: &'d [u8], at: &mut Cursor) -> &'d [u8] {
        while let Some(block) = blocks::first(data) {
            self.block(block, at);
            data = &data[block.len()..];
        }
        data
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

    pub fn note(&mut self, note: Note) {
        self.items.push(Item::Note(note));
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
            if let Item::Block(_, at) | Item::Datagram(_, at) | Item::Damage(_, at, _) = item {
                complete(at);
            }
        }
    }

    #[inline]
    fn store(&mut self, octets: &[u8]) -> Range<usize> {
        let start = self.octets.len();
        self.octets.extend_from_slice(octets);
        start..self.octets.len()
    }

    /// Takes the next item, after refilling the queue if need be.
    #[inline]
    fn advance(&mut self, source: &mut impl Source) -> Option<Result<&Item, Error>> {
        while self.taken == self.items.len() {
            if self.has_ended {
                return None;
            }
            self.taken = 0;
            self.items.clear();
            self.octets.clear();
            match source.refill(self) {
                Ok(has_more) => self.has_ended = !has_more,
                Err(kind) => {
                    self.has_ended = true;
                    return Some(Err(Error::new(&self.input, kind)));
                }
            }
        }
        self.taken += 1;
        Some(Ok(&self.items[self.taken - 1]))
    }

    /// The item last taken.
    #[inline]
    fn event(&self) -> Event<'_> {
        let octets = |range: &Range<usize>| &self.octets[range.clone()];
        match &self.items[self.taken - 1] {
            Item::Block(range, at) => Event::Block(Received {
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
            Item::Note(note) => Event::Note(note),
            Item::Tick(time) => Event::Tick(*time),
            Item::Waiting | Item::Datagram(..) => Event::Waiting,
        }
    }
}

/// What fills a queue.
pub(crate) trait Source {
    /// Adds what comes next, which may be nothing, and tells whether there may be more.
    fn refill(&mut self, out: &mut Queue) -> Result<bool, ErrorKind>;
}

/// A source and its queue, with the ways in which callers take from it.
pub(crate) struct Events<S> {
    pub source: S,
    pub queue: Queue,
    /// At the end, the notes whose faults are still to be given as errors.
    closing_notes: Option<std::vec::IntoIter<Note>>,
}

impl<S: Source> Events<S> {
    pub fn new(source: S, input: Arc<str>) -> Self {
        Self { source, queue: Queue::new(input), closing_notes: None }
    }

    #[inline]
    pub fn next_event(&mut self) -> Option<Result<Event<'_>, Error>> {
        self.queue.wants_datagrams = false;
        loop {
            match self.queue.advance(&mut self.source)? {
                Ok(Item::Datagram(..)) => {}
                Ok(_) => return Some(Ok(self.queue.event())),
                Err(error) => return Some(Err(error)),
            }
        }
    }

    #[inline]
    pub fn next_block(&mut self) -> Option<Result<Received<'_>, Error>> {
        self.queue.wants_datagrams = false;
        Some(self.seek(|item| matches!(item, Item::Block(..)))?.map(|()| {
            let Event::Block(block) = self.queue.event() else { unreachable!("it was sought") };
            block
        }))
    }

    pub fn next_datagram(&mut self) -> Option<Result<Datagram<'_>, Error>> {
        self.queue.wants_datagrams = true;
        Some(self.seek(|item| matches!(item, Item::Datagram(..)))?.map(|()| {
            let Queue { input, items, taken, octets, .. } = &self.queue;
            let Item::Datagram(range, at) = &items[taken - 1] else {
                unreachable!("it was sought")
            };
            Datagram { payload: &octets[range.clone()], place: at.place(input), origin: &at.origin }
        }))
    }

    /// Takes items until one is wanted, or is an error to a caller who wants only those.
    #[inline]
    fn seek(&mut self, is_wanted: impl Fn(&Item) -> bool) -> Option<Result<(), Error>> {
        let fault = loop {
            match self.queue.advance(&mut self.source) {
                Some(Ok(item)) if is_wanted(item) => return Some(Ok(())),
                Some(Ok(_)) => match self.queue.event() {
                    Event::Damage(damage) => return Some(Err(damage.into())),
                    Event::Note(note) if note.is_fault() => break note.clone(),
                    _ => {}
                },
                Some(Err(error)) => return Some(Err(error)),
                None => {
                    let notes = || self.queue.summary.closing_notes().into_iter();
                    break self.closing_notes.get_or_insert_with(notes).find(Note::is_fault)?;
                }
            }
        };
        Some(Err(Error::new(&self.queue.input, ErrorKind::Fault(fault))))
    }
}
