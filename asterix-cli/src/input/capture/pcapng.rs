//! The pcapng file format.

use std::time::Duration;

use pcap_parser::{
    EPB_MAGIC, IDB_MAGIC, InterfaceDescriptionBlock, OptionCode, SPB_MAGIC,
    parse_interfacedescriptionblock_be, parse_interfacedescriptionblock_le,
};

use super::link::Link;
use super::{MAX_RECORD, Network, Packet, number_at};
use crate::input::error::Step;
use crate::input::outlet::{Cursor, Outlet};
use crate::input::window::Window;
use crate::input::{Cause, Time, Unit};

/// The type of a section header, the same in both byte orders.
pub(super) const SECTION: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];
const BYTE_ORDER_MAGIC: u32 = 0x1A2B_3C4D;
const OBSOLETE_PACKET: u32 = 2;
/// A block's type, and its length at both ends.
const MIN_BLOCK: u32 = 12;
const MAX_INTERFACES: usize = 4096;
/// Parsed options take ten times their length, so a description has a tighter limit.
const MAX_DESCRIPTION: usize = 64 << 10;

pub(super) fn read(window: &mut Window, network: &mut Network, out: &mut Outlet) -> Step {
    let mut section = Section::default();
    let mut packets = 0;
    loop {
        let data = window.fill(MIN_BLOCK as usize, out)?;
        if data.is_empty() {
            return Ok(());
        } else if data.len() < MIN_BLOCK as usize {
            return out.abandon(Cause::CaptureCut, window, None);
        } else if data.starts_with(&SECTION) {
            let big_endian = number_at(data, 8, true) == Some(BYTE_ORDER_MAGIC);
            section = Section { big_endian, interfaces: Vec::new() };
        }
        let [kind, length] = [0, 4].map(|position| section.number(data, position).unwrap_or(0));
        let is_packet = matches!(kind, EPB_MAGIC | SPB_MAGIC | OBSOLETE_PACKET);
        packets += u64::from(is_packet);
        let mut at = Cursor::new(is_packet.then_some(Unit::Packet(packets)), window.offset());
        if !(MIN_BLOCK..=MAX_RECORD).contains(&length) || !length.is_multiple_of(4) {
            return out.abandon(Cause::BadRecordLength(length), window, at.unit);
        }

        let data = window.fill(length as usize, out)?;
        let Some(block) = data.get(..length as usize) else {
            return match section.packet(kind, data).filter(|_| is_packet) {
                Some(packet) => section.take(&packet, true, &mut at, network, out),
                None => out.abandon(Cause::CaptureCut, window, at.unit),
            };
        };
        let body = &block[..block.len() - 4];
        if section.number(block, body.len()) != Some(length) {
            return out.abandon(Cause::BadPcapngBlock, window, at.unit);
        } else if is_packet {
            match section.packet(kind, body).filter(|packet| packet.frame.len() == packet.captured)
            {
                Some(packet) => section.take(&packet, false, &mut at, network, out)?,
                None => out.damage(Cause::BadPcapngBlock, block, &mut at)?,
            }
        } else if kind == IDB_MAGIC
            && (section.interfaces.len() == MAX_INTERFACES || block.len() > MAX_DESCRIPTION)
        {
            return out.abandon(Cause::InterfaceLimit, window, at.unit);
        } else if kind == IDB_MAGIC && section.describe(block).is_none() {
            // Later interfaces would get the wrong numbers.
            return out.abandon(Cause::BadPcapngBlock, window, at.unit);
        }
        window.consume(length as usize);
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

    fn describe(&mut self, block: &[u8]) -> Option<()> {
        let parse = match self.big_endian {
            true => parse_interfacedescriptionblock_be,
            false => parse_interfacedescriptionblock_le,
        };
        self.interfaces.push(Interface::new(&parse(block).ok()?.1, self.big_endian));
        Some(())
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
        out: &mut Outlet,
    ) -> Step {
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
                Ok(())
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
        }
    }

    fn time(&self, ticks: u64) -> Option<Time> {
        let rate = self.ticks_a_second?;
        let seconds = (ticks / rate).checked_add_signed(self.seconds_offset)?;
        let nanos = u128::from(ticks % rate) * 1_000_000_000 / u128::from(rate);
        Some(Time::Utc(Duration::new(seconds, nanos as u32)))
    }
}
