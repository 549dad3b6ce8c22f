//! Reads, checks and compares the specs of EUROCONTROL ASTERIX categories.
//!
//! A spec is a file in the language of the asterix-specs project, `.ast` or JSON.
//!
//! ```no_run
//! use asterix_spec::SpecFile;
//!
//! let (old, new) = (SpecFile::read("cat-1.31.ast")?, SpecFile::read("cat-1.32.ast")?);
//! for warning in new.warnings() {
//!     println!("{warning}");
//! }
//! println!("{}", old.diff(&new));
//! # Ok::<(), asterix_spec::Error>(())
//! ```
//!
//! The model of a spec is hidden from these pages. `asterix-codegen` and `asterix-catalog` build on
//! it, and it changes with them.

// What each stage makes.
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod spec;

// The stages. `SpecFile` runs the first three, and `Category` the others.
mod check;
#[doc(hidden)]
pub mod errata;
#[doc(hidden)]
pub mod lower;
mod parse;
mod read;
#[doc(hidden)]
pub mod rules;

// Comparing and linting checked specs.
mod diff;
#[doc(hidden)]
pub mod lineage;
mod lint;

// Finding and reading files, and what the stages share.
#[doc(hidden)]
pub mod catalog;
#[doc(hidden)]
pub mod category;
mod diagnostic;
mod erratum;
mod error;
mod json_error;
mod limits;
#[doc(hidden)]
pub mod lint_report;
mod position;
#[doc(hidden)]
pub mod range;
mod spec_file;
mod structure;
#[doc(hidden)]
pub mod survey;
#[doc(hidden)]
pub mod wording;

pub use diagnostic::Diagnostic;
pub use diff::Diff;
pub use error::Error;
pub use spec_file::SpecFile;
