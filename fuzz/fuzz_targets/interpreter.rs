//! A loaded spec against its generated code, in the edition or fixture that the first octet picks.
#![no_main]

use std::sync::LazyLock;

use construct_tests::twins::{self, Twins};

static TWINS: LazyLock<Vec<Twins>> = LazyLock::new(twins::all);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&index, rest)) = data.split_first() else { return };
    let twins = &TWINS[usize::from(index) % TWINS.len()];
    if let Some(json) = twins.read_octets(rest) {
        assert!(twins.read_json(json.as_bytes()), "{json}");
    }
    twins.read_json(rest);
});
