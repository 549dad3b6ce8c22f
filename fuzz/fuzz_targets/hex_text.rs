//! Any text as hex, and any blocks as a dump whose text column is of the fuzzer's making.
#![no_main]

use asterix_fuzz::reading::{options, read};
use asterix_io::{Form, Options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [bits, input @ ..] = data else { return };
    let form = (bits & 0x10 != 0).then_some(Form::Hex);
    read(input, if bits & 0x20 == 0 { usize::MAX } else { 61 }, &options(*bits, form));

    let body = &input[..input.len().min(60)];
    let block = [&[48, 0, 4 + body.len() as u8, 0xF0], body].concat();
    let line = |(index, row): (usize, &[u8])| {
        let digits = String::from_iter(row.iter().map(|octet| format!("{octet:02x} ")));
        let show = |&octet: &u8| if matches!(octet, b' '..=b'~') { octet.into() } else { '.' };
        format!("{:04x}   {digits:48}  {}\n", 16 * index, String::from_iter(row.iter().map(show)))
    };
    let dump = String::from_iter(block.chunks(16).enumerate().map(line));
    let found = read(dump.as_bytes(), usize::MAX, &Options::new());
    assert!(matches!(&found[..], [(None, octets, ..)] if *octets == block), "{dump}{found:?}");
});
