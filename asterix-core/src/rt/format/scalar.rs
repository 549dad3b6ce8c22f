//! Elements of up to 64 bits: raw values, integers, tables and quantities.

#[cfg(feature = "arbitrary")]
use crate::rt::arbitrary::Maker;
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use core::marker::PhantomData;

use super::{Fixed, Format, whole_octets};
use crate::rt::wire::{Bits, Packer};
use crate::rt::{Hexadecimal, Key, Result, View, Visit};
use crate::{Error, ErrorKind};

/// A value that is one integer on the wire.
pub trait Scalar {
    type Value: Default;
    type Raw: Integer;
    const WIDTH: usize;
    const NOTATION: Notation;

    fn wrap(raw: Self::Raw) -> Self::Value;
    fn unwrap(value: &Self::Value) -> Self::Raw;
}

/// How a scalar is written in JSON.
#[derive(Clone, Copy)]
pub enum Notation {
    Integer,
    Hex,
    Scaled(Lsb),
}

/// A fraction, because 1/10 has no exact `f64`, and `raw / 10` is nearer than `raw * 0.1`.
#[derive(Clone, Copy)]
pub struct Lsb(pub f64, pub f64);

impl Lsb {
    #[inline]
    pub const fn times(self, raw: f64) -> f64 {
        // Adding zero turns the -0 of a negative LSB into 0.
        raw * self.0 / self.1 + 0.0
    }

    /// The nearest number of LSBs, with halves away from zero.
    fn nearest(self, value: f64) -> Option<i128> {
        let lsbs = value * self.1 / self.0;
        // The processor converts 64 bits in one step, and a field seldom has more.
        if lsbs.abs() < (1_u64 << 62) as f64 {
            let whole = lsbs as i64;
            return Some((whole + ((lsbs - whole as f64) * 2.0) as i64).into());
        }
        // A number this large has no fraction.
        lsbs.is_finite().then_some(lsbs as i128)
    }
}

pub trait Integer: Copy + Default {
    const SIGNED: bool;

    fn narrow(value: i128) -> Self;
    fn widen(self) -> i128;
}

macro_rules! integers {
    ($($name:ty)*) => {$(
        impl Integer for $name {
            const SIGNED: bool = <$name>::MIN != 0;

            #[inline]
            fn narrow(value: i128) -> Self {
                value as Self
            }

            #[inline]
            fn widen(self) -> i128 {
                self.into()
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 i8 i16 i32 i64);

/// A raw value or an integer, signed if `T` is.
pub struct Int<T, const WIDTH: usize>(PhantomData<T>);

impl<T: Integer, const WIDTH: usize> Scalar for Int<T, WIDTH> {
    type Value = T;
    type Raw = T;
    const WIDTH: usize = WIDTH;
    const NOTATION: Notation = Notation::Integer;

    #[inline]
    fn wrap(raw: T) -> T {
        raw
    }

    #[inline]
    fn unwrap(value: &T) -> T {
        *value
    }
}

/// A BDS register, or a raw value that a JSON number cannot hold.
pub struct Hex<const WIDTH: usize>;

impl<const WIDTH: usize> Scalar for Hex<WIDTH> {
    type Value = u64;
    type Raw = u64;
    const WIDTH: usize = WIDTH;
    const NOTATION: Notation = Notation::Hex;

    #[inline]
    fn wrap(raw: u64) -> u64 {
        raw
    }

    #[inline]
    fn unwrap(value: &u64) -> u64 {
        *value
    }
}

impl<S: Scalar> Fixed for S {
    const BITS: usize = S::WIDTH;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack(bits: Bits<'_, '_>) -> Result<Self::Value> {
        let (number, unused) = (bits.number(S::WIDTH), 64 - S::WIDTH);
        let raw = if S::Raw::SIGNED {
            ((number << unused).cast_signed() >> unused).into()
        } else {
            number.into()
        };
        Ok(S::wrap(S::Raw::narrow(raw)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack(value: &Self::Value, packer: &mut Packer<'_, '_>) -> Result {
        let raw = S::unwrap(value).widen();
        if !Field::of::<S>().holds(raw) {
            return Err(const { &Field::of::<S>() }.refuse_raw(raw));
        }
        packer.number(raw as u64 & (u64::MAX >> (64 - S::WIDTH)), S::WIDTH);
        Ok(())
    }
}

impl<S: Scalar> Format for S {
    type Value = S::Value;

    whole_octets!();

    #[inline]
    fn view(value: &Self::Value, key: &Key, visit: &mut Visit<'_>) {
        Field::of::<S>().view(S::unwrap(value).widen(), key, visit);
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        maker.number::<Self>()
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, _: Selectors<'_>) -> Result<Self::Value> {
        let raw = match (S::NOTATION, json) {
            // Most fields are, and need no call.
            (Notation::Integer, &Json::Integer(raw)) if Field::of::<S>().holds(raw) => raw,
            _ => Field::of::<S>().parse(json)?,
        };
        Ok(S::wrap(S::Raw::narrow(raw)))
    }
}

impl Lsb {
    /// The raw value of the quantity `S` that is nearest to `value`.
    #[inline]
    pub fn quantize<S: Scalar>(self, value: f64) -> Result<S::Raw> {
        Field::of::<S>().quantize(self, value).map(S::Raw::narrow)
    }
}

/// A scalar's constants as a value, so that the code below exists once and not for every type.
#[derive(Clone, Copy)]
pub struct Field {
    pub width: usize,
    pub signed: bool,
    pub notation: Notation,
}

impl Field {
    #[inline]
    pub(crate) const fn of<S: Scalar>() -> Self {
        Self { width: S::WIDTH, signed: S::Raw::SIGNED, notation: S::NOTATION }
    }

    #[inline]
    fn limits(self) -> (i128, i128) {
        let min = if self.signed { -(1 << (self.width - 1)) } else { 0 };
        (min, min + (1 << self.width) - 1)
    }

    #[inline]
    fn holds(self, raw: i128) -> bool {
        let (min, max) = self.limits();
        min <= raw && raw <= max
    }

    pub(crate) fn check(self, raw: i128) -> Result<i128> {
        if self.holds(raw) { Ok(raw) } else { Err(self.refuse_raw(raw)) }
    }

    /// The raw value that is `numerator` / `denominator`, if that is a whole number that fits.
    pub(crate) fn exactly(self, numerator: i128, denominator: i128) -> Result<i128> {
        if numerator % denominator == 0 {
            return self.check(numerator / denominator);
        }
        let (value, lsb) = (self.in_unit(numerator) / denominator as f64, self.in_unit(1).abs());
        Err(Error::new(ErrorKind::Precision { value, lsb }))
    }

    fn in_unit(self, raw: i128) -> f64 {
        match self.notation {
            Notation::Scaled(lsb) => lsb.times(raw as f64),
            Notation::Integer | Notation::Hex => raw as f64,
        }
    }

    // By reference to a constant, or the caller would build the argument before it checks.
    #[cold]
    fn refuse_raw(&self, raw: i128) -> Error {
        self.refuse(self.in_unit(raw))
    }

    #[cold]
    fn refuse(self, value: f64) -> Error {
        let (one, other) = (self.in_unit(self.limits().0), self.in_unit(self.limits().1));
        Error::new(ErrorKind::DoesNotFit { value, min: one.min(other), max: one.max(other) })
    }

    fn quantize(self, lsb: Lsb, value: f64) -> Result<i128> {
        let (min, max) = self.limits();
        lsb.nearest(value).filter(|raw| (min..=max).contains(raw)).ok_or_else(|| self.refuse(value))
    }

    #[inline]
    fn view(self, raw: i128, key: &Key, visit: &mut Visit<'_>) {
        match self.notation {
            Notation::Integer => visit(key, &View::Integer(raw)),
            Notation::Hex => {
                let octets = &(raw as u64).to_be_bytes();
                // A value that is too wide for its field shows whole.
                let digits = self.width.max(128 - raw.leading_zeros() as usize).div_ceil(4);
                visit(key, &View::Hex(Hexadecimal { octets, digits }));
            }
            Notation::Scaled(lsb) => {
                let value = lsb.times(raw as f64);
                let exact = self.width <= 48 || lsb.nearest(value) == Some(raw);
                visit(key, &View::Quantity { raw, value, exact });
            }
        }
    }

    /// The same for bits from the wire. Each branch is a copy that knows 64 bits to be enough.
    #[cfg(feature = "interpreter")]
    #[inline(always)]
    pub(crate) fn view_bits(self, bits: u64, key: &Key, visit: &mut Visit<'_>) {
        let unused = 64 - self.width;
        if self.signed {
            self.view(((bits << unused).cast_signed() >> unused).into(), key, visit);
        } else {
            self.view(bits.into(), key, visit);
        }
    }

    #[cfg(feature = "serde")]
    pub(crate) fn parse(self, json: &Json) -> Result<i128> {
        match self.notation {
            Notation::Integer => self.check(json.integer()?),
            Notation::Hex => {
                let mut octets = [0; 8];
                json.hex_digits(self.width.div_ceil(4), &mut octets)?;
                self.check(u64::from_be_bytes(octets).into())
            }
            Notation::Scaled(lsb) => match json.raw_quantity() {
                Some(raw) => self.check(raw.integer()?),
                None => self.quantize(lsb, json.number()?),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_rounds_to_the_nearest_lsb() {
        let quarter = Lsb(1.0, 4.0);
        let nearest = [0.124, 0.125, -0.125, -0.37, 2.0].map(|value| quarter.nearest(value));
        assert_eq!(nearest, [0, 1, -1, -1, 8].map(Some));
        assert_eq!(Lsb(1.0, 1.0).nearest(0.499_999_999_999_999_94), Some(0));
        assert_eq!(Lsb(-1.0, 2.0).nearest(1.5), Some(-3));
    }

    #[test]
    fn what_is_no_number_or_too_large_is_refused() {
        let lsb = Lsb(1.0, 2.0);
        assert_eq!(lsb.quantize::<Int<i8, 4>>(-4.2), Ok(-8));
        for value in [f64::NAN, f64::INFINITY, 1e300, -1e300, 3.75, -4.25] {
            assert!(lsb.quantize::<Int<i8, 4>>(value).is_err(), "{value}");
        }
    }
}
