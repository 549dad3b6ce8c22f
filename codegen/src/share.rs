//! Makes a type that two editions have alike one type, defined in the one that came first.

use asterix_spec::layout::Run;
use asterix_spec::wording::{contradict, same_meaning};

use crate::module::{Body, Field, Home, Module, TableValue, TypeDef};
use crate::name::Scheme;

/// Finds the types of `module` that one of `earlier` defines already.
pub fn share(module: &mut Module<'_>, earlier: &[&Module<'_>], scheme: Scheme) {
    // Backwards, so that a type's members are settled before it.
    for index in (0..module.types.len()).rev() {
        let def = &module.types[index];
        module.types[index].home = earlier.iter().find_map(|old| home_in(old, def, module, scheme));
    }
}

/// The type that `old` itself defines and that is the same as `def`, down to its members.
fn home_in(old: &Module<'_>, def: &TypeDef, module: &Module<'_>, scheme: Scheme) -> Option<Home> {
    let earlier = old.find(&def.id).filter(|it| it.home.is_none())?;
    let is_other_data = scheme == Scheme::Two && contradict([&earlier.doc.title, &def.doc.title]);
    let is_shared = |id| old.definition_of(id) == module.definition_of(id);
    (!is_other_data
        && are_same(&earlier.body, &def.body, scheme)
        && def.body.parts().into_iter().all(is_shared))
    .then(|| Home { module: old.name.clone(), name: earlier.name.clone() })
}

/// Titles and prose never count. Under naming 2, neither does the wording of values.
fn are_same(old: &Body, new: &Body, scheme: Scheme) -> bool {
    // Under naming 2 a value has its old name only if it has its old meaning, or `rules.json` says so.
    let same_value = |old: &TableValue, new: &TableValue| {
        (old.value, &old.name) == (new.value, &new.name)
            && (scheme == Scheme::Two || old.text == new.text)
    };
    let same_run = |old: &Run<String>, new: &Run<String>| {
        old == new
            || scheme == Scheme::Two
                && (old.first, old.last) == (new.first, new.last)
                && same_meaning(&old.text, &new.text)
    };
    match (old, new) {
        (Body::Enum { values: old, .. }, Body::Enum { values, .. }) => all(old, values, same_value),
        (Body::Newtype { bits: a, values: b, runs: c }, Body::Newtype { bits, values, runs }) => {
            a == bits && all(b, values, same_value) && all(c, runs, same_run)
        }
        (
            Body::Fields { bits: a, tail: b, extended: c, fields: old },
            Body::Fields { bits, tail, extended, fields },
        ) => (a, b, c) == (bits, tail, extended) && all(old, fields, same_field),
        (Body::Compound { subitems: old, frns: old_frns }, Body::Compound { subitems, frns }) => {
            old_frns == frns && all(old, subitems, same_field)
        }
        _ => old == new,
    }
}

fn same_field(
    old: &Field,
    Field { key, name, first_bit, spare, ty, range, doc: _ }: &Field,
) -> bool {
    (&old.key, &old.name, &old.first_bit, &old.spare, &old.ty, &old.range)
        == (key, name, first_bit, spare, ty, range)
}

fn all<T>(old: &[T], new: &[T], agree: impl Fn(&T, &T) -> bool) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| agree(old, new))
}
