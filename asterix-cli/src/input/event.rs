//! What the reader hands its caller.

use std::fmt;
use std::net::SocketAddr;

use super::Time;

/// One thing that happened in the input.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A whole data block.
    Block(Block<'a>),
    /// Input that gives no block.
    Damage(Damage<'a>),
    /// The reader may now block on a pipe or a socket: flush the output.
    Waiting,
    /// The clock's time: about four times a second on a live feed, and at the end of a capture.
    Tick(Time),
}

/// A data block whose LEN is its length.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    /// CAT, LEN and the records: at least 3 octets.
    pub octets: &'a [u8],
    /// Where its CAT octet lies.
    pub place: Place<'a>,
    /// What its container says about it.
    pub origin: &'a Origin,
}

/// Input that gives no block. Displays as its place and cause.
#[derive(Clone, Copy, Debug)]
pub struct Damage<'a> {
    /// What is wrong.
    pub cause: Cause,
    /// The octets that could not be read; none when the damage is that octets are missing.
    pub octets: &'a [u8],
    /// Where those octets begin.
    pub place: Place<'a>,
    /// What their container says about them.
    pub origin: &'a Origin,
}

impl fmt::Display for Damage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.cause)
    }
}

/// When and from where data came, as far as the input tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// When it was recorded or received.
    pub time: Option<Time>,
    /// The sender of its datagram.
    pub source: Option<SocketAddr>,
}

/// A place in an input. Displays as `radar.pcap, packet 7, offset 1042`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    /// The input's name.
    pub input: &'a str,
    /// The part of the input, where it has parts.
    pub unit: Option<Unit>,
    /// Octets from the start of the input; `docs/inputs.md` defines it for each form.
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

/// Why input gives no block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Cause {
    #[error("the block is cut short: LEN is {declared}, but only {present} octets are there")]
    BlockCut { declared: usize, present: usize },
    #[error("the block is cut short within its CAT and LEN")]
    HeaderCut,
    #[error("LEN is {0}, less than the 3 octets of CAT and LEN, so the next block cannot be found")]
    LengthBelowThree(usize),
    /// More octets of the damage reported just before: no new fault.
    #[error("these octets follow damage, and no block can be found in them")]
    Continued,
    #[error("the FINAL frame does not end in A5 A5 A5 A5 where its length says")]
    BadFinalFrame,
    #[error("the ORADIS frame's length does not match its blocks")]
    BadOradisFrame,
    #[error("the frame is cut short")]
    FrameCut,
    #[error("the file ends within its header")]
    FileHeaderCut,
    #[error("the capture is cut short")]
    CaptureCut,
    #[error("a capture record claims {0} octets, which is impossible or above the limit of 1 MiB")]
    BadRecordLength(u32),
    #[error("the pcapng block is malformed")]
    BadPcapngBlock,
    #[error("the capture passes the limit of 4096 interfaces a section, or 64 KiB a description")]
    InterfaceLimit,
    #[error("the packet names interface {0}, which the capture does not describe")]
    UnknownInterface(u32),
    #[error("only a part of the packet was captured; is the snapshot length too small?")]
    Snapped,
    #[error("the datagram is shorter than its header says")]
    DatagramCut,
    #[error("the datagram is shorter than --trailer")]
    ShorterThanTrailer,
    #[error("some IP fragments of the datagram never came")]
    FragmentsMissing,
    #[error("line {line}, column {column} has {found:?}, which is not a hex digit")]
    NotHex { line: u64, column: u64, found: char },
    #[error("the run of hex digits that ends at line {line}, column {column} has an odd length")]
    OddHex { line: u64, column: u64 },
}
