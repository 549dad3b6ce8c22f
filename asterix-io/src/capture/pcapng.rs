//! The blocks of a pcapng file.

use pcap_parser::{EPB_MAGIC, IDB_MAGIC, ISB_MAGIC, SPB_MAGIC};

use super::link::Link;
use super::network::Network;
use super::section::{OBSOLETE_PACKET, Section};
use super::{MAX_RECORD, number_at};
use crate::queue::{Cursor, Queue};
use crate::stream::{Parser, Stop};
use crate::window::Window;
use crate::{Cause, ErrorKind, Options, Unit};

/// The type of a section header, the same in both byte orders.
const SECTION: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];
const BYTE_ORDER_MAGIC: u32 = 0x1A2B_3C4D;
/// A block's type, and its length at both ends.
const MIN_BLOCK: u32 = 12;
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
