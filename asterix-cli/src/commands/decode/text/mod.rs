//! Records for people: a row for each field, with its title, and its unit or meaning.

mod clock;
mod template;

use asterix_catalog::{Codec, Expanded, FieldView, ValueView};

use self::clock::Clock;
use self::template::{Row, Templates};
use crate::Failure;
use crate::output::Printer;
use crate::scan::{Consumer, Entry, Location};

/// From this many bits on, a raw field is likely an address, which people know in hex.
const HEX_BITS: u8 = 24;

pub(super) struct Text {
    has_printed: bool,
    /// A row for each field of the record.
    rows: Vec<Row>,
    /// The text of their values, one after another, and where each ends.
    values: Printer,
    value_ends: Vec<usize>,
    templates: Templates,
    clock: Clock,
}

impl Consumer for Text {
    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        if let Entry::Record(location, record, codec) = entry {
            if std::mem::replace(&mut self.has_printed, true) {
                out.push("\n");
            }
            heading(location, record, codec, &mut self.clock, out);
            self.rows.clear();
            self.values.buffer().clear();
            self.value_ends.clear();
            record.for_each_field(|item| self.add(&item, 0));
            self.templates.of(&self.rows).fill(self.values.buffer(), &self.value_ends, out);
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
            value_ends: Vec::new(),
            templates: Templates::default(),
            clock: Clock::default(),
        }
    }

    fn add(&mut self, field: &FieldView<'_>, depth: usize) {
        self.rows.push(Row { name: field.name(), title: field.title(), depth });
        if !write_value(field, &mut self.values) {
            let rows = self.rows.len();
            field.for_each_member(|member| self.add(&member, depth + 1));
            if self.rows.len() > rows {
                return;
            }
            self.values.push("(empty)");
        }
        self.value_ends.push(self.values.buffer().len());
    }
}

fn heading(
    location: &Location<'_>,
    record: &Expanded<'_>,
    codec: &Codec,
    clock: &mut Clock,
    out: &mut Printer,
) {
    out.push("CAT");
    out.padded::<3>(codec.edition().category().into());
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

/// Returns false, and writes nothing, for a field that has members in place of a value.
#[inline]
fn write_value(field: &FieldView<'_>, out: &mut Printer) -> bool {
    let meaning = field.meaning();
    match field.value() {
        ValueView::Integer(number) => out.integer(number),
        ValueView::Raw(raw, bits @ HEX_BITS..) => {
            out.number(raw);
            write!(out, " (0x{raw:0digits$X})", digits = bits.div_ceil(4).into());
        }
        ValueView::Code(code) if meaning.is_none() => write!(out, "{code} (not in the table)"),
        ValueView::Raw(number, _) | ValueView::Code(number) => out.number(number),
        ValueView::Quantity(number, unit) => {
            out.decimal(number);
            if !matches!(unit, "" | "°") {
                out.push(" ");
            }
            out.push(unit);
        }
        ValueView::Time(seconds) => out.time_of_day(seconds),
        ValueView::Text(text) => quoted(text, out),
        ValueView::Hex(digits) => {
            let start = out.buffer().len();
            write!(out, "0x{digits}");
            if out.buffer().len() == start + 2 {
                out.buffer().truncate(start);
                out.push("(empty)");
            }
        }
        _ => return false,
    }
    if let Some(meaning) = meaning {
        out.push(" = ");
        out.push(meaning);
    }
    true
}

/// Quoted and escaped, so that no octet from the wire can steer the terminal.
fn quoted(text: &[u8], out: &mut Printer) {
    if text.iter().all(|octet| octet.is_ascii_alphanumeric() || *octet == b' ') {
        out.push("\"");
        out.buffer().extend(text);
        out.push("\"");
    } else {
        write!(out, "{:?}", String::from_iter(text.iter().copied().map(char::from)));
    }
}
