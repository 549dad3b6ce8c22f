//! Makes a type that two editions have alike one type, defined in the older.

use crate::module::{Module, TypeDef};

/// `modules` are oldest first. Only later ones change, so a new edition leaves the old ones alone.
pub fn share(modules: &mut [Module<'_>]) {
    for newest in 1..modules.len() {
        let (older, [module, ..]) = modules.split_at_mut(newest) else { continue };
        // Backwards, so that a type's members are settled before it.
        for index in (0..module.types.len()).rev() {
            let def = &module.types[index];
            module.types[index].home = older
                .iter()
                .filter(|old| old.spec.is_expansion() == module.spec.is_expansion())
                .find_map(|old| Some((old.name.clone(), twin(def, module, old)?.name.clone())));
        }
    }
}

/// The type that `old` itself defines and that is the same as `def`, down to its members.
fn twin<'m>(def: &TypeDef, module: &Module<'_>, old: &'m Module<'_>) -> Option<&'m TypeDef> {
    let twin = old.find(&def.id).filter(|it| it.home.is_none())?;
    let same_member = |id| {
        let old_home = old.get(id).home.as_ref().map_or(&old.name, |(home, _)| home);
        module.get(id).home.as_ref().is_some_and(|(home, _)| home == old_home)
    };
    (twin.body == def.body && def.body.parts().into_iter().all(same_member)).then_some(twin)
}
