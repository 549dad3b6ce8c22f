//! Walking the records of one block, whatever its category.

use core::fmt;
use core::iter::FusedIterator;

use crate::record::EditionEntry;
use crate::{Block, Error, Record};

/// The records of a block; see [`Codec::records`](crate::Codec::records).
///
/// It ends after an error, because records carry no length. The next block is unharmed.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Records<'a> {
    entry: &'static EditionEntry,
    uap: Option<usize>,
    /// The undecoded records, as if they were a block of their own.
    rest: Block<'a>,
    failed: bool,
}

impl<'a> Records<'a> {
    #[inline]
    pub(crate) fn new(entry: &'static EditionEntry, uap: Option<usize>, block: &Block<'a>) -> Self {
        Self { entry, uap, rest: *block, failed: false }
    }

    /// Where the next record starts in the input, or after an error the damaged one.
    #[inline]
    pub fn offset(&self) -> usize {
        const HEADER_LEN: usize = 3;
        self.rest.offset().wrapping_add(HEADER_LEN)
    }

    /// What has not been decoded. After an error it starts with the damaged record.
    #[inline]
    pub fn remaining(&self) -> &'a [u8] {
        self.rest.body()
    }

    /// Like `next`, but overwrites `slot`, which saves the program from moving every record.
    /// After an error the slot holds a part of a record.
    #[doc(hidden)]
    #[inline]
    pub fn next_into(&mut self, slot: &mut Option<Record>) -> Option<Result<(), Error>> {
        if self.failed || self.remaining().is_empty() {
            return None;
        }
        let outcome = self.entry.decode(&mut self.rest, self.uap, slot);
        self.failed = outcome.is_err();
        Some(outcome)
    }
}

impl Iterator for Records<'_> {
    type Item = Result<Record, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut slot = None;
        self.next_into(&mut slot)?.map(|()| slot).transpose()
    }
}

impl FusedIterator for Records<'_> {}

impl fmt::Debug for Records<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records")
            .field("edition", &self.entry.edition)
            .field("offset", &self.offset())
            .finish_non_exhaustive()
    }
}
