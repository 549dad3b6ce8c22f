//! RFF and replay files, named and detected.
#![no_main]

use asterix_fuzz::reading::{options, read};
use asterix_io::Form;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [bits, input @ ..] = data else { return };
    let form = [None, None, Some(Form::Rff), Some(Form::Rply)][usize::from(bits >> 6)];
    for (cause, block, offset, _) in read(input, 61, &options(*bits, form)) {
        // Only hex and gzip count other octets than the file's.
        let is_binary = form == Some(Form::Rff) && !input.starts_with(&[0x1F]);
        assert!(cause.is_some() || !is_binary || input[offset as usize..].starts_with(&block));
    }
});
