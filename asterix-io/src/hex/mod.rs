//! Data blocks as hexadecimal text.
//!
//! One rule covers plain digits, dumps, literals and logs: a line is an optional `timestamp`, an
//! optional offset, octets, and an optional text column. The `scanner` takes a line apart, with the
//! help of `dump`, and reads the octets through `words`. What they then are, `survey` decides once:
//! a run of blocks for the `assembler`, datagrams or packets for `log`, or a recording.

mod assembler;
mod dump;
mod log;
mod scanner;
mod survey;
mod timestamp;
mod words;

use self::assembler::Assembler;
use self::log::DatagramLog;
use self::scanner::{Line, Scanner};
use self::survey::HexContent;
pub(crate) use self::survey::is_hex;
use crate::detect::EXAMINED;
use crate::queue::{Cursor, Queue};
use crate::stream::{Parser, Stop, Stream};
use crate::window::Window;
use crate::{ErrorKind, Options, Unit};

pub(crate) struct Hex {
    options: Options,
    scanner: Scanner,
    /// None until the start of the text has shown what it holds.
    reader: Option<OctetReader>,
}

enum OctetReader {
    Blocks(Assembler),
    Datagrams(DatagramLog),
    Recording(Stream),
}

impl Hex {
    pub fn new(options: &Options) -> Self {
        Self { options: options.clone(), scanner: Scanner::new(options), reader: None }
    }

    fn choose_reader(&self, window: &Window) -> Result<OctetReader, Stop> {
        window.need(if window.may_block { 1 } else { EXAMINED })?;
        Ok(match survey::content(window, &self.options)?.ok_or(Stop::NeedMore)? {
            HexContent::Blocks => OctetReader::Blocks(Assembler::default()),
            HexContent::Datagrams => {
                OctetReader::Datagrams(DatagramLog::new(&self.options, None, 0))
            }
            HexContent::Packets(link) => {
                OctetReader::Datagrams(DatagramLog::new(&self.options, Some(link), 0))
            }
            HexContent::Recording(form) => {
                let options = self.options.clone().form(form);
                OctetReader::Recording(Stream::new(&options, window.may_block))
            }
        })
    }
}

impl Parser for Hex {
    fn parse(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop> {
        let reader = match self.reader.take() {
            Some(reader) => reader,
            None => self.choose_reader(window)?,
        };
        let reader = self.reader.insert(reader);
        let scanned = self.scanner.scan(window.data(), window.ended(), window.may_block)?;
        let (length, line) = scanned.ok_or(Stop::NeedMore)?;
        if let OctetReader::Blocks(assembler) = reader
            && line.is_in_log
        {
            assembler.finish(out);
            *reader =
                OctetReader::Datagrams(DatagramLog::new(&self.options, None, assembler.offset()));
        }
        match reader {
            OctetReader::Blocks(assembler) => assembler.take(line, out),
            OctetReader::Datagrams(log) => log.take(line, out),
            OctetReader::Recording(stream) => take_frames(line, stream, out)?,
        }
        Ok(length)
    }

    fn finish(&mut self, out: &mut Queue) -> Result<(), ErrorKind> {
        match &mut self.reader {
            Some(OctetReader::Blocks(assembler)) => assembler.finish(out),
            Some(OctetReader::Datagrams(log)) => log.finish(out),
            Some(OctetReader::Recording(stream)) => {
                stream.window.end();
                stream.drain(out)?;
            }
            None => {}
        }
        if let Some(cause) = self.scanner.left_open() {
            let offset = match &self.reader {
                Some(OctetReader::Blocks(assembler)) => assembler.offset(),
                Some(OctetReader::Datagrams(log)) => log.offset(),
                Some(OctetReader::Recording(stream)) => stream.window.offset(),
                None => 0,
            };
            out.damage(cause, &[], &mut Cursor::new(None, offset));
        }
        Ok(())
    }
}

fn take_frames(line: &Line, stream: &mut Stream, out: &mut Queue) -> Result<(), ErrorKind> {
    let offset = stream.window.offset() + stream.window.data().len() as u64;
    let mut at = Cursor::new(Some(Unit::Line(line.number)), offset);
    if let Some(cause) = line.gap {
        out.damage(cause, &[], &mut at);
    }
    match line.fault {
        Some(cause) => out.damage(cause, &line.octets, &mut at),
        None => stream.window.extend(&line.octets),
    }
    stream.drain(out)
}
