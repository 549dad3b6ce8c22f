//! What a maintainer reviews: the Rust names of an edition, and how they differ from another's.

mod listing;
mod renames;

use std::collections::BTreeSet;
use std::fmt::Write;

use asterix_spec::Error;
use asterix_spec::category::Category;
use asterix_spec::layout::Layout;
use asterix_spec::lineage::Lineage;
use asterix_spec::rules::Coverage;
use asterix_spec::wording::are_unrelated;

use self::listing::Listing;
use crate::api::{Api, list_api};
use crate::emit::{self, Features};
use crate::module::{Field, Module};
use crate::name::Scheme;
use crate::pipeline::{Compiled, compile};

/// The generated code of a category, read back.
pub struct CategoryApi<'a> {
    compiled: Compiled<'a>,
    api: Api,
}

/// One module of it.
#[derive(Clone, Copy)]
pub struct EditionApi<'a> {
    layout: &'a Layout<'a>,
    module: &'a Module<'a>,
    api: &'a Api,
}

impl<'a> CategoryApi<'a> {
    pub fn new(category: &'a Category) -> Result<Self, Error> {
        compile(category, Coverage::SomeEditions).map(Self::of)
    }

    pub fn of(compiled: Compiled<'a>) -> Self {
        let code = emit::included_file(&compiled.editions(), Features::default());
        Self { api: list_api(&code).expect("the emitter writes Rust"), compiled }
    }

    /// The module of the spec at this index of the category.
    pub fn edition(&self, index: usize) -> EditionApi<'_> {
        let Compiled { layouts, modules, .. } = &self.compiled;
        EditionApi { layout: &layouts[index], module: &modules[index], api: &self.api }
    }

    /// The index of the edition that the one at `index` follows on from.
    pub fn predecessor(&self, index: usize) -> Option<usize> {
        self.compiled.order.neighbours(index).next()
    }

    /// Whether an edition takes over the names of the one before.
    pub fn inherits_names(&self) -> bool {
        self.compiled.scheme == Scheme::Two
    }

    /// The name of each module, with all its names if it is the first and else with what changes.
    pub fn snapshots(&self) -> Vec<(String, String)> {
        let snapshot = |index| {
            let edition = self.edition(index);
            let text = match self.predecessor(index) {
                Some(before) => edition.changes_from(self.edition(before)),
                None => Listing::of(edition).to_string(),
            };
            (edition.module.name.clone(), text)
        };
        (0..self.compiled.modules.len()).map(snapshot).collect()
    }
}

impl EditionApi<'_> {
    /// The names that are added, removed, renamed or retyped since `old`.
    pub fn changes_from(self, old: EditionApi<'_>) -> String {
        let lineage = Lineage::between(old.layout, self.layout);
        let renamed = renames::between(old, self, &lineage);
        let (mut before, after) = (Listing::of(old), Listing::of(self));
        before.rename(renamed.iter().flat_map(|place| &place.renames));

        let mut lines = Vec::new();
        for alike in renamed.chunk_by(|one, other| one.remedy == other.remedy) {
            let renames = alike.iter().flat_map(|it| &it.renames);
            lines.extend(renames.map(|rename| format!("renamed  {rename}")));
            lines.push(format!("         {}", alike[0].remedy));
        }
        lines.extend(after.changes_from(&before));
        lines.extend(self.retitled_items(old, &lineage));
        let distinct = self.types_apart_from(old);
        if !distinct.is_empty() {
            let names = Vec::from_iter(distinct).join(", ");
            lines.push(format!("distinct from the types of {}: {names}", old.module.name));
        }
        let mut text = format!("Changes in Rust from {} to {}:", old.module.name, self.module.name);
        if lines.is_empty() {
            text += " none";
        }
        for line in lines {
            let _ = write!(text, "\n  {line}");
        }
        text
    }

    /// Items that keep their name under a wholly new title, with nothing else to show that they
    /// still mean the same.
    fn retitled_items(&self, old: EditionApi<'_>, lineage: &Lineage) -> Vec<String> {
        let line = |item: &Field| {
            let former = lineage.former_path(&item.key)?;
            let former =
                old.module.root.items.iter().find(|it| it.key == former && it.name == item.name)?;
            let is_confirmed =
                !item.doc.prose.is_empty() && item.doc.prose.first() == former.doc.prose.first();
            let (was, is) = (&former.doc.title, &item.doc.title);
            let root = self.module.root_name();
            (are_unrelated([was, is]) && !is_confirmed).then(|| {
                format!(
                    "retitled {root}.{}: {is:?}, was {was:?}; check that the name still fits",
                    item.name
                )
            })
        };
        self.module.root.items.iter().filter_map(line).collect()
    }

    /// The types that both have by name but do not share, so that a value of one is none of the other.
    fn types_apart_from<'s>(&'s self, old: EditionApi<'_>) -> BTreeSet<&'s str> {
        let home = |module: &Module<'_>, api: &Api, name: &str| {
            api.homes.get(&format!("{}::{name}", module.name)).cloned()
        };
        let is_apart = |name: &&str| {
            home(old.module, old.api, name)
                .is_some_and(|it| Some(it) != home(self.module, self.api, name))
        };
        self.module.types.iter().map(|def| def.name.as_str()).filter(is_apart).collect()
    }
}
