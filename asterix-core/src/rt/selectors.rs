//! The selecting fields that a `case` needs from outside its own group.

use tinyvec::TinyVec;

use super::view::Members;
use super::{Items, Result, View, view_items};
use crate::{Error, ErrorKind};

/// The values of the selecting fields that a record has, by path.
#[derive(Clone, Copy, Default)]
pub struct Selectors<'a>(pub(crate) &'a [(&'static str, u64)]);

impl Selectors<'_> {
    #[inline]
    pub(crate) fn get(self, path: &str) -> Option<u64> {
        self.0.iter().find(|(known, _)| *known == path).map(|(_, value)| *value)
    }
}

/// What a record says about its selectors.
#[derive(Default)]
pub(crate) struct FoundSelectors {
    pub values: TinyVec<[(&'static str, u64); 16]>,
    /// A selector whose item comes twice, through random fields, with different values.
    conflict: Option<&'static str>,
}

impl FoundSelectors {
    pub(crate) fn in_record<T: Items>(root: &T) -> Self {
        Self::among(&|visit| view_items(root, visit), T::SELECTORS)
    }

    pub(crate) fn among(items: Members<'_>, paths: &[&'static str]) -> Self {
        let mut found = Self::default();
        for &path in paths {
            let mut first = None;
            each_item(items, path, &mut |value| {
                if *first.get_or_insert(value) != value {
                    found.conflict = Some(path);
                }
            });
            found.values.extend(first.flatten().map(|value| (path, value)));
        }
        found
    }

    /// With two values to choose from, the form of a `case` would be a guess.
    pub(crate) fn check(&self, error: impl FnOnce(ErrorKind) -> Error) -> Result {
        self.conflict.map_or(Ok(()), |path| Err(error(ErrorKind::ConflictingSelector).within(path)))
    }
}

/// Calls `found` for each time that the item of `path` is present, with the field if it has that.
pub(crate) fn each_item(items: Members<'_>, path: &str, found: &mut dyn FnMut(Option<u64>)) {
    let (name, below) = path.split_once('/').unwrap_or((path, ""));
    items(&mut |key, view| match *view {
        View::RandomFields(fields) => each_item(fields, path, found),
        _ if key.name == name => found(number(view, below)),
        _ => {}
    });
}

fn number(view: &View<'_>, path: &str) -> Option<u64> {
    match *view {
        View::Object(members) => {
            let mut number = None;
            each_item(members, path, &mut |found| number = found);
            number
        }
        _ => view.raw()?.try_into().ok(),
    }
}
