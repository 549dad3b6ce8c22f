//! The commands on data in memory, with nothing printed: for fuzz targets.
//!
//! Each returns what the command would write. The inputs and `-o` in the options are not used.

use crate::commands;
use crate::commands::encode::{Encoder, flow};
use crate::input::{Console, LineEvent, read_lines_from};
use crate::output::Printer;
use crate::scan::{self, Consumer};
use crate::{ChoiceArgs, Failure, ScanArgs};

/// `asterix decode`.
pub fn decode(data: &[u8], args: &ScanArgs) -> Result<Vec<u8>, Failure> {
    run(data, args, commands::decode::consumer(args, &[], &Console::silent())?)
}

/// `asterix check`.
pub fn check(data: &[u8], args: &ScanArgs) -> Result<Vec<u8>, Failure> {
    run(data, args, commands::check::consumer(args, &Console::silent()))
}

/// `asterix info`.
pub fn info(data: &[u8], args: &ScanArgs) -> Result<Vec<u8>, Failure> {
    run(data, args, commands::info::consumer(args))
}

/// `asterix status`.
pub fn status(data: &[u8], args: &ScanArgs) -> Result<Vec<u8>, Failure> {
    run(data, args, commands::status::consumer(args))
}

/// `asterix encode`, to raw blocks.
pub fn encode(lines: &[u8], choices: &ChoiceArgs, strict: bool) -> Result<Vec<u8>, Failure> {
    let choices = choices.load(&Console::silent())?;
    let mut encoder = Encoder::new(Vec::new(), choices, strict, Console::silent());
    let stop = read_lines_from("memory", lines, |event| match event {
        LineEvent::Line { input, number, text } => flow(encoder.line(input, number, text)),
        LineEvent::Waiting { .. } => flow(Ok(())),
    })?;
    stop.map_or_else(|| encoder.close(), Err)?;
    Ok(encoder.destination)
}

fn run(data: &[u8], args: &ScanArgs, mut consumer: Box<dyn Consumer>) -> Result<Vec<u8>, Failure> {
    let mut out = Printer::in_memory();
    scan::run(args, Some(data), &mut *consumer, &mut out, &Console::silent())?;
    Ok(out.buffer().to_vec())
}
