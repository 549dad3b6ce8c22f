//! What two editions both have under different names, and the entry of `rules.json` that undoes it.

use std::fmt;

use asterix_spec::layout::{Place, Shape};
use asterix_spec::lineage::Lineage;
use asterix_spec::wording::{is_reserved, same_meaning};

use super::EditionApi;
use crate::module::{Body, Module, TypeId};
use crate::name::Words;

pub(super) struct Rename {
    /// The type that has it as a member, by its new name. None for a type itself.
    pub owner: Option<String>,
    pub old: String,
    pub new: String,
}

/// Renames that have one remedy.
pub(super) struct Renamed {
    pub renames: Vec<Rename>,
    /// A sentence that says how to keep the old names.
    pub remedy: String,
}

pub(super) fn between(old: EditionApi<'_>, new: EditionApi<'_>, lineage: &Lineage) -> Vec<Renamed> {
    let places = new.layout.places();
    let comparison = Comparison { old, new, lineage, places: &places };
    let at = |place| comparison.member_and_types(place).into_iter().chain(comparison.values(place));
    places.iter().flat_map(at).collect()
}

struct Comparison<'a> {
    old: EditionApi<'a>,
    new: EditionApi<'a>,
    lineage: &'a Lineage,
    /// Of the new edition.
    places: &'a [Place<'a, 'a>],
}

impl<'a> Comparison<'a> {
    /// The path of the same thing in the old edition, or else of what stood in its place.
    fn former(&self, path: &'a str) -> &'a str {
        self.lineage.former_path(path).unwrap_or(path)
    }

    fn member_and_types(&self, place: &'a Place<'_, '_>) -> Option<Renamed> {
        let path = &place.value.path;
        let (mut renames, mut keys) = (Vec::new(), Vec::new());
        let old = member(self.old.module, self.former(path))?.name;
        let Member { owner, rules_key: key, name: new } = member(self.new.module, path)?;
        if old != new {
            keys.push(format!("{key:?}: {old:?}"));
            renames.push(Rename { owner: Some(owner.into()), old: old.into(), new: new.into() });
        }
        let mut entries = Vec::new();
        for (part, [old, new]) in (0..).map_while(|part| Some((part, self.type_names(path, part)?)))
        {
            // A chosen field name would carry over to the type.
            if part == 0 && (old != new || !keys.is_empty()) {
                let is_list = matches!(*place.value.shape, Shape::List { .. });
                keys.push(format!("{:?}: {old:?}", if is_list { "entry" } else { "type" }));
                entries.extend(self.entries_for_clashes(path, old));
            }
            renames.extend((old != new).then(|| Rename {
                owner: None,
                old: old.into(),
                new: new.into(),
            }));
        }
        entries.insert(0, self.entry(path, &keys.join(", ")));
        let remedy = if old != new && is_generators_own(old) {
            format!("generated code now needs the name `{old}` itself")
        } else if keys.is_empty() {
            "an extent's type is named after the first part's".to_owned()
        } else {
            advice(self.lineage.former_path(path).is_some(), &entries.join(", "))
        };
        (!renames.is_empty()).then_some(Renamed { renames, remedy })
    }

    /// The old name and the new.
    fn type_names(&self, path: &'a str, part: usize) -> Option<[&'a str; 2]> {
        let name = |module: &'a Module<'a>, path: &str| {
            Some(module.find(&TypeId { path: path.to_owned(), part })?.name.as_str())
        };
        Some([name(self.old.module, self.former(path))?, name(self.new.module, path)?])
    }

    /// Entries for the other fields whose type would be called `wanted`. Without them the names
    /// would clash, and the type at `path` would get a prefix. A field that is renamed has its
    /// entry already.
    fn entries_for_clashes(&self, path: &str, wanted: &str) -> Vec<String> {
        let entry = |place: &'a Place<'_, '_>| {
            let other = &place.value.path;
            let clashes = other != path
                && other.contains('/')
                && place.value.shape.defines_type()
                && Words::of_mnemonic(&place.member.name).camel() == wanted
                && self.type_names(other, 0).is_none_or(|[old, new]| old == new);
            let def = self.new.module.find(&TypeId { path: other.clone(), part: 0 })?;
            clashes.then(|| self.entry(other, &format!("\"type\": {:?}", def.name)))
        };
        self.places.iter().filter_map(entry).collect()
    }

    /// Each value by itself, since one may have a new meaning and the next only new words.
    fn values(&self, place: &'a Place<'_, '_>) -> Vec<Renamed> {
        let path = &place.value.path;
        let tables =
            (self.old.module.tables.get(self.former(path)), self.new.module.tables.get(path));
        let (Some(before), Some(after)) = tables else { return Vec::new() };
        let owner = &self.new.module.get(&TypeId { path: path.clone(), part: 0 }).name;
        let gone =
            before.values.iter().filter(|old| after.values.iter().all(|it| it.name != old.name));
        let renamed = gone.filter_map(|old| {
            let new = after.values.iter().find(|new| new.value == old.value)?;
            let is_put_to_use = is_reserved(&old.text) && !is_reserved(&new.text);
            if is_put_to_use || before.values.iter().any(|it| it.name == new.name) {
                return None;
            }
            let remedy = if before.is_camel_case == after.is_camel_case {
                let keys = format!("\"values\": {{\"{}\": {:?}}}", old.value, old.name);
                advice(same_meaning(&old.text, &new.text), &self.entry(path, &keys))
            } else {
                "only \"naming\": 2 in rules.json keeps the names of these values".to_owned()
            };
            let (owner, old, new) = (Some(owner.clone()), old.name.clone(), new.name.clone());
            Some(Renamed { renames: vec![Rename { owner, old, new }], remedy })
        });
        renamed.collect()
    }

    fn entry(&self, path: &str, keys: &str) -> String {
        let (before, spec) = (self.old.module.spec, self.new.module.spec);
        let path = format!("{}{path}", if spec.is_expansion() { "RE/" } else { "" });
        let limit = if spec.edition < before.edition { "until" } else { "since" };
        format!("{{\"path\": {path:?}, {keys}, \"{limit}\": \"{}\"}}", spec.edition)
    }
}

fn advice(is_same_meaning: bool, entries: &str) -> String {
    let when = if is_same_meaning { "to prevent this" } else { "only if the meaning is the same" };
    format!("{when}, add to \"names\" in rules.json: {entries}")
}

fn is_generators_own(field: &str) -> bool {
    ["new", "uap", "unknown_extents", "ext", "spare"]
        .contains(&field.trim_end_matches(char::is_numeric))
}

/// A field or a variant.
struct Member<'m> {
    /// The type that has it.
    owner: &'m str,
    /// The key by which `rules.json` names it.
    rules_key: &'static str,
    name: &'m str,
}

fn member<'m>(module: &'m Module<'_>, path: &str) -> Option<Member<'m>> {
    if let Some(item) = module.root.items.iter().find(|item| item.key == path) {
        return Some(Member { owner: module.root_name(), rules_key: "name", name: &item.name });
    }
    let (parent, key) = path.rsplit_once('/').unwrap_or_default();
    module.types.iter().find_map(|def| match &def.body {
        Body::Fields { fields, .. } | Body::Compound { subitems: fields, .. }
            if def.id.path == parent =>
        {
            let field = fields.iter().find(|field| field.key == key)?;
            Some(Member { owner: &def.name, rules_key: "name", name: &field.name })
        }
        Body::Case { forms, .. } if path.starts_with(&def.id.path) => {
            let form = forms.iter().find(|it| it.path(&def.id) == path)?;
            Some(Member { owner: &def.name, rules_key: "variant", name: &form.variant })
        }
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
