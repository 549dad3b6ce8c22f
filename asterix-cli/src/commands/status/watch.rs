//! Feeds the monitor from the inputs, and keeps what a page needs beside its state.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use asterix_catalog::Record;
use asterix_monitor::{Arrival, Event, EventKind, Monitor, Network, Severity, Station};

use super::wording::TimeFormat;
use crate::input::{InputInfo, InputKind, Time};
use crate::scan::Location;

/// How many events a page lists.
const EVENTS_KEPT: usize = 1000;
/// A live feed tells the time four times a second, so one that is quiet for longer has stalled.
const STALL: Duration = Duration::from_secs(1);

pub(super) struct Watch {
    pub monitor: Monitor,
    /// The names of the live feeds.
    feeds: Vec<String>,
    /// The last time that the input gave.
    time: Option<Time>,
    /// When a pipe or a feed last brought anything.
    last_input: Option<Instant>,
    /// The latest events that are not routine, if a page is to list them.
    events: Option<VecDeque<Event>>,
    event_count: u64,
}

/// A watch, with a lock only if a server reads it too, since locking twice a report is slow.
pub(super) enum WatchHandle {
    Own(Box<Watch>),
    Shared(Arc<Mutex<Watch>>),
}

impl WatchHandle {
    #[inline]
    pub fn with<T>(&mut self, act: impl FnOnce(&mut Watch) -> T) -> T {
        match self {
            Self::Own(watch) => act(watch),
            Self::Shared(watch) => act(&mut lock(watch)),
        }
    }
}

/// All that is shown, as it was at one moment.
pub(super) struct Snapshot {
    pub network: Network,
    pub clock: TimeFormat,
    /// The latest events that are not routine, oldest first, and how many there were in all.
    pub events: Vec<Event>,
    pub event_count: u64,
}

impl Snapshot {
    pub fn worst_first(&self, only_problems: bool) -> Vec<&Station> {
        let is_shown = |station: &&Station| !only_problems || station.severity > Severity::Ok;
        let mut stations = Vec::from_iter(self.network.stations.iter().filter(is_shown));
        stations
            .sort_by_key(|station| std::cmp::Reverse((station.severity, station.history.downtime)));
        stations
    }
}

/// A panic while a page is made must not end the monitoring.
pub(super) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether an event is a change from one healthy state to another.
pub(super) fn is_routine(event: &Event) -> bool {
    matches!(&event.kind, EventKind::Change(it) if it.previous_severity.max(event.severity) == Severity::Ok)
}

impl Watch {
    pub fn new(is_live: bool, keeps_events: bool) -> Self {
        Self {
            monitor: if is_live { Monitor::live() } else { Monitor::new() },
            feeds: Vec::new(),
            time: None,
            last_input: None,
            events: keeps_events.then(VecDeque::new),
            event_count: 0,
        }
    }

    pub fn begin(&mut self, input: &InputInfo) {
        self.last_input = (input.kind != InputKind::File).then(Instant::now);
        match input.kind {
            InputKind::Live => self.feeds.push(input.name.clone()),
            _ => {
                self.time = None;
                self.monitor.next_recording();
            }
        }
    }

    pub fn tick(&mut self, time: Time) {
        match time {
            // A capture that was made from data with no times has zeros.
            Time::Utc(Duration::ZERO) => self.time = None,
            // Live ORADIS frames have their sender's time, but silence is judged by ours.
            Time::OfDay(_) if !self.feeds.is_empty() => {}
            _ => {
                self.time = Some(time);
                self.monitor.tick(time.elapsed());
            }
        }
        self.note_input();
    }

    pub fn receive(&mut self, record: &Record, location: &Location<'_>) {
        let arrival = match location.origin.time.and(self.time) {
            Some(Time::SinceStart(time)) => Arrival::after(time),
            Some(time) => Arrival::at(time.elapsed()),
            None => Arrival::default(),
        };
        let feed = self.feeds.iter().position(|feed| feed == location.place.input).unwrap_or(0);
        let arrival = location.origin.source.into_iter().fold(arrival, Arrival::sent_by);
        self.monitor.receive(record, arrival.on_feed(feed as u16).suspect(location.is_suspect));
        self.note_input();
    }

    fn note_input(&mut self) {
        // Only a server asks, and reading the clock for each block would slow a pipe.
        if let Some(last_input) = self.last_input.as_mut().filter(|_| self.events.is_some()) {
            *last_input = Instant::now();
        }
    }

    pub fn finish(&mut self) {
        self.last_input = None;
        self.monitor.finish();
    }

    pub fn has_clock(&self) -> bool {
        self.time.is_some()
    }

    pub fn time_format(&self) -> TimeFormat {
        TimeFormat { counts_from_start: matches!(self.time, Some(Time::SinceStart(_))) }
    }

    /// Counts an event, and keeps it for the page, unless it is routine.
    pub fn keep(&mut self, event: Event) {
        if is_routine(&event) {
            return;
        }
        self.event_count += 1;
        if let Some(events) = &mut self.events {
            if events.len() == EVENTS_KEPT {
                events.pop_front();
            }
            events.push_back(event);
        }
    }

    /// The time for which a pipe or a feed has stalled counts as silence of its stations.
    pub fn snapshot(&self) -> Snapshot {
        let silence = self.last_input.map(|last| last.elapsed()).filter(|silence| *silence > STALL);
        let mut events = Vec::from_iter(self.events.iter().flatten().cloned());
        events.sort_by_key(|event| event.elapsed);
        let network = self.monitor.network_after(silence.unwrap_or_default());
        Snapshot { network, clock: self.time_format(), events, event_count: self.event_count }
    }
}
