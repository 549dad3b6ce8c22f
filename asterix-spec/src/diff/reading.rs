//! Follows a reader of one edition through a record of another, matching by place on the wire.

use std::collections::HashSet;
use std::fmt::Display;

use super::cases::{self, Pairing};
use super::words;
use crate::shape::reference;
use crate::spec::{Count, Item, Path, Rule, Spec, Structure};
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
pub fn reasons(reader: &Spec, sender: &Spec) -> Vec<Reason> {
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

/// Methods take the reader's side first, then the sender's.
pub struct Reading<'a> {
    pub reader: &'a Spec,
    pub sender: &'a Spec,
    /// In the sender's names.
    path: Vec<&'a str>,
    condition: String,
    /// Whether the sender is using an arm of a case that the reader lacks.
    pub in_unknown_arm: bool,
    reasons: Vec<Reason>,
}

impl<'a> Reading<'a> {
    pub fn report(&mut self, effect: Effect, what: impl Display) {
        let place = reference(self.sender, &self.path);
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
        let [ours, theirs] = titles.map(wording::gist);
        if ours == theirs && !ours.is_empty() {
            self.report(Effect::Harmless, format!("is called {our_name}"));
        } else {
            let [ours, theirs] = titles.map(words::quoted);
            self.report(Effect::Unsure, format!("{theirs} is read as {our_name} {ours}"));
        }
    }

    /// The same name in the same place.
    pub fn namesakes(&mut self, titles: [&str; 2]) {
        if wording::are_unrelated(titles) {
            let [ours, theirs] = titles.map(words::quoted);
            self.report(Effect::Unsure, format!("{theirs} is read as {ours}"));
        }
    }

    pub fn other_selectors(&mut self, [ours, theirs]: [&[Path]; 2], what: &str) {
        let may_be_renamed = ours.len() == theirs.len()
            && ours
                .iter()
                .zip(theirs)
                .all(|(our, their)| our == their || cases::find(self.sender, our).is_none());
        let effect = if may_be_renamed { Effect::Unsure } else { Effect::Misreads };
        let [ours, theirs] = [ours, theirs].map(cases::tuple);
        self.report(effect, format!("{theirs} picks {what}, not {ours}"));
    }

    pub fn item(&mut self, ours: &'a Item, theirs: &'a Item) {
        self.rule([&ours.structure, &theirs.structure], Self::structure);
    }

    pub fn rule<T>(&mut self, rules: [&'a Rule<T>; 2], compare: impl Fn(&mut Self, &'a T, &'a T)) {
        let Some(pairings) = cases::pair(rules) else {
            return self.other_selectors(rules.map(cases::selectors), "the form");
        };
        let paths = rules.map(cases::selectors).into_iter().max_by_key(|paths| paths.len());
        let listed: Vec<_> = paths
            .unwrap_or_default()
            .iter()
            .map(|path| cases::listed_values(self.sender, path))
            .collect();
        let (outer, was_unknown) = (self.condition.len(), self.in_unknown_arm);
        for pairing in pairings.iter().filter(|pairing| is_sent(pairing, &pairings, &listed)) {
            self.condition += &pairing.condition;
            // Where the reader's one form stands for all, only a value that it lacks shows a new meaning.
            let is_new_value = |values: &[u64]| {
                let known = paths
                    .unwrap_or_default()
                    .iter()
                    .map(|path| cases::listed_values(self.reader, path));
                !are_listed(values, &known.collect::<Vec<_>>())
            };
            self.in_unknown_arm |=
                pairing.has_arm == [false, true] && pairing.values.is_some_and(is_new_value);
            compare(self, pairing.forms[0], pairing.forms[1]);
            self.condition.truncate(outer);
            self.in_unknown_arm = was_unknown;
        }
    }

    pub fn structure(&mut self, ours: &'a Structure, theirs: &'a Structure) {
        match (ours, theirs) {
            (Structure::Compound(ours), Structure::Compound(theirs)) => self.compound(ours, theirs),
            (
                Structure::Repetitive { count: Count::Rep(expected), entry: ours },
                Structure::Repetitive { count: Count::Rep(octets), entry: theirs },
            ) if expected == octets => self.structure(ours, theirs),
            (Structure::Explicit(expected), Structure::Explicit(kind)) => {
                if expected != kind {
                    let [ours, theirs] = [ours, theirs].map(words::structure);
                    self.report(Effect::Unsure, format!("{theirs} is read as {ours}"));
                }
            }
            _ => self.bit_by_bit(ours, theirs),
        }
    }
}

/// Whether the sender has a use for the selectors' values. `listed` has what it lists for each.
fn is_sent<T>(pairing: &Pairing<T>, all: &[Pairing<T>], listed: &[Option<Vec<u64>>]) -> bool {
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
