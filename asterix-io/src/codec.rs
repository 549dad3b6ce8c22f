//! Data blocks for tokio-util's `Framed` and `UdpFramed`.

use std::io;

use tokio_util::bytes::{BufMut, Bytes, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use crate::{Block, Cause, blocks};

/// Splits a stream or a datagram into data blocks, and joins them. Needs the `tokio` feature.
///
/// A LEN below 3, or input that ends within a block, is an [`io::ErrorKind::InvalidData`] error
/// that holds a [`Cause`]. What was buffered is then dropped, so the next datagram starts afresh.
///
/// ```
/// use tokio_util::bytes::BytesMut;
/// use tokio_util::codec::Decoder;
///
/// let mut received = BytesMut::from(&[23, 0, 7, 0xC0, 20, 219, 1, 25][..]);
/// let mut codec = asterix_io::BlockCodec::new();
/// assert_eq!(codec.decode(&mut received)?.unwrap().block().category(), 23);
/// assert!(codec.decode(&mut received)?.is_none());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct BlockCodec;

/// A whole data block that owns its octets. Clones share them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedBlock(Bytes);

impl OwnedBlock {
    /// The block, to decode its records.
    pub fn block(&self) -> Block<'_> {
        Block::new(self.0[0], &self.0[blocks::HEADER..]).expect("its LEN has held its length")
    }

    /// CAT, LEN and the records.
    pub fn octets(&self) -> &[u8] {
        &self.0
    }
}

impl BlockCodec {
    /// A codec.
    pub fn new() -> Self {
        Self
    }
}

impl Decoder for BlockCodec {
    type Item = OwnedBlock;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<OwnedBlock>> {
        match blocks::first(buffer).map(<[u8]>::len) {
            Some(length) => Ok(Some(OwnedBlock(buffer.split_to(length).freeze()))),
            None if matches!(blocks::fault(buffer), Cause::LengthBelowThree(_)) => discard(buffer),
            None => Ok(None),
        }
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> io::Result<Option<OwnedBlock>> {
        match self.decode(buffer)? {
            None if !buffer.is_empty() => discard(buffer),
            block => Ok(block),
        }
    }
}

fn discard<T>(buffer: &mut BytesMut) -> io::Result<T> {
    let cause = blocks::fault(buffer);
    buffer.clear();
    Err(io::Error::new(io::ErrorKind::InvalidData, cause))
}

impl Encoder<Block<'_>> for BlockCodec {
    type Error = io::Error;

    fn encode(&mut self, block: Block<'_>, buffer: &mut BytesMut) -> io::Result<()> {
        buffer.put_u8(block.category());
        // A `Block` is never longer than LEN can say.
        buffer.put_u16((blocks::HEADER + block.body().len()) as u16);
        buffer.put_slice(block.body());
        Ok(())
    }
}

impl Encoder<OwnedBlock> for BlockCodec {
    type Error = io::Error;

    fn encode(&mut self, block: OwnedBlock, buffer: &mut BytesMut) -> io::Result<()> {
        self.encode(block.block(), buffer)
    }
}
