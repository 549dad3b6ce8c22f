//! Packet captures: `pcap` and `pcapng` give packets, `network` finds their datagrams with the
//! help of `link`, `tunnel` and `fragments`, and `traffic` tells ASTERIX from the rest.

mod fragments;
mod link;
mod network;
mod pcap;
mod pcapng;
mod section;
mod traffic;
mod tunnel;

pub(crate) use self::link::Link;
pub(crate) use self::network::{Network, Packet};
pub(crate) use self::pcap::Pcap;
pub(crate) use self::pcapng::Pcapng;

/// The port that IANA assigns to ASTERIX, which Wireshark decodes as such.
pub(crate) const ASTERIX_PORT: u16 = 8600;

/// The longest capture record: four times the largest snapshot length that capture tools use.
const MAX_RECORD: u32 = 1 << 20;

pub(crate) fn has_magic(start: &[u8]) -> bool {
    Pcap::has_magic(start) || Pcapng::has_magic(start)
}

/// The 32-bit number at `position`, for the lengths that must be checked before a record is read.
#[inline]
fn number_at(data: &[u8], position: usize, big_endian: bool) -> Option<u32> {
    let octets = *data.get(position..)?.first_chunk()?;
    Some(if big_endian { u32::from_be_bytes(octets) } else { u32::from_le_bytes(octets) })
}
