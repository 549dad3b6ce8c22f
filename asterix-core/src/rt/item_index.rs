//! Gives a bit to each item that rules ask about, so that a set of items is one number.

use super::key::first_eight;

const SLOTS: usize = u64::BITS as usize;

/// A hash table of names, in which a name's slot is its bit.
pub(crate) struct ItemIndex {
    /// Each name as a word, or zero.
    names: [u64; SLOTS],
    /// One slot stays empty, to end every search.
    room: usize,
}

impl ItemIndex {
    pub(crate) const EMPTY: Self = Self { names: [0; SLOTS], room: SLOTS - 1 };

    /// Adds an item and returns its bit. It is 0 for a longer path, and if there is no room.
    pub(crate) const fn add(&mut self, path: &str) -> u64 {
        let (name, mut index) = (path.as_bytes(), 0);
        while index < name.len() && !matches!(name[index], b'/' | b'(') {
            index += 1;
        }
        let word = first_eight(name);
        let slot = self.slot(word);
        // A word holds a name whole only if it has room for a zero after it.
        if index == name.len() && name.len() < 8 && self.names[slot] == 0 && self.room > 0 {
            (self.names[slot], self.room) = (word, self.room - 1);
        }
        self.bit(word)
    }

    /// The bit of the name that begins with `word`, or 0 if it has none.
    #[inline]
    pub(crate) const fn bit(&self, word: u64) -> u64 {
        let slot = self.slot(word);
        ((self.names[slot] != 0) as u64) << slot
    }

    #[inline]
    const fn slot(&self, word: u64) -> usize {
        let mut slot = scatter(word) as usize % SLOTS;
        while self.names[slot] != word && self.names[slot] != 0 {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }
}

/// A quick hash: the high bits of a product with the golden ratio.
#[inline]
pub(crate) const fn scatter(word: u64) -> u64 {
    word.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(8)
}
