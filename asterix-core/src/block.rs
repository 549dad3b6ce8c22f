//! Data blocks: CAT, LEN, and the records of one category.

use alloc::vec::Vec;
use core::iter::FusedIterator;

use crate::{AsterixRecord, Error, ErrorKind, Records};

pub(crate) const HEADER_LEN: usize = 3;

/// The data blocks in a datagram or file, of any category, without copying them.
#[inline]
pub fn blocks(data: &[u8]) -> Blocks<'_> {
    Blocks { rest: data, len: data.len(), failed: false }
}

/// The iterator that [`blocks`] returns.
///
/// It ends after an error: once a LEN is wrong, where the next block starts would be a guess.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Blocks<'a> {
    rest: &'a [u8],
    len: usize,
    failed: bool,
}

impl<'a> Blocks<'a> {
    /// What has not been read. After an error it starts with the damaged block.
    pub fn remaining(&self) -> &'a [u8] {
        self.rest
    }

    #[inline]
    fn split_block(&mut self) -> Result<Block<'a>, Error> {
        let available = self.rest.len();
        let &[category, high, low, ..] = self.rest else {
            return Err(Error::truncated(HEADER_LEN, available));
        };
        let len = u16::from_be_bytes([high, low]);
        let Some((block, rest)) = self.rest.split_at_checked(len.into()) else {
            return Err(Error::truncated(len.into(), available));
        };
        let Some(body) = block.get(HEADER_LEN..) else {
            return Err(Error::before_end(ErrorKind::BlockLength(len), available));
        };
        self.rest = rest;
        Ok(Block { category, offset: self.len - available, body })
    }
}

impl<'a> Iterator for Blocks<'a> {
    type Item = Result<Block<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let &category = self.rest.first().filter(|_| !self.failed)?;
        Some(self.split_block().map_err(|error| {
            self.failed = true;
            error.in_category(category).ending_at(self.len)
        }))
    }
}

impl FusedIterator for Blocks<'_> {}

/// One data block, borrowed from the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block<'a> {
    category: u8,
    offset: usize,
    body: &'a [u8],
}

impl<'a> Block<'a> {
    /// A block around records that are already encoded.
    ///
    /// # Errors
    ///
    /// If the block would pass 65535 octets.
    #[inline]
    pub fn new(category: u8, body: &'a [u8]) -> Result<Self, Error> {
        header(category, HEADER_LEN + body.len())?;
        Ok(Self { category, offset: 0, body })
    }

    /// The same block, said to start at `offset`, so that errors name places in a larger input.
    #[inline]
    #[must_use]
    pub fn with_offset(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    /// The CAT octet.
    #[inline]
    pub fn category(&self) -> u8 {
        self.category
    }

    /// Where the block starts in the input.
    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The records, undecoded: all that follows CAT and LEN.
    #[inline]
    pub fn body(&self) -> &'a [u8] {
        self.body
    }

    /// Decodes the records as `R`, the `Record` of one edition.
    #[inline]
    pub fn records<R: AsterixRecord>(&self) -> Records<'a, R> {
        let end = self.offset.wrapping_add(HEADER_LEN + self.body.len());
        Records::new(self.category, self.body, end)
    }

    /// Appends the block, header included, to `out`.
    pub fn write_to(&self, out: &mut Vec<u8>) {
        // Both constructors keep the length within LEN.
        let [high, low] = ((HEADER_LEN + self.body.len()) as u16).to_be_bytes();
        out.extend_from_slice(&[self.category, high, low]);
        out.extend_from_slice(self.body);
    }
}

/// CAT and LEN of a block that is `len` octets long in all.
#[inline]
pub(crate) fn header(category: u8, len: usize) -> Result<[u8; HEADER_LEN], Error> {
    match u16::try_from(len).map(u16::to_be_bytes) {
        Ok([high, low]) => Ok([category, high, low]),
        Err(_) => Err(Error::new(ErrorKind::BlockTooLong(len)).in_category(category)),
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;
    use alloc::vec;

    use super::*;

    #[test]
    fn blocks_know_their_category_place_and_body() {
        let found: Vec<_> = blocks(&[23, 0, 5, 1, 2, 48, 0, 3])
            .map(|block| block.map(|block| (block.category(), block.offset(), block.body())))
            .collect();
        assert_eq!(found, [Ok((23, 0, &[1, 2][..])), Ok((48, 5, &[][..]))]);
    }

    #[test]
    fn a_bad_header_is_one_error_and_keeps_the_rest() {
        for (tail, message) in [
            (&[25, 0][..], "CAT025 at byte 3: needs 3 octets, but only 2 are left"),
            (&[25, 0, 9, 1], "CAT025 at byte 3: needs 9 octets, but only 4 are left"),
            (&[25, 0, 0, 23, 0, 3], "CAT025 at byte 3: LEN is 0, less than the header's 3 octets"),
        ] {
            let data = [&[23, 0, 3], tail].concat();
            let mut blocks = blocks(&data);
            assert!(blocks.next().unwrap().is_ok());
            assert_eq!(blocks.next().unwrap().unwrap_err().to_string(), message);
            assert_eq!(blocks.next(), None);
            assert_eq!(blocks.remaining(), tail);
        }
    }

    #[test]
    fn a_block_stops_at_65535_octets() {
        let mut out = Vec::new();
        Block::new(9, &vec![0; 65532]).unwrap().write_to(&mut out);
        assert_eq!((&out[..3], out.len()), (&[9, 255, 255][..], 65535));
        let error = Block::new(9, &vec![0; 65533]).unwrap_err();
        assert_eq!(error.kind(), &ErrorKind::BlockTooLong(65536));
    }
}
