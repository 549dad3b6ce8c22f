//! Writes the items of a record exactly as `serde_json` would, in far fewer steps.
//!
//! Records are mostly keys of a few letters and numbers of a few digits, and those are written here
//! in place. Whatever is harder, such as escapes and most fractions, is left to `serde_json`.

use asterix_catalog::Expanded;
use asterix_catalog::internal::{Members, View, Viewed};

use crate::output::Printer;

#[inline]
pub(super) fn write(record: &Expanded<'_>, out: &mut Printer) {
    object(&|visit| record.view_items(visit), out);
}

#[inline]
fn object(members: Members<'_>, out: &mut Printer) {
    out.push("{");
    members(&mut |key, view| {
        name(key.name, out);
        member(&view, out);
    });
    close(b'}', out);
}

/// A key and its colon. A spec's names need no escapes.
#[inline]
fn name(name: &str, out: &mut Printer) {
    let (octets, len) = (name.as_bytes(), name.len());
    if let (Some(&start), Some(&end), ..=4) = (octets.first_chunk(), octets.last_chunk(), len) {
        // The two pairs may overlap, so the length needs no branch.
        let pair = |octets| u64::from(u16::from_le_bytes(octets));
        let quoted = u64::from(b'"')
            | pair(start) << 8
            | (pair(end) | pair(*b"\":") << 16) << (8 * (len - 1));
        out.push_word(quoted, len + 3);
    } else {
        out.push("\"");
        out.push(name);
        out.push("\":");
    }
}

/// A value and a comma. Most are one digit.
#[inline(always)]
fn member(view: &View<'_>, out: &mut Printer) {
    if let View::Integer(digit @ 0..10) = *view {
        out.buffer().extend_from_slice(&(u16::from_le_bytes(*b"0,") + digit as u16).to_le_bytes());
    } else {
        any_member(view, out);
    }
}

fn any_member(view: &View<'_>, out: &mut Printer) {
    match *view {
        View::Integer(number @ 0..) => out.number(number as u64),
        View::Quantity { value, exact: true, .. } => quantity(value, out),
        View::Object(members) => object(members, out),
        View::List(entries) => {
            out.push("[");
            entries(&mut |_, entry| member(&entry, out));
            close(b']', out);
        }
        View::Hex(hex) => {
            out.push("\"");
            out.buffer().extend(hex.digits());
            out.push("\"");
        }
        _ => out.json(&Viewed(*view)),
    }
    out.push(",");
}

/// Many quantities are whole 256ths. Below 2^23 those have at most 15 digits, so that their exact
/// value is also the shortest that reads back.
#[inline]
fn quantity(value: f64, out: &mut Printer) {
    let parts = ((value * 256.0) as i32).max(0).cast_unsigned();
    // By its bits, so that -0.0 keeps its sign.
    if (f64::from(parts) / 256.0).to_bits() == value.to_bits() {
        out.number(parts / 256);
        out.fraction(parts % 256 * (1_000_000_000 / 256));
    } else {
        out.json(&value);
    }
}

/// The bracket takes the place of the last member's comma.
#[inline]
fn close(bracket: u8, out: &mut Printer) {
    match out.buffer().last_mut() {
        Some(last @ b',') => *last = bracket,
        _ => out.buffer().push(bracket),
    }
}

#[cfg(test)]
mod tests {
    use asterix_catalog::internal::{Hexadecimal, Key};

    use super::*;

    #[test]
    fn the_output_is_that_of_serde_json() {
        let floats = [
            1.0 / 256.0,
            1.0 / 512.0,
            8_388_607.996_093_75,
            8_388_608.5,
            0.0,
            -0.0,
            0.5,
            -4.0,
            30.0,
            1000.0,
            4_294_967_295.0,
            4_294_967_296.0,
            1e300,
        ];
        let mut views = vec![View::Object(&|_| ()), View::List(&|_| ())];
        views.extend((-2..1100).chain([u64::MAX.into()]).map(View::Integer));
        views.extend(floats.map(|value| View::Quantity { raw: 0, value, exact: true }));
        views.push(View::Quantity { raw: 7, value: 7.0, exact: false });
        views.extend([&b""[..], b"a,", b"\"\\\n\xe9"].map(View::Text));
        views.push(View::Hex(Hexadecimal::whole(&[0x0a, 0xf1])));
        let names = ["A", "BB", "010", "NOGO", "SSTAT"].map(|name| Key { name, form: "" });
        let members: Members<'_> =
            &|visit| names.iter().cycle().zip(&views).for_each(|(key, view)| visit(*key, *view));
        let record: Members<'_> = &|visit| {
            for view in [View::Object(members), View::List(members), View::RandomFields(members)] {
                visit(names[0], view);
            }
        };
        let mut out = Printer::in_memory();
        object(record, &mut out);
        assert_eq!(*out.buffer(), serde_json::to_vec(&Viewed(View::Object(record))).unwrap());
    }
}
