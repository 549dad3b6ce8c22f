//! The fields of a record of any edition, by name.

use asterix_catalog::{Field, Value};

use crate::Code;

/// The items of a record, or the fields of an item. An absent item has none.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a>(pub &'a [Field]);

impl<'a> Fields<'a> {
    pub fn of(value: &'a Value) -> Self {
        Self(if let Value::Fields(fields) = value { fields } else { &[] })
    }

    pub fn get(self, name: &str) -> Option<&'a Value> {
        self.0.iter().find(|field| field.name == name).map(|field| &field.value)
    }

    pub fn within(self, name: &str) -> Self {
        self.get(name).map_or(Self(&[]), Self::of)
    }

    pub fn entries(self, name: &str) -> &'a [Value] {
        if let Some(Value::List(entries)) = self.get(name) { entries } else { &[] }
    }

    pub fn code(self, name: &str) -> Option<Code> {
        code(self.get(name)?)
    }

    pub fn number<T: TryFrom<u64>>(self, name: &str) -> Option<T> {
        self.code(name)?.value.try_into().ok()
    }

    /// The value of a table. One that is too wide becomes 255, which no status table lists.
    pub fn octet(self, name: &str) -> Option<u8> {
        self.code(name).map(|code| code.value.try_into().unwrap_or(u8::MAX))
    }

    pub fn quantity(self, name: &str) -> Option<f64> {
        match self.get(name)? {
            Value::Time(value) | Value::Quantity(value, _) => Some(*value),
            other => code(other).map(|code| code.value as f64),
        }
    }
}

pub(super) fn code(value: &Value) -> Option<Code> {
    match *value {
        Value::Code(value, meaning) => Some(Code { value, meaning }),
        Value::Integer(value) => Some(Code { value: value.try_into().ok()?, meaning: None }),
        _ => None,
    }
}

pub(super) fn text(value: &Value) -> String {
    match value {
        Value::Integer(number) => number.to_string(),
        &Value::Code(value, meaning) => Code { value, meaning }.to_string(),
        Value::Quantity(value, unit) => format!("{value} {unit}").trim_end().to_owned(),
        Value::Time(seconds) => format!("{seconds} s"),
        Value::Text(text) | Value::Hex(text) => text.clone(),
        Value::Fields(fields) => {
            let field = |field: &Field| format!("{} {}", field.name, text(&field.value));
            Vec::from_iter(fields.iter().map(field)).join(", ")
        }
        Value::List(entries) => Vec::from_iter(entries.iter().map(text)).join("; "),
        other => format!("{other:?}"),
    }
}
