//! `asterix status`: the health of a ground network, from CAT023 and CAT025.
//!
//! A record becomes a `report`, gets its place on the `timeline`, passes the `intake`, and updates
//! the `network`. The changes wait in the `journal`, or on a live feed are printed at once.

mod intake;
mod journal;
mod json;
mod network;
mod report;
mod subject;
mod text;
mod timeline;

use std::io;

use asterix_catalog::Record;

use self::intake::{Arrival, Clock, Queue, Recent};
use self::journal::Journal;
use self::network::{Change, Network, StationView};
use self::report::{CATEGORIES, Report};
use self::timeline::{Moment, Timeline};
use crate::Failure;
use crate::input::{Summary, Time};
use crate::output::{Format, OutputError, Printer};
use crate::scan::{Consumer, Entry, ScanArgs};

/// Junk must not fill the memory with stations, services and components that do not exist.
const MAX_SUBJECTS: usize = 10_000;
const MAX_COUNTERS: usize = 10_000;

pub fn consumer(args: &ScanArgs) -> Box<dyn Consumer> {
    let is_live = args.input.is_live();
    Box::new(Status {
        style: match args.format {
            Format::Text | Format::Html | Format::Csv => &text::Text,
            Format::Json => &json::Json,
        },
        is_live,
        timeline: Timeline::new(is_live),
        block_time: None,
        recent: Recent::default(),
        queue: Queue::default(),
        network: Network::default(),
        journal: Journal::default(),
        counts: Counts::default(),
    })
}

/// How the results are printed.
trait Style {
    /// Prints exactly one line.
    fn change(&self, change: &Change, out: &mut Printer);
    fn station(&self, view: &StationView<'_>, out: &mut Printer);
    fn summary(&self, now: Moment, counts: &Counts, out: &mut Printer);
    fn changes_heading(&self, _out: &mut Printer) {}
    fn separator(&self, _out: &mut Printer) {}
}

#[derive(Default, serde::Serialize)]
struct Counts {
    stations: u64,
    /// Without the duplicates.
    reports: u64,
    duplicates: u64,
    late: u64,
    anonymous: u64,
    over_limit: u64,
}

struct Status {
    style: &'static dyn Style,
    is_live: bool,
    timeline: Timeline,
    /// The last time that the input gave.
    block_time: Option<Moment>,
    recent: Recent,
    queue: Queue,
    network: Network,
    journal: Journal,
    counts: Counts,
}

impl Consumer for Status {
    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        match entry {
            Entry::Clock(time) => {
                // Live ORADIS frames have their sender's time, but silence is judged by ours.
                let is_foreign = self.is_live && matches!(time, Time::OfDay(_));
                self.block_time = self.timeline.tick(if is_foreign { Time::now() } else { time });
                if self.is_live && self.network.is_due(self.timeline.now().at) {
                    self.network.expire(&self.timeline);
                }
            }
            Entry::Record(location, record, _) => {
                self.receive(record.record(), location.origin.time.and(self.block_time))
            }
            Entry::Unknown(..) | Entry::BlockEnd(..) | Entry::Fault(_) => {}
        }
        while let Some(arrival) =
            if self.is_live { self.queue.pop() } else { self.queue.pop_if_full() }
        {
            self.network.apply(&arrival);
            self.publish(out)?;
        }
        self.publish(out)
    }

    fn finish(&mut self, _: &Summary, out: &mut Printer) -> Result<(), Failure> {
        while let Some(arrival) = self.queue.pop() {
            self.network.apply(&arrival);
            self.publish(out)?;
        }
        self.network.expire(&self.timeline);
        self.publish(out)?;
        if self.is_live {
            self.style.separator(out);
        }
        for view in self.network.stations(&self.timeline) {
            self.style.station(&view, out);
            self.counts.stations += 1;
            out.spill()?;
        }
        if !self.journal.is_empty() {
            self.style.changes_heading(out);
            for line in self.journal.sorted().map_err(journal_failure)? {
                out.buffer().extend(line.map_err(journal_failure)?);
                out.spill()?;
            }
            self.style.separator(out);
        }
        (self.counts.late, self.counts.over_limit) = (self.network.late, self.network.over_limit);
        self.style.summary(self.timeline.now(), &self.counts, out);
        Ok(())
    }

    fn reads(&self, category: u8) -> bool {
        CATEGORIES.contains(&category)
    }
}

impl Status {
    fn receive(&mut self, record: &Record, recorded: Option<Moment>) {
        let Some(report) = Report::read(record.edition().category(), &record.fields()) else {
            self.counts.reports += 1;
            self.counts.anonymous += 1;
            return;
        };
        let before = self.timeline.now();
        let known = recorded.or_else(|| {
            let time_of_day = report.time_of_day.and_then(timeline::time_of_day)?;
            Some(self.timeline.place(report.station, time_of_day))
        });
        let now = self.timeline.now_for(report.station);
        if self.timeline.now().at > before.at {
            self.queue.settle(&self.timeline);
        }
        if report.message_id.is_some() && self.recent.repeats(record, now.at) {
            self.counts.duplicates += 1;
            return;
        }
        self.counts.reports += 1;
        let clock = match (recorded, known) {
            (Some(_), _) => Clock::Input,
            (None, Some(_)) => Clock::Station,
            (None, None) => Clock::Others,
        };
        self.queue.push(Arrival { report, moment: known.unwrap_or(now), latest: known, clock });
    }

    fn publish(&mut self, out: &mut Printer) -> Result<(), Failure> {
        for change in self.network.changes.drain(..) {
            if self.is_live {
                self.style.change(&change, out);
            } else {
                let mut line = Printer::in_memory();
                self.style.change(&change, &mut line);
                self.journal
                    .push(change.moment.at, line.buffer().clone())
                    .map_err(journal_failure)?;
            }
        }
        Ok(())
    }
}

fn journal_failure(error: io::Error) -> Failure {
    let output = format!("a temporary file in {}", tempfile::env::temp_dir().display());
    OutputError { output, problem: error.into() }.into()
}
