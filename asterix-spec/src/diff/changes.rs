//! What changed, with items and fields matched by name.

use super::{cases, words};
use crate::layout::{Layout, Member, Shape, Table, Value};
use crate::lineage::counterparts;
use crate::position::{Positioned, fields, items};
use crate::range::{Scale, describe};
use crate::spec::Spec;
use crate::wording::{same_meaning, same_text};

#[derive(Clone, Debug, Default)]
pub struct Changes {
    pub technical: Vec<String>,
    /// Where only prose, or the punctuation of a title or a value changed.
    pub editorial: Vec<String>,
}

pub fn between(old: &Layout<'_>, new: &Layout<'_>) -> Changes {
    let mut lister = Lister {
        spec: new.spec,
        path: Vec::new(),
        condition: String::new(),
        changes: Changes::default(),
    };
    if (&old.spec.title, &old.spec.preamble) != (&new.spec.title, &new.spec.preamble) {
        lister.changes.editorial.push("the title or preamble".into());
    }
    lister.differs("the UAP", words::uaps(old.spec), words::uaps(new.spec));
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
        let place = self.spec.reference(&self.path);
        self.changes.technical.push(format!("{place}{}: {change}", self.condition));
    }

    fn differs(&mut self, what: &str, old: String, new: String) {
        if old != new {
            self.note(format!("{what} was {old}, is now {new}").trim_start().to_owned());
        }
    }

    fn editorial(&mut self) {
        let place = self.spec.reference(&self.path[..1]);
        if self.changes.editorial.last() != Some(&place) {
            self.changes.editorial.push(place);
        }
    }

    fn children(&mut self, old: &[Positioned<'a>], new: &[Positioned<'a>]) {
        let formers = counterparts(old, new);
        for ((item, position), former) in new.iter().zip(&formers) {
            self.path.push(&item.name);
            if let Some((former, former_position)) = former {
                if former.name != item.name {
                    self.note(format!("renamed from {}", former.name));
                } else if former_position != position {
                    self.note(format!("moved from {former_position} to {position}"));
                }
                self.item(former, item);
            } else {
                let structure = words::structure(&item.value);
                self.note(format!("added{} at {position}: {structure}", title(item)));
            }
            self.path.pop();
        }
        for (item, position) in old {
            if formers.iter().flatten().all(|(kept, _)| kept.name != item.name) {
                self.path.push(&item.name);
                self.note(format!("removed{} from {position}", title(item)));
                self.path.pop();
            }
        }
    }

    fn item(&mut self, old: &'a Member<'a>, new: &'a Member<'a>) {
        if !same_text(old.title, new.title) && !old.title.is_empty() {
            self.differs("the title", words::quoted(old.title), words::quoted(new.title));
        } else if (old.title, &old.prose) != (new.title, &new.prose) {
            self.editorial();
        }
        self.value([&old.value, &new.value]);
    }

    fn value(&mut self, sides: [&'a Value<'a>; 2]) {
        if !sides.into_iter().any(cases::is_case) {
            return self.form(sides);
        }
        let [old, new] = sides.map(|value| match &cases::selectors(value)[..] {
            [] => "fixed".to_owned(),
            paths => format!("picked by {}", cases::tuple(paths)),
        });
        self.differs("the form", old, new);
        let outer = self.condition.len();
        for pairing in cases::pair(sides).unwrap_or_default() {
            self.condition += &pairing.condition;
            self.value(pairing.forms);
            self.condition.truncate(outer);
        }
    }

    fn form(&mut self, [old, new]: [&'a Value<'a>; 2]) {
        self.differs("", words::structure(old), words::structure(new));
        let (old, new) = (old.entry_shape(), new.entry_shape());
        if old.is_element() && new.is_element() {
            self.element([old, new]);
        } else {
            self.children(&fields(old), &fields(new));
        }
    }

    fn element(&mut self, shapes: [&Shape<'_>; 2]) {
        // The same LSB can be written in two ways when the width differs.
        let scales =
            shapes.map(|it| Scale::of(it.content()?).map(|it| (it.signed, it.lsb, it.unit)));
        if scales[0].is_none() || scales[0] != scales[1] {
            self.differs("", words::content(shapes[0]), words::content(shapes[1]));
        }
        let [old, new] = shapes
            .map(|it| it.content().and_then(describe).unwrap_or_else(|| "not declared".into()));
        self.differs("the range", old, new);
        if let [Shape::Table(old), Shape::Table(new)] = shapes {
            self.table(old, new);
        }
    }

    fn table(&mut self, old_table: &Table<'_>, new_table: &Table<'_>) {
        let listed = self.changes.technical.len();
        let (old, new) = (old_table.meanings(), new_table.meanings());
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
        let reworded = both.filter(|(_, [old, new])| !same_text(old, new));
        for (values, texts) in words::gather(reworded) {
            let verb = if same_meaning(texts[0], texts[1]) { "reworded" } else { "changed" };
            let [old, new] = texts.map(words::quoted);
            self.note(format!("{} {verb} from {old} to {new}", words::values(&values)));
        }
        if listed == self.changes.technical.len() && old_table.entries() != new_table.entries() {
            self.editorial();
        }
    }
}

fn title(item: &Member<'_>) -> String {
    if item.title.is_empty() { String::new() } else { format!(" {}", words::quoted(item.title)) }
}
