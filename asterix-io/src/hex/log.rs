//! Reads hex in which each line, or each dump, is a datagram.

use super::scanner::Line;
use crate::datagram::{Flow, Framing, Payload};
use crate::queue::{Cursor, Queue};
use crate::{Cause, Options, Unit, blocks};

/// Far more than a datagram holds.
const MAX_PENDING: usize = 2 * blocks::MAX_LENGTH;

pub(super) struct Log {
    framing: Framing,
    flow: Flow,
    /// The datagram so far, and where it begins.
    pending: Vec<u8>,
    at: Cursor,
    /// What has spoilt it.
    fault: Option<Cause>,
}

impl Log {
    pub fn new(options: &Options, offset: u64) -> Self {
        let (framing, at) = (Framing::new(options), Cursor::new(None, offset));
        Self { framing, flow: Flow::default(), pending: Vec::new(), at, fault: None }
    }

    pub fn take(&mut self, line: &Line, out: &mut Queue) {
        if line.begins_anew {
            self.finish(out);
        }
        if self.pending.is_empty() && self.fault.is_none() {
            (self.at.unit, self.at.origin.time) = (Some(Unit::Line(line.number)), line.time);
        }
        self.pending.extend_from_slice(&line.octets);
        self.fault = self.fault.or(line.gap).or(line.fault);
        // In a log, what is not yet whole may go on in a line without a time.
        let is_whole = || self.fault.is_some() || !line.is_in_log || self.holds_blocks();
        if self.pending.len() > MAX_PENDING || (line.is_ended && !line.is_wrapped && is_whole()) {
            self.finish(out);
        }
    }

    fn holds_blocks(&self) -> bool {
        let trimmed = self.framing.trim(Payload { octets: &self.pending, missing: None });
        trimmed.is_some_and(|payload| blocks::fill(payload.octets))
    }

    /// Delivers the datagram so far.
    pub fn finish(&mut self, out: &mut Queue) {
        let (octets, mut at) = (&self.pending[..], self.at);
        match self.fault.take() {
            Some(cause) => out.damage(cause, octets, &mut at),
            None if octets.is_empty() => {}
            None => self.framing.deliver(
                Payload { octets, missing: None },
                &mut self.flow,
                &mut at,
                out,
            ),
        }
        self.at.skip(octets.len());
        self.pending.clear();
    }
}
