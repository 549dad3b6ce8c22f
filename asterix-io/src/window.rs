//! A buffer that slides over an input, so that memory stays flat.

use std::io::{self, Read};

use crate::stream::Stop;
use crate::text::{Encoding, Utf16Decoder};

/// How much one read asks for: few calls, yet the octets stay in the processor's cache.
const READ_SIZE: usize = 128 << 10;

/// The part of an input that has been read and not yet consumed.
#[derive(Default)]
pub struct Window {
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    offset: u64,
    ended: bool,
    /// Whether more input may be long in coming, so that what has come must not wait for it.
    pub(crate) may_block: bool,
    utf16: Option<Utf16Decoder>,
}

impl Window {
    /// The octets read and not yet consumed.
    #[inline]
    pub fn data(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The same, once they are `length` or more, or all that is left. Callers bound `length`.
    #[inline]
    pub(crate) fn need(&self, length: usize) -> Result<&[u8], Stop> {
        let data = self.data();
        if data.len() >= length || self.ended { Ok(data) } else { Err(Stop::NeedMore) }
    }

    /// Where `data` begins in the input.
    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether `data` is all that is left.
    #[inline]
    pub fn ended(&self) -> bool {
        self.ended
    }

    /// Moves past the first octets of `data`.
    #[inline]
    pub fn consume(&mut self, length: usize) {
        self.start += length;
        self.offset += length as u64;
    }

    /// Reads once.
    pub fn read_from(&mut self, source: &mut impl Read) -> io::Result<()> {
        let length = loop {
            match source.read(self.room(READ_SIZE)) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.ended = length == 0;
        self.accept(length);
        Ok(())
    }

    /// Takes octets that came by other means.
    pub(crate) fn extend(&mut self, octets: &[u8]) {
        self.room(octets.len()).copy_from_slice(octets);
        self.accept(octets.len());
    }

    /// Notes that no more will come.
    pub(crate) fn end(&mut self) {
        self.ended = true;
        self.accept(0);
    }

    /// From now on `data` is UTF-8 without a byte-order mark. Four octets tell the encoding.
    pub fn read_as_text(&mut self) {
        let (encoding, mark) = Encoding::of(self.data());
        self.consume(mark);
        if let Encoding::Utf16(unit) = encoding {
            self.utf16 = Some(Utf16Decoder::new(unit));
            let length = self.data().len();
            self.end = self.start;
            self.accept(length);
        }
    }

    fn room(&mut self, length: usize) -> &mut [u8] {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + length {
            // The system gives zeroed memory for nothing, and counts only what is touched.
            let mut larger = vec![0; self.end + length + READ_SIZE];
            larger[..self.end].copy_from_slice(&self.buffer[..self.end]);
            self.buffer = larger;
        }
        &mut self.buffer[self.end..][..length]
    }

    /// Adds the octets that follow `data` in the buffer to it.
    fn accept(&mut self, mut length: usize) {
        if let Some(decoder) = &mut self.utf16 {
            let text = decoder.decode(&self.buffer[self.end..][..length], self.ended);
            self.room(text.len()).copy_from_slice(&text);
            length = text.len();
        }
        self.end += length;
    }
}
