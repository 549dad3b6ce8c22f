//! Writes the items of a record exactly as `serde_json` would, in far fewer steps.
//!
//! Records are mostly keys of a few letters and numbers of a few digits, and those are written here
//! in place. Whatever is harder, such as escapes and most fractions, is left to `serde_json`.

use asterix_catalog::Expanded;
use asterix_catalog::internal::{Key, Members, View, Viewed};

use crate::output::{Printer, short_number};

#[inline]
pub(super) fn write(record: &Expanded<'_>, out: &mut Printer) {
    object(&|visit| record.view_items(visit), out);
}

#[inline(never)]
fn object(members: Members<'_>, out: &mut Printer) {
    bracketed(*b"{}", out, |out| members(&mut |key, view| member(key, view, out)));
}

/// Every member comes after a comma, and the opening bracket takes the place of the first.
#[inline]
fn bracketed([open, close]: [u8; 2], out: &mut Printer, members: impl FnOnce(&mut Printer)) {
    let start = out.buffer().len();
    members(out);
    match out.buffer().get_mut(start) {
        Some(comma) => *comma = open,
        None => out.buffer().extend(&[open]),
    }
    out.buffer().extend(&[close]);
}

/// A comma, a key and its value. A spec's names need no escapes.
///
/// Most members are a short name and a short number. They take no call here, since every other kind
/// is left to a function that is the last thing done.
#[inline]
fn member(key: &Key, view: &View<'_>, out: &mut Printer) {
    let len @ ..=8 = key.name.len() else { return any_member(key, view, out) };
    let head = |room: &mut [u8; 16]| {
        room[..2].copy_from_slice(b",\"");
        room[2..10].copy_from_slice(&key.word.to_le_bytes());
        room[2 + len..][..2].copy_from_slice(b"\":");
        len + 4
    };
    if let View::Integer(number @ 0..1000) = *view {
        let (digits, count) = short_number(number as usize);
        let whole = |room: &mut [u8; 16]| {
            let start = head(room);
            room[start..][..4].copy_from_slice(&digits);
            start + count
        };
        if out.buffer().try_append(whole) {
            return;
        }
    } else if out.buffer().try_append(head) {
        return value(view, out);
    }
    any_member(key, view, out);
}

#[cold]
fn any_member(key: &Key, view: &View<'_>, out: &mut Printer) {
    write!(out, ",\"{}\":", key.name);
    value(view, out);
}

#[inline]
fn value(view: &View<'_>, out: &mut Printer) {
    match *view {
        View::Object(members) => object(members, out),
        View::Quantity { value, exact: true, .. } => quantity(value, out),
        _ => any_value(view, out),
    }
}

#[inline(never)]
fn any_value(view: &View<'_>, out: &mut Printer) {
    let is_plain = |octet: &u8| matches!(octet, b' '..=b'~') && !matches!(octet, b'"' | b'\\');
    match *view {
        View::Integer(number) => out.integer(number),
        View::List(entries) => bracketed(*b"[]", out, |out| {
            entries(&mut |_, entry| {
                out.push(",");
                value(entry, out);
            });
        }),
        View::Hex(hex) => hex.fill(quoted(hex.digits(), out)),
        View::Text(text) if text.iter().all(is_plain) => {
            quoted(text.len(), out).copy_from_slice(text);
        }
        _ => out.json(&Viewed(*view)),
    }
}

/// Appends two quotes, and returns the room between them.
#[inline]
fn quoted(len: usize, out: &mut Printer) -> &mut [u8] {
    let room = out.buffer().grow(len + 2);
    (room[0], room[len + 1]) = (b'"', b'"');
    &mut room[1..=len]
}

/// Many quantities are whole 256ths. Below 2^23 those have at most 15 digits, so that their exact
/// value is also the shortest that reads back.
#[inline(never)]
fn quantity(value: f64, out: &mut Printer) {
    let parts = (value.abs() * 256.0) as i32;
    if f64::from(parts) == value.abs() * 256.0 {
        out.fixed_point(value.is_sign_negative(), parts.cast_unsigned());
    } else {
        out.json(&value);
    }
}

#[cfg(test)]
mod tests {
    use asterix_catalog::internal::Hexadecimal;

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
            -0.25,
            -8_388_608.0,
            30.0,
            1000.0,
            4_294_967_295.0,
            4_294_967_296.0,
            1e300,
        ];
        let mut views = vec![View::Object(&|_| ()), View::List(&|_| ())];
        views.extend((-2..1100).chain([u64::MAX.into(), i64::MIN.into()]).map(View::Integer));
        views.extend(floats.map(|value| View::Quantity { raw: 0, value, exact: true }));
        views.push(View::Quantity { raw: 7, value: 7.0, exact: false });
        views.extend([&b""[..], b" a,~", b"\"", b"\\", b"\n", b"\x7f", b"\xe9"].map(View::Text));
        views.push(View::Hex(Hexadecimal::whole(&[0x0a, 0xf1])));
        let names = ["A", "BB", "010", "NOGO", "_extents", "LONG_NAME"].map(Key::new);
        let members: Members<'_> =
            &|visit| names.iter().cycle().zip(&views).for_each(|(key, view)| visit(key, view));
        let record: Members<'_> = &|visit| {
            for view in [View::Object(members), View::List(members), View::RandomFields(members)] {
                visit(&names[0], &view);
            }
        };
        let mut out = Printer::in_memory();
        object(record, &mut out);
        assert_eq!(**out.buffer(), serde_json::to_vec(&Viewed(View::Object(record))).unwrap());
    }
}
