//! FINAL, ORADIS, RFF and replay files: frames of a length, a time and data blocks.

use std::time::Duration;

use super::{END_OF_DAY, rff};
use crate::blocks::{self, MAX_LENGTH};
use crate::queue::{Cursor, Queue};
use crate::stream::{Parser, Stop};
use crate::window::Window;
use crate::{Cause, Time, Unit};

/// The longest frame at which reading resumes after damage; it bounds the search's cost.
const RESUME_LENGTH: usize = 4096;

/// What surrounds the blocks of a frame.
pub(crate) struct Layout {
    header: usize,
    footer: &'static [u8],
    /// The length of the whole frame, if the start of a header has a possible one.
    length: fn(&[u8]) -> Option<usize>,
    /// The time in a header, and from when it counts.
    millis: fn(&[u8]) -> u32,
    time_base: TimeBase,
    malformed: Cause,
}

#[derive(PartialEq)]
enum TimeBase {
    Midnight,
    RffHeader,
    FrameBefore,
}

pub(crate) const FINAL: Layout = Layout {
    header: 8,
    footer: &[0xA5; 4],
    length: big_endian_length,
    millis: |header| 10 * u32::from_be_bytes([0, header[5], header[6], header[7]]),
    time_base: TimeBase::Midnight,
    malformed: Cause::BadFinalFrame,
};

pub(crate) const ORADIS: Layout = Layout {
    header: 6,
    footer: &[],
    length: big_endian_length,
    millis: |header| u32::from_be_bytes([header[2], header[3], header[4], header[5]]),
    time_base: TimeBase::Midnight,
    malformed: Cause::BadOradisFrame,
};

pub(crate) const RFF: Layout = Layout {
    header: 6,
    footer: &[],
    length: |data| Some(6 + usize::from(u16::from_le_bytes(*data.get(4..)?.first_chunk()?))),
    millis: |header| u32::from_le_bytes([header[0], header[1], header[2], header[3]]),
    time_base: TimeBase::RffHeader,
    malformed: Cause::BadRffFrame,
};

pub(crate) const REPLAY: Layout = Layout {
    header: 8,
    footer: &[],
    length: |data| match *data.first_chunk()? {
        [low, high, 0, 0] => Some(8 + usize::from(u16::from_le_bytes([low, high]))),
        _ => None,
    },
    // A clock that was set back gives a negative number.
    millis: |header| i32::from_le_bytes([header[4], header[5], header[6], header[7]]).max(0) as u32,
    time_base: TimeBase::FrameBefore,
    malformed: Cause::BadReplayFrame,
};

#[inline]
fn big_endian_length(data: &[u8]) -> Option<usize> {
    Some(u16::from_be_bytes(*data.first_chunk()?).into())
}

impl Layout {
    /// The frame that `data` begins with, if its footer or else its blocks bear out its length.
    #[inline]
    fn whole<'d>(&self, data: &'d [u8]) -> Option<&'d [u8]> {
        let frame = data.get(..(self.length)(data)?)?;
        let body = frame.get(self.header..)?.strip_suffix(self.footer)?;
        // Zeros, which a crash leaves in place of frames, would pass for frames without blocks.
        let is_sound = || blocks::remainder(body).is_empty() && frame.iter().any(|&it| it != 0);
        (!self.footer.is_empty() || is_sound()).then_some(frame)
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
        let end = (self.length)(data)?.checked_sub(self.footer.len())?;
        data.get(self.header..end.min(data.len())).filter(|_| self.has_header(data))
    }

    fn has_header(&self, data: &[u8]) -> bool {
        data.len() >= self.header
            && (self.time_base == TimeBase::RffHeader || self.time(data) < END_OF_DAY)
    }

    fn time(&self, header: &[u8]) -> Duration {
        Duration::from_millis((self.millis)(header).into())
    }

    /// Delivers the frame that `data` begins with, or reports the damage up to the next one, and
    /// returns the length dealt with. `cut` is the cause if `data` ends within the frame, and
    /// `clock` makes a time of the number in a header.
    pub fn deliver(
        &self,
        data: &[u8],
        cut: Cause,
        clock: impl FnOnce(Duration) -> Option<Time>,
        at: &mut Cursor,
        out: &mut Queue,
    ) -> usize {
        if let Some(frame) = self.whole(data) {
            at.origin.time = clock(self.time(frame));
            at.skip(self.header);
            let rest = out.blocks(&frame[self.header..frame.len() - self.footer.len()], at);
            if !rest.is_empty() {
                out.damage(blocks::fault(rest), rest, at);
            }
            at.skip(self.footer.len());
            return frame.len();
        }
        let damaged = &data[..self.next_frame(data)];
        let declared = (self.length)(data);
        let is_cut = damaged.len() == data.len()
            && declared.map_or(data.len() < self.header, |length| length > data.len());
        // Blocks are trusted only in a frame that ends where it says, or where the input does.
        let rest = match self.body(damaged) {
            Some(body) if is_cut || declared == Some(damaged.len()) => {
                at.origin.time = clock(self.time(damaged));
                at.skip(self.header);
                &damaged[self.header + body.len() - out.blocks(body, at).len()..]
            }
            _ => damaged,
        };
        out.damage(if is_cut { cut } else { self.malformed }, rest, at);
        damaged.len()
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
}

/// Reads a file of frames.
pub(crate) struct Frames {
    layout: &'static Layout,
    frames: u64,
    /// What the next frame's time counts from, where that is not midnight.
    base: Option<Duration>,
}

impl Frames {
    pub fn new(layout: &'static Layout) -> Self {
        Self { layout, frames: 0, base: None }
    }

    fn read_rff_header(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop> {
        let header = window.need(rff::HEADER)?.get(..rff::HEADER);
        let header = header.ok_or(Stop::Lost(Cause::FileHeaderCut, None))?;
        self.base = rff::start_time(header);
        if self.base.is_none() {
            out.damage(Cause::BadRffHeader, header, &mut Cursor::default());
        }
        Ok(rff::HEADER)
    }

    fn time(&self, elapsed: Duration) -> Option<Time> {
        Some(match self.layout.time_base {
            TimeBase::Midnight => Time::OfDay(elapsed),
            TimeBase::RffHeader => Time::Utc(self.base? + elapsed),
            TimeBase::FrameBefore => Time::SinceStart(self.base.unwrap_or_default() + elapsed),
        })
    }
}

impl Parser for Frames {
    fn parse(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop> {
        let layout = self.layout;
        if layout.time_base == TimeBase::RffHeader && window.offset() == 0 {
            return self.read_rff_header(window, out);
        }
        let length = (layout.length)(window.need(layout.header)?).unwrap_or(0);
        let whole = layout.whole(window.need(length)?);
        if whole.is_none() {
            let data = window.need(MAX_LENGTH + RESUME_LENGTH)?;
            // In joined files, the times of each count from its own header.
            if layout.time_base == TimeBase::RffHeader && rff::start_time(data).is_some() {
                return self.read_rff_header(window, out);
            }
        }
        self.frames += 1;
        let mut at = Cursor::new(Some(Unit::Frame(self.frames)), window.offset());
        if let Some(frame) = whole.filter(|_| out.wants_datagrams) {
            let mut start = at;
            start.skip(layout.header);
            start.origin.time = self.time(layout.time(frame));
            out.datagram(&frame[layout.header..frame.len() - layout.footer.len()], &start);
        }
        let clock = |elapsed| self.time(elapsed);
        let length = layout.deliver(window.data(), Cause::FrameCut, clock, &mut at, out);
        if let Some(Time::SinceStart(elapsed)) = at.origin.time {
            self.base = Some(elapsed);
        }
        Ok(length)
    }
}
