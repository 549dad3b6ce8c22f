//! JSON input, for the edition or fixture that the first octet picks.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((subject, text)) = asterix_fuzz::pick(data) {
        subject.read_json(text);
    }
});
