//! Specs in the `.ast` syntax.
#![no_main]

use asterix_fuzz::specs::{compile, show};

libfuzzer_sys::fuzz_target!(|data: &[u8]| show(compile(data)));
