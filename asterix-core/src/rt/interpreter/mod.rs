//! Runs a spec that was loaded at run time, with the results and errors of generated code.
//!
//! A [`Program`] says as data what a generated `read` and `write` say as code. In place of a struct,
//! a [`Record`] keeps its values on a `tape`, and one walk over the program does each job:
//! `decode` and `parse` fill a tape, and `encode` and `view` read it.

mod decode;
mod encode;
#[cfg(feature = "serde")]
mod parse;
mod program;
mod record;
mod tape;
mod view;

pub use program::{
    Alphabet, Case, CaseArm, Element, Item, ItemSet, Member, Packed, Part, Program, Selector,
    Shape, Uap, UapChoice,
};
pub use record::Record;

pub use super::format::Field as Number;
