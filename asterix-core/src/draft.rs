//! Encoding a record whose length is not yet known.
//!
//! The record is written into room of a fixed size, which nearly always holds it. A longer one is
//! thereby measured, and then written again. That is faster than measuring every record first, and
//! than growing a `Vec` item by item.

use alloc::vec::Vec;

use crate::block::{HEADER_LEN, header};
use crate::rt::root::{encode_record, encode_record_apart, is_small};
use crate::{AsterixRecord, Error, ErrorKind};

/// The room for small and for large records. It must be zeroed, so more is not free.
const SMALL: usize = 96;
const LARGE: usize = 256;

/// Appends the record. After an error `out` has stray octets at its end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn append<R: AsterixRecord>(record: &R, out: &mut Vec<u8>) -> Result<(), Error> {
    let (start, room) = (out.len(), if is_small::<R>() { SMALL } else { LARGE });
    // A `Vec` that can hold the record must not grow for the sake of the draft.
    let len = if out.capacity() - start >= room {
        out.extend_from_slice(&[0; LARGE][..room]);
        encode_record(record, &mut out[start..][..room])?
    } else {
        encode_record_apart(record, &mut [])?
    };
    if start + len <= out.len() {
        out.truncate(start + len);
        return Ok(());
    }
    out.resize(start + len, 0);
    encode_record_apart(record, &mut out[start..]).map(drop)
}

/// Writes a block of this record to the start of `buffer`, which an error leaves as it was.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn fill_block<R: AsterixRecord>(record: &R, buffer: &mut [u8]) -> Result<usize, Error> {
    let draft: &mut [u8] = if is_small::<R>() { &mut [0; SMALL] } else { &mut [0; LARGE] };
    let len = encode_record(record, draft)?;
    let (needed, available) = (HEADER_LEN + len, buffer.len());
    let header = header(R::CATEGORY, needed)?;
    let Some((start, body)) = buffer.get_mut(..needed).and_then(<[u8]>::split_first_chunk_mut)
    else {
        let kind = ErrorKind::BufferTooSmall { needed, available };
        return Err(Error::new(kind).in_category(R::CATEGORY));
    };
    *start = header;
    match draft.get(..len) {
        Some(whole) => body.copy_from_slice(whole),
        None => _ = encode_record_apart(record, body)?,
    }
    Ok(needed)
}
