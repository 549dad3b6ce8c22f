//! A record of any edition as a tree for people: titles, units and meanings.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::{Expanded, FieldView, Record, ValueView};

/// An item, subitem or field that a record has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The name in the spec, which is the key in JSON: `100`, `NOGO`.
    pub name: &'static str,
    /// The title in the spec, which may be empty.
    pub title: &'static str,
    /// Its value.
    pub value: Value,
}

/// The value of a [`Field`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A raw value or an integer.
    Integer(i128),
    /// The value of a table, and its meaning if the table lists it.
    Code(u64, Option<&'static str>),
    /// A number and its unit.
    Quantity(f64, &'static str),
    /// Seconds, in the form that ASTERIX uses for a time of day: 24 bits of 1/128 s.
    Time(f64),
    /// A string, without its padding. It may hold control characters.
    Text(String),
    /// Lower-case hex digits.
    Hex(String),
    /// The members of a group, an extended or compound item, or the fields sent by RFS.
    Fields(Vec<Field>),
    /// The entries of a repetitive item.
    List(Vec<Value>),
}

impl Record {
    /// The items that are present, in wire order.
    pub fn fields(&self) -> Vec<Field> {
        Expanded::new(self, None).fields()
    }
}

impl Expanded<'_> {
    /// The items that are present, in wire order.
    pub fn fields(&self) -> Vec<Field> {
        let mut items = Vec::new();
        self.for_each_field(|item| items.push(item.to_field()));
        items
    }
}

impl FieldView<'_> {
    pub(crate) fn to_field(self) -> Field {
        let mut members = Vec::new();
        self.for_each_member(|member| members.push(member.to_field()));
        let value = match self.value() {
            ValueView::Integer(number) => Value::Integer(number),
            ValueView::Raw(raw, _) => Value::Integer(raw.into()),
            ValueView::Code(code) => Value::Code(code, self.meaning()),
            ValueView::Quantity(number, unit) => Value::Quantity(number, unit),
            ValueView::Time(seconds) => Value::Time(seconds),
            ValueView::Text(text) => Value::Text(text.iter().copied().map(char::from).collect()),
            ValueView::Hex(digits) => Value::Hex(digits.to_string()),
            ValueView::Fields => Value::Fields(members),
            ValueView::List => Value::List(members.into_iter().map(|entry| entry.value).collect()),
        };
        Field { name: self.name(), title: self.title(), value }
    }
}
