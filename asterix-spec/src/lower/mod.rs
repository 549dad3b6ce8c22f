//! From a checked spec to its layout.

mod table;

use crate::layout::{CaseForm, Layout, Member, Part, Selector, Shape, Uap, Value};
use crate::spec::{self, Content, Count, Item, Kind, Rule, Slot, Spec, Structure};

pub fn lower(spec: &Spec) -> Layout<'_> {
    let uaps = match &spec.kind {
        Kind::Category { uaps, .. } => uaps.iter().map(|it| uap(&it.name, &it.slots)).collect(),
        Kind::Expansion { slots, .. } => vec![uap("", slots)],
    };
    let mut items: Vec<Member<'_>> = Vec::new();
    for name in uaps.iter().flat_map(|uap| uap.slots.iter().flatten()) {
        if items.iter().all(|item| item.name != *name) {
            items.push(match spec.item(name) {
                Some(item) => member(item, &Scope::default()),
                None => random_fields(name),
            });
        }
    }
    Layout { spec, items, uaps }
}

fn uap<'a>(name: &'a str, slots: &[Slot]) -> Uap<'a> {
    let mut rfs_count = 0;
    let slots = slots.iter().map(|slot| match slot {
        Slot::Item(name, _) => Some(name.clone()),
        Slot::Spare => None,
        Slot::Rfs => Some(numbered("RFS", &mut rfs_count)),
    });
    Uap { name, slots: slots.collect() }
}

/// `RFS`, `RFS2`, `RFS3` and so on.
fn numbered(name: &str, count: &mut usize) -> String {
    *count += 1;
    if *count == 1 { name.to_owned() } else { format!("{name}{count}") }
}

fn random_fields(name: &str) -> Member<'static> {
    Member {
        name: name.to_owned(),
        title: "Random Field Sequencing",
        prose: vec!["Further items, in the order in which they were sent."],
        first_bit: 0,
        spare: false,
        value: Value { path: name.to_owned(), shape: Box::new(Shape::RandomFields) },
    }
}

/// Where a value lies.
#[derive(Clone, Default)]
struct Scope<'a> {
    path: String,
    /// The path as a selector spells it: without forms.
    names: Vec<&'a str>,
    /// The members of its group or part, if it is in one.
    siblings: &'a [spec::Member],
    /// The lists whose entry it is, outermost first.
    lists: Vec<Count>,
}

impl<'a> Scope<'a> {
    fn path_of(&self, name: &str) -> String {
        if self.path.is_empty() { name.to_owned() } else { format!("{}/{name}", self.path) }
    }

    fn among(&self, siblings: &'a [spec::Member]) -> Self {
        Self { siblings, lists: Vec::new(), ..self.clone() }
    }

    /// Wraps a shape in the lists around it. A list of a `case` thus becomes a `case` of lists: the
    /// selectors lie outside the list, so all its entries have the same form.
    fn value(&self, shape: Shape<'a>) -> Value<'a> {
        let value = |shape| Value { path: self.path.clone(), shape: Box::new(shape) };
        self.lists.iter().rfold(value(shape), |entry, &count| value(Shape::List { count, entry }))
    }

    fn selector(&self, path: &spec::Path) -> Selector {
        let parent = &self.names[..self.names.len() - 1];
        let is_sibling = |name: &String| {
            self.siblings.iter().any(|it| matches!(it, spec::Member::Field(it) if it.name == *name))
        };
        match path.names.split_at_checked(parent.len()) {
            Some((start, below)) if start == parent && below.first().is_some_and(is_sibling) => {
                Selector::Sibling(below.to_vec())
            }
            _ => Selector::Elsewhere(path.to_string()),
        }
    }
}

fn member<'a>(item: &'a Item, parent: &Scope<'a>) -> Member<'a> {
    let mut scope = Scope { path: parent.path_of(&item.name), ..parent.clone() };
    scope.names.push(&item.name);
    let prose = [&item.definition, &item.description, &item.remark];
    Member {
        name: item.name.clone(),
        title: item.title.trim(),
        prose: prose.into_iter().flatten().map(String::as_str).collect(),
        first_bit: 0,
        spare: false,
        value: rule(&item.structure, &scope, &structure),
    }
}

fn rule<'a, T>(
    rule: &'a Rule<T>,
    scope: &Scope<'a>,
    lower: &dyn Fn(&'a T, &Scope<'a>) -> Value<'a>,
) -> Value<'a> {
    let case = match rule {
        Rule::Always(form) => return lower(form, scope),
        Rule::Case(case) if case.arms.is_empty() => return lower(&case.default, scope),
        Rule::Case(case) => case,
    };
    let form = |values: &[u64], form| {
        let label: Vec<_> = values.iter().map(u64::to_string).collect();
        let label = if label.is_empty() { "default".to_owned() } else { label.join(",") };
        let scope = Scope { path: format!("{}({label})", scope.path), ..scope.clone() };
        CaseForm { values: values.to_vec(), value: lower(form, &scope) }
    };
    let mut forms: Vec<_> = case.arms.iter().map(|arm| form(&arm.values, &arm.form)).collect();
    forms.push(form(&[], &case.default));
    let selectors = case.selectors.iter().map(|path| scope.selector(path)).collect();
    Value { path: scope.path.clone(), shape: Box::new(Shape::Case { selectors, forms }) }
}

fn structure<'a>(form: &'a Structure, scope: &Scope<'a>) -> Value<'a> {
    scope.value(match form {
        Structure::Element { bits, content } => {
            return rule(content, scope, &|content, scope| scope.value(element(*bits, content)));
        }
        Structure::Repetitive { count, entry } => {
            let mut scope = scope.clone();
            scope.lists.push(*count);
            return structure(entry, &scope);
        }
        Structure::Group(members) => Shape::Group(part(members, false, scope, &mut 0)),
        Structure::Extended(parts) => {
            let mut spares = 0;
            let parts = parts.iter().map(|it| part(&it.members, it.fx, scope, &mut spares));
            Shape::Extended(parts.collect())
        }
        Structure::Explicit(kind) => Shape::Explicit(*kind),
        Structure::Compound(slots) => {
            let scope = scope.among(&[]);
            Shape::Compound(slots.iter().map(|slot| Some(member(slot.as_ref()?, &scope))).collect())
        }
    })
}

fn element(bits: usize, content: &Content) -> Shape<'_> {
    match content {
        Content::Table(entries) => Shape::Table(table::lower(bits, entries)),
        Content::String(alphabet) => {
            Shape::Text { alphabet: *alphabet, len: bits / alphabet.bits_per_character() }
        }
        _ => Shape::Number { bits, content },
    }
}

/// The parts of an extended item share one JSON object, so `spares` counts on through them.
fn part<'a>(
    fields: &'a [spec::Member],
    fx: bool,
    scope: &Scope<'a>,
    spares: &mut usize,
) -> Part<'a> {
    let scope = scope.among(fields);
    let mut first_bit = 0;
    let mut members = Vec::new();
    for field in fields {
        let member = match field {
            spec::Member::Field(item) => Member { first_bit, ..member(item, &scope) },
            spec::Member::Spare(bits) => {
                let name = numbered("_spare", spares);
                let shape = Box::new(Shape::Number { bits: *bits, content: &Content::Raw });
                let value = Value { path: scope.path_of(&name), shape };
                Member { name, title: "", prose: Vec::new(), first_bit, spare: true, value }
            }
        };
        first_bit +=
            member.value.shape.bits().expect("a checked group has members of a fixed size");
        members.push(member);
    }
    Part { bits: first_bit + usize::from(fx), fx, members }
}
