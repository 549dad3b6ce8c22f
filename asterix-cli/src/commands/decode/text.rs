//! Records for people: a row for each field, with its title, and its unit or meaning.

use asterix_catalog::{Codec, Expanded, FieldView, ValueView};

use super::clock::Clock;
use super::numbers;
use crate::Failure;
use crate::output::Printer;
use crate::scan::{Consumer, Entry, Location};

const INDENT: usize = 2;
/// Values line up within a record, and for most records in the first of these columns.
const VALUE_COLUMNS: (usize, usize) = (48, 64);
/// From this many bits on, a raw field is likely an address, which people know in hex.
const HEX_BITS: u8 = 24;

pub(super) struct Text {
    has_printed: bool,
    /// The record itself, and then a row for each of its fields. Both buffers are used again.
    rows: Vec<Row>,
    /// The text of the rows' values, one after another.
    values: Printer,
    clock: Clock,
}

/// A field or an entry of a list.
#[derive(Clone, Copy, Default)]
struct Row {
    name: &'static str,
    title: &'static str,
    /// For an entry, its place in the list.
    index: Option<usize>,
    parent: usize,
    /// The length of the longest name among its members.
    names: usize,
    /// Whether the rows below hold its value.
    is_heading: bool,
    value_end: usize,
    /// The columns at which its name and its title start, and at which the title ends.
    columns: [usize; 3],
}

impl Consumer for Text {
    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        if let Entry::Record(&location, record, &codec) = entry {
            if std::mem::replace(&mut self.has_printed, true) {
                out.push("\n");
            }
            heading(location, record, codec, &mut self.clock, out);
            self.values.buffer().clear();
            self.rows.clear();
            self.rows.push(Row { columns: [INDENT; 3], ..Row::default() });
            record.for_each_field(|item| self.add(item, 0, None));
            let column = self.place_rows();
            self.print_rows(column, out);
        }
        Ok(())
    }
}

impl Text {
    pub(super) fn new() -> Self {
        Self {
            has_printed: false,
            rows: Vec::new(),
            values: Printer::in_memory(),
            clock: Clock::default(),
        }
    }

    fn add(&mut self, field: FieldView<'_>, parent: usize, index: Option<usize>) {
        let (name, own) = (field.name(), self.rows.len());
        let title = if index.is_some() { "" } else { field.title() };
        self.rows[parent].names = self.rows[parent].names.max(name.len());
        self.rows.push(Row { name, title, index, parent, ..Row::default() });
        let value = field.value();
        if let ValueView::Fields | ValueView::List = value {
            let mut entries = (0..).take_while(|_| matches!(value, ValueView::List));
            field.for_each_member(|member| self.add(member, own, entries.next()));
        }
        if self.rows.len() > own + 1 {
            self.rows[own].is_heading = true;
        } else {
            write_value(value, field.meaning(), &mut self.values);
            self.rows[own].value_end = self.values.buffer().len();
        }
    }

    /// Members start below their parent's title. Returns the column of the values.
    fn place_rows(&mut self) -> usize {
        let mut widest = 0;
        for own in 1..self.rows.len() {
            let Row { title, index, parent, is_heading, .. } = self.rows[own];
            let (start, names) = (self.rows[parent].columns[1], self.rows[parent].names);
            let columns = match index {
                Some(index) => {
                    let digits = index.checked_ilog10().unwrap_or(0) as usize + 1;
                    [start, start + INDENT, start + digits + 2]
                }
                None => [start, start + names + 2, start + names + 2 + width(title)],
            };
            widest = widest.max(if is_heading { 0 } else { columns[2] });
            self.rows[own].columns = columns;
        }
        (widest + 2).clamp(VALUE_COLUMNS.0, VALUE_COLUMNS.1)
    }

    fn print_rows(&mut self, column: usize, out: &mut Printer) {
        let (values, mut value_start) = (&self.values.buffer()[..], 0);
        for row in &self.rows[1..] {
            let [start, title_start, end] = row.columns;
            pad(start, out);
            if let Some(index) = row.index {
                out.push("[");
                out.number(index as u64);
                out.push("]");
            } else {
                out.push(row.name);
                if !(row.is_heading && row.title.is_empty()) {
                    pad(title_start - start - row.name.len(), out);
                    out.push(row.title);
                }
            }
            if !row.is_heading {
                pad(column.saturating_sub(end).max(2), out);
                out.buffer().extend_from_slice(&values[value_start..row.value_end]);
                value_start = row.value_end;
            }
            out.push("\n");
        }
    }
}

#[inline]
fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

/// A copy of a length that the compiler knows is no call to `memset`.
#[inline]
fn pad(width: usize, out: &mut Printer) {
    let end = out.buffer().len() + width;
    while out.buffer().len() < end {
        out.buffer().extend_from_slice(&[b' '; 48]);
    }
    out.buffer().truncate(end);
}

fn heading(
    location: Location<'_>,
    record: &Expanded<'_>,
    codec: Codec,
    clock: &mut Clock,
    out: &mut Printer,
) {
    out.push("CAT");
    numbers::padded::<3>(codec.edition().category().into(), out);
    out.push(" ");
    out.push(codec.edition().number());
    if let Some(expansion) = record.expansion().and(codec.expansion()) {
        write!(out, ", expansion {}", expansion.number());
    }
    if let Some(uap) = record.record().uap() {
        out.push(", UAP ");
        out.push(uap);
    }
    write!(out, "  ({location})");
    if let Some(time) = location.origin.time {
        out.push("  ");
        clock.write(time, out);
    }
    if let Some(source) = &location.origin.source {
        out.push("  from ");
        out.address(source);
    }
    if location.is_suspect {
        out.push("  SUSPECT: its block fails later on");
    }
    out.push("\n");
}

#[inline]
fn write_value(value: ValueView<'_>, meaning: Option<&str>, out: &mut Printer) {
    match value {
        ValueView::Integer(number) => numbers::integer(number, out),
        ValueView::Raw(raw, bits @ HEX_BITS..) => {
            out.number(raw);
            out.push(" (0x");
            let digit = |place| b"0123456789ABCDEF"[(raw >> (4 * place)) as usize & 15];
            out.buffer().extend((0..bits.div_ceil(4)).rev().map(digit));
            out.push(")");
        }
        ValueView::Code(code) if meaning.is_none() => write!(out, "{code} (not in the table)"),
        ValueView::Raw(number, _) | ValueView::Code(number) => out.number(number),
        ValueView::Quantity(number, unit) => {
            numbers::decimal(number, out);
            if !matches!(unit, "" | "°") {
                out.push(" ");
            }
            out.push(unit);
        }
        ValueView::Time(seconds) => numbers::clock(seconds, out),
        ValueView::Text(text) => quoted(text, out),
        ValueView::Hex(digits) => {
            let start = out.buffer().len();
            write!(out, "0x{digits}");
            if out.buffer().len() == start + 2 {
                out.buffer().truncate(start);
                out.push("(empty)");
            }
        }
        _ => out.push("(empty)"),
    }
    if let Some(meaning) = meaning {
        out.push(" = ");
        out.push(meaning);
    }
}

/// Quoted and escaped, so that no octet from the wire can steer the terminal.
fn quoted(text: &[u8], out: &mut Printer) {
    if text.iter().all(|octet| octet.is_ascii_alphanumeric() || *octet == b' ') {
        out.push("\"");
        out.buffer().extend_from_slice(text);
        out.push("\"");
    } else {
        write!(out, "{:?}", String::from_iter(text.iter().copied().map(char::from)));
    }
}
