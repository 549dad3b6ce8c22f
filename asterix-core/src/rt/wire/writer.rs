//! Where encoded octets go.

use alloc::vec::Vec;

use crate::rt::Selectors;

pub trait Output {
    fn put(&mut self, octets: &[u8]);

    /// Puts the first `len` octets of a word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_prefix(&mut self, word: [u8; 8], len: usize) {
        self.put(&word[..len]);
    }
}

impl Output for Vec<u8> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, octets: &[u8]) {
        self.extend_from_slice(octets);
    }

    // One store of a fixed size is faster than a copy of a varying one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_prefix(&mut self, word: [u8; 8], len: usize) {
        let end = self.len() + len;
        self.extend_from_slice(&word);
        self.truncate(end);
    }
}

/// The unwritten rest of a buffer that a [`Counter`] has shown to be long enough.
impl Output for &mut [u8] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, octets: &[u8]) {
        let (target, rest) = core::mem::take(self).split_at_mut(octets.len());
        target.copy_from_slice(octets);
        *self = rest;
    }
}

/// Measures without writing.
pub(crate) struct Counter(pub usize);

impl Output for Counter {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, octets: &[u8]) {
        self.0 += octets.len();
    }
}

pub struct Writer<'a, O> {
    pub(crate) out: &'a mut O,
    pub(crate) selectors: Selectors<'a>,
}

impl<'a, O> Writer<'a, O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(out: &'a mut O, selectors: Selectors<'a>) -> Self {
        Self { out, selectors }
    }
}
