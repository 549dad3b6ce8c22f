//! The kinds of damage.

/// Why input gives no block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
#[non_exhaustive]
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
    #[error("the RFF frame's length does not match its blocks")]
    BadRffFrame,
    #[error("the replay frame's length does not match its blocks, so later times may be too early")]
    BadReplayFrame,
    #[error("the RFF header does not begin with a date and time, so the blocks have no time")]
    BadRffHeader,
    #[error("the gzip data is cut short")]
    GzipCut,
    #[error("the gzip data is corrupt, so what came before may be wrong too")]
    BadGzip,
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
    #[error("the datagram is shorter than the prefix and trailer that it is said to have")]
    ShorterThanPrefixAndTrailer,
    #[error("some IP fragments of the datagram never came")]
    FragmentsMissing,
    #[error("line {line}, column {column} has {found:?}, which is not a hex digit")]
    NotHex { line: u64, column: u64, found: char },
    #[error("the run of hex digits that ends at line {line}, column {column} has an odd length")]
    OddHex { line: u64, column: u64 },
    #[error("what begins at line {line}, column {column} is no octet")]
    NotOctet { line: u64, column: u64 },
    #[error("line {line} begins with a date or time that does not exist")]
    BadTime { line: u64 },
    #[error("the offset of line {line} shows that octets before it are missing or too many")]
    DumpGap { line: u64 },
    #[error("the text ends within the comment or the repetition that line {line} begins")]
    TextCut { line: u64 },
    #[error("these octets stand among packets, but have no whole link or IP header")]
    NotAPacket,
}
