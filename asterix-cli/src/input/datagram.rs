//! Finds the blocks in a datagram, captured or live.

use super::blocks::{self, USUAL_LENGTH};
use super::error::Step;
use super::frames::ORADIS;
use super::outlet::{Cursor, Outlet};
use super::{Cause, Form, InputArgs};

/// More octets than this after the blocks are damage, not a trailer.
const MAX_STRAY: usize = 32;

/// The payload of a datagram, as far as it is there.
#[derive(Clone, Copy)]
pub(super) struct Datagram<'a> {
    pub payload: &'a [u8],
    /// How many octets its end lacks, and why.
    pub missing: Option<(usize, Cause)>,
}

/// What the options say about every datagram.
#[derive(Clone, Copy)]
pub(super) struct Framing {
    form: Form,
    trailer: usize,
}

/// What earlier datagrams to one destination have shown.
#[derive(Default)]
pub(super) struct Flow {
    pub is_oradis: bool,
    categories: [u128; 2],
    /// How many stray octets the last datagram had, and whether the one before had as many.
    stray: usize,
    stray_repeats: bool,
}

impl Framing {
    pub fn new(args: &InputArgs) -> Self {
        Self { form: args.form, trailer: args.trailer.into() }
    }

    /// The datagram without its trailer, if it is long enough to have one.
    #[inline]
    fn trim<'a>(self, datagram: Datagram<'a>) -> Option<Datagram<'a>> {
        let absent = datagram.missing.map_or(0, |(length, _)| length);
        let length = (datagram.payload.len() + absent).checked_sub(self.trailer)?;
        Some(Datagram {
            payload: &datagram.payload[..length.min(datagram.payload.len())],
            missing: datagram.missing.filter(|_| absent > self.trailer),
        })
    }

    /// Whether a datagram shows by itself that its flow carries ASTERIX.
    pub fn is_asterix(self, datagram: Datagram) -> bool {
        let Datagram { payload, missing } = self.trim(datagram).unwrap_or(datagram);
        if ORADIS.convincing(payload).is_some() {
            return true;
        }
        if let Some((absent, _)) = missing {
            let fits = |data: &[u8]| {
                begins_block(data) && blocks::declared_length(data) <= Some(data.len() + absent)
            };
            return fits(payload) || ORADIS.body(payload).is_some_and(fits);
        }
        let rest = blocks::remainder(payload);
        let has_block = rest.len() < payload.len();
        has_block
            && (rest.is_empty()
                || begins_block(payload) && (is_stray(rest) || may_be_damaged(rest)))
    }

    /// Delivers a datagram that is known to be ASTERIX.
    #[inline]
    pub fn deliver(
        self,
        datagram: Datagram,
        flow: &mut Flow,
        at: &mut Cursor,
        out: &mut Outlet,
    ) -> Step {
        let Some(Datagram { payload, missing }) = self.trim(datagram) else {
            return match datagram.payload {
                [] => Ok(()),
                payload => out.damage(Cause::ShorterThanTrailer, payload, at),
            };
        };
        let cut = missing.map(|(_, cause)| cause);
        flow.is_oradis = match self.form {
            Form::Oradis => true,
            Form::Raw => false,
            _ if flow.is_oradis => ORADIS.convincing(payload).is_some() || !blocks::fill(payload),
            _ if cut.is_some() && blocks::first(payload).is_none() => {
                ORADIS.body(payload).is_some_and(may_be_damaged)
            }
            _ => ORADIS.convincing(payload).is_some() && !blocks::fill(payload),
        };
        let damage_before = out.summary.damage;
        let rest = if flow.is_oradis {
            deliver_frames(payload, cut, at, out)?
        } else {
            flow.deliver_blocks(payload, at, out)?
        };
        match cut {
            Some(cause) if out.summary.damage == damage_before || !rest.is_empty() => {
                return out.damage(cause, rest, at);
            }
            _ if rest.is_empty() => {}
            _ if rest.len() < payload.len() && flow.is_trailer(rest) => {
                out.summary.stray(rest.len(), self.trailer, at.place(out.input));
                (flow.stray_repeats, flow.stray) = (flow.stray == rest.len(), rest.len());
                return Ok(());
            }
            _ => return out.damage(blocks::fault(rest), rest, at),
        }
        (flow.stray_repeats, flow.stray) = (false, 0);
        Ok(())
    }
}

/// Delivers ORADIS frames, and returns what may be a trailer.
fn deliver_frames<'d>(
    payload: &'d [u8],
    cut: Option<Cause>,
    at: &mut Cursor,
    out: &mut Outlet,
) -> Step<&'d [u8]> {
    let mut rest = payload;
    while !rest.is_empty() {
        let is_frame = ORADIS.body(rest).is_some_and(|body| begins_block(body) || rest.len() == 6);
        if rest.len() < payload.len() && is_stray(rest) && !is_frame {
            break;
        }
        rest = &rest[ORADIS.deliver(rest, cut.unwrap_or(Cause::FrameCut), at, out)?..];
    }
    Ok(rest)
}

impl Flow {
    /// Delivers the whole blocks, and returns the rest.
    #[inline]
    fn deliver_blocks<'d>(
        &mut self,
        payload: &'d [u8],
        at: &mut Cursor,
        out: &mut Outlet,
    ) -> Step<&'d [u8]> {
        let mut rest = payload;
        while let Some(block) = blocks::first(rest) {
            // A counter in a trailer passes through values that read as a block, at first of CAT000.
            let may_be_counter = rest.len() == self.stray || (block[0] == 0 && is_stray(rest));
            if may_be_counter && rest.len() < payload.len() && !self.has_carried(block[0]) {
                break;
            }
            self.categories[usize::from(block[0] / 128)] |= 1 << (block[0] % 128);
            out.block(block, at)?;
            rest = &rest[block.len()..];
        }
        Ok(rest)
    }

    fn has_carried(&self, category: u8) -> bool {
        self.categories[usize::from(category / 128)] >> (category % 128) & 1 == 1
    }

    /// Whether the octets after the blocks are a trailer, and not one more block, cut short.
    fn is_trailer(&self, rest: &[u8]) -> bool {
        (self.stray_repeats && rest.len() == self.stray)
            || (is_stray(rest) && !self.has_carried(rest[0]))
    }
}

fn is_stray(rest: &[u8]) -> bool {
    rest.len() <= MAX_STRAY || rest.iter().all(|&octet| octet == 0)
}

/// Whether `data` begins with a category, a LEN and an FSPEC that names an item.
fn begins_block(data: &[u8]) -> bool {
    matches!(data, [1..=255, _, _, 1..=255, ..])
        && blocks::declared_length(data) > Some(blocks::HEADER)
}

/// Whether `data` begins as a block of a usual length does.
pub(super) fn may_be_damaged(data: &[u8]) -> bool {
    begins_block(data) && blocks::declared_length(data) <= Some(USUAL_LENGTH)
}
