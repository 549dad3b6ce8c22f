//! CAT023 written for speed alone: the yardstick for the generated code.
//!
//! It refuses the same input and loses as little, but it borrows RE, SP and unknown extents, its
//! errors name no place, and a failed encoding leaves octets in the buffer.

mod decode;
mod encode;

pub use decode::decode_blocks;
pub use encode::encode_block;

const CATEGORY: u8 = 23;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Truncated,
    BadLength,
    UndefinedFrn,
    EmptyRecord,
    DoesNotFit,
    BufferTooSmall,
}

#[derive(Clone, Debug, Default)]
pub struct Report<'a> {
    source: Option<Source>,
    report_type: Option<u8>,
    service: Option<Service>,
    time: Option<u32>,
    station: Option<Station>,
    configuration: Option<Configuration>,
    range: Option<u8>,
    status: Option<Status>,
    has_counters: bool,
    counters: Vec<Counter>,
    /// The unknown extents of I023/100, I023/101 and I023/110.
    extents: [&'a [u8]; 3],
    expansion: Option<&'a [u8]>,
    special: Option<&'a [u8]>,
}

impl Report<'_> {
    /// A report with room for the longest list, so that decoding into it never allocates.
    pub fn new() -> Self {
        Self { counters: Vec::with_capacity(255), ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug)]
struct Source {
    sac: u8,
    sic: u8,
}

#[derive(Clone, Copy, Debug)]
struct Service {
    sid: u8,
    styp: u8,
}

#[derive(Clone, Copy, Debug)]
struct Station {
    nogo: bool,
    odp: bool,
    oxt: bool,
    msc: bool,
    tsv: bool,
    spo: bool,
    rn: bool,
    gssp: Option<u8>,
}

#[derive(Clone, Copy, Debug)]
struct Configuration {
    rp: u8,
    sc: u8,
    spare: u8,
    ssrp: Option<u8>,
}

#[derive(Clone, Copy, Debug)]
struct Status {
    spare: u8,
    stat: u8,
}

#[derive(Clone, Copy, Debug)]
struct Counter {
    kind: u8,
    since_last_report: bool,
    spare: u8,
    cv: u32,
}
