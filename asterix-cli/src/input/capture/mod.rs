//! Packet captures: `pcap` and `pcapng` give packets, `link` finds their datagrams, `fragments`
//! joins the split ones, and `traffic` tells ASTERIX from the rest.

mod fragments;
mod link;
mod pcap;
mod pcapng;
mod traffic;

use self::fragments::Fragments;
use self::link::{Content, Link};
use self::traffic::Traffic;
use super::error::Step;
use super::outlet::{Cursor, Outlet};
use super::window::Window;
use super::{Cause, Event, InputArgs, Problem, Time};

/// The longest capture record: four times the largest snapshot length that capture tools use.
const MAX_RECORD: u32 = 1 << 20;

pub(super) fn has_magic(start: &[u8]) -> bool {
    pcap::has_magic(start) || start.starts_with(&pcapng::SECTION)
}

pub(super) fn read(window: &mut Window, args: &InputArgs, out: &mut Outlet) -> Step {
    let mut network =
        Network { fragments: Fragments::default(), traffic: Traffic::new(args), time: None };
    let start = window.fill(4, out)?;
    if pcap::has_magic(start) {
        pcap::read(window, &mut network, out)?;
    } else if start.starts_with(&pcapng::SECTION) {
        pcapng::read(window, &mut network, out)?;
    } else {
        return Err(Problem::NotACapture.into());
    }
    network.fragments.finish(&mut network.traffic, out)?;
    network.traffic.finish(out)?;
    // Silence lasts until the capture ends. ORADIS frames have a clock of their own.
    match network.time.filter(|_| !network.traffic.has_oradis()) {
        Some(time) => (out.handler)(Event::Tick(time)),
        None => Ok(()),
    }
}

/// A captured frame.
struct Packet<'a> {
    link: Link,
    frame: &'a [u8],
    /// Why the frame lacks its end, if it does.
    cut: Option<Cause>,
}

struct Network<'a> {
    fragments: Fragments,
    traffic: Traffic<'a>,
    /// That of the last packet of any kind.
    time: Option<Time>,
}

impl Network<'_> {
    /// Takes a packet whose frame begins `at`.
    #[inline]
    fn take(&mut self, packet: Packet, at: &mut Cursor, out: &mut Outlet) -> Step {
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
                Ok(())
            }
        }
    }

    /// Takes what there is of the packet within which the capture ends, and reports that once.
    fn take_last(&mut self, link: Link, frame: &[u8], at: &mut Cursor, out: &mut Outlet) -> Step {
        let mut end = Cursor::new(at.unit, at.offset + frame.len() as u64);
        let damage_before = out.summary.damage;
        self.take(Packet { link, frame, cut: Some(Cause::CaptureCut) }, at, out)?;
        if out.summary.damage == damage_before {
            out.damage(Cause::CaptureCut, &[], &mut end)?;
        }
        Ok(())
    }
}

/// The 32-bit number at `position`, for the lengths that must be checked before a record is read.
#[inline]
fn number_at(data: &[u8], position: usize, big_endian: bool) -> Option<u32> {
    let octets = *data.get(position..)?.first_chunk()?;
    Some(if big_endian { u32::from_be_bytes(octets) } else { u32::from_le_bytes(octets) })
}
