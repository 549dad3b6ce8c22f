//! Specs and rules, from text to code. The emitter parses all that it writes as Rust.

use std::hint::black_box;

use asterix_codegen::tooling::{Features, included_file, workspace_files};
use asterix_spec::category::Category;
use asterix_spec::source::Source;
use asterix_spec::{Error, SpecFile};

/// Parts two specs in one input, so that they are compared and share their types.
pub const SEPARATOR: u8 = b'\x0c';

/// Lints, compares and generates one spec or two, under each naming.
pub fn compile(data: &[u8]) -> Result<(), Error> {
    let specs = data.splitn(2, |&octet| octet == SEPARATOR).map(read);
    let specs = specs.collect::<Result<Vec<_>, _>>()?;
    for warning in specs.iter().flat_map(SpecFile::warnings) {
        black_box(warning.to_string());
    }
    black_box(specs[0].diff(&specs[specs.len() - 1]).to_string());
    let mut categories = Category::gather(specs)?;
    generate(&categories)?;
    categories.iter_mut().for_each(|category| category.naming = Some(2));
    generate(&categories)
}

pub fn read(text: &[u8]) -> Result<SpecFile, Error> {
    SpecFile::new(Source::from_bytes("spec", text)?)
}

/// As a build script does, and as `cargo xtask generate` does.
pub fn generate(categories: &[Category]) -> Result<(), Error> {
    for category in categories {
        black_box(included_file(category, Features { serde: true, arbitrary: true })?);
    }
    workspace_files(categories).map(drop)
}

/// Showing an error reads the source at its span, which can go wrong too.
pub fn show(outcome: Result<(), Error>) {
    black_box(outcome.map_err(|error| error.to_string())).ok();
}
