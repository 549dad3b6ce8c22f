//! The one way by which readers reach the caller, counting as they go.

use super::error::Step;
use super::window::{Waiter, Window};
use super::{Block, Cause, Damage, Event, Origin, Place, Summary, Unit, blocks};

/// Where the next octets lie, and what their container says about them.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub unit: Option<Unit>,
    pub offset: u64,
    pub origin: Origin,
}

impl Cursor {
    pub fn new(unit: Option<Unit>, offset: u64) -> Self {
        Self { unit, offset, origin: Origin::default() }
    }

    #[inline]
    pub fn skip(&mut self, length: usize) {
        self.offset += length as u64;
    }

    pub fn place<'a>(&self, input: &'a str) -> Place<'a> {
        Place { input, unit: self.unit, offset: self.offset }
    }
}

pub(super) struct Outlet<'a> {
    pub input: &'a str,
    pub summary: &'a mut Summary,
    pub handler: &'a mut dyn FnMut(Event<'_>) -> Step,
}

impl Outlet<'_> {
    /// Delivers one block and moves past it.
    #[inline]
    pub fn block(&mut self, octets: &[u8], at: &mut Cursor) -> Step {
        self.summary.blocks += 1;
        let place = at.place(self.input);
        at.skip(octets.len());
        (self.handler)(Event::Block(Block { octets, place, origin: &at.origin }))
    }

    /// Delivers the whole blocks that `data` begins with, and returns the rest.
    pub fn blocks<'d>(&mut self, mut data: &'d [u8], at: &mut Cursor) -> Step<&'d [u8]> {
        while let Some(block) = blocks::first(data) {
            self.block(block, at)?;
            data = &data[block.len()..];
        }
        Ok(data)
    }

    /// Reports damaged octets and moves past them.
    #[cold]
    pub fn damage(&mut self, cause: Cause, octets: &[u8], at: &mut Cursor) -> Step {
        self.summary.damage += u64::from(cause != Cause::Continued);
        let place = at.place(self.input);
        at.skip(octets.len());
        (self.handler)(Event::Damage(Damage { cause, octets, place, origin: &at.origin }))
    }

    /// Reports all that is left of an input as damage, a piece at a time.
    pub fn abandon(&mut self, mut cause: Cause, window: &mut Window, unit: Option<Unit>) -> Step {
        let mut at = Cursor::new(unit, window.offset());
        loop {
            let length = window.data().len().min(blocks::MAX_LENGTH);
            self.damage(cause, &window.data()[..length], &mut at)?;
            window.consume(length);
            if window.fill(1, self)?.is_empty() {
                return Ok(());
            }
            cause = Cause::Continued;
        }
    }
}

impl Waiter for Outlet<'_> {
    fn waiting(&mut self) -> Step {
        (self.handler)(Event::Waiting)
    }
}
