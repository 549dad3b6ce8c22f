//! Data blocks as hexadecimal text.

use crate::blocks::begins_usual_block;
use crate::queue::{Cursor, Queue};
use crate::stream::Stop;
use crate::window::Window;
use crate::{Cause, ErrorKind, Options, Unit, blocks};

/// A longer run of digits is delivered before its end is seen.
const MAX_PENDING: usize = 2 * blocks::MAX_LENGTH;

/// Whether a character may stand between octets. Joined files leave byte-order marks inside.
pub(crate) fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ':' | ',' | '\u{FEFF}')
}

impl crate::stream::Parser for Hex {
    fn parse(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop> {
        /// The most octets that a character has.
        const UTF8_LENGTH: usize = 4;
        let data = window.data();
        let mut used = 0;
        for chunk in data.utf8_chunks() {
            chunk.valid().chars().for_each(|character| self.take(character, out));
            used += chunk.valid().len();
            let invalid = chunk.invalid().len();
            let may_continue = used + invalid == data.len() && invalid < UTF8_LENGTH;
            if invalid > 0 && (window.ended() || !may_continue) {
                self.take(char::REPLACEMENT_CHARACTER, out);
                used += invalid;
            }
        }
        if window.may_block && self.half.is_none() {
            self.deliver(out);
        }
        if used == 0 { Err(Stop::NeedMore) } else { Ok(used) }
    }

    fn finish(&mut self, out: &mut Queue) -> Result<(), ErrorKind> {
        self.end(out);
        Ok(())
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// The pending octets begin a block.
    #[default]
    Framed,
    /// The rest of the line belongs to this fault.
    Damaged(Cause),
    /// The rest of the line is not read, since its digits may pair up wrongly.
    Skipping,
    /// After damage, a line may begin within a block: it counts only if whole blocks fill it.
    Searching,
}

#[derive(Default)]
pub(crate) struct Hex {
    state: State,
    /// Octets not yet delivered, and where they begin.
    pending: Vec<u8>,
    at: Cursor,
    /// How many of them the line before left over, while no block is known to span lines.
    carried: usize,
    is_wrapped: bool,
    last_category: Option<u8>,
    line: u64,
    column: u64,
    after_return: bool,
    /// The first digit of an octet.
    half: Option<u8>,
    /// The digits in this run, and whether `0x` led them.
    digits: u64,
    prefixed: bool,
}

impl Hex {
    pub fn new(_: &Options) -> Self {
        Self { line: 1, ..Self::default() }
    }

    fn take(&mut self, character: char, out: &mut Queue) {
        let after_return = std::mem::replace(&mut self.after_return, character == '\r');
        self.column += 1;
        match (character, character.to_digit(16)) {
            ('\n', _) if after_return => self.column = 0,
            ('\n' | '\r', _) => self.end_line(out),
            _ if self.state == State::Skipping => {}
            (_, Some(digit)) => {
                self.digits += 1;
                match self.half.take() {
                    Some(high) => self.push(high << 4 | digit as u8, out),
                    None => self.half = Some(digit as u8),
                }
            }
            ('x' | 'X', _) if self.half == Some(0) => {
                (self.half, self.digits, self.prefixed) = (None, 0, true);
            }
            _ if is_separator(character) => self.end_run(out),
            (found, _) => {
                self.deliver(out);
                self.skip_line(Cause::NotHex { line: self.line, column: self.column, found }, out);
            }
        }
    }

    fn push(&mut self, octet: u8, out: &mut Queue) {
        if self.pending.is_empty() {
            self.at.unit = Some(Unit::Line(self.line));
        }
        self.pending.push(octet);
        if self.pending.len() >= MAX_PENDING {
            self.carried = 0;
            self.resume_if(blocks::remainder(&self.pending).len() < blocks::MAX_LENGTH);
            self.deliver(out);
            if self.state != State::Framed {
                self.report_lost(out);
                self.state = State::Damaged(Cause::Continued);
            }
        }
    }

    /// Blocks wait for the end of their run of digits: one digit too many shifts all after it.
    fn end_run(&mut self, out: &mut Queue) {
        let (digits, prefixed) =
            (std::mem::take(&mut self.digits), std::mem::take(&mut self.prefixed));
        match self.half.take() {
            None => {}
            Some(digit) if prefixed && digits == 1 => self.push(digit, out),
            Some(_) => {
                let cause = Cause::OddHex { line: self.line, column: self.column - 1 };
                return self.skip_line(cause, out);
            }
        }
        self.deliver(out)
    }

    fn end_line(&mut self, out: &mut Queue) {
        self.end_run(out);
        self.settle_carried(out);
        self.resume_if(blocks::fill(&self.pending));
        self.deliver(out);
        if self.state != State::Framed {
            self.report_lost(out);
            self.state = State::Searching;
        }
        self.carried = if self.is_wrapped { 0 } else { self.pending.len() };
        (self.line, self.column) = (self.line + 1, 0);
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

    fn skip_line(&mut self, cause: Cause, out: &mut Queue) {
        if let State::Damaged(_) = self.state {
            self.report_lost(out);
        }
        if self.pending.is_empty() {
            self.at.unit = Some(Unit::Line(self.line));
        }
        (self.state, self.half) = (State::Skipping, None);
        self.report(cause, out)
    }

    fn report_lost(&mut self, out: &mut Queue) {
        match self.state {
            _ if self.pending.is_empty() => {}
            State::Framed => self.report(blocks::fault(&self.pending), out),
            State::Damaged(cause) => self.report(cause, out),
            State::Skipping | State::Searching => self.report(Cause::Continued, out),
        }
    }

    fn report(&mut self, cause: Cause, out: &mut Queue) {
        out.damage(cause, &self.pending, &mut self.at);
        self.pending.clear();
        self.carried = 0;
    }

    fn end(&mut self, out: &mut Queue) {
        self.column += 1;
        self.end_line(out);
        self.report_lost(out)
    }
}
