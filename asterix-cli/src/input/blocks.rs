//! Finds the data blocks in a run of octets: CAT, a 16-bit LEN that counts itself and CAT, records.

use super::Cause;

/// The length of CAT and LEN.
pub const HEADER: usize = 3;

/// The most that a block, or a frame of a recording, can hold.
pub(super) const MAX_LENGTH: usize = 65_535;

/// Few real blocks are longer, and few other octets read as a LEN this small.
pub(super) const USUAL_LENGTH: usize = 2048;

/// The LEN of the block that `data` begins with, right or wrong.
#[inline]
pub(super) fn declared_length(data: &[u8]) -> Option<usize> {
    let &[_, high, low] = data.first_chunk()?;
    Some(u16::from_be_bytes([high, low]).into())
}

/// The whole block that `data` begins with.
#[inline]
pub(super) fn first(data: &[u8]) -> Option<&[u8]> {
    data.get(..declared_length(data).filter(|&length| length >= HEADER)?)
}

/// The whole blocks that `data` begins with.
pub(super) fn leading(mut data: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let block = first(data)?;
        data = &data[block.len()..];
        Some(block)
    })
}

/// What follows the whole blocks.
pub(super) fn remainder(data: &[u8]) -> &[u8] {
    &data[leading(data).map(<[u8]>::len).sum()..]
}

/// Whether `data` is whole blocks and nothing else.
pub(super) fn fill(data: &[u8]) -> bool {
    !data.is_empty() && remainder(data).is_empty()
}

/// Why `data` does not begin with a whole block.
pub(super) fn fault(data: &[u8]) -> Cause {
    match declared_length(data) {
        None => Cause::HeaderCut,
        Some(declared @ ..HEADER) => Cause::LengthBelowThree(declared),
        Some(declared) => Cause::BlockCut { declared, present: data.len() },
    }
}
