//! Writing the fields of a group or part.

use super::Writer;
use super::unpacker::chained_extents;
use crate::rt::{Extended, FieldSink, Fields, Fixed, Format, Result};
use crate::{Error, ErrorKind, Extents};

/// Gathers bits in a word, and writes them out when it is full or the value ends.
pub struct Packer<'w, 'a> {
    writer: &'w mut Writer<'a>,
    pending: u64,
    pending_bits: usize,
    /// The size of the whole value, which unknown extents must share.
    octets: usize,
}

impl<'w, 'a> Packer<'w, 'a> {
    #[inline]
    pub(crate) fn new(writer: &'w mut Writer<'a>, bits: usize) -> Self {
        Self { writer, pending: 0, pending_bits: 0, octets: bits.div_ceil(8) }
    }

    /// Appends 1 to 64 bits. `bits` has no others set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number(&mut self, bits: u64, width: usize) {
        // A flush can leave seven bits behind, so only 57 are sure to fit at once.
        if width > 56 {
            self.append(bits >> 32, width - 32);
            self.append(bits & 0xffff_ffff, 32);
        } else {
            self.append(bits, width);
        }
    }

    /// Appends `width` bits, at most 8, for each code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn codes(&mut self, codes: &[u8], width: usize) {
        if width == 8 && self.pending_bits.is_multiple_of(8) {
            self.flush();
            self.writer.put(codes);
        } else {
            codes.iter().for_each(|&code| self.append(code.into(), width));
        }
    }

    #[inline]
    fn append(&mut self, bits: u64, width: usize) {
        if self.pending_bits + width > 64 {
            self.flush();
        }
        self.pending = self.pending << width | bits;
        self.pending_bits += width;
    }

    /// Ends a part or an entry.
    #[inline]
    pub(crate) fn fx(&mut self, more: bool) {
        self.append(more.into(), 1);
        self.flush();
    }

    /// Writes all whole octets.
    #[inline]
    pub(crate) fn flush(&mut self) {
        let (octets, left) = (self.pending_bits / 8, self.pending_bits % 8);
        if octets > 0 {
            self.writer.put(&(self.pending >> left).to_be_bytes()[8 - octets..]);
            self.pending_bits = left;
        }
    }
}

impl FieldSink for Packer<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<F: Fixed>(&mut self, name: &'static str, value: &F::Value) -> Result {
        F::pack(value, self).map_err(|error| error.within(name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spare<F: Fixed>(&mut self, name: &'static str, value: &F::Value) -> Result {
        self.write::<F>(name, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn extent<P: Fields>(&mut self, part: &Option<P>) -> Result {
        self.fx(part.is_some());
        match part {
            Some(part) => Extended::<P>::encode(part, self.writer),
            None => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unknown_extents(&mut self, extents: &Extents) -> Result {
        self.fx(extents.octets().is_some());
        if let Some(octets) = extents.octets() {
            check_extents(octets, self.octets)?;
            self.writer.put(octets);
        }
        Ok(())
    }

    #[inline]
    fn selector(&self, path: &str) -> Option<u64> {
        self.writer.selectors.get(path)
    }

    #[inline]
    fn case(&mut self, name: &'static str, _: &'static str, picked: bool) -> Result {
        check_form(name, picked)
    }
}

/// The receiver would read a value in the form that the selectors pick, whatever we meant.
#[inline]
pub(super) fn check_form(name: &str, picked: bool) -> Result {
    if picked { Ok(()) } else { Err(Error::new(ErrorKind::WrongForm).within(name)) }
}

/// Extents can come from JSON or from another item, and wrong FX bits would shift all that follows.
#[cold]
pub(crate) fn check_extents(octets: &[u8], len: usize) -> Result {
    match chained_extents(octets, len) {
        Ok(chained) if chained.len() == octets.len() => Ok(()),
        _ => Err(Error::new(ErrorKind::MalformedExtents)),
    }
}
