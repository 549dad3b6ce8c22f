//! GPS recordings: a file header, then blocks that are each followed by their time.

use std::time::Duration;

use super::END_OF_DAY;
use super::raw::need_block;
use crate::queue::{Cursor, Queue};
use crate::stream::{Parser, Stop};
use crate::window::Window;
use crate::{Cause, Time, Unit, blocks};

#[derive(Default)]
pub(crate) struct Gps {
    frames: u64,
}

impl Gps {
    pub const HEADER: usize = 2200;
    pub const FOOTER: usize = 10;

    /// Whether the octets that follow a block hold a possible time.
    pub fn is_footer(footer: &[u8]) -> bool {
        time(footer).is_some_and(|time| time < END_OF_DAY)
    }
}

impl Parser for Gps {
    fn parse(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop> {
        if window.offset() == 0 {
            let is_whole = window.need(Self::HEADER)?.len() >= Self::HEADER;
            return is_whole.then_some(Self::HEADER).ok_or(Stop::Lost(Cause::FileHeaderCut, None));
        }
        let data = need_block(window, 0, Self::FOOTER)?;
        self.frames += 1;
        let mut at = Cursor::new(Some(Unit::Frame(self.frames)), window.offset());
        let Some(block) = blocks::first(data) else {
            return Err(Stop::Lost(blocks::fault(data), at.unit));
        };
        let footer = &data[block.len()..data.len().min(block.len() + Self::FOOTER)];
        at.origin.time = time(footer).map(Time::OfDay);
        out.datagram(block, &at);
        out.block(block, &mut at);
        if footer.len() < Self::FOOTER {
            out.damage(Cause::FrameCut, footer, &mut at);
        }
        Ok(block.len() + footer.len())
    }
}

fn time(footer: &[u8]) -> Option<Duration> {
    let &[.., high, middle, low, _] = footer.first_chunk::<{ Gps::FOOTER }>()?;
    Some(Duration::from_secs(u32::from_be_bytes([0, high, middle, low]).into()) / 128)
}
