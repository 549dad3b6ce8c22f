//! The inside of the `asterix` program, as a library so that tests and fuzz targets can reach it.
//!
//! `input` finds the data blocks, `scan` decodes them, one of the `commands` makes something of the
//! records, and `output` writes that. `encode` goes from lines of `input` straight to `output`.
//!
//! **This is no API.** Anything here may change in any release; depend on the category crates.
#![doc(hidden)]

mod choices;
mod cli;
mod commands;
mod errata;
mod failure;
pub mod input;
pub mod memory;
pub mod output;
mod repeats;
mod scan;
mod signals;
mod specs;
mod words;

pub use choices::ChoiceArgs;
pub use cli::main;
pub use failure::Failure;
pub use scan::ScanArgs;
