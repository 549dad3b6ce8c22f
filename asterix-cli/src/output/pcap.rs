//! Writes blocks as a pcap capture: little-endian, microseconds, Ethernet.

use std::io::{self, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};

use etherparse::PacketBuilder;

use super::{Problem, check_fits_datagram};
use crate::input::net::ASTERIX_PORT;
use crate::input::{Origin, Time};

const MAGIC: u32 = 0xA1B2_C3D4;
/// Major 2 and minor 4, as two 16-bit numbers.
const VERSION: u32 = 0x0004_0002;
const SNAPSHOT_LENGTH: u32 = 262_144;
const ETHERNET: u32 = 1;
const HOP_LIMIT: u8 = 64;

pub(super) fn write_header(out: &mut impl Write) -> io::Result<()> {
    let header = [MAGIC, VERSION, 0, 0, SNAPSHOT_LENGTH, ETHERNET];
    out.write_all(header.map(u32::to_le_bytes).as_flattened())
}

/// Addressed to loopback, so that replaying the capture reaches no real system.
pub(super) fn write_packet(
    out: &mut impl Write,
    block: &[u8],
    origin: &Origin,
) -> Result<(), Problem> {
    let source = origin.source.unwrap_or((Ipv4Addr::LOCALHOST, ASTERIX_PORT).into());
    check_fits_datagram(block, source)?;
    let time = origin.time.map(Time::elapsed).unwrap_or_default();
    let seconds =
        u32::try_from(time.as_secs()).map_err(|_| Problem::TimeTooLate(time.as_secs()))?;

    let link = PacketBuilder::ethernet2([0; 6], [0; 6]);
    let ip = match source {
        SocketAddr::V4(from) => {
            link.ipv4(from.ip().octets(), Ipv4Addr::LOCALHOST.octets(), HOP_LIMIT)
        }
        SocketAddr::V6(from) => {
            link.ipv6(from.ip().octets(), Ipv6Addr::LOCALHOST.octets(), HOP_LIMIT)
        }
    };
    let packet = ip.udp(source.port(), ASTERIX_PORT);
    let length = packet.size(block.len()) as u32;
    let header = [seconds, time.subsec_micros(), length, length];
    out.write_all(header.map(u32::to_le_bytes).as_flattened())?;
    packet.write(out, block).map_err(|error| match error {
        etherparse::err::packet::BuildWriteError::Io(error) => error.into(),
        error => io::Error::other(error).into(),
    })
}
