//! One type for each construct of the spec language, which knows how its values are represented.

mod compound;
mod explicit;
mod group;
mod repetitive;
mod rfs;
mod scalar;
mod string;
mod wide;

pub use compound::Compound;
pub use explicit::Explicit;
pub(crate) use explicit::{MAX_EXPLICIT, length_octet};
pub use group::{Extended, Group};
pub use repetitive::{Rep, RepFx};
pub use rfs::Rfs;
pub use scalar::{Field, Hex, Int, Integer, Lsb, Notation, Scalar};
pub use wide::WideHex;

#[cfg(feature = "arbitrary")]
use super::arbitrary::Maker;
use super::wire::{Bits, Packer, Reader, Writer};
use super::{Key, Result, Visit};
#[cfg(feature = "serde")]
use super::{Selectors, json::Json};

/// How a value that takes whole octets is decoded, encoded, viewed, parsed and made up.
pub trait Format {
    type Value: Default;
    /// The size of every value, if the format is [`Fixed`].
    const OCTETS: Option<usize> = None;

    fn decode(reader: &mut Reader<'_, '_>) -> Result<Self::Value>;
    fn encode(value: &Self::Value, writer: &mut Writer<'_>) -> Result;
    fn view(value: &Self::Value, key: &Key, visit: &mut Visit<'_>);
    #[cfg(feature = "serde")]
    fn parse(json: &Json, selectors: Selectors<'_>) -> Result<Self::Value>;
    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value>;

    /// Formats with large values override this to decode in place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into(slot: &mut Option<Self::Value>, reader: &mut Reader<'_, '_>) -> Result {
        *slot = Some(Self::decode(reader)?);
        Ok(())
    }
}

/// A format of a fixed number of bits, which can start anywhere in an octet.
pub trait Fixed: Format {
    const BITS: usize;

    fn unpack(bits: Bits<'_, '_>) -> Result<Self::Value>;
    fn pack(value: &Self::Value, packer: &mut Packer<'_, '_>) -> Result;
}

/// `Format::decode` and `Format::encode` for a format that is `Fixed`.
macro_rules! whole_octets {
    () => {
        const OCTETS: Option<usize> = Some(<Self as Fixed>::BITS.div_ceil(8));

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode(reader: &mut $crate::rt::wire::Reader<'_, '_>) -> Result<Self::Value> {
            Self::unpack(reader.bits(<Self as Fixed>::BITS)?)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode(value: &Self::Value, writer: &mut $crate::rt::wire::Writer<'_>) -> Result {
            let mut packer = Packer::new(writer, <Self as Fixed>::BITS);
            Self::pack(value, &mut packer)?;
            packer.flush();
            Ok(())
        }
    };
}
use whole_octets;
