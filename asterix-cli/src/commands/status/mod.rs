//! `asterix status`: the health of a ground network, from CAT023 and CAT025.
//!
//! `asterix_monitor` does all the judging. Here a `watch` feeds it, and its results become `text`,
//! `json`, `html` or `metrics`: at the end, as they come, or through `serve`.

mod args;
mod expect;
mod html;
mod journal;
mod json;
mod metrics;
mod serve;
mod text;
mod watch;
mod wording;

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use asterix_monitor::{Event, Severity};

pub use self::args::StatusArgs;
use self::journal::Journal;
use self::text::Text;
use self::watch::{View, Watch, is_routine, lock};
use crate::failure::{Failure, Verdict};
use crate::input::{Console, InputInfo, InputKind, Summary};
use crate::output::{Format, OutputError, Printer};
use crate::scan::{self, Consumer, Entry, ScanArgs};

pub fn run(args: &StatusArgs, console: &Console) -> Result<Verdict, Failure> {
    let mut scan = args.scan.clone();
    scan.input.duration = args.duration;
    let serves_recording = args.serve.is_some() && !scan.input.is_live() && !scan.input.has_pipe();
    if args.duration.is_some() && !scan.input.is_live() && !serves_recording {
        return Err(Failure::Usage(
            "--duration ends a live run, but the input is no udp:// or tcp:// feed".into(),
        ));
    }
    let mut status = Status::new(args);
    for expected in args.expect.as_deref().map(expect::read).transpose()?.into_iter().flatten() {
        lock(&status.watch).monitor.expect(expected);
    }
    let mut out = Printer::open(scan.destination.as_deref())?;
    status.text.has_colour = text::has_colour(scan.destination.as_deref());
    let server = args
        .serve
        .map(|address| serve::start(address, &status.watch, args.problems))
        .transpose()?;

    let start = Instant::now();
    if let Some(address) = server.filter(|_| !serves_recording) {
        // After the feeds have said where they listen.
        status.announcement = Some((console.clone(), format!("serving on http://{address}")));
    }
    let verdict = scan::run(&scan, None, &mut status, &mut out, console)?;
    if let Some(address) = server.filter(|_| serves_recording) {
        serve::until_stopped(start, args.duration, || {
            console.say(format_args!("serving on http://{address}"))
        })?;
    }
    Ok(verdict)
}

/// The command with no option of its own.
pub fn consumer(scan: &ScanArgs) -> Box<dyn Consumer> {
    Box::new(Status::new(&StatusArgs { scan: scan.clone(), ..StatusArgs::default() }))
}

struct Status {
    /// The server reads it too.
    watch: Arc<Mutex<Watch>>,
    format: Format,
    text: Text,
    fail_on: Option<Severity>,
    /// Whether the input may take long to come, so that events cannot wait for its end.
    is_stream: bool,
    /// Whether the verdict must still be the first line, which is all that Nagios shows.
    is_check: bool,
    has_streamed: bool,
    journal: Journal,
    announcement: Option<(Console, String)>,
    verdict: Severity,
}

impl Status {
    fn new(args: &StatusArgs) -> Self {
        let keeps_events = args.scan.format == Format::Html || args.serve.is_some();
        Self {
            watch: Arc::new(Mutex::new(Watch::new(args.scan.input.is_live(), keeps_events))),
            format: args.scan.format,
            text: Text {
                only_problems: args.problems,
                has_details: args.details,
                has_colour: false,
            },
            fail_on: args.fail_on,
            is_stream: false,
            is_check: args.duration.is_some()
                && args.fail_on.is_some()
                && args.scan.format == Format::Text,
            has_streamed: false,
            journal: Journal::default(),
            announcement: None,
            verdict: Severity::Ok,
        }
    }

    /// Prints the new events, or keeps them for the end.
    fn publish(&mut self, watch: &mut Watch, out: &mut Printer) -> io::Result<()> {
        // Without arrival times events are found out of order.
        let streams = self.is_stream && watch.has_clock() && !self.is_check;
        let is_wanted = match self.format {
            Format::Json => true,
            Format::Text => streams || self.text.has_details || self.is_check,
            _ => false,
        };
        let clock = watch.clock_face();
        watch.take_events(|event: &Event| {
            if !is_wanted || self.text.only_problems && is_routine(event) {
                return Ok(());
            }
            let target = if streams { &mut *out } else { self.journal.next_line(event.elapsed)? };
            match self.format {
                Format::Json => json::event(event, target),
                _ => self.text.event(event, clock, target),
            }
            self.has_streamed |= streams;
            Ok(())
        })
    }

    fn print_journal(&mut self, out: &mut Printer) -> Result<(), Failure> {
        let mut lines = self.journal.sorted().map_err(journal_failure)?;
        while lines.next_into(out.buffer()).map_err(journal_failure)? {
            out.spill()?;
        }
        Ok(())
    }

    fn print_text(&mut self, view: &View, out: &mut Printer) -> Result<(), Failure> {
        out.push(if self.has_streamed { "\n" } else { "" });
        self.text.stations(view, out)?;
        if !self.journal.is_empty() {
            out.push("\nChanges\n");
            self.print_journal(out)?;
        }
        writeln!(out, "\n{}", wording::summary(view));
        Ok(())
    }
}

impl Consumer for Status {
    fn begin(&mut self, input: &InputInfo) {
        self.is_stream = input.kind != InputKind::File;
        lock(&self.watch).begin(input);
        if let Some((console, announcement)) = self.announcement.take() {
            console.say(announcement);
        }
    }

    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        let shared = Arc::clone(&self.watch);
        let watch = &mut *lock(&shared);
        match entry {
            Entry::Clock(time) => watch.tick(time),
            Entry::Record(&location, record, _) => watch.receive(record.record(), location),
            _ => return Ok(()),
        }
        self.publish(watch, out).map_err(journal_failure)
    }

    fn finish(&mut self, _: &Summary, out: &mut Printer) -> Result<(), Failure> {
        let view = {
            let shared = Arc::clone(&self.watch);
            let watch = &mut *lock(&shared);
            watch.finish();
            self.publish(watch, out).map_err(journal_failure)?;
            watch.view()
        };
        self.verdict = view.network.severity;
        match self.format {
            Format::Json => {
                json::stations(&view, self.text.only_problems, out)?;
                self.print_journal(out)?;
                json::summary(&view, out);
            }
            Format::Html => out.push(&html::page(&view, self.text.only_problems, false)),
            _ => self.print_text(&view, out)?,
        }
        Ok(())
    }

    fn reads(&self, category: u8) -> bool {
        matches!(category, 23 | 25)
    }

    fn has_found_errors(&self) -> bool {
        self.fail_on.is_some_and(|severity| self.verdict >= severity)
    }
}

fn journal_failure(error: io::Error) -> Failure {
    let output = format!("a temporary file in {}", tempfile::env::temp_dir().display());
    OutputError { output, problem: error.into() }.into()
}
