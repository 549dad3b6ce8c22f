//! Where encoded octets go.

use crate::rt::Selectors;

/// A cursor over a buffer. What does not fit is only counted, so that the caller learns how much
/// room a second try needs.
pub struct Writer<'a> {
    buffer: &'a mut [u8],
    len: usize,
    pub(crate) selectors: Selectors<'a>,
}

impl<'a> Writer<'a> {
    #[inline]
    pub(crate) fn new(buffer: &'a mut [u8], selectors: Selectors<'a>) -> Self {
        Self { buffer, len: 0, selectors }
    }

    /// How many octets were put. If the buffer is that long, they are all in it.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put(&mut self, octets: &[u8]) {
        let end = self.len + octets.len();
        if let Some(target) = self.buffer.get_mut(self.len..end) {
            target.copy_from_slice(octets);
        }
        self.len = end;
    }

    /// Goes back, so that what is put next overwrites the last `octets`.
    #[inline]
    pub(crate) fn take_back(&mut self, octets: usize) {
        self.len -= octets;
    }

    /// Puts the first `len` octets of a word.
    #[inline]
    pub(super) fn put_prefix(&mut self, word: [u8; 8], len: usize) {
        // One store of a fixed size is faster than a copy of a varying one.
        match self.buffer.get_mut(self.len..).and_then(<[u8]>::first_chunk_mut) {
            Some(target) => {
                *target = word;
                self.len += len;
            }
            None => self.put(&word[..len]),
        }
    }
}
