//! Unpacks an input if it turns out to be gzip.

use std::io::{self, Chain, Cursor, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use crate::Cause;

pub(crate) const MAGIC: [u8; 3] = [0x1F, 0x8B, 0x08];

pub(crate) enum MaybeGzip<R> {
    Plain(R),
    /// After the octets that were read to tell.
    Gzip(Box<MultiGzDecoder<Chain<Cursor<Vec<u8>>, R>>>),
    /// Only while the one becomes the other.
    Changing,
}

impl<R: Read> MaybeGzip<R> {
    pub fn is_gzip(&self) -> bool {
        matches!(self, Self::Gzip(_))
    }

    /// From now on, reads give what `start` and the rest of the input unpack to.
    pub fn unpack(&mut self, start: &[u8]) {
        if let Self::Plain(rest) = std::mem::replace(self, Self::Changing) {
            *self =
                Self::Gzip(Box::new(MultiGzDecoder::new(Cursor::new(start.into()).chain(rest))));
        }
    }

    /// The damage that an error of reading tells of, if any.
    pub fn damage(&self, error: &io::Error) -> Option<Cause> {
        match error.kind() {
            ErrorKind::UnexpectedEof if self.is_gzip() => Some(Cause::GzipCut),
            ErrorKind::InvalidInput | ErrorKind::InvalidData if self.is_gzip() => {
                Some(Cause::BadGzip)
            }
            _ => None,
        }
    }
}

impl<R: Read> Read for MaybeGzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(source) => source.read(out),
            Self::Gzip(source) => source.read(out),
            Self::Changing => Ok(0),
        }
    }
}

/// Whether more than the magic number is gzip: it is also the start of a long block of CAT031.
pub(crate) fn unpacks(start: &[u8]) -> bool {
    let read = MultiGzDecoder::new(start).read(&mut [0]);
    read.err().is_none_or(|error| error.kind() == ErrorKind::UnexpectedEof)
}
