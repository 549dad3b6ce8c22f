//! What the `Record` of every edition can do.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::hash::Hash;

use crate::block::{HEADER_LEN, header};
use crate::{Error, Finding, Severity, draft, rt};

/// The `Record` of any edition, for code that is generic over categories.
///
/// Every `Record` has these as methods of its own, but for `validate_record_count`, so other code
/// rarely imports this trait. Only generated code implements it.
pub trait AsterixRecord:
    rt::Items + Clone + Debug + Default + Eq + Hash + Send + Sync + 'static
{
    /// The category number.
    const CATEGORY: u8;
    /// The edition, such as `"1.3"`.
    const EDITION: &'static str;
    /// What [`Records::in_uap`](crate::Records::in_uap) takes. It has no values unless the category
    /// leaves the choice of UAP to the caller.
    type NamedUap: Copy + Debug + 'static;

    #[doc(hidden)]
    const RULES: &'static [rt::Rule];
    #[doc(hidden)]
    const ONE_PER_BLOCK: Option<(Severity, &'static str)> = None;
    #[doc(hidden)]
    const NAMED_UAPS: &'static [(&'static str, Self::NamedUap)] = &[];
    #[doc(hidden)]
    fn set_uap(&mut self, _uap: Option<Self::NamedUap>) {}
    #[doc(hidden)]
    fn uap_name(&self) -> Option<&'static str> {
        None
    }

    /// Every encoding rule and declared range that the record breaks.
    #[must_use]
    fn validate(&self) -> Vec<Finding> {
        let items: rt::Members<'_> = &|visit| rt::view_items(self, visit);
        let mut findings =
            const { &rt::RuleSet::new(Self::RULES) }.apply(items, Self::CATEGORY, "");
        findings.extend(self.encoded_len().err().map(Finding::unencodable));
        findings
    }

    /// The finding for a block of `count` records, if the category asks for one in each.
    #[must_use]
    fn validate_record_count(count: usize) -> Option<Finding> {
        count_finding(Self::ONE_PER_BLOCK, count)
    }

    /// Appends a data block that holds this record.
    ///
    /// # Errors
    ///
    /// If a value does not fit its field, or the record has no items. `out` is then as it was.
    #[inline]
    fn encode_block(&self, out: &mut Vec<u8>) -> Result<(), Error> {
        undo_on_error(out, |out| append_block(Self::CATEGORY, out, |out| draft::append(self, out)))
    }

    /// Writes a data block that holds this record to the start of `buffer`, without allocating,
    /// and returns its length.
    ///
    /// # Errors
    ///
    /// As [`encode_block`](Self::encode_block), or if the buffer is too small. `buffer` is then as
    /// it was.
    #[inline]
    fn encode_block_into(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        draft::fill_block(self, buffer)
    }

    /// Appends the FSPEC and the items, with no block header; see [`Block::new`](crate::Block::new).
    ///
    /// # Errors
    ///
    /// As [`encode_block`](Self::encode_block).
    #[inline]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), Error> {
        undo_on_error(out, |out| draft::append(self, out))
    }

    /// How many octets [`encode`](Self::encode) appends. A block has three more, for its header.
    ///
    /// # Errors
    ///
    /// As [`encode_block`](Self::encode_block).
    #[inline]
    fn encoded_len(&self) -> Result<usize, Error> {
        rt::root::encode_record(self, &mut [])
    }
}

/// Appends the records as one data block, or as a block each where the category asks for that.
///
/// No records make no block.
///
/// # Errors
///
/// If a record cannot be encoded ([`Error::record_index`] says which), or the block would pass
/// 65535 octets. `out` is then as it was.
pub fn encode_records<'a, R: AsterixRecord + 'a>(
    records: impl IntoIterator<Item = &'a R>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut records = records.into_iter().peekable();
    undo_on_error(out, |out| {
        if R::ONE_PER_BLOCK.is_some() || records.peek().is_none() {
            return append_each(records, out, R::encode_block);
        }
        append_block(R::CATEGORY, out, |out| append_each(records, out, draft::append))
    })
}

pub(crate) fn count_finding(rule: Option<(Severity, &str)>, count: usize) -> Option<Finding> {
    let (severity, message) = rule.filter(|_| count > 1)?;
    let message = message.replace("{value}", &count.to_string());
    Some(Finding::new("one_record_per_block", severity, None, message))
}

fn append_each<'a, R: 'a>(
    records: impl Iterator<Item = &'a R>,
    out: &mut Vec<u8>,
    append: impl Fn(&R, &mut Vec<u8>) -> Result<(), Error>,
) -> Result<(), Error> {
    records
        .enumerate()
        .try_for_each(|(index, record)| append(record, out).map_err(|error| error.in_record(index)))
}

#[inline]
pub(crate) fn append_block(
    category: u8,
    out: &mut Vec<u8>,
    body: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
) -> Result<(), Error> {
    let start = out.len();
    out.extend_from_slice(&[0; HEADER_LEN]);
    body(out)?;
    let header = header(category, out.len() - start)?;
    out[start..][..HEADER_LEN].copy_from_slice(&header);
    Ok(())
}

#[inline]
pub(crate) fn undo_on_error(
    out: &mut Vec<u8>,
    append: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
) -> Result<(), Error> {
    let len = out.len();
    append(out).inspect_err(|_| out.truncate(len))
}
