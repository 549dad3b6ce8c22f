//! Writes data blocks as a file of one of three forms.

use std::io::{self, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};

use etherparse::PacketBuilder;

use crate::capture::ASTERIX_PORT;
use crate::{Origin, Time, WriteError};

const MAGIC: u32 = 0xA1B2_C3D4;
/// Major 2 and minor 4, as two 16-bit numbers.
const VERSION: u32 = 0x0004_0002;
const SNAPSHOT_LENGTH: u32 = 262_144;
const ETHERNET: u32 = 1;
const HOP_LIMIT: u8 = 64;

/// Writes data blocks. It does no buffering, so give it a `BufWriter` for a file.
///
/// ```
/// use asterix_io::{Origin, Writer};
///
/// let mut writer = Writer::hex(Vec::new());
/// writer.write(&[23, 0, 7, 0xC0, 20, 219, 1], &Origin::default())?;
/// assert_eq!(writer.into_inner(), b"170007c014db01\n");
/// # Ok::<(), asterix_io::WriteError>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    out: W,
    write: fn(&mut W, &[u8], &Origin) -> Result<(), WriteError>,
}

impl<W: Write> Writer<W> {
    /// Writes the blocks one after another.
    pub fn raw(out: W) -> Self {
        Self { out, write: |out, octets, _| Ok(out.write_all(octets)?) }
    }

    /// Writes hexadecimal text, with a line for each call of [`write`](Self::write).
    pub fn hex(out: W) -> Self {
        Self { out, write: |out, octets, _| Ok(writeln!(out, "{}", ::hex::encode(octets))?) }
    }

    /// Writes a pcap capture, with a datagram for each call of [`write`](Self::write).
    ///
    /// Times are kept to the microsecond. The datagrams go to port 8600, which Wireshark reads as
    /// ASTERIX, on loopback, so that replaying the capture reaches no real system.
    ///
    /// # Errors
    ///
    /// If the file header cannot be written.
    pub fn pcap(mut out: W) -> io::Result<Self> {
        let header = [MAGIC, VERSION, 0, 0, SNAPSHOT_LENGTH, ETHERNET];
        out.write_all(header.map(u32::to_le_bytes).as_flattened())?;
        Ok(Self { out, write: write_packet })
    }

    /// Writes one or more encoded blocks. Only pcap keeps their origin.
    ///
    /// # Errors
    ///
    /// If writing fails, or pcap cannot hold so many octets or so late a time.
    pub fn write(&mut self, blocks: &[u8], origin: &Origin) -> Result<(), WriteError> {
        (self.write)(&mut self.out, blocks, origin)
    }

    /// Flushes what it writes to.
    ///
    /// # Errors
    ///
    /// If that fails.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Gives back what it writes to, unflushed.
    pub fn into_inner(self) -> W {
        self.out
    }
}

pub(crate) fn check_fits_datagram(payload: &[u8], address: SocketAddr) -> Result<(), WriteError> {
    // A 16-bit length counts the UDP header, and in IPv4 the IP header too.
    let limit = if address.is_ipv4() { 65_535 - 28 } else { 65_535 - 8 };
    if payload.len() > limit {
        return Err(WriteError::TooLarge { length: payload.len(), limit });
    }
    Ok(())
}

fn write_packet(out: &mut impl Write, block: &[u8], origin: &Origin) -> Result<(), WriteError> {
    let source = origin.source.unwrap_or((Ipv4Addr::LOCALHOST, ASTERIX_PORT).into());
    check_fits_datagram(block, source)?;
    let time = origin.time.map(Time::elapsed).unwrap_or_default();
    let seconds =
        u32::try_from(time.as_secs()).map_err(|_| WriteError::TimeTooLate(time.as_secs()))?;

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
