//! Packet captures: `pcap` and `pcapng` give packets, `link` finds their datagrams, `fragments`
//! joins the split ones, and `traffic` tells ASTERIX from the rest.

mod fragments;
mod link;
mod pcap;
mod pcapng;
mod traffic;

use self::fragments::Fragments;
use self::link::{Content, Link};
pub(crate) use self::pcap::Pcap;
pub(crate) use self::pcapng::Pcapng;
use self::traffic::Traffic;
use crate::queue::{Cursor, Queue};
use crate::{Cause, Options, Time};

/// The port that IANA assigns to ASTERIX, which Wireshark decodes as such.
pub(crate) const ASTERIX_PORT: u16 = 8600;

/// The longest capture record: four times the largest snapshot length that capture tools use.
const MAX_RECORD: u32 = 1 << 20;

pub(crate) fn has_magic(start: &[u8]) -> bool {
    Pcap::has_magic(start) || Pcapng::has_magic(start)
}

/// A captured frame.
struct Packet<'a> {
    link: Link,
    frame: &'a [u8],
    /// Why the frame lacks its end, if it does.
    cut: Option<Cause>,
}

struct Network {
    fragments: Fragments,
    traffic: Traffic,
    /// That of the last packet of any kind.
    time: Option<Time>,
}

impl Network {
    fn new(options: &Options) -> Self {
        Self { fragments: Fragments::default(), traffic: Traffic::new(options), time: None }
    }

    fn finish(&mut self, out: &mut Queue) {
        self.fragments.finish(&mut self.traffic, out);
        self.traffic.finish(out);
        // Silence lasts until the capture ends. ORADIS frames have a clock of their own.
        if let Some(time) = self.time.filter(|_| !self.traffic.has_oradis()) {
            out.tick(time);
        }
    }

    /// Takes a packet whose frame begins `at`.
    #[inline]
    fn take(&mut self, packet: Packet, at: &mut Cursor, out: &mut Queue) {
        self.time = at.origin.time;
        let cut = packet.cut.unwrap_or(Cause::DatagramCut);
        let offset_of = |part: &[u8]| part.as_ptr().addr() - packet.frame.as_ptr().addr();
        match packet.link.content(packet.frame) {
            Some(Content::Udp(hosts, segment)) => {
                at.skip(offset_of(segment));
                self.traffic.udp(hosts, segment, cut, at, out)
            }
            Some(Content::Fragment(fragment)) => {
                at.skip(offset_of(fragment.data));
                self.fragments.add(&fragment, at, &mut self.traffic, out)
            }
            Some(Content::Llc { station, payload, absent }) => {
                at.skip(offset_of(payload));
                self.traffic.llc(station, payload, (absent > 0).then_some((absent, cut)), at, out)
            }
            // The headers that would tell whether this was ASTERIX are not all there.
            None if packet.cut.is_some() => out.damage(cut, packet.frame, at),
            Some(Content::Other) | None => {
                out.summary.pass_over(None);
            }
        }
    }

    /// Takes what there is of the packet within which the capture ends, and reports that once.
    fn take_last(&mut self, link: Link, frame: &[u8], at: &mut Cursor, out: &mut Queue) {
        let mut end = Cursor::new(at.unit, at.offset + frame.len() as u64);
        let damage_before = out.summary.damage;
        self.take(Packet { link, frame, cut: Some(Cause::CaptureCut) }, at, out);
        if out.summary.damage == damage_before {
            out.damage(Cause::CaptureCut, &[], &mut end);
        }
    }
}

/// The 32-bit number at `position`, for the lengths that must be checked before a record is read.
#[inline]
fn number_at(data: &[u8], position: usize, big_endian: bool) -> Option<u32> {
    let octets = *data.get(position..)?.first_chunk()?;
    Some(if big_endian { u32::from_be_bytes(octets) } else { u32::from_le_bytes(octets) })
}
