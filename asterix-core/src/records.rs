//! Walking the records of one block.

use core::iter::FusedIterator;

use crate::{AsterixRecord, Error, ErrorKind, rt};

/// The records of a block; see [`Block::records`](crate::Block::records).
///
/// It ends after an error, because records carry no length. The next block is unharmed.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Records<'a, R: AsterixRecord> {
    category: u8,
    rest: &'a [u8],
    /// The offset of the block's end in the input.
    end: usize,
    uap: Option<R::NamedUap>,
    failed: bool,
}

impl<'a, R: AsterixRecord> Records<'a, R> {
    #[inline]
    pub(crate) fn new(category: u8, body: &'a [u8], end: usize) -> Self {
        Self { category, rest: body, end, uap: None, failed: false }
    }

    /// Names the UAP, for a category that has several and no item that picks one.
    #[inline]
    pub fn in_uap(self, uap: R::NamedUap) -> Self {
        Self { uap: Some(uap), ..self }
    }

    /// Where the next record starts in the input, or after an error the damaged one.
    #[inline]
    pub fn offset(&self) -> usize {
        self.end.wrapping_sub(self.rest.len())
    }

    /// What has not been decoded. After an error it starts with the damaged record.
    #[inline]
    pub fn remaining(&self) -> &'a [u8] {
        self.rest
    }

    /// Like `next`, but overwrites a record that you keep, which saves moving one.
    ///
    /// After an error `record` has no items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_into(&mut self, record: &mut R) -> Option<Result<(), Error>> {
        if self.rest.is_empty() || self.failed {
            return None;
        }
        Some(self.advance(record).inspect_err(|_| clear(record)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, record: &mut R) -> Result<(), Error> {
        let decoded = if self.category == R::CATEGORY {
            rt::root::decode_record(record, self.rest, self.uap)
        } else {
            Err(Error::before_end(ErrorKind::WrongCategory(self.category), self.rest.len()))
        };
        match decoded {
            Ok(rest) => self.rest = rest,
            Err(error) => {
                self.failed = true;
                return Err(error.in_category(R::CATEGORY).ending_at(self.end));
            }
        }
        Ok(())
    }
}

/// A half-overwritten record would mix the items of two reports.
#[cold]
fn clear<R: Default>(record: &mut R) {
    *record = R::default();
}

impl<R: AsterixRecord> Iterator for Records<'_, R> {
    type Item = Result<R, Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() || self.failed {
            return None;
        }
        let mut record = R::default();
        // `map` would move the record into its closure first, which costs a tenth of the time.
        Some(match self.advance(&mut record) {
            Ok(()) => Ok(record),
            Err(error) => Err(error),
        })
    }
}

impl<R: AsterixRecord> FusedIterator for Records<'_, R> {}
