//! Values to and from octets.
//!
//! Positions and widths arrive as arguments, but generated code passes constants. With all of this
//! inlined they fold away, which leaves the loads, shifts and stores that one would write by hand.

mod fspec;
mod items;
mod packer;
mod reader;
mod unpacker;
mod writer;

pub(crate) use items::{decode_items, encode_items};
pub use packer::Packer;
pub use reader::Reader;
pub use unpacker::Bits;
pub(crate) use unpacker::Unpacker;
pub use writer::Writer;
#[cfg(feature = "interpreter")]
pub(crate) use {
    fspec::{Fspec, FspecWord, Shape as FspecShape},
    packer::check_extents,
    unpacker::chained_extents,
};
