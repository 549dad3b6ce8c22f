//! Finding a record's values by path, with no copy of them.

use core::fmt;

use super::item_index::ItemIndex;
use super::key::first_eight;
use super::presence::Type;
use super::{Key, Members, View};

/// The items of a record or expansion.
pub(crate) struct Searchable<'a> {
    items: Members<'a>,
    index: &'a ItemIndex,
    /// The bits of those that are present, so that asking for an item costs no search.
    present: u64,
    /// The number of an M/O/X table, and the record's type in it, once that is known.
    pub known_type: Option<(usize, Option<Type>)>,
}

/// A value that a path names.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    pub view: &'a View<'a>,
    pub trail: &'a Trail<'a>,
    /// The members of the group or compound that it is in.
    pub siblings: Members<'a>,
}

type OnFound<'f> = dyn FnMut(Found<'_>) + 'f;

impl<'a> Searchable<'a> {
    pub(crate) fn new(items: Members<'a>, index: &'a ItemIndex, present: u64) -> Self {
        Self { items, index, present, known_type: None }
    }

    /// Calls `found` with every value at `path`, looking into lists and random fields on the way.
    ///
    /// A name with a form, as in `035/NATURE(1)`, matches only a value of that form.
    pub(crate) fn find(&self, path: &str, found: &mut OnFound<'_>) {
        find(self.items, path, &Trail::Root, found);
    }

    #[inline]
    pub(crate) fn has(&self, path: &str) -> bool {
        let bit = self.index.bit(first_eight(path.as_bytes()));
        let mut is_present = self.present & bit != 0;
        if bit == 0 {
            self.find(path, &mut |_| is_present = true);
        }
        is_present
    }

    /// The first raw value at `path`.
    pub(crate) fn raw(&self, path: &str) -> Option<i128> {
        raw(self.items, path)
    }
}

impl Found<'_> {
    /// Calls `found` with the entries of a list, however deep, or else with the value itself.
    pub(crate) fn entries(self, found: &mut OnFound<'_>) {
        let View::List(entries) = *self.view else { return found(self) };
        let mut index = 0;
        entries(&mut |_, view| {
            let trail = &Trail::Entry(self.trail, index);
            Found { view, trail, siblings: self.siblings }.entries(found);
            index += 1;
        });
    }
}

fn find(siblings: Members<'_>, path: &str, parent: &Trail<'_>, found: &mut OnFound<'_>) {
    let step = Step::first(path);
    siblings(&mut |key, view| {
        if step.leads_to(key) {
            let here = Found { view, trail: &Trail::Member(parent, key.name), siblings };
            if step.below.is_empty() {
                return found(here);
            }
            here.entries(&mut |entry| {
                if let View::Object(members) = *entry.view {
                    find(members, step.below, entry.trail, found);
                }
            });
        } else if let View::RandomFields(fields) = *view {
            find(fields, path, &Trail::Member(parent, key.name), found);
        }
    });
}

/// The first raw value at `path` among these members.
pub(crate) fn raw(members: Members<'_>, path: &str) -> Option<i128> {
    let step = Step::first(path);
    first(members, |key, view| match *view {
        _ if step.leads_to(key) && step.below.is_empty() => view.raw(),
        _ if step.leads_to(key) => raw_within(view, step.below),
        View::RandomFields(fields) => raw(fields, path),
        _ => None,
    })
}

fn raw_within(view: &View<'_>, path: &str) -> Option<i128> {
    match *view {
        View::Object(members) => raw(members, path),
        View::List(entries) => first(entries, |_, entry| raw_within(entry, path)),
        _ => None,
    }
}

fn first(members: Members<'_>, read: impl Fn(&Key, &View<'_>) -> Option<i128>) -> Option<i128> {
    let mut first = None;
    members(&mut |key, view| {
        if first.is_none() {
            first = read(key, view);
        }
    });
    first
}

/// A path like `035(1)/NATURE`, split at its first name.
struct Step<'p> {
    name: &'p str,
    word: u64,
    form: &'p str,
    below: &'p str,
}

impl<'p> Step<'p> {
    #[inline]
    fn first(path: &'p str) -> Self {
        let end = path.bytes().position(|octet| matches!(octet, b'/' | b'('));
        let (name, rest) = path.split_at(end.unwrap_or(path.len()));
        let (form, below) = match rest.strip_prefix('/') {
            Some(below) => ("", below),
            None if rest.is_empty() => ("", ""),
            None => rest.split_once('/').unwrap_or((rest, "")),
        };
        Self { name, word: first_eight(name.as_bytes()), form, below }
    }

    #[inline]
    fn leads_to(&self, key: &Key) -> bool {
        key.is(self.name, self.word) && (self.form.is_empty() || key.form.starts_with(self.form))
    }
}

/// The way to a value, which becomes text only if something is wrong with it.
pub(crate) enum Trail<'a> {
    Root,
    Member(&'a Trail<'a>, &'a str),
    Entry(&'a Trail<'a>, usize),
}

impl fmt::Display for Trail<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Root => Ok(()),
            Self::Member(parent, name) => write!(f, "{parent}/{name}"),
            Self::Entry(parent, index) => write!(f, "{parent}[{index}]"),
        }
    }
}
