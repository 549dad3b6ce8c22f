//! Compiles ASTERIX specs into Rust.

#[doc(hidden)]
#[allow(missing_docs)]
pub mod spec;
