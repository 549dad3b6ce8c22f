//! pcap and pcapng, with their tunnels, fragments and statistics.
#![no_main]

use asterix_fuzz::reading::{options, read_in_any_pieces};
use asterix_io::Form;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // What gzip gives before a fault depends on the pieces, and has a target of its own.
    if let [bits, input @ ..] = data
        && !input.starts_with(&[0x1F])
    {
        read_in_any_pieces(input, &options(*bits, Some(Form::Pcap)));
    }
});
