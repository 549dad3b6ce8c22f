//! What a reader or a listener hands its caller.

use std::fmt;
use std::net::SocketAddr;

use crate::{Block, Cause, Note, Time, blocks};

/// One thing that happened in the input.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A whole data block.
    Block(Received<'a>),
    /// Input that gives no block.
    Damage(Damage<'a>),
    /// Something that happened to a live feed: datagrams were dropped, or a connection ended.
    Note(&'a Note),
    /// All that arrived before this time has been handed on, so silence until then is real.
    ///
    /// It comes about four times a second from live feeds, and at the end of a capture. It also
    /// comes before a live datagram whose blocks have their sender's time, and tells its arrival.
    Tick(Time),
    /// The next call may wait for a pipe or a socket: this is the moment to flush output.
    Waiting,
}

/// A whole data block, and where it came from.
#[derive(Clone, Copy, Debug)]
pub struct Received<'a> {
    pub(crate) octets: &'a [u8],
    pub(crate) place: Place<'a>,
    pub(crate) origin: &'a Origin,
}

impl<'a> Received<'a> {
    /// The block, whose errors name offsets in the input.
    #[inline]
    pub fn block(&self) -> Block<'a> {
        Block::new(self.octets[0], &self.octets[blocks::HEADER..])
            .expect("its LEN has held its length")
            .with_offset(self.place.offset as usize)
    }

    /// CAT, LEN and the records.
    #[inline]
    pub fn octets(&self) -> &'a [u8] {
        self.octets
    }

    /// When it was recorded or received, if the input tells.
    #[inline]
    pub fn time(&self) -> Option<Time> {
        self.origin.time
    }

    /// Who sent it, in a capture or a live feed.
    #[inline]
    pub fn source(&self) -> Option<SocketAddr> {
        self.origin.source
    }

    /// Its time and source together, as a [`Writer`](crate::Writer) takes them.
    #[inline]
    pub fn origin(&self) -> &'a Origin {
        self.origin
    }

    /// Where its CAT octet lies.
    #[inline]
    pub fn place(&self) -> Place<'a> {
        self.place
    }
}

/// Octets that were sent together, as they were sent.
#[derive(Clone, Copy, Debug)]
pub struct Datagram<'a> {
    pub(crate) payload: &'a [u8],
    pub(crate) place: Place<'a>,
    pub(crate) origin: &'a Origin,
}

impl<'a> Datagram<'a> {
    /// The blocks, with any prefix, trailer, ORADIS header or damage that the sender gave them.
    pub fn payload(&self) -> &'a [u8] {
        self.payload
    }

    /// When it was recorded and who sent it, as far as the input tells.
    pub fn origin(&self) -> &'a Origin {
        self.origin
    }

    /// Where the payload begins.
    pub fn place(&self) -> Place<'a> {
        self.place
    }
}

/// Input that gives no block. Displays as its place and cause.
#[derive(Clone, Copy, Debug)]
pub struct Damage<'a> {
    pub(crate) cause: Cause,
    pub(crate) octets: &'a [u8],
    pub(crate) place: Place<'a>,
    pub(crate) origin: &'a Origin,
}

impl<'a> Damage<'a> {
    /// What is wrong.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// The octets that could not be read; none when the damage is that octets are missing.
    pub fn octets(&self) -> &'a [u8] {
        self.octets
    }

    /// Where those octets begin.
    pub fn place(&self) -> Place<'a> {
        self.place
    }

    /// When and from where they came, as far as the input tells.
    pub fn origin(&self) -> &'a Origin {
        self.origin
    }
}

impl fmt::Display for Damage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.cause)
    }
}

/// When and from where data came, as far as the input tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// When it was recorded or received.
    pub time: Option<Time>,
    /// Who sent it.
    pub source: Option<SocketAddr>,
}

impl Origin {
    /// An origin with this time and source.
    pub fn new(time: Option<Time>, source: Option<SocketAddr>) -> Self {
        Self { time, source }
    }
}

/// A place in an input. Displays as `radar.pcap, packet 7, offset 1042`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    /// The input's name: a path, or the URL of a live feed.
    pub input: &'a str,
    /// The part of the input, where it has parts.
    pub unit: Option<Unit>,
    /// Octets from the start of the input: after unpacking gzip, and after decoding hex.
    pub offset: u64,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.input)?;
        match self.unit {
            Some(Unit::Packet(number)) => write!(f, ", packet {number}")?,
            Some(Unit::Datagram(number)) => write!(f, ", datagram {number}")?,
            Some(Unit::Frame(number)) => write!(f, ", frame {number}")?,
            Some(Unit::Line(number)) => write!(f, ", line {number}")?,
            None => {}
        }
        write!(f, ", offset {}", self.offset)
    }
}

/// A part of an input, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A packet of a capture, numbered as Wireshark does.
    Packet(u64),
    /// A datagram of a live feed.
    Datagram(u64),
    /// A frame of a recording.
    Frame(u64),
    /// A line of hex text.
    Line(u64),
}
