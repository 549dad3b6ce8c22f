//! Compiles ASTERIX specs into Rust.

#[doc(hidden)]
#[allow(missing_docs)]
pub mod check;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod diagnostic;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod diff;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod limits;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod lint;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod parse;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod range;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod source;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod spec;
