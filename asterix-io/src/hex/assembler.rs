//! Finds the blocks in lines of octets, which may each be whole blocks or may be wrapped anywhere.

use super::scanner::Line;
use crate::blocks::{self, begins_usual_block};
use crate::queue::{Cursor, Queue};
use crate::{Cause, Unit};

/// A longer line is delivered before its end is seen.
const MAX_PENDING: usize = blocks::MAX_LENGTH + 1;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// The pending octets begin a block.
    #[default]
    Framed,
    /// The rest of the line belongs to this fault.
    Damaged(Cause),
    /// After damage, a line may begin within a block: it counts only if whole blocks fill it.
    Searching,
}

#[derive(Default)]
pub(super) struct Assembler {
    state: State,
    /// Octets not yet delivered, and where they begin.
    pending: Vec<u8>,
    at: Cursor,
    /// How many of them the line before left over, while no block is known to span lines.
    carried: usize,
    is_wrapped: bool,
    last_category: Option<u8>,
    line: u64,
}

impl Assembler {
    pub fn offset(&self) -> u64 {
        self.at.offset
    }

    pub fn take(&mut self, line: &Line, out: &mut Queue) {
        if line.begins_anew {
            self.finish(out);
            self.state = State::Framed;
        }
        self.line = line.number;
        if let Some(cause) = line.gap {
            self.report_fault(cause, out);
        }
        let (sound, doubtful) = line.octets.split_at(line.octets.len() - line.doubtful);
        self.extend(sound);
        if self.pending.len() >= MAX_PENDING {
            self.carried = 0;
            self.resume_if(blocks::remainder(&self.pending).len() < blocks::MAX_LENGTH);
            self.deliver(out);
            if self.state != State::Framed {
                self.report_lost(out);
                self.state = State::Damaged(Cause::Continued);
            }
        }
        self.deliver(out);
        if let Some(cause) = line.fault {
            self.extend(doubtful);
            self.report_fault(cause, out);
        } else if line.is_ended {
            self.end_line(line.is_wrapped, out);
        }
    }

    pub fn finish(&mut self, out: &mut Queue) {
        self.end_line(false, out);
        self.report_lost(out);
    }

    fn extend(&mut self, octets: &[u8]) {
        if self.pending.is_empty() {
            self.at.unit = Some(Unit::Line(self.line));
        }
        self.pending.extend_from_slice(octets);
    }

    fn end_line(&mut self, is_wrapped: bool, out: &mut Queue) {
        self.settle_carried(out);
        self.resume_if(blocks::fill(&self.pending));
        self.deliver(out);
        if self.state != State::Framed {
            self.report_lost(out);
            self.state = State::Searching;
        }
        self.carried = if self.is_wrapped || is_wrapped { 0 } else { self.pending.len() };
    }

    /// In text with whole blocks on each line, a short line must not borrow from the next.
    fn settle_carried(&mut self, out: &mut Queue) {
        let (earlier, this_line) = self.pending.split_at(std::mem::take(&mut self.carried));
        if earlier.is_empty() || this_line.is_empty() {
            return;
        }
        // A line that is itself too short or too long shows its start by a familiar category.
        let is_familiar = |data: &[u8]| {
            begins_usual_block(data)
                && [self.last_category, Some(earlier[0])].contains(&Some(data[0]))
        };
        let after_joining = blocks::remainder(&self.pending);
        let begins_anew = blocks::fill(this_line)
            || is_familiar(this_line)
                && !(after_joining.len() < this_line.len() && is_familiar(after_joining));
        self.is_wrapped = !begins_anew || after_joining.is_empty();
        if !self.is_wrapped {
            out.damage(blocks::fault(earlier), earlier, &mut self.at);
            self.at.unit = Some(Unit::Line(self.line));
            self.pending.drain(..earlier.len());
        }
    }

    fn resume_if(&mut self, found_blocks: bool) {
        if self.state == State::Searching && found_blocks {
            self.state = State::Framed;
        }
    }

    fn deliver(&mut self, out: &mut Queue) {
        if self.state != State::Framed || self.carried > 0 {
            return;
        }
        let mut delivered = 0;
        for block in blocks::leading(&self.pending) {
            out.datagram(block, &self.at);
            out.block(block, &mut self.at);
            self.at.unit = Some(Unit::Line(self.line));
            self.last_category = Some(block[0]);
            delivered += block.len();
        }
        self.pending.drain(..delivered);
        if let cause @ Cause::LengthBelowThree(_) = blocks::fault(&self.pending) {
            self.state = State::Damaged(cause);
        }
    }

    /// Reports a fault of the text, with the octets that it leaves without a whole block.
    fn report_fault(&mut self, cause: Cause, out: &mut Queue) {
        if let State::Damaged(_) = self.state {
            self.report_lost(out);
        }
        self.extend(&[]);
        self.state = State::Searching;
        self.report(cause, out);
    }

    fn report_lost(&mut self, out: &mut Queue) {
        match self.state {
            _ if self.pending.is_empty() => {}
            State::Framed => self.report(blocks::fault(&self.pending), out),
            State::Damaged(cause) => self.report(cause, out),
            State::Searching => self.report(Cause::Continued, out),
        }
    }

    fn report(&mut self, cause: Cause, out: &mut Queue) {
        out.damage(cause, &self.pending, &mut self.at);
        self.pending.clear();
        self.carried = 0;
    }
}
