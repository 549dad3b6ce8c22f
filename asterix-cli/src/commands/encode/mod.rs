//! `asterix encode`: turns JSON Lines into data blocks.

mod codecs;
mod compact;
mod encoder;
mod line;
mod record;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

pub use self::encoder::Encoder;
use crate::choices::ChoiceArgs;
use crate::failure::{Failure, Verdict};
use crate::input::{Console, LineEvent, read_lines};
use crate::output::{OutputArgs, Sink};

/// Only the next line shows that a block is whole. When none begins for this long, it is taken to be.
const PATIENCE: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(50);

#[derive(Clone, Debug, clap::Args)]
pub struct EncodeArgs {
    /// Files of JSON Lines, or `-` or nothing for standard input
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,

    /// Refuse a record that breaks an encoding rule, and print warnings
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    pub output: OutputArgs,

    #[command(flatten)]
    choices: ChoiceArgs,
}

pub fn run(args: &EncodeArgs, console: &Console) -> Result<Verdict, Failure> {
    let choices = args.choices.load(console)?;
    let sink = Sink::open(&args.output)?;
    let is_watched = sink.is_watched();
    let encoder = Encoder::new(sink, choices, args.strict, console.clone());
    let shared = Mutex::new(Shared { encoder, idle_since: None, failure: None });
    thread::scope(|scope| {
        let (_reading, ended) = mpsc::channel::<()>();
        if is_watched {
            let shared = &shared;
            scope.spawn(move || {
                while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                    lock(shared).release_if_idle();
                }
            });
        }
        read(&args.inputs, &shared, console)
    })?;
    let encoder = shared.into_inner().expect("no thread has panicked").encoder;
    let notes = encoder.notes();
    encoder.destination.finish()?;
    notes.for_each(|note| console.say(note));
    Ok(Verdict::AllWell)
}

fn read(inputs: &[PathBuf], shared: &Mutex<Shared<'_>>, console: &Console) -> Result<(), Failure> {
    // One by one, since no block spans two inputs. No paths at all means standard input.
    for paths in inputs.chunks(1).chain(inputs.is_empty().then_some(inputs)) {
        let stop = read_lines(paths, console, |event| flow(lock(shared).handle(event)))?;
        let mut shared = lock(shared);
        stop.or(shared.failure.take()).map_or(Ok(()), Err)?;
        shared.encoder.close()?;
    }
    Ok(())
}

/// Breaks on a failure.
pub fn flow(result: Result<(), Failure>) -> ControlFlow<Failure> {
    result.map_or_else(ControlFlow::Break, ControlFlow::Continue)
}

/// What the thread that reads, and may be blocked, shares with the one that watches the time.
struct Shared<'a> {
    encoder: Encoder<'a, Sink>,
    /// Since when the reader has waited for a line to begin.
    idle_since: Option<Instant>,
    /// What the watching thread ran into.
    failure: Option<Failure>,
}

fn lock<'m, 'a>(shared: &'m Mutex<Shared<'a>>) -> MutexGuard<'m, Shared<'a>> {
    shared.lock().expect("no thread has panicked")
}

impl Shared<'_> {
    fn handle(&mut self, event: LineEvent<'_>) -> Result<(), Failure> {
        self.idle_since = None;
        self.failure.take().map_or(Ok(()), Err)?;
        match event {
            LineEvent::Line { input, number, text } => self.encoder.line(input, number, text),
            LineEvent::Waiting { within_line } => {
                self.encoder.destination.flush()?;
                self.idle_since = (!within_line).then(Instant::now);
                Ok(())
            }
        }
    }

    fn release_if_idle(&mut self) {
        if self.idle_since.take_if(|since| since.elapsed() >= PATIENCE).is_some() {
            let released = self.encoder.release();
            self.failure = released.and_then(|()| Ok(self.encoder.destination.flush()?)).err();
        }
    }
}
