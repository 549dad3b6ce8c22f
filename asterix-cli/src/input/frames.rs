//! FINAL and ORADIS: frames of a 16-bit length, a time of day and data blocks.

use std::time::Duration;

use super::blocks::{self, MAX_LENGTH};
use super::error::Step;
use super::outlet::{Cursor, Outlet};
use super::window::Window;
use super::{Cause, Time, Unit};

/// No recorder's time of day is later, leap second included.
pub(super) const END_OF_DAY: Duration = Duration::from_secs(86_401);

/// The longest frame at which reading resumes after damage; it bounds the search's cost.
const RESUME_LENGTH: usize = 4096;

/// What surrounds the blocks of a frame.
pub(super) struct Layout {
    header: usize,
    footer: &'static [u8],
    /// The time of day in a header, in milliseconds.
    millis: fn(&[u8]) -> u32,
    malformed: Cause,
}

pub(super) const FINAL: Layout = Layout {
    header: 8,
    footer: &[0xA5; 4],
    millis: |header| 10 * u32::from_be_bytes([0, header[5], header[6], header[7]]),
    malformed: Cause::BadFinalFrame,
};

pub(super) const ORADIS: Layout = Layout {
    header: 6,
    footer: &[],
    millis: |header| u32::from_be_bytes([header[2], header[3], header[4], header[5]]),
    malformed: Cause::BadOradisFrame,
};

#[inline]
fn declared_length(data: &[u8]) -> Option<usize> {
    Some(u16::from_be_bytes(*data.first_chunk()?).into())
}

impl Layout {
    /// The frame that `data` begins with, if its footer or else its blocks bear out its length.
    #[inline]
    fn whole<'d>(&self, data: &'d [u8]) -> Option<&'d [u8]> {
        let frame = data.get(..declared_length(data)?)?;
        let body = frame.get(self.header..)?.strip_suffix(self.footer)?;
        (!self.footer.is_empty() || blocks::remainder(body).is_empty()).then_some(frame)
    }

    /// The frame that `data` begins with, if it is unlikely to be one by chance.
    #[inline]
    pub fn convincing<'d>(&self, data: &'d [u8]) -> Option<&'d [u8]> {
        self.whole(data).filter(|frame| {
            !self.footer.is_empty() || (frame.len() > self.header && self.has_header(frame))
        })
    }

    /// The blocks of a frame that may be cut short, if it has a header with a possible time.
    pub fn body<'d>(&self, data: &'d [u8]) -> Option<&'d [u8]> {
        let end = declared_length(data)?.checked_sub(self.footer.len())?;
        data.get(self.header..end.min(data.len())).filter(|_| self.has_header(data))
    }

    fn has_header(&self, data: &[u8]) -> bool {
        data.len() >= self.header && self.time(data) < END_OF_DAY
    }

    fn time(&self, header: &[u8]) -> Duration {
        Duration::from_millis((self.millis)(header).into())
    }

    /// Delivers the frame that `data` begins with, or reports the damage up to the next one, and
    /// returns the length dealt with. `cut` is the cause if `data` ends within the frame.
    pub fn deliver(
        &self,
        data: &[u8],
        cut: Cause,
        at: &mut Cursor,
        out: &mut Outlet,
    ) -> Step<usize> {
        if let Some(frame) = self.whole(data) {
            let rest = self.deliver_blocks(&frame[..frame.len() - self.footer.len()], at, out)?;
            if !rest.is_empty() {
                out.damage(blocks::fault(rest), rest, at)?;
            }
            at.skip(self.footer.len());
            return Ok(frame.len());
        }
        let damaged = &data[..self.next_frame(data)];
        let declared = declared_length(data).unwrap_or(MAX_LENGTH);
        let is_cut = declared > data.len() && damaged.len() == data.len();
        // Blocks are trusted only in a frame that ends where it says, or where the input does.
        let rest = match self.body(damaged) {
            Some(body) if is_cut || declared == damaged.len() => {
                let rest = self.deliver_blocks(&damaged[..self.header + body.len()], at, out)?;
                &damaged[self.header + body.len() - rest.len()..]
            }
            _ => damaged,
        };
        out.damage(if is_cut { cut } else { self.malformed }, rest, at)?;
        Ok(damaged.len())
    }

    fn deliver_blocks<'d>(
        &self,
        frame: &'d [u8],
        at: &mut Cursor,
        out: &mut Outlet,
    ) -> Step<&'d [u8]> {
        at.origin.time = Some(Time::OfDay(self.time(frame)));
        at.skip(self.header);
        out.blocks(&frame[self.header..], at)
    }

    /// Where to resume after damage at the start of `data`.
    fn next_frame(&self, data: &[u8]) -> usize {
        let end = data.len().min(MAX_LENGTH);
        let resumes = |&start: &usize| {
            let candidate = &data[start..data.len().min(start + RESUME_LENGTH)];
            self.convincing(candidate).and_then(|frame| self.body(frame)).is_some_and(blocks::fill)
        };
        (1..end).find(resumes).unwrap_or(end)
    }

    /// Reads a file of frames.
    pub fn read(&self, window: &mut Window, out: &mut Outlet) -> Step {
        for number in 1.. {
            let length = declared_length(window.fill(2, out)?).unwrap_or(0);
            if self.whole(window.fill(length, out)?).is_none() {
                window.fill(MAX_LENGTH + RESUME_LENGTH, out)?;
            }
            if window.data().is_empty() {
                break;
            }
            let mut at = Cursor::new(Some(Unit::Frame(number)), window.offset());
            let length = self.deliver(window.data(), Cause::FrameCut, &mut at, out)?;
            window.consume(length);
        }
        Ok(())
    }
}
