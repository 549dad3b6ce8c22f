//! What changed, with items and fields matched by name.

use super::places::{Placed, fields, items, profiles};
use super::{cases, words};
use crate::range::describe;
use crate::shape::{innermost, reference};
use crate::spec::{Content, Item, Rule, Spec, Structure, TableEntry};
use crate::wording;

#[derive(Clone, Debug, Default)]
pub struct Changes {
    pub technical: Vec<String>,
    /// Where only titles, prose, or the spelling of a value's text changed.
    pub editorial: Vec<String>,
}

pub fn between(old: &Spec, new: &Spec) -> Changes {
    let mut lister = Lister {
        spec: new,
        path: Vec::new(),
        condition: String::new(),
        changes: Changes::default(),
    };
    if (&old.title, &old.preamble) != (&new.title, &new.preamble) {
        lister.changes.editorial.push("the title or preamble".into());
    }
    lister.differs("the UAP", profiles(old), profiles(new));
    lister.children(&items(old), &items(new));
    lister.changes
}

struct Lister<'a> {
    spec: &'a Spec,
    path: Vec<&'a str>,
    /// Which forms of the enclosing cases are being compared.
    condition: String,
    changes: Changes,
}

impl<'a> Lister<'a> {
    fn note(&mut self, change: String) {
        let place = reference(self.spec, &self.path);
        self.changes.technical.push(format!("{place}{}: {change}", self.condition));
    }

    fn differs(&mut self, what: &str, old: String, new: String) {
        if old != new {
            self.note(format!("{what} was {old}, is now {new}").trim_start().to_owned());
        }
    }

    fn editorial(&mut self) {
        let place = reference(self.spec, &self.path[..1]);
        if self.changes.editorial.last() != Some(&place) {
            self.changes.editorial.push(place);
        }
    }

    fn children(&mut self, old: &[Placed<'a>], new: &[Placed<'a>]) {
        let has =
            |all: &[Placed], item: &Item| all.iter().any(|(other, _)| other.name == item.name);
        let mut gone: Vec<&Placed> = old.iter().filter(|(item, _)| !has(new, item)).collect();
        for (item, place) in new {
            let is_renamed = |(former, at): &&Placed| {
                at == place
                    && !item.title.is_empty()
                    && wording::gist(&former.title) == wording::gist(&item.title)
            };
            self.path.push(&item.name);
            if let Some((former, former_place)) =
                old.iter().find(|(former, _)| former.name == item.name)
            {
                if former_place != place {
                    self.note(format!("moved from {former_place} to {place}"));
                }
                self.item(former, item);
            } else if let Some(index) = gone.iter().position(is_renamed) {
                let (former, _) = gone.remove(index);
                self.note(format!("renamed from {}", former.name));
                self.item(former, item);
            } else {
                self.note(format!(
                    "added{} at {place}: {}",
                    title(item),
                    words::rule(&item.structure)
                ));
            }
            self.path.pop();
        }
        for (item, place) in gone {
            self.path.push(&item.name);
            self.note(format!("removed{} from {place}", title(item)));
            self.path.pop();
        }
    }

    fn item(&mut self, old: &'a Item, new: &'a Item) {
        let prose =
            |item: &'a Item| (&item.title, &item.definition, &item.description, &item.remark);
        if wording::are_unrelated([&old.title, &new.title]) {
            self.differs("the title", words::quoted(&old.title), words::quoted(&new.title));
        } else if prose(old) != prose(new) {
            self.editorial();
        }
        self.rule([&old.structure, &new.structure], Self::structure);
    }

    fn rule<T>(&mut self, rules: [&'a Rule<T>; 2], compare: fn(&mut Self, &'a T, &'a T)) {
        let [old, new] = rules.map(|rule| match cases::selectors(rule) {
            [] => "fixed".to_owned(),
            paths => format!("picked by {}", cases::tuple(paths)),
        });
        self.differs("the form", old, new);
        let outer = self.condition.len();
        for pairing in cases::pair(rules).unwrap_or_default() {
            self.condition += &pairing.condition;
            compare(self, pairing.forms[0], pairing.forms[1]);
            self.condition.truncate(outer);
        }
    }

    fn structure(&mut self, old: &'a Structure, new: &'a Structure) {
        self.differs("", words::structure(old), words::structure(new));
        match (innermost(old), innermost(new)) {
            (Structure::Element { content: old, .. }, Structure::Element { content: new, .. }) => {
                self.rule([old, new], Self::content);
            }
            (old, new) => self.children(&fields(old), &fields(new)),
        }
    }

    fn content(&mut self, old: &Content, new: &Content) {
        self.differs("", words::content(old), words::content(new));
        let range = |content| describe(content).unwrap_or_else(|| "not declared".into());
        self.differs("the range", range(old), range(new));
        if let (Content::Table(old), Content::Table(new)) = (old, new) {
            self.table(old, new);
        }
    }

    fn table(&mut self, old_entries: &[TableEntry], new_entries: &[TableEntry]) {
        let listed = self.changes.technical.len();
        let (old, new) = (words::meanings(old_entries), words::meanings(new_entries));
        for (verb, from, other) in [("added", &new, &old), ("removed", &old, &new)] {
            let only = || from.iter().filter(|(value, _)| !other.contains_key(value));
            let groups = words::gather(only().map(|(&value, &text)| (value, text)));
            if groups.len() > words::LISTED {
                let values: Vec<u64> = only().map(|(&value, _)| value).collect();
                self.note(format!("{} {verb}", words::values(&values)));
                continue;
            }
            for (values, text) in groups {
                self.note(format!("{} {verb}: {}", words::values(&values), words::quoted(text)));
            }
        }
        let both = old.iter().filter_map(|(value, &old)| Some((*value, [old, *new.get(value)?])));
        let reworded = both.filter(|(_, [old, new])| wording::gist(old) != wording::gist(new));
        for (values, texts) in words::gather(reworded) {
            let [old, new] = texts.map(words::quoted);
            self.note(format!("{} changed from {old} to {new}", words::values(&values)));
        }
        if listed == self.changes.technical.len() && old_entries != new_entries {
            self.editorial();
        }
    }
}

fn title(item: &Item) -> String {
    if item.title.is_empty() { String::new() } else { format!(" {}", words::quoted(&item.title)) }
}
