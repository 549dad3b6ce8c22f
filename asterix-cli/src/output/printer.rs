//! Text and JSON Lines on their way out, gathered for large writes.

use std::fmt;
use std::io::Write;
use std::net::SocketAddr;
use std::path::Path;

use serde::Serialize;

use super::file::Target;
use super::{OutputError, OutputProblem, path_and_name};
use crate::input::{Time, is_url};

const WRITE_SIZE: usize = 64 << 10;

/// Who reads the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people; it may change between releases
    #[default]
    Text,
    /// JSON Lines, for programs
    Json,
    /// An availability report in one file. Only `status` offers it
    #[value(skip)]
    Html,
    /// A table. Only `decode` offers it
    #[value(skip)]
    Csv,
}

/// Takes text. Dropped without [`finish`](Self::finish), it leaves a target file as it was.
pub struct Printer {
    name: String,
    buffer: Vec<u8>,
    /// Without one, all stays in the buffer.
    target: Option<Target>,
}

impl Printer {
    /// Opens what `-o` names, or else standard output.
    pub fn open(destination: Option<&Path>) -> Result<Self, OutputError> {
        let (path, name) = path_and_name(destination);
        if path.is_some_and(is_url) {
            return Err(OutputProblem::TextOverUdp.at(&name));
        }
        let target = Target::open(path).map_err(|error| OutputProblem::from(error).at(&name))?;
        Ok(Self { name, buffer: Vec::with_capacity(2 * WRITE_SIZE), target: Some(target) })
    }

    /// A printer whose text stays in its [`buffer`](Self::buffer).
    pub fn in_memory() -> Self {
        Self { name: "memory".to_owned(), buffer: Vec::new(), target: None }
    }

    /// What is not yet written.
    #[inline]
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.buffer
    }

    /// Appends text as it is.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    /// Appends the `len` lowest octets of a word. A store of a fixed size is no call to `memcpy`.
    #[inline]
    pub fn push_word(&mut self, word: u64, len: usize) {
        let end = self.buffer.len() + len;
        self.buffer.extend_from_slice(&word.to_le_bytes());
        self.buffer.truncate(end);
    }

    /// Appends a number. Most are short, and need no call.
    #[inline(always)]
    pub fn number(&mut self, number: impl Into<u64>) {
        match number.into() {
            number @ ..1000 => {
                let zeros = usize::from(number < 100) + usize::from(number < 10);
                self.push_word(three_digits(number) >> (8 * zeros), 3 - zeros);
            }
            number => self.long_number(number),
        }
    }

    fn long_number(&mut self, number: u64) {
        if number < 1_000_000 {
            self.number(number / 1000);
            self.push_word(three_digits(number), 3);
        } else {
            self.number(number / 1_000_000);
            self.push_word(three_digits(number / 1000) | three_digits(number) << 24, 6);
        }
    }

    /// Appends a point and these billionths, without trailing zeros but with at least one digit.
    pub fn fraction(&mut self, billionths: u32) {
        let number = u64::from(billionths);
        let last_eight = three_digits(number / 1_000_000) >> 8
            | three_digits(number / 1000) << 16
            | three_digits(number) << 40;
        let zeros = (last_eight ^ u64::from_le_bytes([b'0'; 8])).leading_zeros() as usize / 8;
        self.buffer.extend_from_slice(&[b'.', three_digits(number / 1_000_000) as u8]);
        self.push_word(last_eight, 8 - zeros);
    }

    /// Appends a time as its exact number of seconds, with no trailing zeros.
    #[inline]
    pub fn seconds(&mut self, time: Time) {
        let elapsed = time.elapsed();
        self.number(elapsed.as_secs());
        if elapsed.subsec_nanos() != 0 {
            self.fraction(elapsed.subsec_nanos());
        }
    }

    /// Appends an address and its port, as they display.
    #[inline]
    pub fn address(&mut self, address: &SocketAddr) {
        let SocketAddr::V4(address) = address else { return write!(self, "{address}") };
        for (index, &octet) in address.ip().octets().iter().enumerate() {
            self.number(octet);
            self.buffer.push(if index < 3 { b'.' } else { b':' });
        }
        self.number(address.port());
    }

    /// Appends a value as JSON.
    #[inline]
    pub fn json(&mut self, value: &(impl Serialize + ?Sized)) {
        serde_json::to_writer(&mut self.buffer, value).expect("all keys are strings");
    }

    /// Appends a value as a line of JSON.
    pub fn json_line(&mut self, value: &impl Serialize) {
        self.json(value);
        self.push("\n");
    }

    /// Lets `write!` append, which cannot fail.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) {
        self.buffer.write_fmt(text).expect("a vector takes all that is written");
    }

    /// Writes the text out if there is enough of it.
    #[inline]
    pub fn spill(&mut self) -> Result<(), OutputError> {
        self.spill_beyond(WRITE_SIZE)
    }

    /// Writes the text out if it is longer than `length`.
    #[inline]
    pub fn spill_beyond(&mut self, length: usize) -> Result<(), OutputError> {
        if self.buffer.len() > length { self.flush() } else { Ok(()) }
    }

    /// Writes the text out.
    pub fn flush(&mut self) -> Result<(), OutputError> {
        let Some(target) = &mut self.target else {
            return Ok(());
        };
        let written = target.write_all(&self.buffer).and_then(|()| target.flush());
        self.buffer.clear();
        written.map_err(|error| OutputProblem::from(error).at(&self.name))
    }

    /// Ends a run that came to its end: only now is a target file replaced.
    pub fn finish(&mut self) -> Result<(), OutputError> {
        self.flush()?;
        let committed = self.target.take().map_or(Ok(()), Target::commit);
        committed.map_err(|error| OutputProblem::from(error).at(&self.name))
    }
}

/// The last three digits of a number as ASCII, with the first in the lowest octet.
#[inline]
fn three_digits(number: u64) -> u64 {
    static TABLE: [u32; 1000] = {
        let (mut table, mut number) = ([0; 1000], 0);
        while number < 1000 {
            let digits = (number / 100) | (number / 10 % 10) << 8 | (number % 10) << 16;
            table[number as usize] = digits | u32::from_le_bytes(*b"000\0");
            number += 1;
        }
        table
    };
    TABLE[(number % 1000) as usize].into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(print: impl FnOnce(&mut Printer)) -> String {
        let mut out = Printer::in_memory();
        print(&mut out);
        String::from_utf8(out.buffer).unwrap()
    }

    #[test]
    fn numbers_and_fractions_of_every_length_have_their_digits() {
        let powers = (0..20).map(|power| 10_u64.pow(power));
        for number in powers.flat_map(|it| [it - 1, it, it + 7, u64::MAX / it]).chain(0..2000) {
            assert_eq!(printed(|out| out.number(number)), number.to_string());
            let billionths = (number % 1_000_000_000) as u32;
            let digits = format!("{billionths:09}");
            let expected = format!(".{:0<1}", digits.trim_end_matches('0'));
            assert_eq!(printed(|out| out.fraction(billionths)), expected);
        }
    }
}
