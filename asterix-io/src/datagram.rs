//! Finds the blocks in a datagram, captured or live.

use std::net::IpAddr;

use crate::blocks::{self, begins_block, begins_usual_block};
use crate::queue::{Cursor, Queue};
use crate::recording::ORADIS;
use crate::{Cause, Form, Options, Time};

/// More octets than this after the blocks are damage, not a trailer.
const MAX_STRAY: usize = 32;
/// The longest prefix that is suggested.
const MAX_PREFIX: usize = 96;

/// The payload of a datagram, as far as it is there.
#[derive(Clone, Copy)]
pub(crate) struct Payload<'a> {
    pub octets: &'a [u8],
    /// How many octets its end lacks, and why.
    pub missing: Option<(usize, Cause)>,
}

/// What the options say about every datagram.
#[derive(Clone, Copy)]
pub(crate) struct Framing {
    form: Option<Form>,
    prefix: usize,
    trailer: usize,
    is_live: bool,
}

/// What earlier datagrams to one destination have shown.
#[derive(Default)]
pub(crate) struct Flow {
    pub is_oradis: bool,
    /// In a capture, who sent the last one.
    pub last_sender: Option<IpAddr>,
    categories: [u64; 4],
    /// How many stray octets the last datagram had, and whether the one before had as many.
    stray: usize,
    stray_repeats: bool,
}

impl Framing {
    pub fn new(options: &Options) -> Self {
        Self {
            form: options.form,
            prefix: options.prefix,
            trailer: options.trailer,
            is_live: false,
        }
    }

    pub fn live(options: &Options) -> Self {
        Self { is_live: true, ..Self::new(options) }
    }

    /// The datagram without its prefix and trailer, if it is long enough to have them.
    #[inline]
    pub fn trim<'a>(self, datagram: Payload<'a>) -> Option<Payload<'a>> {
        let absent = datagram.missing.map_or(0, |(length, _)| length);
        let end = (datagram.octets.len() + absent).checked_sub(self.trailer)?;
        Some(Payload {
            octets: datagram.octets.get(self.prefix..end.min(datagram.octets.len()))?,
            missing: datagram.missing.filter(|_| absent > self.trailer),
        })
    }

    /// The prefix after which a datagram would be whole blocks, and perhaps padding.
    pub fn find_prefix(self, datagram: Payload) -> Option<u16> {
        let Payload { octets, missing: None } = Self { prefix: 0, ..self }.trim(datagram)? else {
            return None;
        };
        let fits = |&prefix: &usize| {
            let rest = &octets[prefix..];
            begins_block(rest)
                && blocks::first(rest).is_some()
                && blocks::remainder(rest).iter().all(|&octet| octet == 0)
        };
        let found = (0..octets.len().min(MAX_PREFIX + 1)).find(fits)?;
        u16::try_from(found).ok().filter(|_| found != self.prefix)
    }

    /// Whether a datagram shows by itself that its flow carries ASTERIX.
    pub fn is_asterix(self, datagram: Payload) -> bool {
        let Payload { octets: payload, missing } = self.trim(datagram).unwrap_or(datagram);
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
                || begins_block(payload) && (is_stray(rest) || begins_usual_block(rest)))
    }

    /// Delivers a datagram that is known to be ASTERIX.
    #[inline]
    pub fn deliver(self, datagram: Payload, flow: &mut Flow, at: &mut Cursor, out: &mut Queue) {
        if datagram.missing.is_none() {
            out.datagram(datagram.octets, at);
        }
        let Some(Payload { octets: payload, missing }) = self.trim(datagram) else {
            return match (datagram.octets, datagram.missing) {
                (octets, Some((_, cause))) => out.damage(cause, octets, at),
                ([], None) => {}
                (octets, None) => out.damage(Cause::ShorterThanPrefixAndTrailer, octets, at),
            };
        };
        at.skip(self.prefix);
        let cut = missing.map(|(_, cause)| cause);
        flow.is_oradis = match self.form {
            Some(Form::Oradis) => true,
            Some(Form::Raw) => false,
            _ if flow.is_oradis => ORADIS.convincing(payload).is_some() || !blocks::fill(payload),
            _ if cut.is_some() && blocks::first(payload).is_none() => {
                ORADIS.body(payload).is_some_and(begins_usual_block)
            }
            _ => ORADIS.convincing(payload).is_some() && !blocks::fill(payload),
        };
        let damage_before = out.summary.damage;
        let rest = if flow.is_oradis {
            if let Some(arrival) = at.origin.time.filter(|_| self.is_live) {
                out.tick(arrival);
            }
            deliver_frames(payload, cut, at, out)
        } else {
            flow.deliver_blocks(payload, at, out)
        };
        if !rest.is_empty() {
            out.summary.count_misfit(self.find_prefix(datagram));
        }
        match cut {
            Some(cause) if out.summary.damage == damage_before || !rest.is_empty() => {
                return out.damage(cause, rest, at);
            }
            _ if rest.is_empty() => {}
            _ if rest.len() < payload.len() && flow.is_trailer(rest) => {
                out.summary.count_stray(rest.len(), self.trailer, at.place(&out.input));
                (flow.stray_repeats, flow.stray) = (flow.stray == rest.len(), rest.len());
                return;
            }
            _ => return out.damage(blocks::fault(rest), rest, at),
        }
        (flow.stray_repeats, flow.stray) = (false, 0);
    }
}

/// Delivers ORADIS frames, and returns what may be a trailer.
fn deliver_frames<'d>(
    payload: &'d [u8],
    cut: Option<Cause>,
    at: &mut Cursor,
    out: &mut Queue,
) -> &'d [u8] {
    let mut rest = payload;
    while !rest.is_empty() {
        let is_frame = ORADIS.body(rest).is_some_and(|body| begins_block(body) || rest.len() == 6);
        if rest.len() < payload.len() && is_stray(rest) && !is_frame {
            break;
        }
        let clock = |elapsed| Some(Time::OfDay(elapsed));
        rest = &rest[ORADIS.deliver(rest, cut.unwrap_or(Cause::FrameCut), clock, at, out)..];
    }
    rest
}

impl Flow {
    /// Delivers the whole blocks, and returns the rest.
    #[inline]
    fn deliver_blocks<'d>(
        &mut self,
        payload: &'d [u8],
        at: &mut Cursor,
        out: &mut Queue,
    ) -> &'d [u8] {
        let (mut rest, mut count) = (payload, 0);
        while let Some(block) = blocks::first(rest) {
            // A counter in a trailer passes through values that read as a block, at first of CAT000.
            let may_be_counter = || rest.len() == self.stray || (block[0] == 0 && is_stray(rest));
            if count > 0 && may_be_counter() && !self.has_carried(block[0]) {
                break;
            }
            self.categories[usize::from(block[0] / 64)] |= 1 << (block[0] % 64);
            (rest, count) = (&rest[block.len()..], count + 1);
        }
        out.run(&payload[..payload.len() - rest.len()], count, at);
        rest
    }

    fn has_carried(&self, category: u8) -> bool {
        self.categories[usize::from(category / 64)] >> (category % 64) & 1 == 1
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
