//! Writes the items of a record exactly as `serde_json` would, in far fewer steps.
//!
//! Records are mostly keys of a few letters and numbers of a few digits, and those are written here
//! in place. Whatever is harder, such as escapes and fractions, is left to `serde_json`.

use serde::ser::{self, Error as _, Impossible, Serialize, Serializer};
use serde_json::Error;

use crate::output::Printer;

/// Takes the shapes that records have: numbers, strings, objects and arrays.
struct Items<'a>(&'a mut Printer);

/// An object or an array. Each member is followed by a comma, and the last is taken back.
struct Members<'a>(&'a mut Printer);

impl Members<'_> {
    #[inline]
    fn member(&mut self, value: &(impl Serialize + ?Sized), separator: u8) -> Result<(), Error> {
        value.serialize(Items(self.0))?;
        self.0.buffer().push(separator);
        Ok(())
    }

    #[inline]
    fn close(self, bracket: u8) -> Result<(), Error> {
        match self.0.buffer().last_mut() {
            Some(last @ b',') => *last = bracket,
            _ => self.0.buffer().push(bracket),
        }
        Ok(())
    }
}

/// Whether each octet stands for itself in a JSON string.
static IS_PLAIN: [bool; 256] = {
    let mut table = [true; 256];
    let mut control = 0;
    while control < 0x20 {
        table[control] = false;
        control += 1;
    }
    table[b'"' as usize] = false;
    table[b'\\' as usize] = false;
    table
};

macro_rules! refuse {
    ($($method:ident $(<$generic:ident>)? ($($argument:ty),*) -> $ok:ty;)*) => {$(
        fn $method $(<$generic: Serialize + ?Sized>)? (self, $(_: $argument),*) -> Result<$ok, Error> {
            Err(Error::custom(concat!("no record calls ", stringify!($method))))
        }
    )*};
}

type Never = Impossible<(), Error>;
type Name = &'static str;

impl<'a> Serializer for Items<'a> {
    type Ok = ();
    type Error = Error;
    type SerializeMap = Members<'a>;
    type SerializeSeq = Members<'a>;
    type SerializeStruct = Never;
    type SerializeStructVariant = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;

    #[inline]
    fn serialize_u64(self, number: u64) -> Result<(), Error> {
        self.0.number(number);
        Ok(())
    }

    fn serialize_i64(self, number: i64) -> Result<(), Error> {
        serde_json::to_writer(self.0.buffer(), &number)
    }

    #[inline]
    fn serialize_f64(self, number: f64) -> Result<(), Error> {
        let whole = number as u32;
        // By its bits, so that -0.0 keeps its sign.
        if f64::from(whole).to_bits() != number.to_bits() {
            return serde_json::to_writer(self.0.buffer(), &number);
        }
        self.0.number(whole);
        self.0.push(".0");
        Ok(())
    }

    /// A copy of a length that the compiler knows is no call to `memcpy`.
    #[inline(always)]
    fn serialize_str(self, text: &str) -> Result<(), Error> {
        let plain = |octets: &[u8]| octets.iter().all(|&octet| IS_PLAIN[usize::from(octet)]);
        let out = self.0.buffer();
        match *text.as_bytes() {
            [a, b] if plain(&[a, b]) => out.extend_from_slice(&[b'"', a, b, b'"']),
            [a, b, c] if plain(&[a, b, c]) => out.extend_from_slice(&[b'"', a, b, c, b'"']),
            [a, b, c, d] if plain(&[a, b, c, d]) => {
                out.extend_from_slice(&[b'"', a, b, c, d, b'"'])
            }
            _ => return serde_json::to_writer(out, text),
        }
        Ok(())
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Members<'a>, Error> {
        self.0.push("{");
        Ok(Members(self.0))
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Members<'a>, Error> {
        self.0.push("[");
        Ok(Members(self.0))
    }

    refuse! {
        serialize_bool(bool) -> ();
        serialize_bytes(&[u8]) -> ();
        serialize_char(char) -> ();
        serialize_f32(f32) -> ();
        serialize_i8(i8) -> ();
        serialize_i16(i16) -> ();
        serialize_i32(i32) -> ();
        serialize_u8(u8) -> ();
        serialize_u16(u16) -> ();
        serialize_u32(u32) -> ();
        serialize_none() -> ();
        serialize_some<T>(&T) -> ();
        serialize_unit() -> ();
        serialize_unit_struct(Name) -> ();
        serialize_unit_variant(Name, u32, Name) -> ();
        serialize_newtype_struct<T>(Name, &T) -> ();
        serialize_newtype_variant<T>(Name, u32, Name, &T) -> ();
        serialize_struct(Name, usize) -> Never;
        serialize_struct_variant(Name, u32, Name, usize) -> Never;
        serialize_tuple(usize) -> Never;
        serialize_tuple_struct(Name, usize) -> Never;
        serialize_tuple_variant(Name, u32, Name, usize) -> Never;
    }
}

impl ser::SerializeMap for Members<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.member(key, b':')
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.member(value, b',')
    }

    #[inline]
    fn end(self) -> Result<(), Error> {
        self.close(b'}')
    }
}

impl ser::SerializeSeq for Members<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.member(value, b',')
    }

    #[inline]
    fn end(self) -> Result<(), Error> {
        self.close(b']')
    }
}

/// Appends what a record or one of its values serializes as.
#[inline]
pub(super) fn write(value: &(impl Serialize + ?Sized), out: &mut Printer) {
    let start = out.buffer().len();
    if value.serialize(Items(out)).is_err() {
        // A shape that records do not have today is only slower.
        out.buffer().truncate(start);
        out.json(value);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_output_is_that_of_serde_json() {
        let floats = [0.0, -0.0, 0.5, -4.0, 30.0, 1000.0, 4_294_967_295.0, 4_294_967_296.0, 1e300];
        let strings = ["", "a", "a,", "a\"b", "\\\\", "é\n", "é", "\u{7f}\u{1f}", "NOGO", "SSTAT"];
        let nested = json!({"A": {}, "BB": [], "CCC": [[], {"D": ","}]});
        let value = json!([floats, strings, nested, Vec::from_iter(-2..1100), u64::MAX]);
        let mut out = Printer::in_memory();
        value.serialize(Items(&mut out)).unwrap();
        assert_eq!(*out.buffer(), serde_json::to_vec(&value).unwrap());
    }

    #[test]
    fn other_shapes_are_written_too() {
        let mut out = Printer::in_memory();
        write(&json!([1, null, true]), &mut out);
        assert_eq!(out.buffer(), b"[1,null,true]");
    }
}
