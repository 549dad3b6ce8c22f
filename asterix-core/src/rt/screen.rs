//! One pass over a record that tells which rules need a closer look.
//!
//! Searching the record once for each rule would take several times as long, and nearly always
//! find nothing. A rule may be suspected in vain, but none that is broken is missed.

use super::item_index::{ItemIndex, scatter};
use super::key::first_eight;
use super::presence::{Types, demand};
use super::rules::{Check, Rule};
use super::search::Searchable;
use super::{Key, Members, View};

const BUCKETS: usize = 256;
/// An M/O/X table with more columns is applied row by row.
const COLUMNS: usize = 64;

/// A set of rules by their indices. Rules that lie 64 apart share a bit.
type Rules = u64;

/// The rules of an edition, with an index of what they are about.
pub struct RuleSet {
    rules: &'static [Rule],
    /// By the hash of a path: the rules about its value.
    about: [Rules; BUCKETS],
    /// By the hash of a path: whether a rule is about something below it.
    leads_on: [bool; BUCKETS],
    items: ItemIndex,
    /// The first M/O/X table, and for each of its columns the mandatory and the forbidden items.
    types: Option<&'static Types>,
    columns: [[u64; 2]; COLUMNS],
    /// The rules that `columns` stands for.
    rows: Rules,
    /// The rules that no screening can clear.
    others: Rules,
}

impl RuleSet {
    pub const fn new(rules: &'static [Rule]) -> Self {
        let mut set = Self {
            rules,
            about: [0; BUCKETS],
            leads_on: [false; BUCKETS],
            items: ItemIndex::EMPTY,
            types: None,
            columns: [[0; 2]; COLUMNS],
            rows: 0,
            others: 0,
        };
        let mut index = 0;
        while index < rules.len() {
            let (rule, bit) = (&rules[index], 1 << (index % 64));
            if rule.check.is_about_a_value() {
                set.about[rule.hash as usize % BUCKETS] |= bit;
                hash_marking_parents(rule.path, &mut set.leads_on);
            } else if set.add_row(rule) {
                set.rows |= bit;
            } else {
                set.others |= bit;
            }
            index += 1;
        }
        set
    }

    /// Indexes the items that a rule names. Returns whether `columns` now stands for it.
    const fn add_row(&mut self, rule: &Rule) -> bool {
        let item = self.items.add(rule.path);
        match rule.check {
            Check::Listed(types) => self.adopt(types),
            Check::Presence(types, cells) if item != 0 && self.adopt(types) => {
                let mut column = 0;
                while column < cells.len() {
                    if let Some(is_due) = demand(cells, Some(column)) {
                        self.columns[column][!is_due as usize] |= item;
                    }
                    column += 1;
                }
                true
            }
            Check::Requires(other) => {
                self.items.add(other);
                false
            }
            Check::AnyOf(mut paths) | Check::OnlyOneOf(mut paths) => {
                while let [path, after @ ..] = paths {
                    self.items.add(path);
                    paths = after;
                }
                false
            }
            _ => false,
        }
    }

    /// Whether this is the table of `columns`, which it becomes if it is the first.
    const fn adopt(&mut self, types: &'static Types) -> bool {
        if self.types.is_none() && types.columns.len() <= COLUMNS {
            self.types = Some(types);
        }
        matches!(self.types, Some(own) if own.number == types.number)
    }

    /// Makes a record searchable, and picks the rules that it may break, in their order.
    #[inline]
    pub(crate) fn screen<'a>(
        &'a self,
        items: Members<'a>,
    ) -> (Searchable<'a>, impl Iterator<Item = &'static Rule>) {
        let (mut present, mut suspects) = (0, self.others);
        self.items(items, &mut present, &mut suspects);
        let mut record = Searchable::new(items, &self.items, present);
        let found = self.types.and_then(|types| types.of(&record));
        record.known_type = self.types.map(|types| (types.number, found));
        let keeps_column = |[mandatory, forbidden]: [u64; 2]| {
            mandatory & !present == 0 && forbidden & present == 0
        };
        if !found.is_some_and(|it| keeps_column(self.columns[it.column])) {
            suspects |= self.rows;
        }
        (record, among(self.rules, suspects))
    }

    fn items(&self, items: Members<'_>, present: &mut u64, suspects: &mut Rules) {
        items(&mut |key, view| {
            *present |= self.items.bit(key.word);
            match *view {
                View::RandomFields(fields) => self.items(fields, present, suspects),
                _ => self.member(key, view, 0, suspects),
            }
        });
    }

    /// `parent` is the hash of the path to the member's group, or 0 for an item.
    #[inline]
    fn member(&self, key: &Key, view: &View<'_>, parent: u64, suspects: &mut Rules) {
        let hash = scatter(parent ^ key.word);
        let bucket = hash as usize % BUCKETS;
        if self.about[bucket] != 0 || self.leads_on[bucket] {
            self.value(view, hash, suspects);
        }
    }

    fn value(&self, view: &View<'_>, hash: u64, suspects: &mut Rules) {
        let bucket = hash as usize % BUCKETS;
        let is_broken = |rule: &Rule| rule.hash == hash && !rule.check.allows(view);
        if among(self.rules, self.about[bucket]).any(is_broken) {
            *suspects |= self.about[bucket];
        }
        match *view {
            View::List(entries) => entries(&mut |_, entry| self.value(entry, hash, suspects)),
            View::Object(members) if self.leads_on[bucket] => {
                members(&mut |key, view| self.member(key, view, hash, suspects));
            }
            _ => {}
        }
    }
}

/// The rules of a set, in their order.
#[inline]
fn among(mut rules: &'static [Rule], set: Rules) -> impl Iterator<Item = &'static Rule> {
    let mut left = set;
    core::iter::from_fn(move || {
        if left == 0 {
            (rules, left) = (rules.get(64..).filter(|_| set != 0)?, set);
        }
        let index = left.trailing_zeros() as usize;
        left &= left - 1;
        rules.get(index)
    })
}

pub(crate) const fn hash(path: &str) -> u64 {
    hash_marking_parents(path, &mut [false; BUCKETS])
}

/// Only the names in a path count, without their forms.
const fn hash_marking_parents(path: &str, parents: &mut [bool; BUCKETS]) -> u64 {
    let (mut path, mut hash) = (path.as_bytes(), 0);
    loop {
        let mut end = 0;
        while end < path.len() && !matches!(path[end], b'/' | b'(') {
            end += 1;
        }
        hash = scatter(hash ^ first_eight(path.split_at(end).0));
        while end < path.len() && path[end] != b'/' {
            end += 1;
        }
        if end == path.len() {
            return hash;
        }
        parents[hash as usize % BUCKETS] = true;
        path = path.split_at(end + 1).1;
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;
    use alloc::string::String;
    use alloc::vec::Vec;

    use super::*;

    /// More than there are bits and buckets. The longer ones all begin with the same eight octets.
    fn names() -> Vec<&'static str> {
        let name = |number| format!("{}{number:03}", if number % 7 == 0 { "LONGNAME" } else { "" });
        (1..300).map(|number| &*name(number).leak()).collect()
    }

    fn places(rules: &RuleSet, items: Members<'_>) -> Vec<String> {
        rules.apply(items, 1, "").iter().map(|it| it.item().unwrap().into()).collect()
    }

    #[test]
    fn every_value_out_of_range_is_found_among_many_rules() {
        let names = names();
        let rule = |name: &&str| Rule::error(format!("{name}/A(1)").leak(), Check::Range(0, 0), "");
        let rules = RuleSet::new(names.iter().map(rule).collect::<Vec<_>>().leak());
        let key = Key { form: "(1)", ..Key::new("A") };
        for broken in &names {
            let items: Members<'_> = &|visit| {
                for name in &names {
                    let value = View::Integer((name == broken).into());
                    visit(&Key::new(name), &View::Object(&|visit| visit(&key, &value)));
                }
            };
            assert_eq!(places(&rules, items), [format!("I001/{broken}/A")]);
        }
    }

    #[test]
    fn every_missing_and_forbidden_item_is_found_among_many_rules_and_two_tables() {
        const COLUMNS: &[(&str, &[&[i128]])] = &[("full", &[&[0]]), ("bare", &[&[1]])];
        static FIRST: Types = Types { number: 0, by: &["T"], columns: COLUMNS };
        static SECOND: Types = Types { number: 1, by: &["U"], columns: COLUMNS };
        for names in [&names()[..10], &names()] {
            let rule = |(index, name): (usize, &&'static str)| match index % 5 {
                4 => Rule::error(name, Check::Presence(&SECOND, "XM"), ""),
                _ => Rule::error(name, Check::Presence(&FIRST, "MX"), ""),
            };
            let rules = RuleSet::new(names.iter().enumerate().map(rule).collect::<Vec<_>>().leak());
            for (odd, is_full) in names.iter().flat_map(|name| [(name, true), (name, false)]) {
                let items: Members<'_> = &|visit| {
                    visit(&Key::new("T"), &View::Integer((!is_full).into()));
                    visit(&Key::new("U"), &View::Integer(is_full.into()));
                    for name in names.iter().filter(|name| (*name == odd) != is_full) {
                        visit(&Key::new(name), &View::Integer(0));
                    }
                };
                assert_eq!(places(&rules, items), [format!("I001/{odd}")]);
            }
        }
    }
}
