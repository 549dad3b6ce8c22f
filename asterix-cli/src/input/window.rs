//! A fixed buffer that slides over an input, so that blocks are borrowed and memory stays flat.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use super::Console;
use super::error::Step;
use super::text::{Encoding, Utf16Reader};

/// How much one read asks for: few calls, yet the octets stay in the processor's cache.
const READ_SIZE: usize = 128 << 10;

/// Told before each read that may block for long.
pub(super) trait Waiter {
    fn waiting(&mut self) -> Step;
}

pub(super) struct Window<'r> {
    source: Box<dyn Read + 'r>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    offset: u64,
    ended: bool,
    may_block: bool,
}

/// The inputs named, or else standard input.
pub(super) fn paths_or_stdin(paths: &[PathBuf]) -> impl Iterator<Item = &Path> {
    let stdin = paths.is_empty().then_some(Path::new("-"));
    paths.iter().map(PathBuf::as_path).chain(stdin)
}

/// What messages call an input.
pub(super) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

impl<'r> Window<'r> {
    pub fn new(source: Box<dyn Read + 'r>, may_block: bool) -> Self {
        Self { source, buffer: Vec::new(), start: 0, end: 0, offset: 0, ended: false, may_block }
    }

    pub fn open(path: &Path, console: &Console) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::new(Box::new(io::stdin()), true));
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        Ok(Self::new(console.track(file, metadata.len(), &name_of(path)), !metadata.is_file()))
    }

    /// The octets read and not yet consumed.
    #[inline]
    pub fn data(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Where `data` begins in the input.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether `data` is all that is left.
    pub fn ended(&self) -> bool {
        self.ended
    }

    pub fn may_block(&self) -> bool {
        self.may_block
    }

    #[inline]
    pub fn consume(&mut self, length: usize) {
        self.start += length;
        self.offset += length as u64;
    }

    /// Reads until `data` has `length` octets or the input ends. Callers bound `length`.
    #[inline]
    pub fn fill(&mut self, length: usize, waiter: &mut impl Waiter) -> Step<&[u8]> {
        while self.end - self.start < length && !self.ended {
            self.read_more(waiter)?;
        }
        Ok(self.data())
    }

    /// Reads once.
    #[cold]
    pub fn read_more(&mut self, waiter: &mut impl Waiter) -> Step {
        if self.may_block {
            waiter.waiting()?;
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + READ_SIZE {
            self.buffer.resize(self.end + READ_SIZE, 0);
        }
        let length = loop {
            match self.source.read(&mut self.buffer[self.end..][..READ_SIZE]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.end += length;
        self.ended = length == 0;
        Ok(())
    }

    /// The same text as UTF-8, without its byte-order mark.
    pub fn into_utf8(mut self, waiter: &mut impl Waiter) -> Step<Self> {
        let (encoding, mark) = Encoding::of(self.fill(4, waiter)?);
        self.consume(mark);
        let Encoding::Utf16(unit) = encoding else {
            return Ok(self);
        };
        let read_already = Cursor::new(self.data().to_vec());
        let rest = if self.ended { Box::new(io::empty()) } else { self.source };
        let text = Utf16Reader::new(read_already.chain(rest), unit);
        Ok(Self::new(Box::new(text), self.may_block))
    }
}
