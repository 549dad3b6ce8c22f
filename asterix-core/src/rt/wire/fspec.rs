//! The field specification: one presence bit for each FRN.
//!
//! The first eight octets are kept in a word, first octet lowest, so that testing or setting the
//! bit of a constant FRN is one instruction.

use super::{Reader, Writer};
use crate::rt::Result;

const FX_BITS: u64 = u64::from_le_bytes([1; 8]);

/// The shape of an FSPEC: ended by a clear FX bit, or of a fixed size and without FX bits.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub fixed_octets: Option<usize>,
}

impl Shape {
    #[inline]
    fn frns_per_octet(self) -> usize {
        if self.fixed_octets.is_some() { 8 } else { 7 }
    }

    /// The octet that holds an FRN, and its bit there.
    #[inline]
    fn locate(self, frn: usize) -> (usize, u8) {
        ((frn - 1) / self.frns_per_octet(), 0x80 >> ((frn - 1) % self.frns_per_octet()))
    }

    /// The bits of the first word that belong to FRNs up to `last`.
    #[inline]
    fn word_up_to(self, last: usize) -> u64 {
        let (octet, bit) = self.locate(last + 1);
        let bits = match octet {
            0..8 => {
                let earlier_in_octet = !(bit | (bit - 1));
                ((1 << (8 * octet)) - 1) | u64::from(earlier_in_octet) << (8 * octet)
            }
            _ => u64::MAX,
        };
        if self.fixed_octets.is_some() { bits } else { bits & !FX_BITS }
    }
}

/// An FSPEC that was read.
#[derive(Clone, Copy)]
pub(crate) struct Fspec<'a> {
    shape: Shape,
    word: u64,
    octets: &'a [u8],
}

impl<'a> Fspec<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(shape: Shape, reader: &mut Reader<'a, '_>) -> Result<Self> {
        let start = reader.rest();
        if let (None, Some(&octets)) = (shape.fixed_octets, start.first_chunk()) {
            let word = u64::from_le_bytes(octets);
            let ends = !word & FX_BITS;
            if ends != 0 {
                let last = ends.trailing_zeros() as usize;
                let octets = reader.take(last / 8 + 1)?;
                return Ok(Self { shape, word: word & (u64::MAX >> (56 - last)), octets });
            }
        }
        let (mut word, mut len) = (0, 0);
        loop {
            let octet = reader.octet()?;
            if len < 8 {
                word |= u64::from(octet) << (8 * len);
            }
            len += 1;
            if shape.fixed_octets.map_or(octet & 1 == 0, |octets| len == octets) {
                return Ok(Self { shape, word, octets: &start[..len] });
            }
        }
    }

    #[inline]
    pub(crate) fn has(self, frn: usize) -> bool {
        match self.shape.locate(frn) {
            (octet @ 0..8, bit) => self.word & u64::from(bit) << (8 * octet) != 0,
            (octet, bit) => self.octets.get(octet).is_some_and(|octet| octet & bit != 0),
        }
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.word & !FX_BITS == 0 && self.first_set(0, None).is_none()
    }

    /// Every FRN that is set, lowest first.
    #[cfg(feature = "interpreter")]
    #[inline]
    pub(crate) fn frns(self) -> impl Iterator<Item = usize> {
        let per_octet = self.shape.frns_per_octet();
        let (mut octets, mut before, mut bits) = (self.octets.iter().enumerate(), 0, 0);
        core::iter::from_fn(move || {
            while bits == 0 {
                let (index, octet) = octets.next()?;
                (before, bits) = (index * per_octet, octet & (0xff << (8 - per_octet)));
            }
            let position = u8::leading_zeros(bits) as usize;
            bits &= 0x7f >> position;
            Some(before + position + 1)
        })
    }

    /// The lowest FRN that is set, above `after` and up to `last` if that is given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_set(self, after: usize, last: Option<usize>) -> Option<usize> {
        let in_word = 8 * self.shape.frns_per_octet();
        let wanted = self.shape.word_up_to(last.unwrap_or(in_word)) & !self.shape.word_up_to(after);
        let past_word = last.is_none_or(|last| last > in_word) && self.octets.len() > 8;
        if self.word & wanted == 0 && !past_word {
            return None;
        }
        Self::search(self.shape, self.word, self.octets, after, last)
    }

    #[cold]
    fn search(
        shape: Shape,
        word: u64,
        octets: &[u8],
        after: usize,
        last: Option<usize>,
    ) -> Option<usize> {
        let last = last.unwrap_or(octets.len() * shape.frns_per_octet());
        (after + 1..=last).find(|&frn| Fspec { shape, word, octets }.has(frn))
    }
}

/// Eight octets of an FSPEC that is being made.
pub(crate) struct FspecWord {
    shape: Shape,
    /// Which eight: nearly always the first, 0.
    index: usize,
    bits: u64,
    more: bool,
}

impl FspecWord {
    #[inline]
    pub(crate) fn new(shape: Shape, index: usize) -> Self {
        Self { shape, index, bits: 0, more: false }
    }

    #[inline]
    pub(crate) fn set(&mut self, frn: usize, present: bool) {
        let (octet, bit) = self.shape.locate(frn);
        if octet / 8 == self.index {
            self.bits |= u64::from(present) * (u64::from(bit) << (8 * (octet % 8)));
        }
        self.more |= present && octet / 8 > self.index;
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.bits == 0 && !self.more
    }

    /// Writes the octets that are needed, and returns whether another word must follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn write(&self, out: &mut Writer<'_>) -> bool {
        if let Some(octets) = self.shape.fixed_octets {
            let left = octets - 8 * self.index;
            out.put(&self.bits.to_le_bytes()[..left.min(8)]);
            return left > 8;
        }
        if self.more {
            out.put(&(self.bits | FX_BITS).to_le_bytes());
        } else {
            // The turns for octets in which the UAP has no FRN fold away.
            let (mut word, mut len) = (self.bits, 1);
            for octet in 1..8 {
                let needed = self.bits >> (8 * octet) != 0;
                word |= u64::from(needed) << (8 * (octet - 1));
                len += usize::from(needed);
            }
            out.put_prefix(word.to_le_bytes(), len);
        }
        self.more
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::rt::Selectors;

    const WITH_FX: Shape = Shape { fixed_octets: None };

    fn written(shape: Shape, frns: &[usize]) -> Vec<u8> {
        let mut buffer = [0; 32];
        let mut out = Writer::new(&mut buffer, Selectors::default());
        for index in 0.. {
            let mut word = FspecWord::new(shape, index);
            frns.iter().for_each(|&frn| word.set(frn, true));
            if !word.write(&mut out) {
                break;
            }
        }
        let len = out.len();
        buffer[..len].to_vec()
    }

    #[test]
    fn an_fspec_is_as_short_as_its_last_frn_allows() {
        assert_eq!(written(WITH_FX, &[]), [0]);
        assert_eq!(written(WITH_FX, &[1, 7]), [0x82]);
        assert_eq!(written(WITH_FX, &[2, 15]), [0x41, 0x01, 0x80]);
        assert_eq!(written(WITH_FX, &[57]), [1, 1, 1, 1, 1, 1, 1, 1, 0x80]);
        assert_eq!(written(Shape { fixed_octets: Some(2) }, &[8]), [0x01, 0x00]);
    }

    #[test]
    fn every_frn_is_found_only_where_it_was_set() {
        for shape in [WITH_FX, Shape { fixed_octets: Some(17) }] {
            for frn in 1..=130 {
                let octets = written(shape, &[frn]);
                let mut reader = Reader::new(&octets, Selectors::default());
                let fspec = Fspec::read(shape, &mut reader).unwrap();
                assert!(reader.rest().is_empty());
                assert_eq!((1..=140).filter(|&frn| fspec.has(frn)).collect::<Vec<_>>(), [frn]);
                assert_eq!(fspec.first_set(frn - 1, None), Some(frn));
                assert_eq!(fspec.first_set(frn - 1, Some(frn)), Some(frn));
                assert_eq!(fspec.first_set(0, Some(frn - 1)), None);
                assert_eq!(fspec.first_set(frn, None), None);
            }
        }
    }
}
