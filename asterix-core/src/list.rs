//! The entries of a repetitive item.

use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};
use core::{fmt, slice};

use tinyvec::{ArrayVec, TinyVec};

pub(crate) const INLINE_ENTRIES: usize = 4;

/// The entries of a repetitive item. It derefs to a slice, and up to four entries do not allocate.
///
/// ```
/// # use asterix_core::List;
/// let mut codes = List::from([2, 5]);
/// codes.push(9);
/// assert_eq!(codes[..], [2, 5, 9]);
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct List<T: Default>(TinyVec<[T; INLINE_ENTRIES]>);

impl<T: Default> List<T> {
    /// An empty list.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// The first `len` of these entries.
    #[inline]
    pub(crate) fn inline(entries: [T; INLINE_ENTRIES], len: usize) -> Self {
        Self(TinyVec::Inline(ArrayVec::from_array_len(entries, len)))
    }

    pub(crate) fn reserve(&mut self, entries: usize) {
        self.0.reserve(entries);
    }

    /// Adds an entry at the end.
    #[inline]
    pub fn push(&mut self, entry: T) {
        self.0.push(entry);
    }

    /// Takes out the entry at `index`, and moves the later ones up.
    ///
    /// # Panics
    ///
    /// If the list has no such entry.
    pub fn remove(&mut self, index: usize) -> T {
        self.0.remove(index)
    }

    /// Keeps only the entries that `keep` accepts.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }

    /// Removes every entry.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

impl<T: Default> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Default> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T: Default> AsRef<[T]> for List<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T: Default + fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}

impl<T: Default> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        // A `TinyVec` asks again after `None`, which would read on past the first error of a
        // collected `Result`.
        Self(entries.into_iter().fuse().collect())
    }
}

impl<T: Default> Extend<T> for List<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, entries: I) {
        self.0.extend(entries.into_iter().fuse());
    }
}

impl<T: Default, const N: usize> From<[T; N]> for List<T> {
    fn from(entries: [T; N]) -> Self {
        entries.into_iter().collect()
    }
}

impl<T: Default + Clone> From<&[T]> for List<T> {
    fn from(entries: &[T]) -> Self {
        entries.iter().cloned().collect()
    }
}

impl<T: Default> From<Vec<T>> for List<T> {
    fn from(entries: Vec<T>) -> Self {
        Self(TinyVec::Heap(entries))
    }
}

impl<T: Default> From<List<T>> for Vec<T> {
    fn from(list: List<T>) -> Self {
        match list.0 {
            TinyVec::Heap(entries) => entries,
            TinyVec::Inline(entries) => entries.into_iter().collect(),
        }
    }
}

impl<T: Default> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = alloc::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from(self).into_iter()
    }
}

impl<'a, T: Default> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Default> IntoIterator for &'a mut List<T> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn collecting_stops_at_the_first_error() {
        let entries: [Result<u8, u8>; 3] = [Ok(0), Err(1), Err(2)];
        assert_eq!(entries.into_iter().collect::<Result<List<_>, _>>(), Err(1));
    }
}
