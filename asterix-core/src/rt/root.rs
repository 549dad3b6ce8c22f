//! Decoding and encoding a whole record or expansion, which is where selectors are resolved.

use alloc::vec::Vec;

use super::format::{MAX_EXPLICIT, length_octet};
use super::selectors::FoundSelectors;
use super::wire::{Reader, Writer, decode_items, encode_items};
use super::{Items, Members, Result, Rule, RuleSet, Selectors, view_items};
use crate::{AsterixRecord, Error, ErrorKind, Finding, Octets};

/// Decodes one record, and returns what follows it.
#[inline(never)]
pub(crate) fn decode_record<'a, R: AsterixRecord>(
    record: &mut R,
    data: &'a [u8],
    uap: Option<R::NamedUap>,
) -> Result<&'a [u8]> {
    decode::<R, true>(record, data, |record| record.set_uap(uap))
}

/// Returns the record's length. If that is more than the buffer's, only a part was written.
#[inline(never)]
pub(crate) fn encode_record<R: AsterixRecord>(record: &R, buffer: &mut [u8]) -> Result<usize> {
    encode::<R, true>(record, buffer).map_err(|error| error.in_category(R::CATEGORY))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn decode<'a, T: Items, const RECORD: bool>(
    root: &mut T,
    data: &'a [u8],
    prepare: impl Fn(&mut T),
) -> Result<&'a [u8]> {
    if T::SELECTORS.is_empty() {
        prepare(root);
        let mut reader = Reader::new(data, Selectors::default());
        decode_items::<T, RECORD>(root, &mut reader)?;
        return Ok(reader.rest());
    }
    // A selector can follow the case that it selects, so decode until the selectors that a pass
    // assumed are the ones that it found. Only earlier selectors can move later items, so each
    // pass, even a failed one, settles at least one more.
    let mut assumed = FoundSelectors::default();
    for _ in 0..=T::SELECTORS.len() {
        *root = T::default();
        prepare(root);
        let mut reader = Reader::new(data, Selectors(&assumed.values));
        let outcome = decode_items::<T, RECORD>(root, &mut reader).map(|()| reader.rest());
        let found = FoundSelectors::in_record(root);
        if found.values == assumed.values {
            found.check(|kind| Error::before_end(kind, data.len()))?;
            return outcome;
        }
        assumed = found;
    }
    // A selector in a random field can contradict the layout that leads to it.
    Err(Error::before_end(ErrorKind::ConflictingSelector, data.len()))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode<T: Items, const RECORD: bool>(root: &T, buffer: &mut [u8]) -> Result<usize> {
    let found;
    let mut selectors = Selectors::default();
    if !T::SELECTORS.is_empty() {
        found = FoundSelectors::in_record(root);
        found.check(Error::new)?;
        selectors = Selectors(&found.values);
    }
    let mut writer = Writer::new(buffer, selectors);
    encode_items::<T, RECORD>(root, &mut writer)?;
    Ok(writer.len())
}

/// One edition of a category's Reserved Expansion Field.
pub trait Expansion: Items {
    const CATEGORY: u8;
    const EDITION: &'static str;
    const RULES: &'static [Rule];

    fn decode(content: &[u8]) -> Result<Self> {
        let mut expansion = Self::default();
        match decode::<Self, false>(&mut expansion, content, |_| ()) {
            Ok([]) => Ok(expansion),
            Ok(rest) => Err(Error::before_end(ErrorKind::TrailingOctets(rest.len()), rest.len())),
            Err(error) => Err(error),
        }
        .map_err(|error| in_expansion(error, Self::CATEGORY).ending_at(content.len()))
    }

    fn encode(&self) -> Result<Octets> {
        let mut content = [0; MAX_EXPLICIT];
        let len = encode::<Self, false>(self, &mut content)
            .and_then(|len| length_octet(len).map(|_| len))
            .map_err(|error| in_expansion(error, Self::CATEGORY))?;
        Ok(content[..len].into())
    }

    fn validate(&self) -> Vec<Finding> {
        let items: Members<'_> = &|visit| view_items(self, visit);
        let mut findings = const { &RuleSet::new(Self::RULES) }.apply(items, Self::CATEGORY, "/RE");
        findings.extend(self.encode().err().map(Finding::unencodable));
        findings
    }
}

pub(crate) fn in_expansion(error: Error, category: u8) -> Error {
    error.within("RE").in_category(category)
}
