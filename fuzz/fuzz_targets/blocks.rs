//! The records of a block, in the edition or fixture that the first octet picks.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((subject, octets)) = asterix_fuzz::pick(data) {
        subject.read_octets(octets);
    }
});
