//! One pass over a record that tells which rules about values need a closer look.
//!
//! Searching the record once for each rule would take several times as long, and nearly always
//! find nothing. Here paths go by a hash, so a rule may be suspected in vain, but none is missed.

use super::rules::Rule;
use super::view::{Members, View};

const BUCKETS: usize = 128;

/// A set of rules by their indices. Rules that lie 64 apart share a bit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Suspects(u64);

impl Suspects {
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn include(self, index: usize) -> bool {
        self.0 >> (index % 64) & 1 == 1
    }
}

/// The rules of an edition, with an index of their paths.
pub struct RuleSet {
    pub(crate) rules: &'static [Rule],
    /// By the hash of a path: the rules about its value.
    about: [u64; BUCKETS],
    /// By the hash of a path: whether a rule is about something below it.
    leads_on: [bool; BUCKETS],
}

impl RuleSet {
    pub const fn new(rules: &'static [Rule]) -> Self {
        let mut set = Self { rules, about: [0; BUCKETS], leads_on: [false; BUCKETS] };
        let mut index = 0;
        while index < rules.len() {
            let rule = &rules[index];
            if rule.needs_suspicion {
                set.about[rule.hash % BUCKETS] |= 1 << (index % 64);
                hash_marking_parents(rule.path, &mut set.leads_on);
            }
            index += 1;
        }
        set
    }

    pub(crate) fn suspects(&self, items: Members<'_>) -> Suspects {
        let mut suspects = Suspects::default();
        self.screen(items, 0, &mut suspects);
        suspects
    }

    fn screen(&self, members: Members<'_>, parent: usize, suspects: &mut Suspects) {
        members(&mut |key, view| self.screen_member(key.name, &view, parent, suspects));
    }

    /// `parent` is the hash of the path to the member's group, or 0 for an item.
    #[inline]
    pub(crate) fn screen_member(
        &self,
        name: &str,
        view: &View<'_>,
        parent: usize,
        suspects: &mut Suspects,
    ) {
        let hash = extended(parent, name.as_bytes());
        if let View::RandomFields(fields) = *view {
            self.screen(fields, parent, suspects);
        } else if self.about[hash % BUCKETS] != 0 || self.leads_on[hash % BUCKETS] {
            self.value(view, hash, suspects);
        }
    }

    fn value(&self, view: &View<'_>, hash: usize, suspects: &mut Suspects) {
        let mut about = self.about[hash % BUCKETS];
        while about != 0 {
            let bit = about.trailing_zeros() as usize;
            let mut index = bit;
            while let Some(rule) = self.rules.get(index) {
                suspects.0 |= u64::from(rule.hash == hash && !rule.check.allows(view)) << bit;
                index += 64;
            }
            about &= about - 1;
        }
        match *view {
            View::List(entries) => entries(&mut |_, entry| self.value(&entry, hash, suspects)),
            View::Object(members) if self.leads_on[hash % BUCKETS] => {
                self.screen(members, hash, suspects);
            }
            _ => {}
        }
    }
}

pub(crate) const fn hash(path: &str) -> usize {
    hash_marking_parents(path, &mut [false; BUCKETS])
}

/// Only the names in a path count, without their forms.
const fn hash_marking_parents(path: &str, parents: &mut [bool; BUCKETS]) -> usize {
    let (mut path, mut hash) = (path.as_bytes(), 0);
    loop {
        let mut end = 0;
        while end < path.len() && !matches!(path[end], b'/' | b'(') {
            end += 1;
        }
        hash = extended(hash, path.split_at(end).0);
        while end < path.len() && path[end] != b'/' {
            end += 1;
        }
        if end == path.len() {
            return hash;
        }
        parents[hash % BUCKETS] = true;
        path = path.split_at(end + 1).1;
    }
}

/// Three octets of a name and its length tell it from nearly all others, and take no loop.
#[inline]
const fn extended(hash: usize, name: &[u8]) -> usize {
    let len = name.len();
    if len == 0 {
        return hash;
    }
    let outline = u32::from_le_bytes([name[0], name[len / 2], name[len - 1], len as u8]);
    ((outline as u64 ^ (hash as u64) << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as usize
}

#[cfg(test)]
mod tests {
    use alloc::format;
    use alloc::vec::Vec;

    use super::*;
    use crate::rt::{Check, Key};

    #[test]
    fn every_breach_is_found_among_more_rules_than_bits_and_buckets() {
        let names: Vec<&'static str> =
            (0..300).map(|number| &*format!("{number:03}").leak()).collect();
        let rule = |name: &&str| Rule::error(format!("{name}/A(1)").leak(), Check::Range(0, 0), "");
        let rules = RuleSet::new(names.iter().map(rule).collect::<Vec<_>>().leak());
        for broken in &names {
            let items: Members<'_> = &|visit| {
                for name in &names {
                    let value = View::Integer((name == broken).into());
                    let field: Members<'_> = &|visit| visit(Key { name: "A", form: "(1)" }, value);
                    visit(Key { name, form: "" }, View::Object(field));
                }
            };
            let [finding] = &rules.apply(items, 1, "")[..] else { panic!("{broken}") };
            assert_eq!(finding.item(), Some(&*format!("I001/{broken}/A")));
        }
    }
}
