//! Data blocks, one after another.

use crate::blocks;
use crate::queue::{Cursor, Queue};
use crate::stream::{Parser, Stop};
use crate::window::Window;

pub(crate) struct Raw {
    /// How many octets to drop before each block.
    pub prefix: usize,
}

impl Parser for Raw {
    fn parse(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop> {
        let data = need_block(window, self.prefix, 0)?;
        let Some(block) = blocks::first(data) else {
            return Err(Stop::Lost(blocks::fault(data), None));
        };
        let (length, mut at) = (self.prefix + block.len(), Cursor::new(None, window.offset()));
        if self.prefix == 0 && !out.wants_datagrams {
            return Ok(data.len() - out.blocks(data, &mut at).len());
        }
        out.datagram(&window.data()[..length], &at);
        at.skip(self.prefix);
        out.block(block, &mut at);
        Ok(length)
    }
}

/// What follows the first octets, once it holds a block and more octets `after` it, or is all.
#[inline]
pub(super) fn need_block(window: &Window, before: usize, after: usize) -> Result<&[u8], Stop> {
    let need = |length| Ok::<_, Stop>(window.need(before + length)?.get(before..).unwrap_or(&[]));
    need(blocks::declared_length(need(blocks::HEADER)?).unwrap_or(0) + after)
}
