//! Specs and rules, from text to code. The emitter parses all that it writes as Rust.

use std::hint::black_box;

use asterix_codegen::Error;
use asterix_codegen::tooling::{Category, Serde, Source, SpecFile, diff, workspace_files};

/// Parts two specs in one input, so that they are compared and share their types.
pub const SEPARATOR: u8 = b'\x0c';

/// Lints, compares and generates one spec or two.
pub fn compile(data: &[u8]) -> Result<(), Error> {
    let specs = data.splitn(2, |&octet| octet == SEPARATOR).map(read);
    let specs = specs.collect::<Result<Vec<_>, _>>()?;
    for warning in specs.iter().flat_map(SpecFile::warnings) {
        black_box(warning.to_string());
    }
    black_box(diff(&specs[0].spec, &specs[specs.len() - 1].spec).to_string());
    generate(&Category::gather(specs)?)
}

pub fn read(text: &[u8]) -> Result<SpecFile, Error> {
    SpecFile::new(Source::from_bytes("spec", text)?)
}

/// As a build script does, and as `cargo xtask generate` does.
pub fn generate(categories: &[Category]) -> Result<(), Error> {
    for category in categories {
        black_box(category.included_file(Serde::Always)?);
    }
    workspace_files(categories).map(drop)
}

/// Showing an error reads the source at its span, which can go wrong too.
pub fn show(outcome: Result<(), Error>) {
    black_box(outcome.map_err(|error| error.to_string())).ok();
}
