//! The loops that are timed. The check of agreement runs the same ones.
//!
//! A decoder shows each whole record to `visit`. An encoder appends to `out`, or fills it from the
//! start and returns the length.

use std::borrow::Borrow;

use anyhow::{Result, anyhow};
use asterix_core::{AsterixRecord, blocks};
use rasterix::{Decode, Encode};

use crate::by_hand::{self, Report};
use crate::rival;

#[inline(never)]
pub fn decode_iterator<R: AsterixRecord>(data: &[u8], mut visit: impl FnMut(&R)) -> Result<()> {
    for block in blocks(data) {
        for record in block?.records::<R>() {
            let record = record?;
            visit(&record);
        }
    }
    Ok(())
}

#[inline(never)]
pub fn decode_reused<R: AsterixRecord>(data: &[u8], mut visit: impl FnMut(&R)) -> Result<()> {
    let mut record = R::default();
    for block in blocks(data) {
        let mut records = block?.records();
        while let Some(outcome) = records.next_into(&mut record) {
            outcome?;
            visit(&record);
        }
    }
    Ok(())
}

#[inline(never)]
pub fn decode_by_hand<'a>(data: &'a [u8], visit: impl FnMut(&Report<'a>)) -> Result<()> {
    by_hand::decode_blocks(data, &mut Report::new(), visit).map_err(|fault| anyhow!("{fault:?}"))
}

#[inline(never)]
pub fn decode_rasterix<R: Decode>(data: &[u8], visit: impl FnMut(&R)) -> Result<()> {
    rival::decode_blocks(data, visit)
}

#[inline(never)]
pub fn encode_vec<R: AsterixRecord>(records: &[impl Borrow<R>], out: &mut Vec<u8>) -> Result<()> {
    for record in records {
        record.borrow().encode_block(out)?;
    }
    Ok(())
}

#[inline(never)]
pub fn encode_slice<R: AsterixRecord>(records: &[impl Borrow<R>], out: &mut [u8]) -> Result<usize> {
    let mut len = 0;
    for record in records {
        len += record.borrow().encode_block_into(&mut out[len..])?;
    }
    Ok(len)
}

#[inline(never)]
pub fn encode_by_hand(reports: &[Report<'_>], out: &mut [u8]) -> Result<usize> {
    let mut len = 0;
    for report in reports {
        len +=
            by_hand::encode_block(report, &mut out[len..]).map_err(|fault| anyhow!("{fault:?}"))?;
    }
    Ok(len)
}

#[inline(never)]
pub fn encode_rasterix(category: u8, records: &[impl Encode], out: &mut Vec<u8>) -> Result<()> {
    records.iter().try_for_each(|record| rival::encode_block(category, record, out))
}

/// Copies of the records that a decoding loop visits.
pub fn collect<R: Clone>(decode: impl FnOnce(&mut dyn FnMut(&R)) -> Result<()>) -> Result<Vec<R>> {
    let mut records = Vec::new();
    decode(&mut |record| records.push(record.clone()))?;
    Ok(records)
}
