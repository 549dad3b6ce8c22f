//! Finds the data blocks in a run of octets: CAT, a 16-bit LEN that counts itself and CAT, records.

use crate::Cause;

/// The length of CAT and LEN.
pub(crate) const HEADER: usize = 3;

/// The most that a block, or a frame of a recording, can hold.
pub(crate) const MAX_LENGTH: usize = 65_535;

/// Few real blocks are longer, and few other octets read as a LEN this small.
pub(crate) const USUAL_LENGTH: usize = 2048;

/// The LEN of the block that `data` begins with, right or wrong.
#[inline]
pub(crate) fn declared_length(data: &[u8]) -> Option<usize> {
    let &[_, high, low] = data.first_chunk()?;
    Some(u16::from_be_bytes([high, low]).into())
}

/// The whole block that `data` begins with.
#[inline]
pub(crate) fn first(data: &[u8]) -> Option<&[u8]> {
    data.get(..declared_length(data).filter(|&length| length >= HEADER)?)
}

/// The whole blocks that `data` begins with.
pub(crate) fn leading(mut data: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let block = first(data)?;
        data = &data[block.len()..];
        Some(block)
    })
}

/// What follows the whole blocks.
pub(crate) fn remainder(data: &[u8]) -> &[u8] {
    &data[leading(data).map(<[u8]>::len).sum()..]
}

/// Whether `data` is whole blocks and nothing else.
pub(crate) fn fill(data: &[u8]) -> bool {
    !data.is_empty() && remainder(data).is_empty()
}

/// Why `data` does not begin with a whole block.
pub(crate) fn fault(data: &[u8]) -> Cause {
    match declared_length(data) {
        None => Cause::HeaderCut,
        Some(declared @ ..HEADER) => Cause::LengthBelowThree(declared),
        Some(declared) => Cause::BlockCut { declared, present: data.len() },
    }
}

/// Whether `data` begins with a category, a LEN and an FSPEC that names an item.
pub(crate) fn begins_block(data: &[u8]) -> bool {
    matches!(data, [1..=255, _, _, 1..=255, ..]) && declared_length(data) > Some(HEADER)
}

/// Whether `data` begins as a block of a usual length does.
pub(crate) fn begins_usual_block(data: &[u8]) -> bool {
    begins_block(data) && declared_length(data) <= Some(USUAL_LENGTH)
}
