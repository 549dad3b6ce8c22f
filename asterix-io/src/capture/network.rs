//! Follows a captured frame through its headers, tunnels and fragments to its datagram.

use etherparse::IpNumber;

use super::fragments::{Fragments, Incomplete};
use super::link::{Content, Fragment, FragmentKey, Hosts, Link, skip_options};
use super::traffic::Traffic;
use super::tunnel;
use crate::queue::{Cursor, Queue};
use crate::{Cause, Options, Time};

/// How many headers of tunnels and IP may lie around a datagram.
const MAX_DEPTH: u8 = 12;

/// A captured frame.
pub(crate) struct Packet<'a> {
    pub link: Link,
    pub frame: &'a [u8],
    /// Why the frame lacks its end, if it does.
    pub cut: Option<Cause>,
}

/// Octets from which headers are being taken off.
#[derive(Clone, Copy)]
struct Layer<'a> {
    octets: &'a [u8],
    cut: Option<Cause>,
    /// How many headers have been taken off, to bound the work.
    depth: u8,
}

pub(crate) struct Network {
    fragments: Fragments,
    traffic: Traffic,
    /// The time of the last packet of any kind.
    time: Option<Time>,
    /// How many datagrams of ASTERIX lacked fragments.
    incomplete: u64,
}

impl Network {
    pub fn new(options: &Options) -> Self {
        let traffic = Traffic::new(options);
        Self { fragments: Fragments::default(), traffic, time: None, incomplete: 0 }
    }

    pub fn finish(&mut self, out: &mut Queue) {
        for incomplete in self.fragments.finish() {
            self.take_incomplete(incomplete, out);
        }
        if !self.fragments.has_had_later_fragment() {
            out.summary.filtered_datagrams += self.incomplete;
        }
        self.traffic.finish(out);
        // Silence lasts until the capture ends. ORADIS frames have a clock of their own.
        if let Some(time) = self.time.filter(|_| !self.traffic.has_oradis()) {
            out.tick(time);
        }
    }

    /// Takes a packet whose frame begins `at`.
    #[inline]
    pub fn take(&mut self, packet: Packet, at: &mut Cursor, out: &mut Queue) {
        self.time = at.origin.time;
        let content = packet.link.content(packet.frame);
        // Nearly every packet is plain UDP, and is spared the loop.
        if let Some(Content::Ip(hosts, IpNumber::UDP, segment)) = content
            && Self::tunnelled(segment).is_none()
        {
            at.skip(segment.as_ptr().addr() - packet.frame.as_ptr().addr());
            let cut = packet.cut.unwrap_or(Cause::DatagramCut);
            return self.traffic.udp(hosts, segment, cut, at, out);
        }
        self.strip_headers(
            content,
            Layer { octets: packet.frame, cut: packet.cut, depth: 0 },
            at,
            out,
        );
    }

    /// Takes what has been found in the octets of a layer, which begin `at`.
    #[inline(never)]
    fn strip_headers<'a>(
        &mut self,
        mut content: Option<Content<'a>>,
        mut layer: Layer<'a>,
        at: &mut Cursor,
        out: &mut Queue,
    ) {
        let cut = layer.cut.unwrap_or(Cause::DatagramCut);
        let offset_of = |part: &[u8]| part.as_ptr().addr() - layer.octets.as_ptr().addr();
        while layer.depth < MAX_DEPTH {
            layer.depth += 1;
            content = match content {
                Some(Content::Ip(hosts, IpNumber::UDP, segment)) => {
                    match Self::tunnelled(segment) {
                        Some(frame) => Link::Ethernet.content(frame),
                        None => {
                            at.skip(offset_of(segment));
                            return self.traffic.udp(hosts, segment, cut, at, out);
                        }
                    }
                }
                Some(Content::Ip(_, IpNumber::GRE, packet)) => tunnel::gre(packet),
                Some(Content::Ip(_, IpNumber::TCP, segment)) => {
                    return self.traffic.tcp(segment, out);
                }
                Some(Content::Inner(link, frame)) => link.content(frame),
                Some(Content::Fragment(fragment)) => {
                    at.skip(offset_of(fragment.data));
                    return self.take_fragment(&fragment, layer, at, out);
                }
                Some(Content::Llc { station, payload, absent }) => {
                    at.skip(offset_of(payload));
                    let missing = (absent > 0).then_some((absent, cut));
                    return self.traffic.llc(station, payload, missing, at, out);
                }
                // The headers that would tell whether this was ASTERIX are not all there.
                None if layer.cut.is_some() => return out.damage(cut, layer.octets, at),
                Some(Content::Ip(..) | Content::Other) | None => break,
            };
        }
        out.summary.pass_over(None);
    }

    /// The frame that a UDP header and payload carry, if they are a tunnel's.
    #[inline]
    fn tunnelled(segment: &[u8]) -> Option<&[u8]> {
        let (&[_, _, high, low, ..], payload) = segment.split_first_chunk::<8>()?;
        tunnel::vxlan(u16::from_be_bytes([high, low]), payload)
    }

    #[inline(never)]
    fn take_fragment(&mut self, fragment: &Fragment, layer: Layer, at: &Cursor, out: &mut Queue) {
        let is_snapped = layer.cut == Some(Cause::Snapped);
        let (given_up, whole) = self.fragments.add(fragment, is_snapped, at);
        for incomplete in given_up {
            self.take_incomplete(incomplete, out);
        }
        if let Some((data, offset)) = whole {
            let FragmentKey { hosts, protocol, .. } = fragment.key;
            let layer = Layer { octets: &data, cut: None, depth: layer.depth };
            let content = ip_content(hosts, protocol, &data);
            self.strip_headers(content, layer, &mut Cursor { offset, ..*at }, out);
        }
    }

    /// Takes the fragments that came of a packet that will never be whole.
    fn take_incomplete(&mut self, incomplete: Incomplete, out: &mut Queue) {
        let Incomplete { key, received, has_start, is_snapped, mut at } = incomplete;
        let damage_before = out.summary.damage;
        let mut content = ip_content(key.hosts, key.protocol, &received).filter(|_| has_start);
        for _ in 0..MAX_DEPTH {
            content = match content {
                Some(Content::Ip(_, IpNumber::GRE, packet)) => tunnel::gre(packet),
                Some(Content::Ip(_, IpNumber::UDP, segment)) => {
                    Self::tunnelled(segment).map_or(content, |frame| Link::Ethernet.content(frame))
                }
                Some(Content::Inner(link, frame)) => link.content(frame),
                _ => break,
            };
        }
        match content {
            Some(Content::Ip(hosts, IpNumber::UDP, segment)) => {
                at.skip(segment.as_ptr().addr() - received.as_ptr().addr());
                self.traffic.udp(hosts, segment, Cause::FragmentsMissing, &mut at, out);
            }
            // The port is in the missing header, so only the hosts tell what this was.
            None if self.traffic.has_asterix_between(key.hosts) => {
                out.damage(Cause::FragmentsMissing, &received, &mut at);
            }
            _ => out.summary.pass_over(None),
        }
        if out.summary.damage > damage_before {
            out.summary.snapped_datagrams += u64::from(is_snapped);
            self.incomplete += u64::from(!is_snapped);
        }
    }

    /// Takes what there is of the packet within which the capture ends, and reports that once.
    pub fn take_last(&mut self, link: Link, frame: &[u8], at: &mut Cursor, out: &mut Queue) {
        let mut end = Cursor::new(at.unit, at.offset + frame.len() as u64);
        let damage_before = out.summary.damage;
        self.take(Packet { link, frame, cut: Some(Cause::CaptureCut) }, at, out);
        if out.summary.damage == damage_before {
            out.damage(Cause::CaptureCut, &[], &mut end);
        }
    }
}

/// What the joined fragments of an IP packet hold.
fn ip_content(hosts: Hosts, protocol: IpNumber, data: &[u8]) -> Option<Content<'_>> {
    skip_options(protocol, data).map(|(protocol, data)| Content::Ip(hosts, protocol, data))
}
