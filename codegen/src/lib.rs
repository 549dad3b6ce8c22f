//! Compiles EUROCONTROL ASTERIX category specs into typed Rust, from a build script.
//!
//! A spec is a file in the language of the asterix-specs project, `.ast` or JSON. In `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     let out_dir = std::env::var("OUT_DIR")?;
//!     asterix_codegen::Generator::new().spec("specs/cat-1.32.ast").write_to(out_dir)?;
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

// What each stage makes.
mod layout;
mod module;
mod source;
mod spec;

// The stages.
mod check;
mod emit;
mod lower;
mod name;
mod parse;
mod rules;
mod share;

mod category;
mod diagnostic;
mod diff;
#[deny(missing_docs)]
mod error;
#[deny(missing_docs)]
mod generator;
mod limits;
mod lint;
mod range;
#[doc(hidden)]
pub mod tooling;

pub use error::Error;
pub use generator::Generator;

use self::layout::Layout;
use self::module::Module;
use self::rules::{Coverage, Resolved, Rules, RulesFile};
use self::source::Source;
use self::spec::Spec;

/// The first half of the pipeline: from text to a spec that the second half can rely on.
fn load(source: &Source) -> Result<Spec, Error> {
    let spec = parse::parse(source)?;
    let errors = check::check(&spec, source);
    if errors.is_empty() { Ok(spec) } else { Err(errors.into()) }
}

/// The editions of one category, oldest first, after the second half.
struct Compiled<'a> {
    layouts: Vec<Layout<'a>>,
    modules: Vec<Module<'a>>,
    rules: Vec<Rules>,
    warnings: Vec<diagnostic::Diagnostic>,
}

/// The second half: from the specs of a category to all that `emit` prints.
fn compile<'a>(
    specs: impl Iterator<Item = &'a Spec>,
    rules_file: Option<&RulesFile>,
    coverage: Coverage,
) -> Result<Compiled<'a>, Error> {
    let layouts: Vec<_> = specs.map(lower::lower).collect();
    let Resolved { editions, warnings } = rules::resolve(rules_file, &layouts, coverage)?;
    let (names, rules): (Vec<_>, _) = editions.into_iter().unzip();
    let mut modules: Vec<_> =
        layouts.iter().zip(&names).map(|(it, names)| name::name(it, names)).collect();
    share::share(&mut modules);
    Ok(Compiled { layouts, modules, rules, warnings })
}
