//! The state of every station, and the changes that reports and silence make to it.

use std::collections::BTreeMap;

use super::intake::Arrival;
use super::report::{ALL_COMPONENTS, Counter, Part, Report, Station, Status};
use super::subject::{Condition, Difference, Event, Stamp, Subject};
use super::timeline::{Moment, Nanos, Timeline};
use super::{MAX_COUNTERS, MAX_SUBJECTS};

#[derive(Default)]
pub(super) struct Network {
    subjects: BTreeMap<(Station, Part), Box<Subject>>,
    /// The last report of any kind.
    heard: BTreeMap<Station, Moment>,
    counters: usize,
    /// No deadline lies before this.
    next_deadline: Nanos,
    /// Changes that the caller has yet to take.
    pub changes: Vec<Change>,
    /// Reports that came after a newer one.
    pub late: u64,
    /// Reports of which the limits left something out.
    pub over_limit: u64,
}

pub(super) struct Change {
    pub moment: Moment,
    pub station: Station,
    pub part: Part,
    pub event: Event,
    /// After the change.
    pub condition: Condition,
    pub differences: Vec<Difference>,
    /// The last report before the change.
    pub previous: Option<Moment>,
    pub period: Option<u32>,
}

/// A station when the input has ended.
pub(super) struct StationView<'a> {
    pub station: Station,
    pub heard: Moment,
    pub now: Moment,
    /// The station itself, its services, and its components.
    pub parts: Vec<(Part, &'a Subject, Condition)>,
}

/// Why something in a report was not used.
#[derive(Clone, Copy, PartialEq)]
enum Unused {
    Late,
    OverLimit,
}

impl Network {
    pub fn apply(&mut self, arrival: &Arrival) {
        let report = &arrival.report;
        if self.subject(report.station, Part::Station).is_err() {
            self.over_limit += 1;
            return;
        }
        self.heard.insert(report.station, arrival.moment);
        let mut unused = Vec::new();
        for (part, status) in &report.statuses {
            unused.extend(self.update(*part, status, arrival).err());
            if *part == Part::Component(ALL_COMPONENTS) {
                for component in self.components_not_in(report) {
                    unused.extend(self.update(component, status, arrival).err());
                }
            }
        }
        if report.designator.is_some() || !report.counters.is_empty() {
            unused.extend(self.update_service(arrival).err());
        }
        self.late += u64::from(unused.contains(&Unused::Late));
        self.over_limit += u64::from(unused.contains(&Unused::OverLimit));
    }

    /// Whether something may have become overdue by `now`.
    pub fn is_due(&self, now: Nanos) -> bool {
        now > self.next_deadline
    }

    /// Marks what has been silent for too long.
    pub fn expire(&mut self, timeline: &Timeline) {
        for (&(station, part), subject) in &mut self.subjects {
            self.changes.extend(expire(station, part, subject, timeline.now_for(station).at));
        }
        self.changes.sort_by_key(|change| change.moment.at);
        let awaited = self.subjects.values().filter(|subject| !subject.is_overdue);
        let deadlines = awaited.filter_map(|subject| Some(subject.deadline?.at));
        self.next_deadline = deadlines.min().unwrap_or(Nanos::MAX);
    }

    pub fn stations<'a>(
        &'a self,
        timeline: &'a Timeline,
    ) -> impl ExactSizeIterator<Item = StationView<'a>> {
        self.heard.iter().map(|(&station, &heard)| {
            let own = self
                .subjects
                .range((station, Part::Station)..=(station, Part::Component(u64::MAX)));
            let silent_since = silent_since(own.clone().map(|(_, subject)| &**subject));
            let condition = |subject: &Subject| match subject.reported.zip(silent_since) {
                Some((last, since)) if !subject.is_overdue && last.moment.at < since => {
                    Condition::Stale
                }
                _ => subject.condition(),
            };
            let parts =
                own.map(|(&(_, part), subject)| (part, &**subject, condition(subject))).collect();
            StationView { station, heard, now: timeline.now_for(station), parts }
        })
    }

    fn subject(&mut self, station: Station, part: Part) -> Result<&mut Subject, Unused> {
        if self.subjects.len() >= MAX_SUBJECTS && !self.subjects.contains_key(&(station, part)) {
            return Err(Unused::OverLimit);
        }
        Ok(self.subjects.entry((station, part)).or_default())
    }

    fn update(&mut self, part: Part, status: &Status, arrival: &Arrival) -> Result<(), Unused> {
        let (station, moment) = (arrival.report.station, arrival.moment);
        let subject = self.subject(station, part)?;
        if subject.has_newer_than(arrival) {
            return Err(Unused::Late);
        }
        // In a recording a gap shows only now that it ends.
        let gap = expire(station, part, subject, moment.at);
        let previous = subject.reported.map(|stamp| stamp.moment);
        let change = subject.update(status, arrival).map(|(event, differences)| {
            let (condition, period) = (subject.condition(), subject.period);
            Change { moment, station, part, event, condition, differences, previous, period }
        });
        let deadline = subject.deadline.map_or(Nanos::MAX, |deadline| deadline.at);
        self.next_deadline = self.next_deadline.min(deadline);
        self.changes.extend(gap.into_iter().chain(change));
        Ok(())
    }

    fn update_service(&mut self, arrival: &Arrival) -> Result<(), Unused> {
        let Report { station, service, designator, counters, .. } = &arrival.report;
        let mut total = self.counters;
        let subject = self.subject(*station, *service)?;
        if designator.is_some() {
            subject.designator.clone_from(designator);
        }
        let mut used = Ok(());
        for counter in counters {
            let key = |counter: &Counter| (counter.kind.value, counter.reference.value);
            let latest = (*counter, Stamp::of(arrival));
            match subject.counters.binary_search_by_key(&key(counter), |(own, _)| key(own)) {
                Ok(index) if subject.counters[index].1.has_overtaken(arrival, None) => {
                    used = Err(Unused::Late)
                }
                Ok(index) => subject.counters[index] = latest,
                Err(_) if total >= MAX_COUNTERS => used = Err(Unused::OverLimit),
                Err(index) => {
                    subject.counters.reserve_exact(1);
                    subject.counters.insert(index, latest);
                    total += 1;
                }
            }
        }
        self.counters = total;
        used
    }

    /// The known components that a report does not name.
    fn components_not_in(&self, report: &Report) -> Vec<Part> {
        let [first, last] = [0, ALL_COMPONENTS].map(|id| (report.station, Part::Component(id)));
        let known = self.subjects.range(first..last).map(|(&(_, part), _)| part);
        known.filter(|part| report.statuses.iter().all(|(named, _)| named != part)).collect()
    }
}

fn expire(station: Station, part: Part, subject: &mut Subject, now: Nanos) -> Option<Change> {
    Some(Change {
        moment: subject.expire(now)?,
        station,
        part,
        event: Event::Overdue,
        condition: Condition::Overdue,
        differences: Vec::new(),
        previous: subject.reported.map(|stamp| stamp.moment),
        period: subject.period,
    })
}

/// When the last of a station's periodic reports became overdue, if all of them are.
fn silent_since<'a>(subjects: impl Iterator<Item = &'a Subject> + Clone) -> Option<Nanos> {
    let periodic = subjects.filter(|subject| subject.period.is_some());
    let last = periodic.clone().filter_map(|subject| Some(subject.deadline?.at)).max();
    last.filter(|_| periodic.into_iter().all(|subject| subject.is_overdue))
}
