//! What must hold of `asterix_io::Reader` on any input.

use std::io::{self, Read};

use asterix_io::{Cause, Event, Form, Options, Origin, Reader};

/// A block or damage, and all that was said of it.
pub type Found = (Option<Cause>, Vec<u8>, u64, Origin);

/// Some options, from the bits of an octet.
pub fn options(bits: u8, form: Option<Form>) -> Options {
    let options = Options::new().prefix((bits & 3).into()).trailer((bits >> 2 & 1).into());
    let options = if bits & 8 == 0 { options } else { options.port(5000) };
    form.into_iter().fold(options, Options::form)
}

/// Reads `input` from a pipe that gives `piece` octets at a time. Every block must be whole.
pub fn read(input: &[u8], piece: usize, options: &Options) -> Vec<Found> {
    let mut reader = Reader::with_options(Pipe { input, piece }, options);
    let mut found = Vec::new();
    while let Some(Ok(event)) = reader.next_event() {
        match event {
            Event::Block(it) => {
                let length = u16::from_be_bytes([it.octets()[1], it.octets()[2]]);
                assert_eq!(usize::from(length), it.octets().len());
                found.push((None, it.octets().to_vec(), it.place().offset, *it.origin()));
            }
            // How much follows lost framing is cut into pieces as it comes.
            Event::Damage(it) if it.cause() == Cause::Continued => {}
            Event::Damage(it) => {
                found.push((Some(it.cause()), Vec::new(), it.place().offset, *it.origin()));
            }
            _ => {}
        }
    }
    let blocks = found.iter().filter(|(cause, ..)| cause.is_none()).count();
    assert_eq!(reader.summary().blocks(), blocks as u64);
    reader.summary().notes();
    found
}

/// However a pipe splits the input, the result is the same.
pub fn read_in_any_pieces(input: &[u8], options: &Options) {
    assert_eq!(read(input, usize::MAX, options), read(input, 61, options));
}

struct Pipe<'a> {
    input: &'a [u8],
    piece: usize,
}

impl Read for Pipe<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let length = out.len().min(self.piece);
        self.input.read(&mut out[..length])
    }
}
