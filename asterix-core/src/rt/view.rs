//! A borrowed look at any value, so that serde, the rules and descriptions need no code per type.

use core::fmt::{self, Write};

use super::{FieldSink, Fields, Fixed, Format, ItemSink, Items, Key, Result};
use crate::Extents;

pub type Visit<'v> = dyn FnMut(&Key, &View<'_>) + 'v;

/// Visits the members of a value, in wire order.
pub type Members<'a> = &'a dyn Fn(&mut Visit<'_>);

#[derive(Clone, Copy)]
pub enum View<'a> {
    Integer(i128),
    Quantity {
        raw: i128,
        value: f64,
        /// Whether `raw` follows from `value` again; an `f64` has only 53 bits.
        exact: bool,
    },
    /// Characters U+0000 to U+00FF, without padding.
    Text(&'a [u8]),
    Hex(Hexadecimal<'a>),
    Object(Members<'a>),
    List(Members<'a>),
    RandomFields(Members<'a>),
}

impl View<'_> {
    /// The integer on the wire, for an element of up to 64 bits that is no string.
    #[inline]
    pub(crate) fn raw(&self) -> Option<i128> {
        match *self {
            Self::Integer(raw) | Self::Quantity { raw, .. } => Some(raw),
            Self::Hex(hex) => hex.octets.try_into().ok().map(u64::from_be_bytes).map(i128::from),
            _ => None,
        }
    }
}

/// Shows the last `digits` hex digits of some octets.
#[derive(Clone, Copy)]
pub struct Hexadecimal<'a> {
    pub(crate) octets: &'a [u8],
    pub(crate) digits: usize,
}

impl<'a> Hexadecimal<'a> {
    pub fn whole(octets: &'a [u8]) -> Self {
        Self { octets, digits: octets.len() * 2 }
    }

    /// How many digits it shows.
    pub fn digits(self) -> usize {
        self.digits
    }

    /// Writes the digits in lower-case ASCII. There must be room for exactly them.
    #[inline]
    pub fn fill(self, room: &mut [u8]) {
        let mut octets = self.octets.iter().rev();
        let (odd, pairs) = room.as_rchunks_mut();
        for (pair, octet) in pairs.iter_mut().rev().zip(&mut octets) {
            *pair = [digit(octet >> 4), digit(*octet)];
        }
        odd.iter_mut().zip(octets).for_each(|(first, &octet)| *first = digit(octet));
    }
}

#[inline]
fn digit(nibble: u8) -> u8 {
    b"0123456789abcdef"[usize::from(nibble & 15)]
}

impl fmt::Display for Hexadecimal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.octets.iter().flat_map(|octet| [digit(octet >> 4), digit(*octet)]);
        let mut shown = digits.skip(2 * self.octets.len() - self.digits);
        shown.try_for_each(|digit| f.write_char(digit.into()))
    }
}

/// Visits the items of a record, an expansion or a compound.
pub fn view_items<T: Items>(items: &T, visit: &mut Visit<'_>) {
    Viewer::run(visit, |viewer| items.write(viewer));
}

/// The sink that turns a `write` function into visits. It never fails.
pub(crate) struct Viewer<'a, 'v> {
    visit: &'a mut Visit<'v>,
    form: &'static str,
    visited: bool,
    show_zero_spare: bool,
}

impl<'a, 'v> Viewer<'a, 'v> {
    #[inline]
    pub(crate) fn run(visit: &'a mut Visit<'v>, write: impl FnOnce(&mut Self) -> Result) {
        let outcome = write(&mut Self { visit, form: "", visited: false, show_zero_spare: false });
        debug_assert!(outcome.is_ok());
    }

    #[inline]
    fn show<F: Format>(&mut self, name: &'static str, value: &F::Value) -> Result {
        self.visited = true;
        F::view(
            value,
            &Key { form: core::mem::take(&mut self.form), ..Key::new(name) },
            self.visit,
        );
        Ok(())
    }
}

impl FieldSink for Viewer<'_, '_> {
    #[inline]
    fn write<F: Fixed>(&mut self, name: &'static str, value: &F::Value) -> Result {
        self.show::<F>(name, value)
    }

    #[inline]
    fn spare<F: Fixed<Value: PartialEq>>(
        &mut self,
        name: &'static str,
        value: &F::Value,
    ) -> Result {
        if self.show_zero_spare || *value != F::Value::default() {
            self.show::<F>(name, value)?;
        }
        Ok(())
    }

    fn extent<P: Fields>(&mut self, part: &Option<P>) -> Result {
        let Some(part) = part else { return Ok(()) };
        self.visited = false;
        // A last extent of nothing but zero spare bits would leave no trace, so show those.
        while !self.visited {
            part.write(self)?;
            self.show_zero_spare = !self.visited;
        }
        Ok(())
    }

    #[inline]
    fn unknown_extents(&mut self, extents: &Extents) -> Result {
        if let Some(octets) = extents.octets() {
            self.visited = true;
            (self.visit)(&Key::EXTENTS, &View::Hex(Hexadecimal::whole(octets)));
        }
        Ok(())
    }

    fn selector(&self, _: &str) -> Option<u64> {
        None
    }

    #[inline]
    fn case(&mut self, _: &'static str, form: &'static str, _: bool) -> Result {
        self.form = form;
        Ok(())
    }
}

impl ItemSink for Viewer<'_, '_> {
    #[inline]
    fn put<F: Format>(&mut self, _: usize, name: &'static str, value: &F::Value) -> Result {
        self.show::<F>(name, value)
    }

    fn selector(&self, _: &str) -> Option<u64> {
        None
    }

    fn case(&mut self, name: &'static str, form: &'static str, picked: bool) -> Result {
        FieldSink::case(self, name, form, picked)
    }
}
