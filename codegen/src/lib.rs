//! Compiles EUROCONTROL ASTERIX category specs into typed Rust, from a build script.
//!
//! A spec is a file in the language of the asterix-specs project, `.ast` or JSON. In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     let out_dir = std::env::var("OUT_DIR")?;
//!     asterix_codegen::Generator::new().spec("specs/cat-1.32.ast").naming(2).write_to(out_dir)?;
//!     Ok(())
//! }
//! ```
//!
//! The crate depends on `asterix-core`, of the same version as this one, and includes the result:
//!
//! ```text
//! mod cat048 {
//!     include!(concat!(env!("OUT_DIR"), "/cat048.rs"));
//! }
//! use cat048::{blocks, v1_32::Record};
//! ```

#![allow(missing_docs, reason = "`tooling` makes inner types reachable; the public ones deny it")]

// The stages. `pipeline` runs them, from a checked spec to all that `emit` prints.
mod conveniences;
mod convert;
mod emit;
mod name;
mod pipeline;
mod reports;
mod share;

// What the stages share.
mod module;
mod order;

// Reading generated code back, to say what changed.
mod api;
mod review;

#[deny(missing_docs)]
mod error;
#[deny(missing_docs)]
mod generator;
#[doc(hidden)]
pub mod tooling;

pub use error::Error;
pub use generator::Generator;
