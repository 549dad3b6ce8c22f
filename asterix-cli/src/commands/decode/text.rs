//! Records for people: a row for each field, with its title, and its unit or meaning.

use asterix_catalog::{Codec, Expanded, Field, Value};

use crate::Failure;
use crate::output::Printer;
use crate::scan::{Consumer, Entry, Location};
use crate::words::Clock;

const INDENT: usize = 2;
/// Values line up within a record, and for most records in the first of these columns.
const VALUE_COLUMNS: (usize, usize) = (48, 64);

#[derive(Default)]
pub(super) struct Text {
    has_printed: bool,
}

impl Consumer for Text {
    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        if let Entry::Record(location, record, codec) = entry {
            if std::mem::replace(&mut self.has_printed, true) {
                out.push("\n");
            }
            heading(location, record, codec, out);
            table(&record.fields(), out);
        }
        Ok(())
    }
}

fn heading(location: Location<'_>, record: &Expanded<'_>, codec: Codec, out: &mut Printer) {
    write!(out, "CAT{:03} {}", codec.edition().category(), codec.edition().number());
    if let Some(expansion) = record.expansion().and(codec.expansion()) {
        write!(out, ", expansion {}", expansion.number());
    }
    if let Some(uap) = record.record().uap() {
        write!(out, ", UAP {uap}");
    }
    write!(out, "  ({location})");
    if let Some(time) = location.origin.time {
        write!(out, "  {time}");
    }
    if let Some(source) = location.origin.source {
        write!(out, "  from {source}");
    }
    out.push("\n");
}

/// A field or an entry of a list.
struct Row<'a> {
    indent: usize,
    label: Label<'a>,
    value: &'a Value,
}

enum Label<'a> {
    /// With the width of the longest name beside it.
    Field(&'a Field, usize),
    Entry(usize),
}

impl Row<'_> {
    fn width(&self) -> usize {
        self.indent
            + match self.label {
                Label::Field(field, names) => names + 2 + field.title.chars().count(),
                Label::Entry(index) => index.checked_ilog10().unwrap_or(0) as usize + 3,
            }
    }

    /// Whether the rows below hold its value.
    fn is_heading(&self) -> bool {
        match self.value {
            Value::Fields(fields) => !fields.is_empty(),
            Value::List(entries) => !entries.is_empty(),
            _ => false,
        }
    }
}

fn table(items: &[Field], out: &mut Printer) {
    let mut rows = Vec::with_capacity(32);
    add_fields(items, INDENT, &mut rows);
    let widest = rows.iter().filter(|row| !row.is_heading()).map(Row::width).max().unwrap_or(0);
    let column = (widest + 2).clamp(VALUE_COLUMNS.0, VALUE_COLUMNS.1);
    for row in &rows {
        pad(row.indent, out);
        match row.label {
            Label::Field(field, _) if field.title.is_empty() && row.is_heading() => {
                out.push(field.name)
            }
            Label::Field(field, names) => {
                out.push(field.name);
                pad(names + 2 - field.name.len(), out);
                out.push(field.title);
            }
            Label::Entry(index) => write!(out, "[{index}]"),
        }
        if !row.is_heading() {
            pad(column.saturating_sub(row.width()).max(2), out);
            value(row.value, out);
        }
        out.push("\n");
    }
}

fn add_fields<'a>(fields: &'a [Field], indent: usize, rows: &mut Vec<Row<'a>>) {
    let names = fields.iter().map(|field| field.name.len()).max().unwrap_or(0);
    for field in fields {
        rows.push(Row { indent, label: Label::Field(field, names), value: &field.value });
        add_members(&field.value, indent + names + 2, rows);
    }
}

fn add_members<'a>(value: &'a Value, indent: usize, rows: &mut Vec<Row<'a>>) {
    match value {
        Value::Fields(fields) => add_fields(fields, indent, rows),
        Value::List(entries) => {
            for (index, value) in entries.iter().enumerate() {
                rows.push(Row { indent, label: Label::Entry(index), value });
                add_members(value, indent + INDENT, rows);
            }
        }
        _ => {}
    }
}

fn pad(width: usize, out: &mut Printer) {
    out.buffer().extend(std::iter::repeat_n(b' ', width));
}

fn value(value: &Value, out: &mut Printer) {
    match value {
        Value::Integer(number) => out.push(itoa::Buffer::new().format(*number)),
        Value::Code(code, Some(meaning)) => write!(out, "{code} = {meaning}"),
        Value::Code(code, None) => write!(out, "{code} (not in the table)"),
        Value::Quantity(number, "") => write!(out, "{number}"),
        Value::Quantity(number, "°") => write!(out, "{number}°"),
        Value::Quantity(number, unit) => write!(out, "{number} {unit}"),
        Value::Time(seconds) => write!(out, "{}", Clock(*seconds)),
        // Quoted and escaped, so that no octet from the wire can steer the terminal.
        Value::Text(text) => write!(out, "{text:?}"),
        Value::Hex(digits) if !digits.is_empty() => write!(out, "0x{digits}"),
        Value::Hex(_) | Value::Fields(_) | Value::List(_) => out.push("(empty)"),
        other => write!(out, "{other:?}"),
    }
}
