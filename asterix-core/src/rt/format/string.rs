//! `string ascii`, `string icao` and `string octal`.

#[cfg(feature = "arbitrary")]
use crate::rt::arbitrary::Maker;
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use core::convert::identity;

use super::{Fixed, Format, whole_octets};
use crate::rt::wire::{Bits, Packer};
use crate::rt::{Key, Result, View, Visit};
use crate::text::{icao_character, trimmed};
use crate::{Ascii, Icao, Octal};

macro_rules! string_format {
    ($name:ident, $width:literal, $to_character:expr, $to_code:expr) => {
        impl<const LEN: usize> Fixed for $name<LEN> {
            const BITS: usize = LEN * $width;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unpack(bits: Bits<'_, '_>) -> Result<Self> {
                Ok(Self(map(bits.codes($width), $to_character)))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn pack(value: &Self, packer: &mut Packer<'_, '_>) -> Result {
                packer.codes(&map(value.0, $to_code), $width);
                Ok(())
            }
        }

        impl<const LEN: usize> Format for $name<LEN> {
            type Value = Self;

            whole_octets!();

            fn view(value: &Self, key: &Key, visit: &mut Visit<'_>) {
                visit(key, &View::Text(trimmed(&value.0)));
            }

            #[cfg(feature = "arbitrary")]
            fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
                maker.bits::<Self>()
            }

            #[cfg(feature = "serde")]
            fn parse(json: &Json, _: Selectors<'_>) -> Result<Self> {
                json.text()?.parse()
            }
        }
    };
}

string_format!(Ascii, 8, identity, identity);
string_format!(Icao, 6, icao_character, |letter| letter & 63);
string_format!(Octal, 3, |code| b'0' + code, |digit| digit & 7);

// The compiler does not always inline `array::map`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn map<const LEN: usize>(mut octets: [u8; LEN], convert: impl Fn(u8) -> u8) -> [u8; LEN] {
    for octet in &mut octets {
        *octet = convert(*octet);
    }
    octets
}
