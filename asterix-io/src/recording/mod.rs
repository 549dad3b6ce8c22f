//! The binary forms in which recorders keep data blocks.

mod frames;
mod gps;
mod raw;
pub(crate) mod rff;

pub(crate) use self::frames::{FINAL, Frames, Layout, ORADIS, REPLAY, RFF};
pub(crate) use self::gps::Gps;
pub(crate) use self::raw::Raw;

/// No recorder's time of day is later, leap second included.
const END_OF_DAY: std::time::Duration = std::time::Duration::from_secs(86_401);
