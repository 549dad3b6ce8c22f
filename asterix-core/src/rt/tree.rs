//! An owned copy of a record's values.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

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
}
