//! The ways in which a caller takes from a reader or a listener: events, blocks or datagrams.

use std::sync::Arc;

use crate::queue::{Item, Queue, Source};
use crate::{Datagram, Error, ErrorKind, Event, Note, Received};

/// A source and its queue.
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
                Ok(_) => return Some(Ok(self.queue.last_event())),
                Err(error) => return Some(Err(error)),
            }
        }
    }

    #[inline]
    pub fn next_block(&mut self) -> Option<Result<Received<'_>, Error>> {
        self.queue.wants_datagrams = false;
        Some(self.seek(|item| matches!(item, Item::Block(..)))?.map(|()| {
            let Event::Block(block) = self.queue.last_event() else {
                unreachable!("it was sought")
            };
            block
        }))
    }

    pub fn next_datagram(&mut self) -> Option<Result<Datagram<'_>, Error>> {
        self.queue.wants_datagrams = true;
        Some(
            self.seek(|item| matches!(item, Item::Datagram(..)))?
                .map(|()| self.queue.last_datagram().expect("it was sought")),
        )
    }

    /// Takes items until one is wanted, or is an error to a caller who wants only those.
    #[inline]
    fn seek(&mut self, is_wanted: impl Fn(&Item) -> bool) -> Option<Result<(), Error>> {
        let fault = loop {
            match self.queue.advance(&mut self.source) {
                Some(Ok(item)) if is_wanted(item) => return Some(Ok(())),
                Some(Ok(Item::Datagram(..))) => {}
                Some(Ok(_)) => match self.queue.last_event() {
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
