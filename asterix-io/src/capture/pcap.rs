//! The classic pcap file format.

use std::time::Duration;

use pcap_parser::parse_pcap_header;

use super::link::Link;
use super::network::{Network, Packet};
use super::{MAX_RECORD, number_at};
use crate::queue::{Cursor, Queue};
use crate::stream::{Parser, Stop};
use crate::window::Window;
use crate::{Cause, ErrorKind, Options, Time, Unit};

const FILE_HEADER: usize = 24;
const RECORD_HEADER: usize = 16;
const MICROSECONDS: u32 = 0xA1B2_C3D4;
const NANOSECONDS: u32 = 0xA1B2_3C4D;

pub(crate) struct Pcap {
    network: Network,
    header: Option<Header>,
    packets: u64,
}

#[derive(Clone, Copy)]
struct Header {
    link: Link,
    big_endian: bool,
    nanos_a_tick: u64,
}

impl Pcap {
    pub fn has_magic(start: &[u8]) -> bool {
        [false, true]
            .into_iter()
            .any(|order| matches!(number_at(start, 0, order), Some(MICROSECONDS | NANOSECONDS)))
    }

    pub fn new(options: &Options) -> Self {
        Self { network: Network::new(options), header: None, packets: 0 }
    }
}

impl Header {
    fn parse(window: &Window) -> Result<Self, Stop> {
        let (_, header) = parse_pcap_header(window.need(FILE_HEADER)?)
            .map_err(|_| Stop::Lost(Cause::FileHeaderCut, None))?;
        // The upper half of the field describes frame check sequences.
        let link_type = header.network.0 as u16;
        Ok(Self {
            link: Link::of(link_type).ok_or(ErrorKind::LinkType(link_type))?,
            big_endian: header.is_bigendian(),
            nanos_a_tick: if header.is_nanosecond_precision() { 1 } else { 1000 },
        })
    }
}

impl Parser for Pcap {
    fn parse(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop> {
        let Some(Header { link, big_endian, nanos_a_tick }) = self.header else {
            self.header = Some(Header::parse(window)?);
            return Ok(FILE_HEADER);
        };
        let unit = Some(Unit::Packet(self.packets + 1));
        let Some(record) = window.need(RECORD_HEADER)?.first_chunk::<RECORD_HEADER>() else {
            return Err(Stop::Lost(Cause::CaptureCut, unit));
        };
        let [seconds, ticks, captured, original] =
            [0, 4, 8, 12].map(|position| number_at(record, position, big_endian).unwrap_or(0));
        if captured > MAX_RECORD {
            return Err(Stop::Lost(Cause::BadRecordLength(captured), unit));
        }
        let length = RECORD_HEADER + captured as usize;
        let data = window.need(length)?;

        self.packets += 1;
        let mut at = Cursor::new(unit, window.offset() + RECORD_HEADER as u64);
        let fraction = Duration::from_nanos(u64::from(ticks) * nanos_a_tick);
        at.origin.time = Some(Time::Utc(Duration::from_secs(seconds.into()) + fraction));
        let Some(frame) = data.get(RECORD_HEADER..length) else {
            self.network.take_last(link, &data[RECORD_HEADER..], &mut at, out);
            return Ok(data.len());
        };
        let cut = (captured < original).then_some(Cause::Snapped);
        self.network.take(Packet { link, frame, cut }, &mut at, out);
        Ok(length)
    }

    fn finish(&mut self, out: &mut Queue) -> Result<(), ErrorKind> {
        self.network.finish(out);
        Ok(())
    }
}
