//! Prints events as they come or at the end, and the stations at the end, in the chosen format.

use std::io;

use asterix_monitor::Event;

use super::journal::Journal;
use super::text::Text;
use super::watch::{Snapshot, Watch, is_routine};
use super::{StatusArgs, html, json, wording};
use crate::Failure;
use crate::output::{Format, OutputError, Printer};

pub(super) struct Output {
    format: Format,
    pub text: Text,
    /// Whether the input may take long to come, so that events cannot wait for its end.
    pub is_stream: bool,
    /// Whether the verdict must still be the first line, which is all that Nagios shows.
    is_check: bool,
    has_streamed: bool,
    journal: Journal,
}

impl Output {
    pub fn new(args: &StatusArgs) -> Self {
        Self {
            format: args.scan.format,
            text: Text {
                only_problems: args.problems,
                has_details: args.details,
                has_colour: false,
            },
            is_stream: false,
            is_check: args.duration.is_some()
                && args.fail_on.is_some()
                && args.scan.format == Format::Text,
            has_streamed: false,
            journal: Journal::default(),
        }
    }

    /// Prints the new events, or keeps them for the end.
    #[inline]
    pub fn publish(&mut self, watch: &mut Watch, out: &mut Printer) -> io::Result<()> {
        let events = Vec::from_iter(watch.monitor.events());
        if events.is_empty() { Ok(()) } else { self.publish_events(events, watch, out) }
    }

    #[cold]
    fn publish_events(
        &mut self,
        events: Vec<Event>,
        watch: &mut Watch,
        out: &mut Printer,
    ) -> io::Result<()> {
        // Without arrival times events are found out of order.
        let streams = self.is_stream && watch.has_clock() && !self.is_check;
        let is_wanted = match self.format {
            Format::Json => true,
            Format::Text => streams || self.text.has_details || self.is_check,
            _ => false,
        };
        let clock = watch.time_format();
        for event in events {
            if is_wanted && !(self.text.only_problems && is_routine(&event)) {
                let target =
                    if streams { &mut *out } else { self.journal.next_line(event.elapsed)? };
                match self.format {
                    Format::Json => json::event(&event, target),
                    _ => self.text.event(&event, clock, target),
                }
                self.has_streamed |= streams;
            }
            watch.keep(event);
        }
        Ok(())
    }

    pub fn print(&mut self, snapshot: &Snapshot, out: &mut Printer) -> Result<(), Failure> {
        match self.format {
            Format::Json => {
                json::stations(snapshot, self.text.only_problems, out)?;
                self.print_journal(out)?;
                json::summary(snapshot, out);
            }
            Format::Html => out.push(&html::page(snapshot, self.text.only_problems, false)),
            _ => self.print_text(snapshot, out)?,
        }
        Ok(())
    }

    fn print_journal(&mut self, out: &mut Printer) -> Result<(), Failure> {
        let mut lines = self.journal.sorted().map_err(journal_failure)?;
        let mut line = Vec::new();
        while lines.next_into(&mut line).map_err(journal_failure)? {
            out.buffer().extend(&line);
            out.spill()?;
        }
        Ok(())
    }

    fn print_text(&mut self, snapshot: &Snapshot, out: &mut Printer) -> Result<(), Failure> {
        out.push(if self.has_streamed { "\n" } else { "" });
        self.text.stations(snapshot, out)?;
        if !self.journal.is_empty() {
            out.push("\nChanges\n");
            self.print_journal(out)?;
        }
        writeln!(out, "\n{}", wording::summary(snapshot));
        Ok(())
    }
}

pub(super) fn journal_failure(error: io::Error) -> Failure {
    let output = format!("a temporary file in {}", tempfile::env::temp_dir().display());
    OutputError { output, problem: error.into() }.into()
}
