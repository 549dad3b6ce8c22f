//! Damaged gzip, and any input packed into sound gzip.
#![no_main]

use std::io::Write;

use asterix_fuzz::reading::read;
use asterix_io::{Form, Options};
use flate2::Compression;
use flate2::write::GzEncoder;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let options = Options::new().form(Form::Final);
    read(&[&[0x1F, 0x8B, 8], data].concat(), 61, &Options::new());

    // A first octet that is no text keeps it from being hex or gzip again.
    let (plain, mut encoder) =
        ([&[0], data].concat(), GzEncoder::new(Vec::new(), Compression::fast()));
    encoder.write_all(&plain).unwrap();
    assert_eq!(read(&encoder.finish().unwrap(), 61, &options), read(&plain, usize::MAX, &options));
});
