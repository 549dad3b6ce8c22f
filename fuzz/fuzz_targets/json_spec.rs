//! Specs in the JSON syntax.
#![no_main]

use asterix_fuzz::specs::{compile, show};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if data.starts_with(b"{") {
        show(compile(data));
    }
});
