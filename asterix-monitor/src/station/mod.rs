//! One station: what `receiving` a report does to it, and what `silence` does.

mod details;
mod receiving;
mod repeats;
mod silence;
mod statuses;
mod timing;

use crate::alerts::{Alerts, ClockCheck};
use crate::clock::{Clock, StationClock};
use crate::event::EventLog;
use crate::history::Recorder;
use crate::links::Links;
use crate::part::PartState;
use crate::period::ASSUMED;
use crate::report::Report;
use crate::time::{Moment, Ticks, duration};
use crate::{Event, PartId, SacSic, Severity, Station};

pub(crate) use self::receiving::Incoming;

/// Junk must not fill the memory with parts and counters that do not exist.
const LIMIT: usize = 10_000;

/// What all stations share.
#[derive(Debug, Default)]
pub(crate) struct Shared {
    pub clock: Clock,
    pub events: Vec<Event>,
    pub parts: Quota,
    pub counters: Quota,
}

/// Counts the parts or the counters of all stations, up to [`LIMIT`].
#[derive(Debug, Default)]
pub(crate) struct Quota(usize);

impl Quota {
    /// Whether there is room for one more, which is then counted.
    pub fn take(&mut self) -> bool {
        let is_free = self.0 < LIMIT;
        self.0 += usize::from(is_free);
        is_free
    }
}

#[derive(Clone, Debug)]
pub(crate) struct StationState {
    id: SacSic,
    name: Option<String>,
    is_expected: bool,
    expected_period: Option<Ticks>,
    pub clock: StationClock,
    /// Sorted, so the ground station is first.
    parts: Vec<PartState>,
    /// Whether any of them has ever had a status.
    has_status: bool,
    /// Its last report of any kind.
    heard: Option<Moment>,
    longest_gap: Ticks,
    /// No deadline of a part is before this.
    parts_due: Ticks,
    /// Whether a part has no deadline, because the time of its last report is not yet known.
    pub awaits_date: bool,
    links: Links,
    alerts: Alerts,
    clock_check: ClockCheck,
    /// When the last doubtful report came.
    last_doubt: Option<Ticks>,
    history: Recorder,
}

impl StationState {
    pub fn new(id: SacSic, clock: StationClock) -> Self {
        let mut station = Self {
            id,
            name: None,
            is_expected: false,
            expected_period: None,
            clock,
            parts: vec![PartState::new(PartId::GroundStation, None, clock.at)],
            has_status: false,
            heard: None,
            longest_gap: 0,
            parts_due: Ticks::MAX,
            awaits_date: false,
            links: Links::default(),
            alerts: Alerts::default(),
            clock_check: ClockCheck::default(),
            last_doubt: None,
            history: Recorder::new(clock.at, Severity::Warning),
        };
        station.await_first_status(clock.at);
        station
    }

    pub fn expect(&mut self, name: Option<String>, period: Option<Ticks>, now: Ticks) {
        (self.is_expected, self.name, self.expected_period) = (true, name, period);
        self.parts.iter_mut().for_each(|part| part.schedule.expected = period);
        if !self.has_status {
            self.await_first_status(now);
        }
    }

    /// Until some part has a status, the ground station stands for the whole.
    fn await_first_status(&mut self, now: Ticks) {
        let deadline = now + self.parts[0].schedule.allowed();
        (self.parts[0].deadline, self.parts_due) = (Some(deadline), deadline);
    }

    fn log<'a>(&self, now: Ticks, clock: &Clock, events: &'a mut Vec<Event>) -> EventLog<'a> {
        EventLog { station: self.id, mapping: clock.mapping(&self.clock), now, events }
    }

    #[inline]
    fn find(&self, id: PartId) -> Result<usize, usize> {
        self.parts.binary_search_by_key(&id.rank(), |part| part.rank)
    }

    /// How often such a report is due.
    fn period_of(&self, report: &Report) -> Ticks {
        let Some(status) = report.statuses.first() else { return ASSUMED };
        let known = || Some(self.parts[self.find(status.part).ok()?].schedule.length());
        status.period.or_else(known).or(self.expected_period).unwrap_or(ASSUMED)
    }

    fn shortest_period(&self) -> Ticks {
        self.leading_parts().map(|part| part.schedule.length()).min().unwrap_or(ASSUMED)
    }

    /// Enough of its parts to tell how it behaves, where going through thousands would be slow.
    fn leading_parts(&self) -> impl Iterator<Item = &PartState> {
        self.parts.iter().take(16)
    }

    /// Brings the station's severity up to date with its parts and alerts.
    fn update_severity(&mut self, now: Ticks) {
        let least = if self.has_status { self.alerts.severity() } else { Severity::Warning };
        self.history
            .set(now, self.parts.iter().map(PartState::severity).fold(least, Severity::max));
    }

    /// Its state once `silence` more has passed.
    pub fn snapshot(&self, clock: &Clock, silence: Ticks) -> Station {
        let now = clock.now_for(&self.clock) + silence;
        if self.due() < now || self.awaits_date && silence > 0 {
            let mut later = self.clone();
            later.date_reports(now - silence, false);
            later.pass_time(now, clock, &mut Vec::new());
            return later.state(now);
        }
        self.state(now)
    }

    fn state(&self, now: Ticks) -> Station {
        let history = self.history.history(now);
        let gap = self.heard.map_or(history.watched, |heard| duration(now - heard.at));
        Station {
            id: self.id,
            name: self.name.clone(),
            severity: self.history.severity(),
            last_heard: self.heard.and_then(Moment::time),
            silence: self.heard.and_then(Moment::time).and(Some(gap)),
            longest_gap: duration(self.longest_gap).max(gap),
            parts: self.parts.iter().map(|part| part.snapshot(now)).collect(),
            alerts: self.alerts.list(),
            history,
        }
    }
}
