//! Raw elements of more than 64 bits.

use super::{Fixed, Format, whole_octets};
#[cfg(feature = "arbitrary")]
use crate::rt::arbitrary::Maker;
use crate::rt::wire::{Bits, Packer};
use crate::rt::{Hexadecimal, Key, Result, View, Visit};
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use crate::{Error, Wide};

pub struct WideHex<const OCTETS: usize, const WIDTH: usize>;

impl<const OCTETS: usize, const WIDTH: usize> WideHex<OCTETS, WIDTH> {
    /// How many bits of the first octet are used.
    const LEADING: usize = WIDTH - 8 * (OCTETS - 1);

    /// The width of the field, or of the value if that is wider.
    fn width(value: &Wide<OCTETS>) -> usize {
        WIDTH.max(8 * OCTETS - value.0[0].leading_zeros() as usize)
    }

    fn check(value: &Wide<OCTETS>) -> Result {
        match Self::width(value) {
            width if width > WIDTH => Err(Error::length(width, 0, WIDTH)),
            _ => Ok(()),
        }
    }
}

impl<const OCTETS: usize, const WIDTH: usize> Fixed for WideHex<OCTETS, WIDTH> {
    const BITS: usize = WIDTH;

    #[inline]
    fn unpack(bits: Bits<'_, '_>) -> Result<Wide<OCTETS>> {
        if Self::LEADING == 8 {
            return Ok(Wide(bits.codes(8)));
        }
        Ok(Wide(core::array::from_fn(|index| match index {
            0 => bits.number(Self::LEADING) as u8,
            _ => bits.skip(Self::LEADING + 8 * (index - 1)).number(8) as u8,
        })))
    }

    #[inline]
    fn pack(value: &Wide<OCTETS>, packer: &mut Packer<'_, '_>) -> Result {
        Self::check(value)?;
        packer.number(value.0[0].into(), Self::LEADING);
        packer.codes(&value.0[1..], 8);
        Ok(())
    }
}

impl<const OCTETS: usize, const WIDTH: usize> Format for WideHex<OCTETS, WIDTH> {
    type Value = Wide<OCTETS>;

    whole_octets!();

    fn view(value: &Self::Value, key: &Key, visit: &mut Visit<'_>) {
        let digits = Self::width(value).div_ceil(4);
        visit(key, &View::Hex(Hexadecimal { octets: &value.0, digits }));
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        maker.bits::<Self>()
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, _: Selectors<'_>) -> Result<Self::Value> {
        let mut value = Wide::default();
        json.hex_digits(WIDTH.div_ceil(4), &mut value.0)?;
        Self::check(&value).map(|()| value)
    }
}
