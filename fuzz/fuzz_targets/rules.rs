//! A `rules.json` for one of the fixture specs.
#![no_main]

use asterix_fuzz::specs::{generate, read, show};
use asterix_spec::Error;
use asterix_spec::category::Category;

const SPEC: &[u8] = include_bytes!("../../tests/constructs/specs/rules/cat-1.0.ast");

fn apply(rules: &[u8]) -> Result<(), Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, rules).unwrap();
    let mut categories = Category::gather(vec![read(SPEC).unwrap()]).unwrap();
    Category::add_rules(&mut categories, file.path())?;
    generate(&categories)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| show(apply(data)));
