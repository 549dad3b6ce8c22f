//! The Rust names that `rules.json` chooses.

use super::file::Naming;
use super::{Misfit, Places, check_length};
use crate::layout::{Shape, form_of};
use crate::limits;
use crate::name::{Words, is_keyword};

/// The entries that apply to one edition, by path. Of two for one name, the later wins.
#[derive(Default)]
pub struct Names<'f>(Vec<(String, &'f Naming)>);

impl<'f> Names<'f> {
    pub(super) fn add(
        &mut self,
        naming: &'f Naming,
        places: &Places<'_, '_>,
    ) -> Result<Vec<String>, Misfit> {
        let Naming { path, name, type_name, entry, variant, values, .. } = naming;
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
        if let Some(name) = name.as_ref().filter(|name| !is_snake_case(name)) {
            return Err(Misfit::Wrong(format!("{name:?} is not a snake_case Rust name")));
        }
        let upper = [type_name, entry, variant].into_iter().flatten();
        if let Some(name) =
            upper.chain(values.0.iter().map(|it| &it.1)).find(|it| !is_camel_case(it))
        {
            return Err(Misfit::Wrong(format!("{name:?} is not an UpperCamelCase Rust name")));
        }
        self.0.push((value.path.clone(), naming));
        Ok(lacked)
    }

    fn at<'s>(&'s self, path: &'s str) -> impl Iterator<Item = &'f Naming> + 's {
        self.0.iter().rev().filter(move |(own, _)| own == path).map(|(_, naming)| *naming)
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

fn is_snake_case(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
        && Words::of_mnemonic(name).snake() == name
        && !is_keyword(name)
}

fn is_camel_case(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
        && name.bytes().all(|it| it.is_ascii_alphanumeric())
        && !is_keyword(name)
}
