//! Reads the inputs of a run, each in its form.

use std::io::Read;
use std::ops::ControlFlow;

use super::error::{Halt, Step, conclude};
use super::frames::{FINAL, ORADIS};
use super::outlet::Outlet;
use super::window::{Window, name_of, paths_or_stdin};
use super::{Console, Event, Form, InputArgs, InputError, Summary};
use super::{capture, detect, hex, live, stream};

/// Reads data blocks from what the command line names.
#[derive(Debug)]
pub struct Reader {
    args: InputArgs,
    console: Console,
    summary: Summary,
}

impl Reader {
    /// Opens nothing yet.
    pub fn new(args: InputArgs, console: Console) -> Self {
        Self { args, console, summary: Summary::default() }
    }

    /// Whether the input is a live feed.
    pub fn is_live(&self) -> bool {
        self.args.is_live()
    }

    /// The counts so far; they stand after an error too.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Hands every event to `handler` until the inputs end, a signal ends a live run, or `handler`
    /// breaks, whose value is then returned.
    pub fn run<B>(
        &mut self,
        mut handler: impl FnMut(Event<'_>) -> ControlFlow<B>,
    ) -> Result<Option<B>, InputError> {
        let mut stop = None;
        if self.is_live() {
            let handler = &mut |event: Event<'_>| keep_break(handler(event), &mut stop);
            live::read(&self.args, &self.console, &mut self.summary, handler)?;
            return Ok(stop);
        }
        for path in paths_or_stdin(&self.args.inputs) {
            let input = &name_of(path);
            let handler = &mut |event: Event<'_>| keep_break(handler(event), &mut stop);
            let mut out = Outlet { input, summary: &mut self.summary, handler };
            let window = Window::open(path, &self.console).map_err(Halt::from);
            conclude(window.and_then(|window| read(window, &self.args, &mut out)), input)?;
            if stop.is_some() {
                break;
            }
        }
        Ok(stop)
    }

    /// Like [`run`](Self::run), but reads `source` as a pipe called `input`: for tests and fuzzing.
    pub fn run_on<B>(
        &mut self,
        input: &str,
        source: impl Read,
        mut handler: impl FnMut(Event<'_>) -> ControlFlow<B>,
    ) -> Result<Option<B>, InputError> {
        let mut stop = None;
        let handler = &mut |event: Event<'_>| keep_break(handler(event), &mut stop);
        let mut out = Outlet { input, summary: &mut self.summary, handler };
        conclude(read(Window::new(Box::new(source), true), &self.args, &mut out), input)?;
        Ok(stop)
    }
}

/// Halts on a break, and keeps its value in `stop`.
#[inline]
pub(super) fn keep_break<B>(flow: ControlFlow<B>, stop: &mut Option<B>) -> Step {
    let ControlFlow::Break(value) = flow else {
        return Ok(());
    };
    *stop = Some(value);
    Err(Halt::Stopped)
}

fn read(mut window: Window, args: &InputArgs, out: &mut Outlet) -> Step {
    if window.fill(1, out)?.is_empty() {
        return Ok(());
    }
    let form = match args.form {
        Form::Auto => detect::detect(&mut window, out)?,
        Form::Oradis if capture::has_magic(window.fill(4, out)?) => Form::Pcap,
        form => form,
    };
    match form {
        Form::Auto | Form::Raw => stream::read_raw(&mut window, out),
        Form::Hex => hex::read(window, out),
        Form::Pcap => capture::read(&mut window, args, out),
        Form::Final => FINAL.read(&mut window, out),
        Form::Oradis => ORADIS.read(&mut window, out),
        Form::Gps => stream::read_gps(&mut window, out),
    }
}
