//! Values to and from octets.
//!
//! Positions and widths arrive as arguments, but generated code passes constants. With all of this
//! inlined they fold away, which leaves the loads, shifts and stores that one would write by hand.
//!
//! The compiler inlines the small functions by itself. The larger ones, and those on the way to them
//! in `format`, `root`, `records` and `draft`, are `inline(always)`: without that, decoding takes 1.5
//! to 2.4 times as long and encoding up to 1.4 times. Debug builds are spared it, since nothing
//! folds away there.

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
