//! An owned copy of a record's values, which can be searched by path.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::view::Members;
use super::{Items, Key, View, view_items};
use crate::text::Latin1;

pub struct Node {
    pub key: Key,
    pub content: Content,
}

pub enum Content {
    Integer(i128),
    Quantity { raw: i128, value: f64 },
    Text(String),
    Hex(String),
    Object(Vec<Node>),
    List(Vec<Node>),
    RandomFields(Vec<Node>),
}

impl Node {
    /// The items of a record or expansion.
    pub fn of<T: Items>(root: &T) -> Vec<Self> {
        Self::all(&|visit| view_items(root, visit))
    }

    pub fn all(members: Members<'_>) -> Vec<Self> {
        let mut nodes = Vec::new();
        members(&mut |key, view| nodes.push(Self { key, content: Content::of(view) }));
        nodes
    }
}

impl Content {
    fn of(view: View<'_>) -> Self {
        match view {
            View::Integer(value) => Self::Integer(value),
            View::Quantity { raw, value, .. } => Self::Quantity { raw, value },
            View::Text(octets) => Self::Text(Latin1(octets).to_string()),
            View::Hex(hex) => Self::Hex(hex.to_string()),
            View::Object(members) => Self::Object(Node::all(members)),
            View::List(members) => Self::List(Node::all(members)),
            View::RandomFields(members) => Self::RandomFields(Node::all(members)),
        }
    }

    pub(crate) fn raw(&self) -> Option<i128> {
        match self {
            Self::Integer(raw) | Self::Quantity { raw, .. } => Some(*raw),
            Self::Hex(digits) => i128::from_str_radix(digits, 16).ok(),
            _ => None,
        }
    }

    /// Calls `found` with the entries of a list, however deep, or else with the value itself.
    pub(crate) fn entries(&self, trail: &Trail<'_>, found: &mut Found<'_>) {
        let Self::List(entries) = self else {
            return found(self, trail);
        };
        for (index, entry) in entries.iter().enumerate() {
            entry.content.entries(&Trail::Entry(trail, index), found);
        }
    }
}

pub(crate) type Found<'f> = dyn FnMut(&Content, &Trail<'_>) + 'f;

/// Calls `found` with every value at `path`, looking into lists and random fields on the way.
///
/// A name with a form, as in `035/NATURE(1)`, matches only a value of that form.
pub(crate) fn find(nodes: &[Node], path: &str, trail: &Trail<'_>, found: &mut Found<'_>) {
    let (wanted, below) = path.split_once('/').unwrap_or((path, ""));
    for Node { key, content } in nodes {
        let trail = Trail::Member(trail, key.name);
        if let Content::RandomFields(fields) = content
            && path != key.name
        {
            find(fields, path, &trail, found);
        } else if wanted.strip_prefix(key.name).is_none_or(|form| !is_form(form, key.form)) {
            continue;
        } else if below.is_empty() {
            found(content, &trail);
        } else {
            content.entries(&trail, &mut |content, trail| {
                if let Content::Object(members) = content {
                    find(members, below, trail, found);
                }
            });
        }
    }
}

pub(crate) fn has(items: &[Node], path: &str) -> bool {
    let mut present = false;
    find(items, path, &Trail::Root, &mut |_, _| present = true);
    present
}

/// The first raw value at `path`.
pub(crate) fn raw(items: &[Node], path: &str) -> Option<i128> {
    let mut first = None;
    find(items, path, &Trail::Root, &mut |content, _| first = first.or(content.raw()));
    first
}

fn is_form(wanted: &str, form: &str) -> bool {
    wanted.is_empty() || wanted.starts_with('(') && form.starts_with(wanted)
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
