//! Records as JSON Lines, from which `encode` makes the same octets. See `docs/json.md`.

use asterix_catalog::{Codec, Expanded};

use super::items;
use crate::Failure;
use crate::input::BLOCK_HEADER;
use crate::output::Printer;
use crate::scan::{Consumer, Entry, Fault, Location};

pub(super) struct Json;

impl Consumer for Json {
    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        match entry {
            Entry::Record(location, record, codec) => decoded(location, record, codec, out),
            Entry::Unknown(location, octets) => undecoded(location, octets, out),
            Entry::BlockEnd(location, 0, _) => undecoded(&location.after(BLOCK_HEADER), &[], out),
            Entry::Fault(fault) => damaged(fault, out),
            Entry::BlockEnd(..) | Entry::Clock(_) => {}
        }
        Ok(())
    }
}

#[inline]
fn decoded(location: &Location<'_>, record: &Expanded<'_>, codec: &Codec, out: &mut Printer) {
    open(location, out);
    member("\"edition\":", Some(codec.edition().number()), out);
    member("\"ref\":", record.expansion().and(codec.expansion()).map(|it| it.number()), out);
    member("\"uap\":", record.record().uap(), out);
    location.write_json(out);
    if location.is_suspect {
        out.push(",\"suspect\":true");
    }
    out.push(",\"items\":");
    items::write(record, out);
    out.push("}\n");
}

fn undecoded(location: &Location<'_>, octets: &[u8], out: &mut Printer) {
    open(location, out);
    location.write_json(out);
    close_with_raw(octets, out);
}

fn damaged(fault: &Fault<'_>, out: &mut Printer) {
    open(&fault.location, out);
    member("\"edition\":", fault.edition.map(|edition| edition.number()), out);
    fault.location.write_json(out);
    out.push(",\"error\":");
    out.json(&fault.to_string());
    if fault.location.block.is_none() {
        out.push(",\"unframed\":true");
    }
    close_with_raw(fault.octets, out);
}

#[inline]
fn open(location: &Location<'_>, out: &mut Printer) {
    out.push("{");
    if let Some(category) = location.category {
        out.push("\"cat\":");
        out.number(category);
        out.push(",");
    }
}

/// The number of an edition and the name of a UAP need no escapes.
#[inline]
fn member(key: &str, value: Option<&str>, out: &mut Printer) {
    if let Some(value) = value {
        out.push(key);
        out.push("\"");
        out.push(value);
        out.push("\",");
    }
}

fn close_with_raw(octets: &[u8], out: &mut Printer) {
    out.push(",\"raw\":\"");
    hex::encode_to_slice(octets, out.buffer().grow(2 * octets.len()))
        .expect("there are two digits for each octet");
    out.push("\"}\n");
}
