//! Encoding a record whose length is not yet known.
//!
//! The record is written into room of a fixed size, which nearly always holds it. A longer one is
//! thereby measured, and then written again. That is faster than measuring every record first, and
//! than growing a `Vec` item by item.

use alloc::vec::Vec;

use crate::block::{HEADER_LEN, header};
use crate::rt::root::{encode, encode_record};
use crate::{AsterixRecord, Error, ErrorKind};

/// The room for a draft. A real record of CAT062 has about half as many octets.
const ROOM: usize = 256;

/// As [`encode_record`], but a small record's code goes inline, which saves CAT023 a tenth of its
/// time. A large record gains nothing, and a copy of its code at every call would slow the build.
#[cfg_attr(not(debug_assertions), inline(always))]
fn write_draft<R: AsterixRecord>(record: &R, draft: &mut [u8]) -> Result<usize, Error> {
    if const { size_of::<R>() > 320 } {
        return encode_record(record, draft);
    }
    encode::<R, true>(record, draft).map_err(|error| error.in_category(R::CATEGORY))
}

/// Appends the record. After an error `out` has stray octets at its end.
#[inline]
pub(crate) fn append<R: AsterixRecord>(record: &R, out: &mut Vec<u8>) -> Result<(), Error> {
    let start = out.len();
    // A `Vec` that can hold the record must not grow for the sake of the draft.
    let len = if out.capacity() - start >= ROOM {
        out.extend_from_slice(&[0; ROOM]);
        write_draft(record, &mut out[start..][..ROOM])?
    } else {
        encode_record(record, &mut [])?
    };
    if start + len <= out.len() {
        out.truncate(start + len);
        return Ok(());
    }
    out.resize(start + len, 0);
    encode_record(record, &mut out[start..]).map(drop)
}

/// Writes a block of this record to the start of `buffer`, which an error leaves as it was.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn fill_block<R: AsterixRecord>(record: &R, buffer: &mut [u8]) -> Result<usize, Error> {
    let draft = &mut [0; ROOM];
    let len = write_draft(record, draft)?;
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
        None => _ = encode_record(record, body)?,
    }
    Ok(needed)
}
