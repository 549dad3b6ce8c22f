//! What generated code and the catalog call. This is no public API: it changes with the generator.
//!
//! A generated struct lists its members twice, in a `read` and a `write` function, each with the
//! [`Format`] that the spec gives it. All else follows from what those two are called with:
//!
//! | | `read` takes values from | `write` gives values to |
//! |---|---|---|
//! | [`wire`] | octets | octets |
//! | `json` | a serialized record | |
//! | `arbitrary` | a fuzzer's bytes | |
//! | [`View`] | | serde, the rules and the catalog's descriptions |

#[cfg(feature = "arbitrary")]
pub mod arbitrary;
pub mod convert;
mod duration;
mod format;
#[cfg(feature = "interpreter")]
pub mod interpreter;
mod item_index;
#[cfg(feature = "serde")]
pub mod json;
mod key;
mod macros;
mod members;
mod presence;
mod published_raw;
pub mod report;
pub mod root;
mod rules;
mod screen;
mod search;
mod selectors;
mod view;
pub mod wire;

pub use alloc::vec::Vec;
use core::fmt;

pub use duration::Seconds;
pub use format::{
    Compound, Explicit, Extended, Fixed, Format, Group, Hex, Int, Integer, Lsb, Notation, Rep,
    RepFx, Rfs, Scalar, WideHex,
};
pub use key::{Key, first_eight};
pub use members::{
    FieldSink, FieldSource, Fields, ItemSink, ItemSource, Items, NO_SLOT, RandomField,
};
pub use presence::Types;
pub use published_raw::PublishedRaw;
pub use root::Expansion;
pub use rules::{Check, Rule};
pub use screen::RuleSet;
pub use selectors::Selectors;
pub use view::{Hexadecimal, Members, View, Visit, view_items};

pub use crate::{
    __arbitrary as arbitrary, __duration as duration, __enum_table as enum_table,
    __expansion as expansion, __open_table as open_table, __quantity as quantity,
    __record as record, __reports as reports, __require_version as require_version,
    __sac_sic as sac_sic, __serde as serde,
};
pub use crate::{Ascii, AsterixRecord, Extents, Icao, List, Octal, Octets, Severity, Wide};

pub type Result<T = ()> = core::result::Result<T, crate::Error>;

/// Whether `generator` is the version of this crate.
pub const fn is_version(generator: &str) -> bool {
    let (ours, theirs) = (env!("CARGO_PKG_VERSION").as_bytes(), generator.as_bytes());
    let mut same = 0;
    while same < ours.len() && same < theirs.len() && ours[same] == theirs[same] {
        same += 1;
    }
    same == ours.len() && same == theirs.len()
}

pub fn show_quantity(value: f64, unit: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    fmt::Display::fmt(&value, f)?;
    if unit.is_empty() { Ok(()) } else { write!(f, " {unit}") }
}

pub fn show_code(
    code: u64,
    meaning: Option<&str>,
    is_named: bool,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    match meaning.filter(|text| !text.is_empty()) {
        Some(text) if is_named => f.pad(text),
        Some(shared) => f.pad(&alloc::format!("{shared} ({code})")),
        None => fmt::Display::fmt(&code, f),
    }
}
