//! Tells the ASTERIX in a capture from its other traffic, by destination.
//!
//! Once a destination has had ASTERIX, all that it gets is ASTERIX, so that damage shows. Until
//! then its datagrams are held back, so that damage at the start of a flow shows too.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::net::{IpAddr, SocketAddr};

use etherparse::UdpHeaderSlice;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ASTERIX_PORT;
use super::link::Hosts;
use crate::blocks::begins_usual_block;
use crate::datagram::{Flow, Framing, Payload};
use crate::queue::{Cursor, Queue};
use crate::{Cause, Options};

const MAX_FLOWS: usize = 4096;
const MAX_HELD: usize = 256;
const MAX_HELD_OCTETS: usize = 512 << 10;
/// About one random datagram in a thousand reads as blocks, so after this many that did not, one
/// that does proves nothing.
const MAX_MISSES: u8 = 8;

/// DNS, DHCP, NTP, NetBIOS, SNMP, PTP, QUIC, IKE, syslog, RIP, SSDP, HSRP, mDNS and LLMNR, some of
/// whose messages read as a data block.
const SERVICE_PORTS: [u16; 20] = [
    53, 67, 68, 123, 137, 138, 161, 162, 319, 320, 443, 500, 514, 520, 546, 547, 1900, 1985, 5353,
    5355,
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    Udp(IpAddr, u16),
    Station([u8; 6]),
}

/// As one number, since every packet is looked up.
impl Hash for Destination {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match *self {
            Self::Udp(IpAddr::V4(host), port) => u64::from(host.to_bits()) << 16 | u64::from(port),
            Self::Udp(IpAddr::V6(host), port) => (host.to_bits() as u64) << 16 | u64::from(port),
            Self::Station([.., high, low]) => u16::from_be_bytes([high, low]).into(),
        });
    }
}

impl Destination {
    fn port(self) -> Option<u16> {
        match self {
            Self::Udp(_, port) => Some(port),
            Self::Station(_) => None,
        }
    }
}

/// A datagram for a destination that may yet turn out to carry ASTERIX.
struct HeldDatagram {
    destination: Destination,
    payload: Vec<u8>,
    missing: Option<(usize, Cause)>,
    at: Cursor,
}

impl HeldDatagram {
    fn datagram(&self) -> Payload<'_> {
        Payload { octets: &self.payload, missing: self.missing }
    }

    fn pass_over(&self, framing: Framing, out: &mut Queue) {
        out.summary.pass_over(self.destination.port());
        out.summary.count_misfit(framing.find_prefix(self.datagram()));
    }
}

pub(super) struct Traffic {
    framing: Framing,
    ports: Vec<u16>,
    flows: FxHashMap<Destination, Flow>,
    /// How many unreadable datagrams each of the other destinations has had.
    misses: FxHashMap<Destination, u8>,
    /// The hosts between which ASTERIX has gone.
    routes: FxHashSet<Hosts>,
    held: VecDeque<HeldDatagram>,
    held_octets: usize,
}

impl Traffic {
    pub fn new(options: &Options) -> Self {
        Self {
            framing: Framing::new(options),
            ports: options.ports.clone(),
            flows: FxHashMap::default(),
            misses: FxHashMap::default(),
            routes: FxHashSet::default(),
            held: VecDeque::new(),
            held_octets: 0,
        }
    }

    /// Takes a UDP header and payload. `cut` is the cause if they are shorter than the header says.
    #[inline(always)]
    pub fn udp(
        &mut self,
        hosts: Hosts,
        segment: &[u8],
        cut: Cause,
        at: &mut Cursor,
        out: &mut Queue,
    ) {
        let Ok(header) = UdpHeaderSlice::from_slice(segment) else {
            return out.damage(cut, segment, at);
        };
        let (header_length, port) = (header.slice().len(), header.destination_port());
        let rest = &segment[header_length..];
        let length = usize::from(header.length()).checked_sub(header_length).unwrap_or(rest.len());
        let is_cut = length > rest.len() || cut == Cause::FragmentsMissing;
        let missing = is_cut.then_some((length.saturating_sub(rest.len()), cut));
        at.skip(header_length);
        at.origin.source = Some(SocketAddr::new(hosts.source, header.source_port()));
        let datagram = Payload { octets: &rest[..length.min(rest.len())], missing };
        self.take(Some(hosts), Destination::Udp(hosts.destination, port), datagram, at, out);
    }

    pub fn llc(
        &mut self,
        station: [u8; 6],
        payload: &[u8],
        missing: Option<(usize, Cause)>,
        at: &mut Cursor,
        out: &mut Queue,
    ) {
        let datagram = Payload { octets: payload, missing };
        self.take(None, Destination::Station(station), datagram, at, out);
    }

    /// Counts a TCP segment, which is not read, for the ports that were named.
    pub fn tcp(&mut self, segment: &[u8], out: &mut Queue) {
        out.summary.pass_over(None);
        let (ports, _) = segment[..segment.len().min(4)].as_chunks();
        for port in ports.iter().copied().map(u16::from_be_bytes) {
            if self.ports.contains(&port) {
                out.summary.named_ports.entry(port).or_default().tcp += 1;
            }
        }
    }

    pub fn has_asterix_between(&self, hosts: Hosts) -> bool {
        self.routes.contains(&hosts)
    }

    #[inline]
    fn take(
        &mut self,
        hosts: Option<Hosts>,
        destination: Destination,
        datagram: Payload,
        at: &mut Cursor,
        out: &mut Queue,
    ) {
        let flow = if let Some(flow) = self.flows.get_mut(&destination) {
            flow
        } else if self.begins_flow(destination, datagram, at, out) {
            self.flows.entry(destination).or_default()
        } else {
            return;
        };
        if let Some(hosts) = hosts.filter(|hosts| flow.last_sender != Some(hosts.source)) {
            if self.routes.len() == MAX_FLOWS {
                self.routes.clear();
            }
            self.routes.insert(hosts);
            flow.last_sender = Some(hosts.source);
        }
        deliver(self.framing, datagram, flow, at, out);
    }

    /// Whether this is a destination's first ASTERIX. If not, the datagram is held or passed over.
    #[cold]
    fn begins_flow(
        &mut self,
        destination: Destination,
        datagram: Payload,
        at: &Cursor,
        out: &mut Queue,
    ) -> bool {
        let port = destination.port();
        let ports = [port, at.origin.source.map(|source| source.port())];
        let is_chosen = match &self.ports[..] {
            [] => port == Some(ASTERIX_PORT),
            chosen => port.is_some_and(|port| chosen.contains(&port)),
        };
        let is_service = ports.iter().flatten().any(|port| SERVICE_PORTS.contains(port));
        if !is_chosen && (is_service || !self.ports.is_empty()) {
            out.summary.pass_over(port);
        } else if is_chosen || self.is_proof(destination, datagram) {
            if self.flows.len() == MAX_FLOWS {
                self.flows.clear();
            }
            if let Some(port) = port.filter(|port| self.ports.contains(port)) {
                out.summary.named_ports.entry(port).or_default().has_udp = true;
            }
            self.release(|held| held.destination == destination, out);
            return true;
        } else {
            let (payload, missing) = (datagram.octets.to_vec(), datagram.missing);
            self.held_octets += payload.len();
            self.held.push_back(HeldDatagram { destination, payload, missing, at: *at });
            while (self.held.len() > MAX_HELD || self.held_octets > MAX_HELD_OCTETS)
                && let Some(oldest) = self.held.pop_front()
            {
                self.held_octets -= oldest.payload.len();
                oldest.pass_over(self.framing, out);
            }
        }
        false
    }

    /// Whether a datagram shows that its destination carries ASTERIX.
    fn is_proof(&mut self, destination: Destination, datagram: Payload) -> bool {
        if self.misses.len() == MAX_FLOWS {
            self.misses.clear();
        }
        let misses = self.misses.entry(destination).or_default();
        if is_voice(datagram.octets) || !self.framing.is_asterix(datagram) {
            *misses = misses.saturating_add(1);
            return false;
        }
        let confirms_it = |held: &HeldDatagram| {
            held.destination == destination
                && held.payload.first() == datagram.octets.first()
                && self.framing.is_asterix(held.datagram())
        };
        *misses < MAX_MISSES || self.held.iter().any(confirms_it)
    }

    /// Delivers the held datagrams that have turned out to be ASTERIX.
    fn release(&mut self, is_asterix: impl Fn(&HeldDatagram) -> bool, out: &mut Queue) {
        for held in std::mem::take(&mut self.held) {
            if is_asterix(&held) {
                self.held_octets -= held.payload.len();
                let mut at = held.at;
                deliver(self.framing, held.datagram(), &mut Flow::default(), &mut at, out);
            } else {
                self.held.push_back(held);
            }
        }
    }

    pub fn has_oradis(&self) -> bool {
        self.flows.values().any(|flow| flow.is_oradis)
    }

    pub fn finish(&mut self, out: &mut Queue) {
        // If the capture has no sound ASTERIX, a flow whose datagrams mostly begin like blocks is
        // taken for damaged ASTERIX.
        if self.flows.is_empty() {
            let mut votes = FxHashMap::<_, i32>::default();
            for HeldDatagram { destination, payload, .. } in &self.held {
                let is_like_a_block = begins_usual_block(payload) && !is_voice(payload);
                *votes.entry(*destination).or_default() += if is_like_a_block { 1 } else { -1 };
            }
            self.release(|held| votes[&held.destination] >= 0, out);
        }
        for held in self.held.drain(..) {
            held.pass_over(self.framing, out);
        }
        for &port in &self.ports {
            out.summary.named_ports.entry(port).or_default();
        }
    }
}

/// RTP with G.711 μ-law, as radio and telephone links send it, reads as a block of CAT128 or CAT144
/// whose LEN is half of the sequence number.
fn is_voice(payload: &[u8]) -> bool {
    matches!(payload, [0x80 | 0x90, 0, ..])
}

#[inline]
fn deliver(framing: Framing, datagram: Payload, flow: &mut Flow, at: &mut Cursor, out: &mut Queue) {
    match datagram.missing {
        // The fragments that came may have gaps between them, so no block in them is trusted.
        Some((_, cause @ Cause::FragmentsMissing)) => out.damage(cause, datagram.octets, at),
        _ => framing.deliver(datagram, flow, at, out),
    }
}
