//! What two editions both have under different names, and the entry of `rules.json` that undoes it.

use std::fmt;

use asterix_spec::layout::{Place, Shape};
use asterix_spec::lineage::Lineage;
use asterix_spec::wording::{is_reserved, same_meaning};

use super::EditionApi;
use crate::module::{Body, Module, Type, TypeDef, TypeId};
use crate::name::Words;

pub(super) struct Rename {
    /// The type that has it as a member, by its new name. None for a type itself.
    pub owner: Option<String>,
    pub old: String,
    pub new: String,
}

/// The renames at one path of the spec.
pub(super) struct Renamed {
    pub renames: Vec<Rename>,
    /// A sentence that says how to keep the old names.
    pub remedy: String,
}

pub(super) fn between(old: EditionApi<'_>, new: EditionApi<'_>) -> Vec<Renamed> {
    let lineage = Lineage::between(old.layout, new.layout);
    let at = |place: Place<'_, '_>| {
        let path = &place.value.path;
        let former = lineage.former_path(path)?;
        let mut comparison = Comparison {
            old,
            new,
            lineage: &lineage,
            former,
            path,
            renames: Vec::new(),
            keys: Vec::new(),
        };
        comparison.member();
        comparison.types(matches!(*place.value.shape, Shape::List { .. }));
        let caveat = comparison.values();
        (!comparison.renames.is_empty()).then(|| comparison.finish(caveat))
    };
    new.layout.places().into_iter().filter_map(at).collect()
}

struct Comparison<'a> {
    old: EditionApi<'a>,
    new: EditionApi<'a>,
    lineage: &'a Lineage,
    former: &'a str,
    path: &'a str,
    renames: Vec<Rename>,
    /// What the entry of `rules.json` must say.
    keys: Vec<String>,
}

/// What the advice on a table's values depends on.
#[derive(PartialEq)]
enum Caveat {
    None,
    MeaningMayDiffer,
    /// Variants and constants are spelt differently, whatever names are chosen.
    KindDiffers,
}

impl Comparison<'_> {
    fn member(&mut self) {
        let before = member(self.old.module, self.former);
        if let (Some((_, _, old)), Some((owner, key, new))) =
            (before, member(self.new.module, self.path))
            && old != new
        {
            self.keys.push(format!("{key:?}: {old:?}"));
            self.renames.push(Rename {
                owner: Some(owner.into()),
                old: old.into(),
                new: new.into(),
            });
        }
    }

    fn types(&mut self, is_list: bool) {
        let name = |module: &Module<'_>, path: &str, part| {
            Some(module.find(&TypeId { path: path.to_owned(), part })?.name.clone())
        };
        let parts = (0..).map_while(|part| {
            Some((
                part,
                name(self.old.module, self.former, part)?,
                name(self.new.module, self.path, part)?,
            ))
        });
        for (part, old, new) in parts.collect::<Vec<_>>() {
            // A chosen field name would carry over to the type.
            if part == 0 && (old != new || !self.keys.is_empty()) {
                self.keys.push(format!("{:?}: {old:?}", if is_list { "entry" } else { "type" }));
            }
            self.renames.extend((old != new).then_some(Rename { owner: None, old, new }));
        }
    }

    fn values(&mut self) -> Caveat {
        let (Some(before), Some(after)) =
            (self.old.module.tables.get(self.former), self.new.module.tables.get(self.path))
        else {
            return Caveat::None;
        };
        let owner = &self.new.module.get(&TypeId { path: self.path.to_owned(), part: 0 }).name;
        let (mut pairs, mut caveat) = (Vec::new(), Caveat::None);
        for old in
            before.values.iter().filter(|old| after.values.iter().all(|it| it.name != old.name))
        {
            let heir = after.values.iter().find(|new| new.value == old.value);
            let Some(new) = heir.filter(|new| before.values.iter().all(|it| it.name != new.name))
            else {
                continue;
            };
            if is_reserved(&old.text) != is_reserved(&new.text) {
                continue;
            }
            if !same_meaning(&old.text, &new.text) {
                caveat = Caveat::MeaningMayDiffer;
            }
            pairs.push(format!("\"{}\": {:?}", old.value, old.name));
            let (old, new) = (old.name.clone(), new.name.clone());
            self.renames.push(Rename { owner: Some(owner.clone()), old, new });
        }
        if pairs.is_empty() {
            return Caveat::None;
        }
        if before.is_camel_case != after.is_camel_case {
            return Caveat::KindDiffers;
        }
        self.keys.push(format!("\"values\": {{{}}}", pairs.join(", ")));
        caveat
    }

    /// A field's type gets its parent's name in front while another field wants the same name, so
    /// those others need entries too.
    fn rivals(&self) -> impl Iterator<Item = String> {
        let wanted = self.renames.iter().find(|it| it.owner.is_none()).map(|it| &it.old);
        let is_rival = move |def: &&TypeDef| {
            let mnemonic =
                def.id.path.rsplit_once('/').map(|(_, last)| Words::of_mnemonic(last).camel());
            def.id.part == 0
                && def.id.path != self.path
                && wanted.is_some()
                && mnemonic.as_ref() == wanted
                && self.keeps_name(def)
        };
        let is_list = |def: &TypeDef| {
            let mut places = self.new.module.places.iter();
            places.any(|(path, _, ty)| *path == def.id.path && matches!(ty, Type::List { .. }))
        };
        let rivals = self.new.module.types.iter().filter(is_rival).filter(move |def| !is_list(def));
        rivals.map(|def| self.entry(&def.id.path, &format!("\"type\": {:?}", def.name)))
    }

    /// A type that is renamed itself has an entry already.
    fn keeps_name(&self, def: &TypeDef) -> bool {
        let former = self.lineage.former_path(&def.id.path);
        let before = former
            .and_then(|path| self.old.module.find(&TypeId { path: path.to_owned(), part: 0 }));
        before.is_none_or(|before| before.name == def.name)
    }

    fn entry(&self, path: &str, keys: &str) -> String {
        let (before, spec) = (self.old.module.spec, self.new.module.spec);
        let path = format!("{}{path}", if spec.is_expansion() { "RE/" } else { "" });
        let limit = if spec.edition < before.edition { "until" } else { "since" };
        format!("{{\"path\": {path:?}, {keys}, \"{limit}\": \"{}\"}}", spec.edition)
    }

    fn finish(self, caveat: Caveat) -> Renamed {
        let entries =
            [self.entry(self.path, &self.keys.join(", "))].into_iter().chain(self.rivals());
        let entry = entries.collect::<Vec<_>>().join(", ");
        let remedy = match caveat {
            Caveat::KindDiffers => {
                "only \"naming\": 2 in rules.json keeps the names of these values".to_owned()
            }
            _ if self.keys.is_empty() => {
                "an extent's type is named after the first part's".to_owned()
            }
            Caveat::MeaningMayDiffer => {
                format!("only if the meaning is the same, add to \"names\" in rules.json: {entry}")
            }
            Caveat::None => format!("to prevent this, add to \"names\" in rules.json: {entry}"),
        };
        Renamed { renames: self.renames, remedy }
    }
}

/// The field or variant at a path: the type that has it, its key in `rules.json`, and its name.
fn member<'m>(module: &'m Module<'_>, path: &str) -> Option<(&'m str, &'static str, &'m str)> {
    if let Some(item) = module.root.items.iter().find(|item| item.key == path) {
        return Some((module.root_name(), "name", &item.name));
    }
    let (parent, key) = path.rsplit_once('/').unwrap_or_default();
    module.types.iter().find_map(|def| match &def.body {
        Body::Fields { fields, .. } | Body::Compound(fields) if def.id.path == parent => {
            Some((&*def.name, "name", &*fields.iter().find(|field| field.key == key)?.name))
        }
        Body::Case { forms, .. } if path.starts_with(&def.id.path) => Some((
            &*def.name,
            "variant",
            &*forms.iter().find(|it| it.path(&def.id) == path)?.variant,
        )),
        _ => None,
    })
}

impl fmt::Display for Rename {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { owner, old, new } = self;
        match owner {
            Some(owner) if old.starts_with(char::is_lowercase) => {
                write!(f, "{owner}.{old} to {new}")
            }
            Some(owner) => write!(f, "{owner}::{old} to {new}"),
            None => write!(f, "{old} to {new}"),
        }
    }
}
