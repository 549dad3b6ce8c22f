//! rasterix, by its call for one record, which is faster than the one for a block.

use anyhow::{Result, anyhow};
use rasterix::{BitReader, BitWriter, Decode, DecodeError, Encode};

pub use generated::{cat023, cat025, cat032};

#[allow(warnings, clippy::all, reason = "rasterix wrote it")]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/rasterix.rs"));
}

#[inline(always)]
pub fn decode_blocks<R: Decode>(data: &[u8], mut visit: impl FnMut(&R)) -> Result<()> {
    for block in asterix_core::blocks(data) {
        let mut body = block?.body();
        while !body.is_empty() {
            visit(&R::decode(&mut BitReader::new(&mut body)).map_err(refused)?);
        }
    }
    Ok(())
}

#[inline(always)]
pub fn encode_block(category: u8, record: &impl Encode, out: &mut Vec<u8>) -> Result<()> {
    let start = out.len();
    out.extend_from_slice(&[category, 0, 0]);
    let mut writer = BitWriter::new(&mut *out);
    record.encode(&mut writer).map_err(refused)?;
    writer.flush()?;
    let len = u16::try_from(out.len() - start)?;
    out[start + 1..start + 3].copy_from_slice(&len.to_be_bytes());
    Ok(())
}

#[cold]
fn refused(error: DecodeError) -> anyhow::Error {
    anyhow!("rasterix: {error:?}")
}
