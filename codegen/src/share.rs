//! Makes a type that two editions have alike one type, defined in the one that came first.

use asterix_spec::wording::{contradict, same_meaning};

use crate::module::{Body, Module, TableValue, TypeDef};
use crate::name::Scheme;

/// Finds the types of `module` that one of `earlier` defines already.
pub fn share(module: &mut Module<'_>, earlier: &[&Module<'_>], scheme: Scheme) {
    // Backwards, so that a type's members are settled before it.
    for index in (0..module.types.len()).rev() {
        let def = &module.types[index];
        module.types[index].home = earlier
            .iter()
            .find_map(|old| Some((old.name.clone(), twin(def, module, old, scheme)?.name.clone())));
    }
}

/// The type that `old` itself defines and that is the same as `def`, down to its members.
fn twin<'m>(
    def: &TypeDef,
    module: &Module<'_>,
    old: &'m Module<'_>,
    scheme: Scheme,
) -> Option<&'m TypeDef> {
    let twin = old.find(&def.id).filter(|it| it.home.is_none())?;
    let same_member = |id| {
        let old_home = old.get(id).home.as_ref().map_or(&old.name, |(home, _)| home);
        module.get(id).home.as_ref().is_some_and(|(home, _)| home == old_home)
    };
    let is_same = match scheme {
        Scheme::One => twin.body == def.body,
        Scheme::Two if contradict([&twin.doc.title, &def.doc.title]) => false,
        Scheme::Two => twin.body == def.body || is_reworded(&twin.body, &def.body),
    };
    (is_same && def.body.parts().into_iter().all(same_member)).then_some(twin)
}

/// Whether two tables differ only in how they put what their values mean.
fn is_reworded(old: &Body, new: &Body) -> bool {
    // A value has its old name only if it has its old meaning, or if `rules.json` says that it has.
    let same_value =
        |old: &TableValue, new: &TableValue| (old.value, &old.name) == (new.value, &new.name);
    let same_run = |old: &(u64, u64, String), new: &(u64, u64, String)| {
        (old.0, old.1) == (new.0, new.1) && same_meaning(&old.2, &new.2)
    };
    match (old, new) {
        (Body::Enum { values: old, .. }, Body::Enum { values: new, .. }) => {
            all(old, new, same_value)
        }
        (
            Body::Newtype { bits: old_bits, values: old, runs: old_runs },
            Body::Newtype { bits, values, runs },
        ) => old_bits == bits && all(old, values, same_value) && all(old_runs, runs, same_run),
        _ => false,
    }
}

fn all<T>(old: &[T], new: &[T], agree: impl Fn(&T, &T) -> bool) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| agree(old, new))
}
