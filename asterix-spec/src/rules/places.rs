//! Looks up the paths of `rules.json` in one edition.

use super::applicability::{Mismatch, invalid};
use crate::layout::{Layout, Place, Shape};
use crate::spec::Content;

/// Every item, field and form of one edition.
pub(super) struct Places<'l, 'a> {
    pub layout: &'l Layout<'a>,
    pub all: Vec<Place<'l, 'a>>,
}

impl<'l, 'a> Places<'l, 'a> {
    pub fn of(layout: &'l Layout<'a>) -> Self {
        Self { layout, all: layout.places() }
    }

    /// The items of an expansion are named from the record, as in `RE/MD5`.
    pub fn find(&self, path: &str) -> Result<Place<'l, 'a>, Mismatch> {
        let own =
            if self.layout.spec.is_expansion() { path.strip_prefix("RE/") } else { Some(path) };
        let found = self.all.iter().find(|place| Some(place.value.path.as_str()) == own);
        found.copied().ok_or_else(|| Mismatch::Lacks(format!("`{path}`")))
    }

    /// Finds what a record has at most once, so that it is simply present or absent.
    pub fn find_single(&self, path: &str) -> Result<Place<'l, 'a>, Mismatch> {
        let place = self.find(path)?;
        if place.in_list {
            return invalid(format!("`{path}` is in a list, which this rule cannot look into"));
        }
        Ok(place)
    }

    /// Finds a field that has one whole number in a record.
    pub fn find_scalar(&self, path: &str) -> Result<Place<'l, 'a>, Mismatch> {
        let place = self.find(path)?;
        if place.in_list || matches!(*place.value.shape, Shape::List { .. }) {
            return invalid(format!("`{path}` is in a list, so it has no single value"));
        }
        check_fits(place, 0).map(|()| place)
    }
}

/// Fails unless the field can hold a raw value that the file gives for it.
pub(super) fn check_fits(place: Place<'_, '_>, value: i128) -> Result<(), Mismatch> {
    let path = &place.value.path;
    let (bits, signed) = match place.value.entry_shape() {
        Shape::Table(table) => (table.bits, false),
        Shape::Number { bits, content: Content::Integer { signed, .. } } => (*bits, *signed),
        Shape::Number { bits: bits @ ..=64, content: Content::Raw } => (*bits, false),
        Shape::Case { forms, .. } => {
            return forms
                .iter()
                .try_for_each(|it| check_fits(Place { value: &it.value, ..place }, value));
        }
        _ => {
            return invalid(format!("`{path}` is not a table, an integer or a raw value"));
        }
    };
    let min = if signed { -(1 << (bits - 1)) } else { 0 };
    if (min..min + (1 << bits)).contains(&value) {
        return Ok(());
    }
    invalid(format!("{value} does not fit the {bits} bits of `{path}`"))
}
