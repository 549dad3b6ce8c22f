//! The monitor: it hands each report to its station, and wakes a station when something is due.

use std::cmp::Reverse;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BinaryHeap};
use std::net::SocketAddr;
use std::time::Duration;

use asterix_catalog::Record;

use crate::alerts::ClockCheck;
use crate::copies::RecentReports;
use crate::links::Address;
use crate::report::Report;
use crate::station::{Incoming, Shared, StationState};
use crate::time::{END_OF_DAY, Ticks, ticks};
use crate::{Counts, Event, Network, SacSic, Severity};

/// When and from where a report came. The default knows neither.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arrival {
    time: Option<Duration>,
    is_utc: bool,
    is_suspect: bool,
    address: Address,
}

impl Arrival {
    /// A report that came at this [time](crate#times).
    pub fn at(time: Duration) -> Self {
        Self { time: Some(time), is_utc: true, ..Self::default() }
    }

    /// A report that came so long after some start, in a recording that has no time of day. The
    /// station's clock is not held against it.
    pub fn after(time: Duration) -> Self {
        Self { time: Some(time), ..Self::default() }
    }

    /// With the address that sent it, which tells redundant links and rival senders apart.
    #[must_use]
    pub fn sent_by(mut self, sender: SocketAddr) -> Self {
        self.address.sender = Some(sender);
        self
    }

    /// With the number, from 0, of the feed that brought it. One address may send to several.
    #[must_use]
    pub fn on_feed(mut self, feed: u16) -> Self {
        self.address.feed = feed;
        self
    }

    /// With whether its block fails to decode after it. It may then be misread, so it is doubtful.
    #[must_use]
    pub fn suspect(self, is_suspect: bool) -> Self {
        Self { is_suspect, ..self }
    }
}

/// A station that must report.
#[derive(Clone, Debug)]
pub struct Expected {
    station: SacSic,
    name: Option<String>,
    period: Option<Duration>,
}

impl Expected {
    /// The station with this SAC and SIC.
    pub fn new(station: SacSic) -> Self {
        Self { station, name: None, period: None }
    }

    /// With a name for people.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// With the period of each of its parts that announces none.
    #[must_use]
    pub fn every(self, period: Duration) -> Self {
        Self { period: Some(period), ..self }
    }
}

/// Watches a network of ground stations.
///
/// Its memory follows the number of stations, as long as you take its [`events`](Self::events). It
/// keeps at most 10,000 parts and 10,000 counters, and [counts](Counts::over_limit) what that leaves out.
#[derive(Debug, Default)]
pub struct Monitor {
    stations: BTreeMap<SacSic, ScheduledStation>,
    /// When to look at which station. An entry that is not its station's `wake_at` is outdated.
    agenda: BinaryHeap<Reverse<(Ticks, SacSic)>>,
    /// The stations that await the next time that is known.
    undated: Vec<SacSic>,
    shared: Shared,
    recent: RecentReports,
    report: Report,
    counts: Counts,
}

#[derive(Debug)]
struct ScheduledStation {
    state: Box<StationState>,
    wake_at: Ticks,
}

impl Monitor {
    /// A monitor for recordings, whose times may be out of order by up to a minute.
    pub fn new() -> Self {
        Self::default()
    }

    /// A monitor for a live feed, where a time that goes back is a clock that was set.
    pub fn live() -> Self {
        let mut monitor = Self::default();
        monitor.shared.clock.is_live = true;
        monitor
    }

    /// Names a station that must report. It is missing if no status comes within its period, or
    /// before the [`finish`](Self::finish).
    pub fn expect(&mut self, expected: Expected) {
        let Expected { station: id, name, period } = expected;
        let Shared { clock, parts, .. } = &mut self.shared;
        let station = self.stations.entry(id).or_insert_with(|| {
            parts.take();
            ScheduledStation::new(StationState::new(id, clock.start(None)))
        });
        station.state.expect(name, period.map(ticks), clock.now_for(&station.state.clock));
        station.schedule(id, &mut self.agenda);
    }

    /// Takes a CAT023 or CAT025 record of any edition. Of another category it takes only the time.
    ///
    /// Without an arrival time, the times of day in the reports are the clock. A gap then shows
    /// among the events only when it ends, or at the [`finish`](Self::finish).
    pub fn receive(&mut self, record: &Record, arrival: Arrival) {
        if let Some(time) = arrival.time {
            self.tick(time);
        }
        if !self.report.read(record) {
            return;
        }
        if arrival.is_suspect {
            self.report.suspect();
        }
        self.counts.reports += 1;
        let Some(id) = self.report.heading.station else {
            self.counts.anonymous += 1;
            return;
        };
        let station = match self.stations.entry(id) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) if self.shared.parts.take() => {
                let heading = self.report.heading;
                let is_placed_by_it = |time: &Ticks| {
                    arrival.time.is_none() && !heading.calls_time_invalid && *time < END_OF_DAY
                };
                let clock = self.shared.clock.start(heading.time_of_day.filter(is_placed_by_it));
                entry.insert(ScheduledStation::new(StationState::new(id, clock)))
            }
            Entry::Vacant(_) => {
                self.counts.over_limit += 1;
                return;
            }
        };

        let (before, awaited_date) = (self.shared.clock.now, station.state.awaits_date);
        let (key, time) = (RecentReports::key(record), arrival.time.map(ticks));
        let incoming = Incoming {
            report: &self.report,
            key,
            time,
            is_utc: arrival.is_utc,
            address: arrival.address,
        };
        let outcome = station.state.receive(&incoming, &mut self.recent, &mut self.shared);
        self.counts.reports -= u64::from(outcome.is_copy);
        self.counts.duplicates += u64::from(outcome.is_copy);
        self.counts.late += u64::from(outcome.is_late);
        self.counts.over_limit += u64::from(outcome.is_over_limit);
        if self.shared.clock.is_from_input {
            station.schedule(id, &mut self.agenda);
        }
        if station.state.awaits_date && !awaited_date && !self.undated.contains(&id) {
            self.undated.push(id);
        }
        if self.shared.clock.now > before {
            self.date_reports();
        }
    }

    /// Tells the [time](crate#times). Call it often on a live feed, or silence goes unnoticed.
    pub fn tick(&mut self, time: Duration) {
        let was_from_input = self.shared.clock.is_from_input;
        self.shared.clock.tick(ticks(time));
        self.date_reports();
        if !was_from_input {
            self.stations.iter_mut().for_each(|(&id, it)| it.schedule(id, &mut self.agenda));
        }
        let Shared { clock, events, .. } = &mut self.shared;
        while let Some(&Reverse((at, id))) = self.agenda.peek().filter(|next| next.0.0 < clock.now)
        {
            self.agenda.pop();
            let Some(station) = self.stations.get_mut(&id).filter(|it| it.wake_at == at) else {
                continue;
            };
            // One step at a time, so that the events of all stations come in order.
            station.state.pass_time(at + station.state.clock.offset + 1, clock, events);
            station.wake_at = Ticks::MAX;
            station.schedule(id, &mut self.agenda);
        }
    }

    /// Tells that another recording begins. If its times go back it covers the same hours again,
    /// and no station of the one before is taken for silent during them.
    pub fn next_recording(&mut self) {
        self.shared.clock.may_rewind = true;
    }

    /// Tells that the input has ended. Expected stations that have sent no status are now missing.
    pub fn finish(&mut self) {
        let Shared { clock, events, .. } = &mut self.shared;
        let events_before = events.len();
        let clocks = self.stations.values().filter_map(|it| it.state.own_time_of_day(clock));
        let consensus = ClockCheck::consensus(clocks.collect());
        self.stations.values_mut().for_each(|it| it.state.finish(consensus, clock, events));
        events[events_before..].sort_by_key(|event| event.elapsed);
    }

    /// Takes what has happened since the last call. With arrival times it is in time order.
    #[inline]
    pub fn events(&mut self) -> impl Iterator<Item = Event> + '_ {
        std::mem::take(&mut self.shared.events).into_iter()
    }

    /// The state of every station at the latest time.
    pub fn network(&self) -> Network {
        self.network_after(Duration::ZERO)
    }

    /// The state that every station will be in if nothing is heard for so long. A display can use
    /// it so that nothing stays normal when the feed, or the thread that reads it, has stalled.
    pub fn network_after(&self, silence: Duration) -> Network {
        let (clock, silence) = (&self.shared.clock, ticks(silence));
        let stations =
            Vec::from_iter(self.stations.values().map(|it| it.state.snapshot(clock, silence)));
        let worst = stations.iter().map(|station| station.severity).max();
        let least = if self.counts.over_limit > 0 { Severity::Warning } else { Severity::Ok };
        let severity = worst.unwrap_or(Severity::Critical).max(least);
        Network {
            time: clock.moment_after(silence).time(),
            severity,
            stations,
            counts: self.counts,
        }
    }

    fn date_reports(&mut self) {
        while let Some(id) = self.undated.pop() {
            if let Some(station) = self.stations.get_mut(&id) {
                station.state.date_reports(self.shared.clock.now_for(&station.state.clock), false);
            }
        }
    }
}

impl ScheduledStation {
    fn new(state: StationState) -> Self {
        Self { state: Box::new(state), wake_at: Ticks::MAX }
    }

    fn schedule(&mut self, id: SacSic, agenda: &mut BinaryHeap<Reverse<(Ticks, SacSic)>>) {
        let due = self.state.due();
        if due != Ticks::MAX && due - self.state.clock.offset < self.wake_at {
            self.wake_at = due - self.state.clock.offset;
            agenda.push(Reverse((self.wake_at, id)));
        }
    }
}
