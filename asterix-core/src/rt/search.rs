//! Finding a record's values by path, with no copy of them.

use core::fmt;

use tinyvec::TinyVec;

use super::view::Members;
use super::{Key, View};

/// The items of a record or expansion.
pub(crate) struct Searchable<'a> {
    items: Members<'a>,
    /// The short names of those that are present, so that asking for an item costs no search.
    names: &'a [u64],
}

/// Room for those names. It is the caller's, since moving it would take longer than filling it.
pub(crate) type Names = TinyVec<[u64; 48]>;

/// A value that a path names.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    pub view: View<'a>,
    pub trail: &'a Trail<'a>,
    /// The members of the group or compound that it is in.
    pub siblings: Members<'a>,
}

type OnFound<'f> = dyn FnMut(Found<'_>) + 'f;

impl<'a> Searchable<'a> {
    /// It takes one pass over the items, in which it shows each to `also`.
    #[inline]
    pub(crate) fn new(
        items: Members<'a>,
        names: &'a mut Names,
        mut also: impl FnMut(&str, &View<'_>),
    ) -> Self {
        items(&mut |key, view| {
            note(key.name, names);
            if let View::RandomFields(fields) = view {
                fields(&mut |key, _| note(key.name, names));
            }
            also(key.name, &view);
        });
        Self { items, names }
    }

    /// Calls `found` with every value at `path`, looking into lists and random fields on the way.
    ///
    /// A name with a form, as in `035/NATURE(1)`, matches only a value of that form.
    pub(crate) fn find(&self, path: &str, found: &mut OnFound<'_>) {
        find(self.items, path, &Trail::Root, found);
    }

    #[inline]
    pub(crate) fn has(&self, path: &str) -> bool {
        match packed(path) {
            Some(name) => self.has_item(name),
            None => {
                let mut present = false;
                self.find(path, &mut |_| present = true);
                present
            }
        }
    }

    /// Whether the item with this [`packed`] name is present.
    #[inline]
    pub(crate) fn has_item(&self, name: u64) -> bool {
        self.names.contains(&name)
    }

    /// The first raw value at `path`.
    pub(crate) fn raw(&self, path: &str) -> Option<i128> {
        raw(self.items, path)
    }
}

#[inline]
fn note(name: &str, names: &mut Names) {
    if let Some(name) = packed(name) {
        names.push(name);
    }
}

/// One name of up to eight characters, as a number that no other has.
#[inline]
pub(crate) const fn packed(name: &str) -> Option<u64> {
    // The name of nearly every item.
    if let &[a @ b'0'..=b'9', b @ b'0'..=b'9', c @ b'0'..=b'9'] = name.as_bytes() {
        return Some((a as u64) << 16 | (b as u64) << 8 | c as u64);
    }
    let (mut rest, mut number) = (name.as_bytes(), 0);
    while let [octet, after @ ..] = rest {
        if name.len() > 8 || *octet == b'/' || *octet == b'(' {
            return None;
        }
        (rest, number) = (after, number << 8 | *octet as u64);
    }
    Some(number)
}

impl Found<'_> {
    /// Calls `found` with the entries of a list, however deep, or else with the value itself.
    pub(crate) fn entries(self, found: &mut OnFound<'_>) {
        let View::List(entries) = self.view else { return found(self) };
        let mut index = 0;
        entries(&mut |_, view| {
            let trail = &Trail::Entry(self.trail, index);
            Found { view, trail, siblings: self.siblings }.entries(found);
            index += 1;
        });
    }
}

fn find(siblings: Members<'_>, path: &str, parent: &Trail<'_>, found: &mut OnFound<'_>) {
    siblings(&mut |key, view| match (below(path, &key), view) {
        (Some(below), _) => {
            let here = Found { view, trail: &Trail::Member(parent, key.name), siblings };
            if below.is_empty() {
                return found(here);
            }
            here.entries(&mut |entry| {
                if let View::Object(members) = entry.view {
                    find(members, below, entry.trail, found);
                }
            });
        }
        (None, View::RandomFields(fields)) => {
            find(fields, path, &Trail::Member(parent, key.name), found);
        }
        (None, _) => {}
    });
}

/// The first raw value at `path` among these members.
pub(crate) fn raw(members: Members<'_>, path: &str) -> Option<i128> {
    first(members, |key, view| match (below(path, key), view) {
        (Some(""), _) => view.raw(),
        (Some(below), _) => raw_within(view, below),
        (None, &View::RandomFields(fields)) => raw(fields, path),
        (None, _) => None,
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
            first = read(&key, &view);
        }
    });
    first
}

/// The rest of `path`, if it begins with this member.
#[inline]
fn below<'p>(path: &'p str, key: &Key) -> Option<&'p str> {
    let rest = after_name(path, key.name)?;
    let end = rest.bytes().position(|octet| octet == b'/');
    let (form, below) = end.map_or((rest, ""), |end| (&rest[..end], &rest[end + 1..]));
    (form.is_empty() || key.form.starts_with(form)).then_some(below)
}

/// The rest of `path`, if `name` is the whole of its first name.
#[inline]
pub(crate) fn after_name<'p>(path: &'p str, name: &str) -> Option<&'p str> {
    // Names are short and mostly differ, so a call to `memcmp` would take longer than this.
    let same = path.bytes().zip(name.bytes()).all(|(ours, theirs)| ours == theirs);
    let rest = path.get(name.len()..).filter(|_| same)?;
    matches!(rest.as_bytes(), [] | [b'/' | b'(', ..]).then_some(rest)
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
