//! The choice of a codec for every category.

use alloc::vec::Vec;

use crate::{Codec, Edition};

/// How to read each category that is built in.
#[derive(Clone, Debug)]
pub struct Catalog {
    /// Indexed by category.
    codecs: Vec<Option<Codec>>,
}

impl Catalog {
    /// The newest edition of every category, and no expansions.
    ///
    /// A later release may know newer editions. [`insert`](Self::insert) the ones that you rely on.
    pub fn new() -> Self {
        Self { codecs: (0..=u8::MAX).map(|category| Codec::new(category).ok()).collect() }
    }

    /// Every edition that is built in, by category and oldest first.
    pub fn editions() -> impl Iterator<Item = Edition> {
        crate::generated::EDITIONS.iter().map(|entry| entry.edition)
    }

    /// Every edition of a Reserved Expansion Field that is built in, in the same order.
    pub fn expansions() -> impl Iterator<Item = Edition> {
        crate::generated::EXPANSIONS.iter().map(|entry| entry.edition)
    }

    /// Reads the codec's category with it from now on.
    pub fn insert(&mut self, codec: Codec) {
        self.codecs[usize::from(codec.edition().category())] = Some(codec);
    }

    /// The codec for a category, unless that is not built in.
    #[inline]
    pub fn get(&self, category: u8) -> Option<Codec> {
        self.codecs[usize::from(category)]
    }
}

impl Default for Catalog {
    fn default() -> Self {
        Self::new()
    }
}
