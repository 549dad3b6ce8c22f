//! Follows a reader of one edition through a record of another, matching by place on the wire.

use std::collections::HashSet;
use std::fmt::Display;

use super::cases::{self, Pairing};
use super::words;
use crate::layout::{Layout, Shape, Value};
use crate::spec::Count;
use crate::wording;

/// From the mildest to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effect {
    Harmless,
    Loses,
    /// Only a person can tell a new wording from a new meaning.
    Unsure,
    Rejects,
    Misreads,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reason {
    pub effect: Effect,
    pub text: String,
}

/// All that keeps `reader` from reading what `sender` allows.
pub fn reasons(reader: &Layout<'_>, sender: &Layout<'_>) -> Vec<Reason> {
    let mut reading = Reading {
        reader,
        sender,
        path: Vec::new(),
        condition: String::new(),
        in_unknown_arm: false,
        reasons: Vec::new(),
    };
    reading.record();
    // An item in several UAPs is met several times.
    let mut seen = HashSet::new();
    reading.reasons.retain(|reason| seen.insert(reason.clone()));
    reading.reasons
}

/// Methods take the reader's side first (`ours`), and then the sender's (`theirs`).
pub struct Reading<'a> {
    pub reader: &'a Layout<'a>,
    pub sender: &'a Layout<'a>,
    /// In the sender's names.
    path: Vec<&'a str>,
    condition: String,
    /// Whether the sender is using an arm of a case that the reader lacks.
    pub in_unknown_arm: bool,
    reasons: Vec<Reason>,
}

impl<'a> Reading<'a> {
    pub fn report(&mut self, effect: Effect, what: impl Display) {
        let place = self.sender.spec.reference(&self.path);
        self.reasons.push(Reason { effect, text: format!("{place}{}: {what}", self.condition) });
    }

    pub fn inside(&mut self, names: &[&'a str], read: impl FnOnce(&mut Self)) {
        self.path.extend(names);
        read(self);
        self.path.truncate(self.path.len() - names.len());
    }

    pub fn out_of_step(&mut self, why: impl Display) {
        self.report(
            Effect::Misreads,
            format!("{why}, so the reader loses its place in the record"),
        );
    }

    /// The same place has another name, and neither name is in use elsewhere.
    pub fn renamed(&mut self, titles: [&str; 2], our_name: &str) {
        if wording::same_text(titles[0], titles[1]) && !titles[0].is_empty() {
            self.report(Effect::Harmless, format!("is called {our_name}"));
        } else {
            let [ours, theirs] = titles.map(words::quoted);
            self.report(Effect::Unsure, format!("{theirs} is read as {our_name} {ours}"));
        }
    }

    /// The same place has the same name, but perhaps a title that means something else.
    pub fn namesakes<'t>(&mut self, titles: [&str; 2], siblings: impl Iterator<Item = &'t str>) {
        if wording::are_unrelated(titles) || wording::has_moved(titles, siblings) {
            let [ours, theirs] = titles.map(words::quoted);
            self.report(Effect::Unsure, format!("{theirs} is read as {ours}"));
        }
    }

    pub fn other_selectors(&mut self, [ours, theirs]: [&[String]; 2], what: &str) {
        let may_be_renamed = ours.len() == theirs.len()
            && ours
                .iter()
                .zip(theirs)
                .all(|(our, their)| our == their || cases::find(self.sender, our).is_none());
        let effect = if may_be_renamed { Effect::Unsure } else { Effect::Misreads };
        let [ours, theirs] = [ours, theirs].map(cases::tuple);
        self.report(effect, format!("{theirs} picks {what}, not {ours}"));
    }

    /// Compares the forms that the two take together, or the two themselves if neither is a case.
    pub fn each_form(&mut self, sides: [&'a Value<'a>; 2], compare: Compare<'a>) {
        if !sides.into_iter().any(cases::is_case) {
            return compare(self, sides);
        }
        let [ours, theirs] = sides.map(cases::selectors);
        let Some(pairings) = cases::pair(sides) else {
            return self.other_selectors([&ours, &theirs], "the form");
        };
        let paths = if theirs.is_empty() { ours } else { theirs };
        let [known, listed] = [self.reader, self.sender].map(|layout| {
            paths.iter().map(|path| cases::listed_values(layout, path)).collect::<Vec<_>>()
        });
        let (outer, was_unknown) = (self.condition.len(), self.in_unknown_arm);
        for pairing in pairings.iter().filter(|pairing| is_sent(pairing, &pairings, &listed)) {
            self.condition += &pairing.condition;
            // The reader falls back on its default form. That is a mistake only if its table of the
            // selector does not list the value either.
            self.in_unknown_arm |= pairing.has_arm == [false, true]
                && pairing.values.is_some_and(|values| !are_listed(values, &known));
            self.each_form(pairing.forms, compare);
            self.condition.truncate(outer);
            self.in_unknown_arm = was_unknown;
        }
    }

    /// Two items, subitems or entries of a list.
    pub fn value(&mut self, sides: [&'a Value<'a>; 2]) {
        self.each_form(sides, |this, [ours, theirs]| match (&*ours.shape, &*theirs.shape) {
            (Shape::Compound(ours), Shape::Compound(theirs)) => this.compound(ours, theirs),
            (
                Shape::List { count: Count::Rep(expected), entry: ours },
                Shape::List { count: Count::Rep(octets), entry: theirs },
            ) if expected == octets => this.value([ours, theirs]),
            (Shape::Explicit(expected), Shape::Explicit(kind)) => {
                if expected != kind {
                    let [ours, theirs] = [ours, theirs].map(words::structure);
                    this.report(Effect::Unsure, format!("{theirs} is read as {ours}"));
                }
            }
            (Shape::RandomFields, Shape::RandomFields) => {}
            _ => this.bit_by_bit(ours, theirs),
        });
    }
}

type Compare<'a> = fn(&mut Reading<'a>, [&'a Value<'a>; 2]);

/// Whether the sender ever sends these values of the selectors. `listed` has, for each selector,
/// the values in the sender's table of it.
fn is_sent(pairing: &Pairing<'_>, all: &[Pairing<'_>], listed: &[Option<Vec<u64>>]) -> bool {
    match (pairing.values, listed) {
        (Some(values), _) => pairing.has_arm[1] || are_listed(values, listed),
        (None, [Some(only)]) => {
            only.iter().any(|&value| all.iter().all(|arm| arm.values != Some(&[value])))
        }
        (None, _) => true,
    }
}

fn are_listed(values: &[u64], listed: &[Option<Vec<u64>>]) -> bool {
    values
        .iter()
        .zip(listed)
        .all(|(value, list)| list.as_ref().is_none_or(|list| list.contains(value)))
}
