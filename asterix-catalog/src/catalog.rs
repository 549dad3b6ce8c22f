//! The choice of a codec for every category.

#[cfg(feature = "load")]
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::family::Family;
use crate::{Codec, Edition};
#[cfg(feature = "load")]
use crate::{LoadError, load::SpecFiles};

/// How to read each category. With the `load` feature, a `Loader` makes one that knows more.
#[derive(Clone, Debug)]
pub struct Catalog {
    /// Indexed by category.
    codecs: Vec<Option<Codec>>,
    /// The categories that have specs to load. `codecs` has one of those only if it was inserted.
    #[cfg(feature = "load")]
    files: Option<Arc<SpecFiles>>,
}

impl Catalog {
    /// The newest edition of every category, and no expansions.
    ///
    /// A later release may know newer editions. [`insert`](Self::insert) the ones that you rely on.
    pub fn new() -> Self {
        Self {
            codecs: (0..=u8::MAX).map(|it| Codec::newest(Family::BuiltIn(it))).collect(),
            #[cfg(feature = "load")]
            files: None,
        }
    }

    #[cfg(feature = "load")]
    pub(crate) fn with_files(files: SpecFiles) -> Self {
        let mut codecs = Self::new().codecs;
        files.categories().for_each(|category| codecs[usize::from(category)] = None);
        Self { codecs, files: Some(Arc::new(files)) }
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

    /// The codec for a category, unless that is neither built in nor loaded.
    ///
    /// The first call for a category parses the specs that a `Loader` found for it.
    #[inline]
    pub fn get(&self, category: u8) -> Option<Codec> {
        let codec = self.codecs[usize::from(category)];
        #[cfg(feature = "load")]
        let codec = codec.or_else(|| self.files.as_ref()?.newest(category));
        codec
    }

    /// The categories that are built in or have a spec to load, in rising order. It parses nothing.
    pub fn categories(&self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(|&category| {
            let is_known = self.codecs[usize::from(category)].is_some();
            #[cfg(feature = "load")]
            let is_known = is_known || self.files.as_ref().is_some_and(|it| it.has(category));
            is_known
        })
    }

    /// The files and rules that were passed over since the last call, each with its fault.
    ///
    /// Specs in a folder are parsed when their category is first asked for, so call this after
    /// [`get`](Self::get).
    #[cfg(feature = "load")]
    pub fn take_warnings(&self) -> Vec<LoadError> {
        self.files.as_ref().map_or_else(Vec::new, |files| files.take_warnings())
    }
}

impl Default for Catalog {
    fn default() -> Self {
        Self::new()
    }
}
