//! A section of a pcapng file: its interfaces, their packets and their drops.

use std::time::Duration;

use pcap_parser::{
    InterfaceDescriptionBlock, OptionCode, SPB_MAGIC, parse_interfacedescriptionblock_be,
    parse_interfacedescriptionblock_le,
};

use super::link::Link;
use super::network::{Network, Packet};
use super::number_at;
use crate::queue::{Cursor, Queue};
use crate::{Cause, Time};

pub(super) const OBSOLETE_PACKET: u32 = 2;
const STATISTICS_HEADER: usize = 20;
/// The options `epb_dropcount`, and `isb_ifdrop` and `isb_osdrop`.
const DROPS_BEFORE_PACKET: u32 = 4;
const DROPS_IN_ALL: [u32; 2] = [5, 7];

#[derive(Default)]
pub(super) struct Section {
    pub big_endian: bool,
    pub interfaces: Vec<CaptureInterface>,
}

/// Read here, since `pcap_parser` gives nothing of a block cut short and allocates for options.
pub(super) struct PacketBlock<'a> {
    interface: u32,
    ticks: Option<u64>,
    header: usize,
    pub frame: &'a [u8],
    pub captured: usize,
    original: usize,
}

impl Section {
    #[inline]
    pub fn number(&self, data: &[u8], position: usize) -> Option<u32> {
        number_at(data, position, self.big_endian)
    }

    /// Adds an interface, and returns its link type.
    pub fn describe(&mut self, block: &[u8]) -> Option<u16> {
        let parse = match self.big_endian {
            true => parse_interfacedescriptionblock_be,
            false => parse_interfacedescriptionblock_le,
        };
        self.interfaces.push(CaptureInterface::new(&parse(block).ok()?.1, self.big_endian));
        Some(self.interfaces.last()?.link_type)
    }

    /// The sum of those options from `position` on that have one of the codes and a 64-bit count.
    fn sum_options(&self, body: &[u8], mut position: usize, codes: &[u32]) -> u64 {
        let mut sum = 0_u64;
        while let Some(head) = self.number(body, position) {
            let halves = (head >> 16, head & 0xFFFF);
            let (code, length) = if self.big_endian { halves } else { (halves.1, halves.0) };
            position += 4;
            if let Some(&count) = body[position..].first_chunk().filter(|_| length == 8)
                && codes.contains(&code)
            {
                let read = if self.big_endian { u64::from_be_bytes } else { u64::from_le_bytes };
                // All ones says that the count is not known.
                sum =
                    sum.saturating_add(Some(read(count)).filter(|&it| it < u64::MAX).unwrap_or(0));
            }
            position += length.next_multiple_of(4) as usize;
        }
        sum
    }

    /// A packet may say how many were dropped since the one before.
    #[inline]
    pub fn count_drops_before(&mut self, packet: &PacketBlock, body: &[u8], out: &mut Queue) {
        let options = packet.header + packet.captured.next_multiple_of(4);
        if options < body.len() {
            let more = self.sum_options(body, options, &[DROPS_BEFORE_PACKET]);
            self.count_drops(packet.interface, |known| known.saturating_add(more), out);
        }
    }

    /// Statistics say how many an interface has dropped since the capture began.
    pub fn count_drops_in_all(&mut self, body: &[u8], out: &mut Queue) {
        let total = self.sum_options(body, STATISTICS_HEADER, &DROPS_IN_ALL);
        self.count_drops(self.number(body, 8).unwrap_or(0), |known| known.max(total), out);
    }

    fn count_drops(&mut self, interface: u32, update: impl Fn(u64) -> u64, out: &mut Queue) {
        if let Some(CaptureInterface { drops, .. }) = self.interfaces.get_mut(interface as usize) {
            let (before, missed) = (*drops, &mut out.summary.missed_by_capture);
            *drops = update(before);
            *missed = missed.saturating_add(*drops - before);
        }
    }

    #[inline]
    pub fn packet<'d>(&self, kind: u32, body: &'d [u8]) -> Option<PacketBlock<'d>> {
        let number = |position| self.number(body, position);
        let (interface, ticks, header, captured, original) = if kind == SPB_MAGIC {
            let snapshot =
                self.interfaces.first().map(|first| first.snapshot).filter(|&length| length > 0);
            (0, None, 12, number(8)?.min(snapshot.unwrap_or(u32::MAX)), number(8)?)
        } else {
            let interface = match kind {
                OBSOLETE_PACKET if self.big_endian => number(8)? >> 16,
                OBSOLETE_PACKET => number(8)? & 0xFFFF,
                _ => number(8)?,
            };
            let ticks = u64::from(number(12)?) << 32 | u64::from(number(16)?);
            (interface, Some(ticks), 28, number(20)?, number(24)?)
        };
        let (rest, captured) = (body.get(header..)?, captured as usize);
        let frame = &rest[..captured.min(rest.len())];
        Some(PacketBlock { interface, ticks, header, frame, captured, original: original as usize })
    }

    #[inline]
    pub fn take(
        &self,
        packet: &PacketBlock,
        is_last: bool,
        at: &mut Cursor,
        network: &mut Network,
        out: &mut Queue,
    ) {
        at.skip(packet.header);
        let Some(interface) = self.interfaces.get(packet.interface as usize) else {
            return out.damage(Cause::UnknownInterface(packet.interface), packet.frame, at);
        };
        at.origin.time = packet.ticks.and_then(|ticks| interface.time(ticks));
        match Link::of(interface.link_type) {
            Some(link) if is_last => network.take_last(link, packet.frame, at, out),
            None if is_last => out.damage(Cause::CaptureCut, packet.frame, at),
            Some(link) => {
                let cut = (packet.captured < packet.original).then_some(Cause::Snapped);
                network.take(Packet { link, frame: packet.frame, cut }, at, out)
            }
            None => {
                out.summary.unsupported_link = Some(interface.link_type);
                out.summary.pass_over(None);
            }
        }
    }
}

pub(super) struct CaptureInterface {
    link_type: u16,
    snapshot: u32,
    /// `None` for a resolution too fine to count in 64 bits.
    ticks_a_second: Option<u64>,
    seconds_offset: i64,
    drops: u64,
}

impl CaptureInterface {
    fn new(description: &InterfaceDescriptionBlock, big_endian: bool) -> Self {
        let exponent = u32::from(description.if_tsresol & 0x7F);
        let base: u64 = if description.if_tsresol & 0x80 == 0 { 10 } else { 2 };
        // `pcap_parser` reads this option as little-endian in any section.
        let offset =
            description.options.iter().find(|option| option.code == OptionCode::IfTsoffset);
        let offset = offset.and_then(|option| option.as_i64_le().ok()).unwrap_or(0);
        Self {
            link_type: description.linktype.0 as u16,
            snapshot: description.snaplen,
            ticks_a_second: base.checked_pow(exponent),
            seconds_offset: if big_endian { offset.swap_bytes() } else { offset },
            drops: 0,
        }
    }

    fn time(&self, ticks: u64) -> Option<Time> {
        let rate = self.ticks_a_second?;
        let seconds = (ticks / rate).checked_add_signed(self.seconds_offset)?;
        let nanos = u128::from(ticks % rate) * 1_000_000_000 / u128::from(rate);
        Some(Time::Utc(Duration::new(seconds, nanos as u32)))
    }
}
