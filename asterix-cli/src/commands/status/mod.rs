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
mod output;
mod serve;
mod text;
mod watch;
mod wording;

use std::sync::{Arc, Mutex};
use std::time::Instant;

use asterix_monitor::Severity;

pub use self::args::StatusArgs;
use self::output::{Output, journal_failure};
use self::watch::{Watch, WatchHandle};
use crate::failure::{Failure, Verdict};
use crate::input::{Console, InputInfo, InputKind, Summary};
use crate::output::{Format, Printer};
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
    let mut watch = new_watch(args);
    for expected in args.expect.as_deref().map(expect::read).transpose()?.into_iter().flatten() {
        watch.monitor.expect(expected);
    }
    let mut out = Printer::open(scan.destination.as_deref())?;
    let (watch, server) = match args.serve {
        Some(address) => {
            let watch = Arc::new(Mutex::new(watch));
            let server = serve::start(address, &watch, args.problems)?;
            (WatchHandle::Shared(watch), Some(server))
        }
        None => (WatchHandle::Own(watch.into()), None),
    };
    let mut status = StatusCommand::new(args, watch);
    status.output.text.has_colour = text::has_colour(scan.destination.as_deref());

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
    let args = StatusArgs { scan: scan.clone(), ..StatusArgs::default() };
    Box::new(StatusCommand::new(&args, WatchHandle::Own(new_watch(&args).into())))
}

fn new_watch(args: &StatusArgs) -> Watch {
    let keeps_events = args.scan.format == Format::Html || args.serve.is_some();
    Watch::new(args.scan.input.is_live(), keeps_events)
}

struct StatusCommand {
    watch: WatchHandle,
    output: Output,
    fail_on: Option<Severity>,
    announcement: Option<(Console, String)>,
    verdict: Severity,
}

impl StatusCommand {
    fn new(args: &StatusArgs, watch: WatchHandle) -> Self {
        Self {
            watch,
            output: Output::new(args),
            fail_on: args.fail_on,
            announcement: None,
            verdict: Severity::Ok,
        }
    }
}

impl Consumer for StatusCommand {
    fn begin(&mut self, input: &InputInfo) {
        self.output.is_stream = input.kind != InputKind::File;
        self.watch.with(|watch| watch.begin(input));
        if let Some((console, announcement)) = self.announcement.take() {
            console.say(announcement);
        }
    }

    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        let published = self.watch.with(|watch| {
            match entry {
                Entry::Clock(&time) => watch.tick(time),
                Entry::Record(location, record, _) => watch.receive(record.record(), location),
                _ => return Ok(()),
            }
            self.output.publish(watch, out)
        });
        published.map_err(journal_failure)
    }

    fn finish(&mut self, _: &Summary, out: &mut Printer) -> Result<(), Failure> {
        let snapshot = self.watch.with(|watch| {
            watch.finish();
            self.output.publish(watch, out).map(|()| watch.snapshot())
        });
        let snapshot = snapshot.map_err(journal_failure)?;
        self.verdict = snapshot.network.severity;
        self.output.print(&snapshot, out)
    }

    fn reads(&self, category: u8) -> bool {
        matches!(category, 23 | 25)
    }

    fn has_found_errors(&self) -> bool {
        self.fail_on.is_some_and(|severity| self.verdict >= severity)
    }
}
