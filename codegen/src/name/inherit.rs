//! The names that an edition takes over from its neighbour, under naming 2.

use std::collections::HashMap;

use asterix_spec::layout::{Layout, Member, Shape};
use asterix_spec::lineage::Lineage;
use asterix_spec::rules::Names;

use crate::module::{Body, Module, TableHistory, TypeId};

/// An edition that has its names already.
#[derive(Clone, Copy)]
pub struct Ancestor<'n> {
    pub layout: &'n Layout<'n>,
    pub module: &'n Module<'n>,
    pub chosen: &'n Names<'n>,
}

/// By the paths of the new edition.
#[derive(Default)]
pub(super) struct Inherited<'n> {
    fields: HashMap<&'n str, &'n str>,
    types: HashMap<TypeId, &'n str>,
    variants: HashMap<&'n str, &'n str>,
    tables: HashMap<&'n str, &'n TableHistory>,
    /// The entries of `rules.json` that begin with this edition. Only they overrule inheritance.
    pub newly_chosen: Names<'n>,
}

impl<'n> Inherited<'n> {
    pub fn new(layout: &'n Layout<'n>, chosen: &Names<'n>, ancestor: Option<Ancestor<'n>>) -> Self {
        let Some(Ancestor { layout: old_layout, module: old, chosen: old_chosen }) = ancestor
        else {
            return Self { newly_chosen: chosen.clone(), ..Self::default() };
        };
        let lineage = Lineage::between(old_layout, layout);
        let variants = variants(old);
        let new = chosen.without(old_chosen);
        let mut inherited = Self::default();
        for place in layout.places() {
            let path = place.value.path.as_str();
            let former = lineage.former_path(path);
            // Whatever became of the field, no value may take a name that meant something else.
            let history = old.tables.get(former.unwrap_or(path));
            inherited.tables.extend(history.map(|history| (path, history)));

            let Some(former) = former else { continue };
            if new.variant(path).is_none() {
                inherited.variants.extend(variants.get(former).map(|&name| (path, name)));
            }
            if new.field(path).is_none() {
                let field = old.members.get(former).and_then(|it| it.field.as_deref());
                inherited.fields.extend(field.map(|name| (path, name)));
            }
            let choices = [new.field(path), new.type_name(path), new.entry(path)];
            let parts = match place.value.entry_shape() {
                _ if choices.iter().any(Option::is_some) => 0,
                Shape::Extended(parts) => parts.len(),
                shape => usize::from(shape.defines_type()),
            };
            for part in 0..parts {
                let id = |path: &str| TypeId { path: path.to_owned(), part };
                inherited.types.extend(old.find(&id(former)).map(|def| (id(path), &*def.name)));
            }
        }
        Self { newly_chosen: new, ..inherited }
    }

    pub fn field(&self, member: &Member<'_>) -> Option<&'n str> {
        self.fields.get(member.value.path.as_str()).copied()
    }

    pub fn type_name(&self, path: &str, part: usize) -> Option<&'n str> {
        self.types.get(&TypeId { path: path.to_owned(), part }).copied()
    }

    pub fn type_names(&self) -> impl Iterator<Item = &'n str> {
        self.types.values().copied()
    }

    pub fn variant(&self, path: &str) -> Option<&'n str> {
        self.variants.get(path).copied()
    }

    pub fn table(&self, path: &str) -> Option<&'n TableHistory> {
        self.tables.get(path).copied()
    }
}

/// The variant of every form of a case, by the form's path.
fn variants<'m>(module: &'m Module<'_>) -> HashMap<String, &'m str> {
    let mut variants = HashMap::new();
    for def in &module.types {
        if let Body::Case { forms, .. } = &def.body {
            variants.extend(forms.iter().map(|form| (form.path(&def.id), form.variant.as_str())));
        }
    }
    variants
}
