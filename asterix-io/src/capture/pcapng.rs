//! The pcapng file format.

use std::time::Duration;

use pcap_parser::{
    EPB_MAGIC, IDB_MAGIC, ISB_MAGIC, InterfaceDescriptionBlock, OptionCode, SPB_MAGIC,
    parse_interfacedescriptionblock_be, parse_interfacedescriptionblock_le,
};

use super::link::Link;
use super::network::{Network, Packet};
use super::{MAX_RECORD, number_at};
use crate::queue::{Cursor, Queue};
use crate::stream::{Parser, Stop};
use crate::window::Window;
use crate::{Cause, ErrorKind, Options, Time, Unit};

/// The type of a section header, the same in both byte orders.
const SECTION: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];
const BYTE_ORDER_MAGIC: u32 = 0x1A2B_3C4D;
const OBSOLETE_PACKET: u32 = 2;
/// A block's type, and its length at both ends.
const MIN_BLOCK: u32 = 12;
const STATISTICS_HEADER: usize = 20;
/// The options `epb_dropcount`, and `isb_ifdrop` and `isb_osdrop`.
const DROPS_BEFORE_PACKET: u32 = 4;
const DROPS_IN_ALL: [u32; 2] = [5, 7];
const MAX_INTERFACES: usize = 4096;
/// Parsed options take ten times their length, so a description has a tighter limit.
const MAX_DESCRIPTION: usize = 64 << 10;

pub(crate) struct Pcapng {
    network: Network,
    section: Section,
    packets: u64,
    /// The link type of an interface that is supported, or else of any.
    best_link: Option<u16>,
}

impl Pcapng {
    pub fn has_magic(start: &[u8]) -> bool {
        start.starts_with(&SECTION)
    }

    pub fn new(options: &Options) -> Self {
        let network = Network::new(options);
        Self { network, section: Section::default(), packets: 0, best_link: None }
    }

    fn add_interface(&mut self, block: &[u8]) -> Result<(), Cause> {
        if self.section.interfaces.len() == MAX_INTERFACES || block.len() > MAX_DESCRIPTION {
            return Err(Cause::InterfaceLimit);
        }
        let link_type = self.section.describe(block).ok_or(Cause::BadPcapngBlock)?;
        if self.best_link.and_then(Link::of).is_none() {
            self.best_link = Some(link_type);
        }
        Ok(())
    }
}

impl Parser for Pcapng {
    fn parse(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop> {
        let (section, network) = (&mut self.section, &mut self.network);
        let data = window.need(MIN_BLOCK as usize)?;
        if data.len() < MIN_BLOCK as usize {
            return Err(Stop::Lost(Cause::CaptureCut, None));
        } else if data.starts_with(&SECTION) {
            let big_endian = number_at(data, 8, true) == Some(BYTE_ORDER_MAGIC);
            *section = Section { big_endian, interfaces: Vec::new() };
        }
        let [kind, length] = [0, 4].map(|position| section.number(data, position).unwrap_or(0));
        let is_packet = matches!(kind, EPB_MAGIC | SPB_MAGIC | OBSOLETE_PACKET);
        let unit = is_packet.then_some(Unit::Packet(self.packets + 1));
        if !(MIN_BLOCK..=MAX_RECORD).contains(&length) || !length.is_multiple_of(4) {
            return Err(Stop::Lost(Cause::BadRecordLength(length), unit));
        }

        let data = window.need(length as usize)?;
        self.packets += u64::from(is_packet);
        let mut at = Cursor::new(unit, window.offset());
        let Some(block) = data.get(..length as usize) else {
            let packet = section.packet(kind, data).filter(|_| is_packet);
            let packet = packet.ok_or(Stop::Lost(Cause::CaptureCut, unit))?;
            section.take(&packet, true, &mut at, network, out);
            return Ok(data.len());
        };
        let body = &block[..block.len() - 4];
        if section.number(block, body.len()) != Some(length) {
            return Err(Stop::Lost(Cause::BadPcapngBlock, unit));
        } else if is_packet {
            match section.packet(kind, body).filter(|packet| packet.frame.len() == packet.captured)
            {
                Some(packet) => {
                    section.take(&packet, false, &mut at, network, out);
                    if kind == EPB_MAGIC {
                        section.count_drops_before(&packet, body, out);
                    }
                }
                None => out.damage(Cause::BadPcapngBlock, block, &mut at),
            }
        } else if kind == ISB_MAGIC {
            section.count_drops_in_all(body, out);
        } else if kind == IDB_MAGIC {
            // Without this one, later interfaces would get the wrong numbers.
            self.add_interface(block).map_err(|cause| Stop::Lost(cause, unit))?;
        }
        Ok(block.len())
    }

    fn finish(&mut self, out: &mut Queue) -> Result<(), ErrorKind> {
        self.network.finish(out);
        match self.best_link {
            Some(link_type) if Link::of(link_type).is_none() => Err(ErrorKind::LinkType(link_type)),
            None if out.summary.damage == 0 => Err(ErrorKind::NoInterface),
            _ => Ok(()),
        }
    }
}

#[derive(Default)]
struct Section {
    big_endian: bool,
    interfaces: Vec<Interface>,
}

/// Read here, since `pcap_parser` gives nothing of a block cut short and allocates for options.
struct PacketBlock<'a> {
    interface: u32,
    ticks: Option<u64>,
    header: usize,
    frame: &'a [u8],
    captured: usize,
    original: usize,
}

impl Section {
    #[inline]
    fn number(&self, data: &[u8], position: usize) -> Option<u32> {
        number_at(data, position, self.big_endian)
    }

    /// Adds an interface, and returns its link type.
    fn describe(&mut self, block: &[u8]) -> Option<u16> {
        let parse = match self.big_endian {
            true => parse_interfacedescriptionblock_be,
            false => parse_interfacedescriptionblock_le,
        };
        self.interfaces.push(Interface::new(&parse(block).ok()?.1, self.big_endian));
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
    fn count_drops_before(&mut self, packet: &PacketBlock, body: &[u8], out: &mut Queue) {
        let options = packet.header + packet.captured.next_multiple_of(4);
        if options < body.len() {
            let more = self.sum_options(body, options, &[DROPS_BEFORE_PACKET]);
            self.count_drops(packet.interface, |known| known.saturating_add(more), out);
        }
    }

    /// Statistics say how many an interface has dropped since the capture began.
    fn count_drops_in_all(&mut self, body: &[u8], out: &mut Queue) {
        let total = self.sum_options(body, STATISTICS_HEADER, &DROPS_IN_ALL);
        self.count_drops(self.number(body, 8).unwrap_or(0), |known| known.max(total), out);
    }

    fn count_drops(&mut self, interface: u32, update: impl Fn(u64) -> u64, out: &mut Queue) {
        if let Some(Interface { drops, .. }) = self.interfaces.get_mut(interface as usize) {
            let (before, missed) = (*drops, &mut out.summary.missed_by_capture);
            *drops = update(before);
            *missed = missed.saturating_add(*drops - before);
        }
    }

    #[inline]
    fn packet<'d>(&self, kind: u32, body: &'d [u8]) -> Option<PacketBlock<'d>> {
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
    fn take(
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

struct Interface {
    link_type: u16,
    snapshot: u32,
    /// `None` for a resolution too fine to count in 64 bits.
    ticks_a_second: Option<u64>,
    seconds_offset: i64,
    drops: u64,
}

impl Interface {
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
