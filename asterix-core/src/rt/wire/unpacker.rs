//! Reading the fields of a group or part.

use super::Reader;
use crate::Extents;
use crate::rt::{Extended, FieldSource, Fields, Fixed, Format, Result, Selectors};

/// A bit position in octets that are known to hold the value which starts there.
#[derive(Clone, Copy)]
pub struct Bits<'a, 's> {
    octets: &'a [u8],
    start: usize,
    selectors: Selectors<'s>,
}

impl<'a, 's> Bits<'a, 's> {
    #[inline]
    pub(crate) fn new(octets: &'a [u8], selectors: Selectors<'s>) -> Self {
        Self { octets, start: 0, selectors }
    }

    #[inline]
    pub(crate) fn skip(self, bits: usize) -> Self {
        Self { start: self.start + bits, ..self }
    }

    /// The next 1 to 64 bits, as a number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number(self, width: usize) -> u64 {
        let end = self.start + width;
        let covering = &self.octets[self.start / 8..end.div_ceil(8)];
        let after = end.next_multiple_of(8) - end;
        let bits = if covering.len() <= 8 {
            let mut word = [0; 8];
            word[8 - covering.len()..].copy_from_slice(covering);
            u64::from_be_bytes(word) >> after
        } else {
            let word = covering.iter().fold(0, |word, &octet| word << 8 | u128::from(octet));
            (word >> after) as u64
        };
        bits & (u64::MAX >> (64 - width))
    }

    /// The next `N` values of `width` bits each, at most 8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn codes<const N: usize>(self, width: usize) -> [u8; N] {
        let mut codes = [0; N];
        if width == 8 && self.start.is_multiple_of(8) {
            codes.copy_from_slice(&self.octets[self.start / 8..][..N]);
        } else {
            for (index, code) in codes.iter_mut().enumerate() {
                *code = self.skip(index * width).number(width) as u8;
            }
        }
        codes
    }

    /// Whether the last bit of the octets, the FX bit, is set.
    #[inline]
    pub(crate) fn fx(self) -> bool {
        self.octets.last().is_some_and(|octet| octet & 1 == 1)
    }
}

pub(crate) struct Unpacker<'r, 'a, 's> {
    pub bits: Bits<'a, 's>,
    /// What follows the part of an extended item. A group needs nothing more.
    pub rest: Option<&'r mut Reader<'a, 's>>,
}

impl FieldSource for Unpacker<'_, '_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<F: Fixed>(&mut self, _: &'static str, first_bit: usize) -> Result<F::Value> {
        F::unpack(self.bits.skip(first_bit))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spare<F: Fixed>(&mut self, _: &'static str, first_bit: usize) -> Result<F::Value> {
        F::unpack(self.bits.skip(first_bit))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn extent<P: Fields>(&mut self) -> Result<Option<P>> {
        match &mut self.rest {
            Some(reader) if self.bits.fx() => Extended::<P>::decode(reader).map(Some),
            _ => Ok(None),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unknown_extents(&mut self) -> Result<Extents> {
        match &mut self.rest {
            Some(reader) if self.bits.fx() => {
                let extents = chained_extents(reader.rest(), self.bits.octets.len())?;
                reader.take(extents.len())?;
                Ok(extents)
            }
            _ => Ok(Extents::default()),
        }
    }

    #[inline]
    fn selector(&self, path: &str) -> Option<u64> {
        self.bits.selectors.get(path)
    }
}

/// The extents of `len` octets each that `data` starts with, up to the first clear FX bit.
#[cold]
pub(crate) fn chained_extents(data: &[u8], len: usize) -> Result<Extents> {
    let mut reader = Reader::new(data, Selectors::default());
    while reader.bits(len * 8)?.fx() {}
    Ok(Extents::new(&data[..data.len() - reader.rest().len()]))
}
