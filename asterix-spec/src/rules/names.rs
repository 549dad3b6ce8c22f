//! The names that `rules.json` chooses.

use super::applicability::{Mismatch, check_length};
use super::file::{Entry, Naming};
use super::places::Places;
use crate::layout::{Shape, form_of};
use crate::limits;
use crate::spec::Span;

/// The entries that apply to one edition, by path. Of two for one name, the later wins.
#[derive(Clone, Default)]
pub struct Names<'f>(Vec<(String, &'f Entry<Naming>)>);

impl<'f> Names<'f> {
    pub(super) fn add(
        &mut self,
        naming: &'f Entry<Naming>,
        places: &Places<'_, '_>,
    ) -> Result<Vec<String>, Mismatch> {
        let Naming { path, name, type_name, entry, variant, values, .. } = &naming.content;
        let value = places.find(path)?.value;
        let is_form = !form_of(path).is_empty();
        let mut lacked = Vec::new();
        let mut expect = |given: &Option<String>, holds: bool, what: &str| {
            lacked.extend((given.is_some() && !holds).then(|| format!("{what} `{path}`")));
        };
        expect(name, !is_form, "a field for");
        expect(type_name, value.shape.defines_type(), "a type for");
        let has_entry_type =
            matches!(*value.shape, Shape::List { .. }) && value.entry_shape().defines_type();
        expect(entry, has_entry_type, "a type for the entries of");
        expect(variant, is_form, "a variant for");
        for (number, _) in &values.0 {
            let is_named = matches!(value.entry_shape(), Shape::Table(table)
                if number.parse().is_ok_and(|it| table.values.binary_search_by_key(&it, |it| it.0).is_ok()));
            lacked.extend((!is_named).then(|| format!("a named value {number} in `{path}`")));
        }

        for name in [name, type_name, entry, variant].into_iter().flatten() {
            check_length(name, limits::NAME_LENGTH)?;
        }
        self.0.push((value.path.clone(), naming));
        Ok(lacked)
    }

    fn at<'s>(&'s self, path: &'s str) -> impl Iterator<Item = &'f Naming> + 's {
        self.0.iter().rev().filter(move |(own, _)| own == path).map(|(_, naming)| &naming.content)
    }

    /// The entries that do not apply to the other edition too.
    pub fn without(&self, other: &Names<'_>) -> Self {
        let is_shared = |entry| other.0.iter().any(|(_, it)| std::ptr::eq(*it, entry));
        Self(self.0.iter().filter(|(_, entry)| !is_shared(*entry)).cloned().collect())
    }

    /// Every entry, and where it stands in the file.
    pub fn entries(&self) -> impl Iterator<Item = (&'f Naming, Span)> {
        self.0.iter().map(|(_, entry)| (&entry.content, entry.span))
    }

    pub fn field(&self, path: &str) -> Option<&'f str> {
        self.at(path).find_map(|naming| naming.name.as_deref())
    }

    pub fn type_name(&self, path: &str) -> Option<&'f str> {
        self.at(path).find_map(|naming| naming.type_name.as_deref())
    }

    pub fn entry(&self, path: &str) -> Option<&'f str> {
        self.at(path).find_map(|naming| naming.entry.as_deref())
    }

    pub fn variant(&self, path: &str) -> Option<&'f str> {
        self.at(path).find_map(|naming| naming.variant.as_deref())
    }

    pub fn values(&self, path: &str) -> Vec<(u64, &'f str)> {
        let pairs = self.at(path).flat_map(|naming| &naming.values.0);
        pairs.filter_map(|(number, name)| Some((number.parse().ok()?, name.as_str()))).collect()
    }
}
