//! Gathers text from many short pieces.

use std::io;
use std::ops::{Deref, DerefMut};

/// Like a `Vec<u8>`, but the room after its end can be written to. A piece of a few octets is then
/// stored as a whole word, with one check and no call to `memcpy`, and only its length is kept.
#[derive(Default)]
pub struct Buffer {
    room: Vec<u8>,
    len: usize,
}

impl Buffer {
    /// Lets `fill` write in some room after the end, and appends as many octets as it returns.
    #[inline]
    pub fn append<const ROOM: usize>(&mut self, fill: impl Fn(&mut [u8; ROOM]) -> usize) {
        while !self.try_append(&fill) {
            self.enlarge(ROOM);
        }
    }

    /// The same, unless the buffer would have to grow. A caller that makes no call needs no stack.
    #[inline]
    pub fn try_append<const ROOM: usize>(
        &mut self,
        fill: impl FnOnce(&mut [u8; ROOM]) -> usize,
    ) -> bool {
        let len = self.len;
        let room = self.room.get_mut(len..).and_then(<[u8]>::first_chunk_mut);
        room.map(|room| self.len = len + fill(room)).is_some()
    }

    /// Appends `len` octets, which the caller is to overwrite.
    #[inline]
    pub fn grow(&mut self, len: usize) -> &mut [u8] {
        let start = self.len;
        while self.room[start..].len() < len {
            self.enlarge(len);
        }
        self.len = start + len;
        &mut self.room[start..][..len]
    }

    /// Appends octets.
    #[inline]
    pub fn extend(&mut self, octets: &[u8]) {
        self.grow(octets.len()).copy_from_slice(octets);
    }

    /// Keeps at most the first `len` octets.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Keeps nothing.
    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// By a page at a time, since memory counts once it is written. The `Vec` doubles by itself.
    #[cold]
    fn enlarge(&mut self, len: usize) {
        self.room.resize(self.len + len + 4096, 0);
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.room[..self.len]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.room[..self.len]
    }
}

impl io::Write for Buffer {
    #[inline]
    fn write(&mut self, octets: &[u8]) -> io::Result<usize> {
        self.write_all(octets).map(|()| octets.len())
    }

    #[inline]
    fn write_all(&mut self, octets: &[u8]) -> io::Result<()> {
        self.extend(octets);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
