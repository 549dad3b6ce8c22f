//! The classic pcap file format.

use std::time::Duration;

use pcap_parser::{parse_pcap_frame, parse_pcap_frame_be, parse_pcap_header};

use super::link::Link;
use super::{MAX_RECORD, Network, Packet, number_at};
use crate::input::error::Step;
use crate::input::outlet::{Cursor, Outlet};
use crate::input::window::Window;
use crate::input::{Cause, Problem, Time, Unit};

const FILE_HEADER: usize = 24;
const RECORD_HEADER: usize = 16;
const MICROSECONDS: u32 = 0xA1B2_C3D4;
const NANOSECONDS: u32 = 0xA1B2_3C4D;

pub(super) fn has_magic(start: &[u8]) -> bool {
    [false, true]
        .into_iter()
        .any(|order| matches!(number_at(start, 0, order), Some(MICROSECONDS | NANOSECONDS)))
}

pub(super) fn read(window: &mut Window, network: &mut Network, out: &mut Outlet) -> Step {
    let Ok((_, header)) = parse_pcap_header(window.fill(FILE_HEADER, out)?) else {
        return out.abandon(Cause::FileHeaderCut, window, None);
    };
    window.consume(FILE_HEADER);
    // The upper half of the field describes frame check sequences.
    let link_type = header.network.0 as u16;
    let link = Link::of(link_type).ok_or(Problem::LinkType(link_type))?;
    let big_endian = header.is_bigendian();
    let nanos_a_tick = if header.is_nanosecond_precision() { 1 } else { 1000 };
    let time = |seconds: u32, ticks: u32| {
        let fraction = Duration::from_nanos(u64::from(ticks) * nanos_a_tick);
        Some(Time::Utc(Duration::from_secs(seconds.into()) + fraction))
    };

    for number in 1.. {
        let unit = Some(Unit::Packet(number));
        let data = window.fill(RECORD_HEADER, out)?;
        if data.is_empty() {
            break;
        }
        let length = match number_at(data, 8, big_endian) {
            _ if data.len() < RECORD_HEADER => return out.abandon(Cause::CaptureCut, window, unit),
            Some(length @ ..=MAX_RECORD) => RECORD_HEADER + length as usize,
            length => {
                return out.abandon(Cause::BadRecordLength(length.unwrap_or(0)), window, unit);
            }
        };
        let mut at = Cursor::new(unit, window.offset() + RECORD_HEADER as u64);
        let data = window.fill(length, out)?;
        let parsed = if big_endian { parse_pcap_frame_be(data) } else { parse_pcap_frame(data) };
        let Ok((_, record)) = parsed else {
            let stamp = number_at(data, 0, big_endian).zip(number_at(data, 4, big_endian));
            at.origin.time = stamp.and_then(|(seconds, ticks)| time(seconds, ticks));
            return network.take_last(link, &data[RECORD_HEADER..], &mut at, out);
        };
        at.origin.time = time(record.ts_sec, record.ts_usec);
        let cut = (record.caplen < record.origlen).then_some(Cause::Snapped);
        network.take(Packet { link, frame: record.data, cut }, &mut at, out)?;
        window.consume(length);
    }
    Ok(())
}
