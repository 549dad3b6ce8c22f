//! The public names of one module, each with a line that says what it is.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use super::EditionApi;
use super::renames::Rename;
use crate::api::Declaration;
use crate::module::{Body, Integer};

/// Types and functions by their path within the module.
pub(super) struct Listing(BTreeMap<String, Definition>);

#[derive(Default)]
struct Definition {
    /// Such as `struct`, or a function's signature.
    kind: String,
    /// Fields, variants, constants and methods, by `.name` or `::name`.
    members: BTreeMap<String, String>,
    traits: Vec<String>,
}

impl Listing {
    pub fn of(EditionApi { module, api, .. }: EditionApi<'_>) -> Self {
        let prefix = format!("{}::", module.name);
        let types = api
            .homes
            .iter()
            .filter_map(|(path, home)| Some((&**home, path.strip_prefix(&prefix)?)));
        let local: HashMap<_, _> = types.collect();
        let show = |it: &Declaration| {
            let signature = replace_paths(&it.signature, |path| local.get(path).copied());
            match (signature.as_str(), &it.value) {
                (_, Some(value)) => format!(" = {value}"),
                ("variant()", _) => String::new(),
                (other, _) => {
                    other.strip_prefix("variant").map_or(format!(": {other}"), str::to_owned)
                }
            }
        };

        let mut listing = BTreeMap::<_, Definition>::new();
        for (path, declaration) in &api.names {
            let ends = path.match_indices(['.', ':']).map(|(at, _)| at).chain([path.len()]);
            let owner = ends.rev().find_map(|end| Some((*local.get(&path[..end])?, &path[end..])));
            let Some((owner, member)) = owner else {
                if let Some(function) = path.strip_prefix(&prefix) {
                    listing.entry(function.to_owned()).or_default().kind = show(declaration);
                }
                continue;
            };
            let definition = listing.entry(owner.to_owned()).or_default();
            if member.is_empty() {
                let keyword = declaration.signature.split(' ').next().unwrap_or_default();
                definition.kind = format!(": {keyword}");
            } else if let Some(name) = member.strip_prefix(": ") {
                // Conversions follow from which reports and editions there are.
                definition.traits.extend((!name.contains('<')).then(|| name.to_owned()));
            } else {
                definition.members.insert(member.to_owned(), show(declaration));
            }
        }
        // A quantity's sign, width and LSB are arguments of a macro, which `list_api` does not
        // read.
        for def in &module.types {
            if let Body::Quantity { raw: Integer { signed, bits }, lsb, unit, .. } = &def.body {
                let sign = if *signed { "signed" } else { "unsigned" };
                let kind = format!(": {sign} quantity of {bits} bits, LSB {} {unit}", lsb.text);
                let kind = kind.trim_end().to_owned();
                listing.insert(def.name.clone(), Definition { kind, ..Definition::default() });
            }
        }
        Self(listing)
    }

    /// Gives everything its new name, so that a rename is no further difference.
    pub fn rename<'r>(&mut self, renames: impl Iterator<Item = &'r Rename>) {
        let (mut types, mut members) = (HashMap::new(), HashMap::new());
        for Rename { owner, old, new } in renames {
            match owner {
                Some(owner) => members.insert((owner.as_str(), old.as_str()), new.as_str()),
                None => types.insert(old.as_str(), new.as_str()),
            };
        }
        let retype = |text: &str| replace_paths(text, |name| types.get(name).copied());
        let renamed = std::mem::take(&mut self.0).into_iter().map(|(name, definition)| {
            let name = retype(&name);
            // A typed report has the fields of the record.
            let owner = if name.starts_with("report::") { "Record" } else { &name };
            let member = |(member, what): (String, String)| {
                let bare = member.trim_start_matches(['.', ':']);
                let new = members.get(&(owner, bare)).unwrap_or(&bare);
                (format!("{}{new}", &member[..member.len() - bare.len()]), retype(&what))
            };
            let members = definition.members.into_iter().map(member).collect();
            (name, Definition { kind: retype(&definition.kind), members, ..definition })
        });
        self.0 = renamed.collect();
    }

    pub fn changes_from(&self, old: &Self) -> Vec<String> {
        let mut lines = Vec::new();
        for (name, before, after) in side_by_side(&old.0, &self.0) {
            let kinds = [before, after].map(|it| it.map(|it| &it.kind));
            lines.extend(change(name, kinds));
            let Some(after) = after else { continue };
            let none = Definition::default();
            for (member, old, new) in side_by_side(&before.unwrap_or(&none).members, &after.members)
            {
                lines.extend(change(&format!("{name}{member}"), [old, new]));
            }
            let Some(before) = before.filter(|it| it.kind == after.kind) else { continue };
            for (verb, ours, theirs) in [("removed", before, after), ("added", after, before)] {
                let only = ours.traits.iter().filter(|it| !theirs.traits.contains(it));
                lines.extend(only.map(|it| format!("{verb:8} impl {it} for {name}")));
            }
        }
        lines
    }
}

fn change(name: &str, sides: [Option<&String>; 2]) -> Option<String> {
    match sides {
        [None, Some(new)] => Some(format!("added    {name}{new}")),
        [Some(old), None] => Some(format!("removed  {name}{old}")),
        [Some(old), Some(new)] if old != new => {
            let verb =
                if old.starts_with(" =") && new.starts_with(" =") { "moved" } else { "retyped" };
            Some(format!("{verb:8} {name}{new}, was {}", old.trim_start_matches([':', '=', ' '])))
        }
        _ => None,
    }
}

/// Every key of either map, in order, with its value in each.
fn side_by_side<'m, T>(
    old: &'m BTreeMap<String, T>,
    new: &'m BTreeMap<String, T>,
) -> impl Iterator<Item = (&'m str, Option<&'m T>, Option<&'m T>)> {
    let keys: std::collections::BTreeSet<_> = old.keys().chain(new.keys()).collect();
    keys.into_iter().map(|key| (key.as_str(), old.get(key), new.get(key)))
}

/// Replaces those paths in a signature for which there is another.
fn replace_paths<'n>(text: &str, other: impl Fn(&str) -> Option<&'n str>) -> String {
    let is_delimiter = |it: char| !(it.is_alphanumeric() || "_:".contains(it));
    let pieces = text.split_inclusive(is_delimiter).flat_map(|piece| {
        let path = piece.trim_end_matches(is_delimiter);
        [other(path).unwrap_or(path).to_owned(), piece[path.len()..].to_owned()]
    });
    pieces.collect()
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, Definition { kind, members, .. }) in &self.0 {
            writeln!(f, "{name}{kind}")?;
            members.iter().try_for_each(|(member, what)| writeln!(f, "    {member}{what}"))?;
        }
        Ok(())
    }
}
