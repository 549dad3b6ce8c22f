//! The inside of the `asterix` program, as a library so that tests and fuzz targets can reach it.
//!
//! **This is no API.** Anything here may change in any release; depend on the category crates.
#![doc(hidden)]

pub mod input;
pub mod output;
