//! Reads hex in which each line, or each dump, is a datagram or a whole packet.

use super::scanner::Line;
use crate::capture::{Link, Network, Packet};
use crate::datagram::{Flow, Framing, Payload};
use crate::queue::{Cursor, Queue};
use crate::{Cause, Options, Unit, blocks};

/// Far more than a datagram holds.
const MAX_PENDING: usize = 2 * blocks::MAX_LENGTH;

pub(super) struct DatagramLog {
    framing: Framing,
    flow: Flow,
    /// Takes off the headers, if they are there.
    packets: Option<(Link, Box<Network>)>,
    /// The datagram so far, and where it begins.
    pending: Vec<u8>,
    at: Cursor,
    /// What has spoilt it.
    fault: Option<Cause>,
}

impl DatagramLog {
    pub fn new(options: &Options, link: Option<Link>, offset: u64) -> Self {
        let packets = link.map(|link| (link, Box::new(Network::new(options))));
        let (framing, at) = (Framing::new(options), Cursor::new(None, offset));
        Self { framing, flow: Flow::default(), packets, pending: Vec::new(), at, fault: None }
    }

    pub fn offset(&self) -> u64 {
        self.at.offset
    }

    pub fn take(&mut self, line: &Line, out: &mut Queue) {
        // Prose, such as tcpdump's closing counts, is no part of the dump above it.
        let is_prose =
            line.fault.is_some() && !line.is_wrapped && line.octets.len() < blocks::HEADER;
        if line.begins_anew || is_prose {
            self.deliver(out);
        }
        if self.pending.is_empty() && self.fault.is_none() {
            (self.at.unit, self.at.origin.time) = (Some(Unit::Line(line.number)), line.time);
        }
        self.pending.extend_from_slice(&line.octets);
        self.fault = self.fault.or(line.gap).or(line.fault);
        // In a log, what is not yet whole may go on in a line without a time.
        let is_whole = || self.fault.is_some() || !line.is_in_log || self.holds_blocks();
        if self.pending.len() > MAX_PENDING || (line.is_ended && !line.is_wrapped && is_whole()) {
            self.deliver(out);
        }
    }

    fn holds_blocks(&self) -> bool {
        let trimmed = self.framing.trim(Payload { octets: &self.pending, missing: None });
        trimmed.is_some_and(|payload| blocks::fill(payload.octets))
    }

    pub fn finish(&mut self, out: &mut Queue) {
        self.deliver(out);
        if let Some((_, network)) = &mut self.packets {
            network.finish(out);
        }
    }

    fn deliver(&mut self, out: &mut Queue) {
        let (octets, mut at) = (&self.pending[..], self.at);
        match (self.fault.take(), &mut self.packets) {
            (Some(cause), _) => out.damage(cause, octets, &mut at),
            (None, _) if octets.is_empty() => {}
            // Bare blocks may be pasted among packets.
            (None, Some((link, network))) if link.carries_ip(octets) || !blocks::fill(octets) => {
                if link.allows(octets) {
                    network.take(Packet { link: *link, frame: octets, cut: None }, &mut at, out);
                } else {
                    out.damage(Cause::NotAPacket, octets, &mut at);
                }
            }
            (None, _) => {
                let datagram = Payload { octets, missing: None };
                self.framing.deliver(datagram, &mut self.flow, &mut at, out);
            }
        }
        self.at.skip(octets.len());
        self.pending.clear();
    }
}
