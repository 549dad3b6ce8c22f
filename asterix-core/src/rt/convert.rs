//! The steps from which conversions between editions are made.
//!
//! An error leaves a step without a path, and gains a name from each enclosing one.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::Display;
use core::str::FromStr;

use super::format::{Field, Integer};
use super::selectors::FoundSelectors;
use super::{Items, Result, Scalar, view_items};
use crate::{AsterixRecord, Error, ErrorKind, List};

pub mod prelude {
    pub use super::At;
    pub use crate::rt::{self, convert};
}

pub trait At {
    /// Names the item or field that an error lies in.
    #[must_use]
    fn at(self, name: &str) -> Self;
}

impl<T> At for Result<T> {
    #[inline]
    fn at(self, name: &str) -> Self {
        self.map_err(|error| error.within(name))
    }
}

/// Completes the path of an error in a record, or with `parent` in an expansion.
#[inline]
pub fn root<T>(converted: Result<T>, category: u8, parent: Option<&str>) -> Result<T> {
    converted.map_err(|error| parent.into_iter().fold(error, Error::within).in_category(category))
}

/// For what the target has no place for.
#[cold]
pub fn no_place<T>() -> Result<T> {
    Err(Error::new(ErrorKind::NotInTargetEdition))
}

/// For a field that only the target has, and that no value can be found for.
#[cold]
pub fn no_source<T>() -> Result<T> {
    Err(Error::new(ErrorKind::NotInSourceEdition))
}

#[cold]
pub fn other_meaning<T>() -> Result<T> {
    Err(Error::new(ErrorKind::OtherMeaning))
}

#[cold]
pub fn wrong_form<T>() -> Result<T> {
    Err(Error::new(ErrorKind::WrongForm))
}

/// Passes an item or extent that is absent, and bits that are zero.
#[inline]
pub fn unused<T: Default + PartialEq>(value: &T) -> Result {
    if *value == T::default() { Ok(()) } else { no_place() }
}

/// What a quantity or a table value is on the wire. `raw` differs from that after some errata.
#[inline]
pub fn raw<S: Scalar<Value = S>>(value: S) -> S::Raw {
    S::unwrap(&value)
}

/// A value of `S` with this raw value, if its bits hold it.
#[inline]
pub fn number<S: Scalar>(raw: impl Integer) -> Result<S::Value> {
    rescale::<S>(raw, 1, 1)
}

/// A value of `S` with exactly `raw` × `numerator` / `denominator` LSBs.
#[inline]
pub fn rescale<S: Scalar>(raw: impl Integer, numerator: i64, denominator: i64) -> Result<S::Value> {
    let raw = Field::of::<S>().exactly(raw.widen() * i128::from(numerator), denominator.into())?;
    Ok(S::wrap(S::Raw::narrow(raw)))
}

/// [`rescale`], where the generator found that every value fits.
#[inline]
pub fn widen<S: Scalar>(raw: impl Integer, factor: i64) -> S::Value {
    S::wrap(S::Raw::narrow(raw.widen() * i128::from(factor)))
}

/// For a code that does not mean the same in the target.
#[cold]
pub fn other_code<T>(code: impl Into<u64>) -> Result<T> {
    Err(Error::new(ErrorKind::OtherCode(code.into())))
}

/// The same characters in another alphabet or length.
pub fn text<T: FromStr<Err = Error>>(text: impl Display) -> Result<T> {
    text.to_string().parse()
}

/// [`text`], where the generator found that every string fits.
pub fn pad<T: FromStr<Err = Error>>(short: impl Display) -> T {
    text(short).expect("the generator found that every string fits")
}

#[inline]
pub fn optional<A, B>(value: Option<A>, convert: impl FnOnce(A) -> Result<B>) -> Result<Option<B>> {
    value.map(convert).transpose()
}

#[inline]
pub fn entries<A, B, L: FromIterator<B>>(
    entries: impl IntoIterator<Item = A>,
    mut convert: impl FnMut(A) -> Result<B>,
) -> Result<L> {
    let entry = |(index, entry)| convert(entry).map_err(|error: Error| error.within_entry(index));
    entries.into_iter().enumerate().map(entry).collect()
}

/// Passes a list that the target's REP or FX bits can count.
#[inline]
pub fn counted<T: Default>(list: List<T>, min: usize, max: u64) -> Result<List<T>> {
    let max = usize::try_from(max).unwrap_or(usize::MAX);
    if (min..=max).contains(&list.len()) {
        Ok(list)
    } else {
        Err(Error::length(list.len(), min, max))
    }
}

/// Passes a record whose items all have a place in its UAP.
#[inline]
pub fn placed<R: AsterixRecord>(record: R) -> Result<R> {
    match record.encoded_len() {
        Err(error) if matches!(error.kind(), ErrorKind::NoUap | ErrorKind::NotInUap) => Err(error),
        _ => Ok(record),
    }
}

/// The source's values of the fields that pick a form in the target.
pub struct Selected(Vec<(&'static str, u64)>);

impl Selected {
    pub fn in_record<T: Items>(root: &T, paths: &[&'static str]) -> Result<Self> {
        let found = FoundSelectors::among(&|visit| view_items(root, visit), paths);
        found.check(Error::new).map(|()| Self(found.values.to_vec()))
    }

    pub fn selector(&self, path: &str) -> Option<u64> {
        super::Selectors(&self.0).get(path)
    }
}
