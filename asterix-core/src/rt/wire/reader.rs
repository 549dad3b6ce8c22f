//! A cursor over the octets of a block.

use super::Bits;
use crate::rt::{Result, Selectors};
use crate::{Error, ErrorKind};

pub struct Reader<'a, 's> {
    rest: &'a [u8],
    pub(crate) selectors: Selectors<'s>,
}

impl<'a, 's> Reader<'a, 's> {
    #[inline]
    pub(crate) fn new(data: &'a [u8], selectors: Selectors<'s>) -> Self {
        Self { rest: data, selectors }
    }

    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    #[inline]
    pub(crate) fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        let Some((taken, rest)) = self.rest.split_at_checked(len) else {
            return Err(Error::truncated(len, self.rest.len()));
        };
        self.rest = rest;
        Ok(taken)
    }

    #[inline]
    pub(crate) fn octet(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    /// The octets that hold the next `bits` bits.
    #[inline]
    pub(crate) fn bits(&mut self, bits: usize) -> Result<Bits<'a, 's>> {
        Ok(Bits::new(self.take(bits.div_ceil(8))?, self.selectors))
    }

    /// An error about the octet that was read last.
    #[inline]
    pub(crate) fn reject_octet(&self, kind: ErrorKind) -> Error {
        Error::before_end(kind, self.rest.len() + 1)
    }
}
