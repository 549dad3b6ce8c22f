//! Reads the inputs of a run in turn, and hands their events to one handler.

use std::io::Read;
use std::ops::ControlFlow;
use std::time::Duration;

use asterix_io::{Damage, Form, Reader, Received, Summary, Time};

use super::{Console, InputArgs, InputError, InputFile, InputForm, live, paths_or_stdin};

/// A pipe that brings nothing for this long is not merely behind, as `zcat` is.
const PAUSE: Duration = Duration::from_millis(50);

/// One thing that happened in the inputs.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// An input is open. Live feeds all begin at once.
    Begin(&'a InputInfo),
    /// A whole data block.
    Block(Received<'a>),
    /// Input that gives no block.
    Damage(Damage<'a>),
    /// All that arrived before this time has been handed on: about four times a second on live
    /// feeds, and at the end of a capture.
    Tick(Time),
    /// The reader may now wait for a pipe or a socket: flush the output.
    Waiting,
    /// Follows `Waiting` if the pipe then stays silent for a moment, and always on live feeds.
    Paused,
    /// An input has been read to its end.
    End(&'a InputInfo),
}

/// What is known about an input.
#[derive(Clone, Debug)]
pub struct InputInfo {
    /// What places call it.
    pub name: String,
    /// How its data comes.
    pub kind: InputKind,
    /// Known at its end, unless it is empty or live.
    pub form: Option<Form>,
    /// Known at its end.
    pub is_gzip: bool,
}

/// How the data of an input comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    /// A regular file, also as standard input.
    File,
    /// A pipe, a terminal or a device.
    Pipe,
    /// A socket.
    Live,
}

impl InputInfo {
    pub(super) fn new(name: String, kind: InputKind) -> Self {
        Self { name, kind, form: None, is_gzip: false }
    }
}

/// Reads data blocks from what the command line names.
#[derive(Debug)]
pub struct Inputs {
    args: InputArgs,
    console: Console,
    summary: Summary,
    /// The first input of each form that was guessed.
    guesses: Vec<(Form, String)>,
}

impl Inputs {
    /// Opens nothing yet.
    pub fn new(args: InputArgs, console: Console) -> Self {
        Self { args, console, summary: Summary::default(), guesses: Vec::new() }
    }

    /// Whether the input is a live feed.
    pub fn is_live(&self) -> bool {
        self.args.is_live()
    }

    /// The counts over all inputs, once a run is over; they stand after an error too.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// What to say after damage, if a form was guessed: the guess may be its cause.
    pub fn guess_note(&self) -> Option<String> {
        let guesses = self.guesses.iter().map(|(form, input)| format!("{form} for {input}"));
        let guesses = guesses.collect::<Vec<_>>().join(", ");
        (!guesses.is_empty())
            .then(|| format!("the form was guessed: {guesses}; --input names another"))
    }

    /// Hands every event to `handler` until the inputs end, a signal or the duration ends a live
    /// run, or `handler` breaks, whose value is then returned.
    pub fn run<B>(
        &mut self,
        mut handler: impl FnMut(Event<'_>) -> ControlFlow<B>,
    ) -> Result<Option<B>, InputError> {
        if self.is_live() {
            return live::read(&self.args, &self.console, &mut self.summary, handler);
        }
        for path in paths_or_stdin(&self.args.inputs.clone()) {
            let file = InputFile::open(path)?;
            let kind = if file.is_pipe() { InputKind::Pipe } else { InputKind::File };
            let info = InputInfo::new(file.name.clone(), kind);
            let reader = file.reader(&self.args.options(), &self.console);
            let is_paused = || file.is_silent_for(PAUSE);
            if let Some(stop) = self.read(reader, info, is_paused, &mut handler)? {
                return Ok(Some(stop));
            }
        }
        Ok(None)
    }

    /// Like [`run`](Self::run), but reads `source` as a pipe called `input`: for tests and fuzzing.
    pub fn run_on<B>(
        &mut self,
        input: &str,
        source: impl Read,
        mut handler: impl FnMut(Event<'_>) -> ControlFlow<B>,
    ) -> Result<Option<B>, InputError> {
        let source: Box<dyn Read> = Box::new(source);
        let reader = Reader::with_options(source, &self.args.options()).named(input);
        self.read(reader, InputInfo::new(input.to_owned(), InputKind::Pipe), || false, &mut handler)
    }

    fn read<B>(
        &mut self,
        mut reader: Reader<Box<dyn Read + '_>>,
        mut info: InputInfo,
        is_paused: impl Fn() -> bool,
        handler: &mut impl FnMut(Event<'_>) -> ControlFlow<B>,
    ) -> Result<Option<B>, InputError> {
        let mut flow = handler(Event::Begin(&info));
        let mut result = Ok(());
        while flow.is_continue() {
            match reader.next_event() {
                Some(Ok(event)) => flow = pass_on(event, &is_paused, handler),
                Some(Err(error)) => result = Err(error),
                None => break,
            }
        }
        self.summary.merge(reader.summary());
        (info.form, info.is_gzip) = (reader.form(), reader.is_gzip());
        // A capture's magic number is no guess.
        if let Some(form) = info.form.filter(|&form| form != Form::Pcap)
            && self.args.form == InputForm::Auto
            && self.guesses.iter().all(|&(guessed, _)| guessed != form)
        {
            self.guesses.push((form, info.name.clone()));
        }
        result?;
        Ok(flow.break_value().or_else(|| handler(Event::End(&info)).break_value()))
    }
}

#[inline]
pub(super) fn pass_on<B>(
    event: asterix_io::Event<'_>,
    is_paused: impl Fn() -> bool,
    handler: &mut impl FnMut(Event<'_>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    match event {
        asterix_io::Event::Block(block) => handler(Event::Block(block)),
        asterix_io::Event::Damage(damage) => handler(Event::Damage(damage)),
        asterix_io::Event::Tick(time) => handler(Event::Tick(time)),
        asterix_io::Event::Waiting => {
            handler(Event::Waiting)?;
            if is_paused() { handler(Event::Paused) } else { ControlFlow::Continue(()) }
        }
        _ => ControlFlow::Continue(()),
    }
}
