//! The editions among which a codec can choose.

use crate::expansion::ExpansionEntry;
use crate::generated::{EDITIONS, EXPANSIONS};
use crate::record::EditionEntry;

/// The editions and expansions of one category, oldest first.
#[derive(Clone, Copy)]
pub(crate) enum Family {
    BuiltIn(u8),
    /// Those that were loaded, and the built-in ones that they do not replace.
    #[cfg(feature = "load")]
    Loaded(&'static Members),
}

pub(crate) struct Members {
    pub editions: &'static [&'static EditionEntry],
    pub expansions: &'static [&'static ExpansionEntry],
}

impl Family {
    pub(crate) fn editions(self) -> impl Iterator<Item = &'static EditionEntry> {
        let (category, loaded) = self.parts();
        let built_in = EDITIONS.iter().filter(move |it| Some(it.edition.category) == category);
        built_in.chain(loaded.editions.iter().copied())
    }

    pub(crate) fn expansions(self) -> impl Iterator<Item = &'static ExpansionEntry> {
        let (category, loaded) = self.parts();
        let built_in = EXPANSIONS.iter().filter(move |it| Some(it.edition.category) == category);
        built_in.chain(loaded.expansions.iter().copied())
    }

    fn parts(self) -> (Option<u8>, &'static Members) {
        match self {
            Self::BuiltIn(category) => {
                (Some(category), &Members { editions: &[], expansions: &[] })
            }
            #[cfg(feature = "load")]
            Self::Loaded(members) => (None, members),
        }
    }
}
