//! What happens to reports before they count: duplicates are dropped, and disorder is undone.

use std::collections::{HashMap, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};

use asterix_catalog::Record;

use super::report::{Report, Station};
use super::timeline::{DISORDER, Moment, Nanos, Timeline};

/// The recent messages that have an I025/200.
#[derive(Default)]
pub(super) struct Recent {
    seen: HashMap<u64, Nanos>,
    /// Oldest first.
    order: VecDeque<u64>,
}

impl Recent {
    const MESSAGES: usize = 16_384;

    /// Whether the same record, with its station and identification, came a short while before.
    pub fn repeats(&mut self, record: &Record, now: Nanos) -> bool {
        let mut hasher = DefaultHasher::new();
        record.hash(&mut hasher);
        let message = hasher.finish();
        if let Some(first) = self.seen.get_mut(&message) {
            let is_recent = (now - *first).abs() <= DISORDER;
            if !is_recent {
                *first = now;
            }
            return is_recent;
        }
        if self.order.len() == Self::MESSAGES {
            self.order.pop_front().map(|oldest| self.seen.remove(&oldest));
        }
        self.seen.insert(message, now);
        self.order.push_back(message);
        false
    }
}

/// A report, and when it came.
pub(super) struct Arrival {
    pub report: Report,
    /// For a report with no time at all, the newest time before it.
    pub moment: Moment,
    /// The same, or for such a report the first time after it, once that is known.
    pub latest: Option<Moment>,
    pub clock: Clock,
}

/// Whose time a report has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clock {
    /// That of a capture, a recording's frame, or the system.
    Input,
    Station,
    /// None: it is placed by the reports around it, so it cannot be out of order.
    Others,
}

impl Arrival {
    fn weight(&self) -> usize {
        1 + self.report.statuses.len() + self.report.counters.len()
    }
}

/// The last reports of a recording, among which one that comes late can still take its place.
#[derive(Default)]
pub(super) struct Queue {
    arrivals: VecDeque<Arrival>,
    weight: usize,
    /// How many arrivals have come since the first one that waits for its `latest`.
    waiting: usize,
    /// The newest moment of each station that has a report here.
    newest: HashMap<Station, Nanos>,
}

impl Queue {
    /// In reports, statuses and counters: about 1000 usual reports.
    const WEIGHT: usize = 2048;

    pub fn push(&mut self, arrival: Arrival) {
        let (station, at) = (arrival.report.station, arrival.moment.at);
        let newest = self.newest.entry(station).or_insert(at);
        let overtakers = at + 1..=at + DISORDER;
        let mut position = self.arrivals.len();
        if arrival.clock != Clock::Others && overtakers.contains(newest) {
            let own = self
                .arrivals
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, it)| it.report.station == station);
            let later = own.take_while(|(_, it)| {
                it.clock == arrival.clock && overtakers.contains(&it.moment.at)
            });
            position = later.last().map_or(position, |(index, _)| index);
        } else {
            *newest = at;
        }
        self.waiting += usize::from(self.waiting > 0 || arrival.latest.is_none());
        self.weight += arrival.weight();
        self.arrivals.insert(position, arrival);
    }

    /// Tells the reports that have no time that the clock has moved on.
    pub fn settle(&mut self, timeline: &Timeline) {
        for arrival in self.arrivals.iter_mut().rev().take(std::mem::take(&mut self.waiting)) {
            arrival.latest.get_or_insert_with(|| timeline.now_for(arrival.report.station));
        }
    }

    pub fn pop_if_full(&mut self) -> Option<Arrival> {
        if self.weight > Self::WEIGHT { self.pop() } else { None }
    }

    pub fn pop(&mut self) -> Option<Arrival> {
        let arrival = self.arrivals.pop_front()?;
        self.weight -= arrival.weight();
        if self.newest.get(&arrival.report.station) == Some(&arrival.moment.at) {
            self.newest.remove(&arrival.report.station);
        }
        Some(arrival)
    }
}
