//! What the commands that decode share: it reads the inputs, judges their editions, decodes their
//! blocks, hands each [`Entry`] to the command, and closes with the summary.

mod batch;
mod editions;
mod entry;
mod intake;
mod look_ahead;
mod pipeline;
mod tally;

use std::num::NonZeroU64;
use std::path::PathBuf;

pub use self::entry::{Entry, Fault, Location};
use self::intake::Intake;
use crate::choices::{self, ChoiceArgs, Choices};
use crate::failure::{Failure, Verdict};
use crate::input::{Console, InputArgs, InputInfo, Inputs, Summary};
use crate::output::{Format, Printer};

/// The options of the commands that decode.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ScanArgs {
    /// The format of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,

    /// Write to this file instead of standard output
    #[arg(short = 'o', value_name = "FILE")]
    pub destination: Option<PathBuf>,

    /// Read only this category (repeatable)
    #[arg(long = "cat", value_name = "CAT", value_delimiter = ',', value_parser = choices::category)]
    pub categories: Vec<u8>,

    /// End after N decoded records
    #[arg(long, value_name = "N")]
    pub count: Option<NonZeroU64>,

    /// The editions.
    #[command(flatten)]
    pub choices: ChoiceArgs,

    /// The inputs.
    #[command(flatten)]
    pub input: InputArgs,
}

/// A command that makes something of the records.
pub trait Consumer {
    /// Called before any input is opened.
    fn prepare(&mut self, _choices: &Choices<'_>) -> Result<(), Failure> {
        Ok(())
    }

    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure>;

    /// Called when an input is open, and after all the entries of the file before it.
    fn begin(&mut self, _input: &InputInfo) {}

    /// Called when an input has been read to its end, and its form is known.
    fn end(&mut self, _input: &InputInfo) {}

    /// Called when all inputs have ended.
    fn finish(&mut self, _summary: &Summary, _out: &mut Printer) -> Result<(), Failure> {
        Ok(())
    }

    /// Whether it has a use for the records of a category that is known.
    fn reads(&self, _category: u8) -> bool {
        true
    }

    /// Whether its own output reports damage and ends in a count, so that standard error need not.
    fn is_report(&self) -> bool {
        false
    }

    /// Whether it has found fault with data that is not damaged.
    fn has_found_errors(&self) -> bool {
        false
    }
}

/// Runs a command on the inputs that `args` name, or on `data` in their place.
pub fn run(
    args: &ScanArgs,
    data: Option<&[u8]>,
    consumer: &mut dyn Consumer,
    out: &mut Printer,
    console: &Console,
) -> Result<Verdict, Failure> {
    let mut inputs = Inputs::new(args.input.clone(), console.clone());
    let mut intake = Intake::new(args, consumer, out, console)?;
    let read = match data {
        Some(data) => inputs.run_on("memory", data, |event| intake.handle(event)),
        None => inputs.run(|event| intake.handle(event)),
    };
    let ended = match read {
        Ok(None) => intake.release().and_then(|()| intake.pipeline.finish(inputs.summary())),
        Ok(Some(stopped)) => stopped.and_then(|()| intake.pipeline.finish(inputs.summary())),
        // What was read before is good, and the unreadable input is the thing to report.
        Err(error) => {
            intake.release().and_then(|()| intake.pipeline.flush()).and(Err(error.into()))
        }
    };
    let pipeline = intake.pipeline;
    let verdict = pipeline.verdict(inputs.summary());
    if ended.as_ref().is_err_and(Failure::is_closed_pipe) {
        return Ok(verdict);
    }
    for note in pipeline.notes(&inputs, inputs.is_live() && ended.is_ok()) {
        console.say(note);
    }
    ended.map(|()| verdict)
}
