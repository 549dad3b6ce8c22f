//! What is known of one station, service or component, and how a new status changes it.

use super::intake::{Arrival, Clock};
use super::report::{Code, Counter, Reading, Status};
use super::timeline::{self, DISORDER, Moment, Nanos, SECOND};

/// How long after its period a report may come.
const TOLERANCE: Nanos = 2 * SECOND;
/// Where no period is announced, how long after a report an older one can still be under way.
const OVERTAKING: Nanos = 10 * SECOND;

#[derive(Default)]
pub(super) struct Subject {
    /// The last status, whole: what it left out is no longer known.
    pub readings: Vec<Reading>,
    pub reported: Option<Stamp>,
    /// The last period announced, in seconds.
    pub period: Option<u32>,
    /// When the next status is, or became, overdue.
    pub deadline: Option<Moment>,
    pub is_overdue: bool,
    pub designator: Option<String>,
    /// Sorted by type and reference.
    pub counters: Vec<(Counter, Stamp)>,
}

/// When a report came, and the time that it gave.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    pub moment: Moment,
    pub time_of_day: Option<f64>,
    clock: Clock,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Condition {
    Normal,
    Abnormal,
    /// Its status did not come within the announced period.
    Overdue,
    /// It announces no period, and was last reported before its whole station fell silent.
    Stale,
    /// It has sent no status.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Event {
    First,
    Changed,
    Overdue,
    Recovered,
}

/// A field whose values differ between two statuses. An absent field has none.
#[derive(serde::Serialize)]
pub(super) struct Difference {
    pub field: &'static str,
    pub from: Vec<Code>,
    pub to: Vec<Code>,
}

impl Stamp {
    pub fn of(arrival: &Arrival) -> Self {
        Self {
            moment: arrival.moment,
            time_of_day: arrival.report.time_of_day,
            clock: arrival.clock,
        }
    }

    /// Whether `arrival` was sent before this report and overtaken by it. One that comes `patience`
    /// later or more is not: the station's clock has been set back.
    pub fn has_overtaken(&self, arrival: &Arrival, patience: Option<Nanos>) -> bool {
        let is_just_before = |ahead: Nanos| (1..=DISORDER).contains(&ahead);
        let since = arrival.moment.at - self.moment.at;
        let [own, other] = [self.time_of_day, arrival.report.time_of_day]
            .map(|seconds| seconds.and_then(timeline::time_of_day));
        match own.zip(other) {
            _ if self.clock != arrival.clock || self.clock == Clock::Others => false,
            Some((own, other)) if self.clock == Clock::Input => {
                is_just_before(timeline::shortest(own - other))
                    && (-DISORDER..patience.unwrap_or(OVERTAKING)).contains(&since)
            }
            _ => is_just_before(-since),
        }
    }
}

impl Subject {
    pub fn has_newer_than(&self, arrival: &Arrival) -> bool {
        // A little less than the period, so that the next periodic report always counts.
        let patience = self.period.map(|period| Nanos::from(period) * SECOND * 9 / 10);
        self.reported.is_some_and(|last| last.has_overtaken(arrival, patience))
    }

    /// Becomes overdue if `now` is past the deadline, and then returns that.
    pub fn expire(&mut self, now: Nanos) -> Option<Moment> {
        let deadline = self.deadline.filter(|deadline| !self.is_overdue && now > deadline.at)?;
        self.is_overdue = true;
        Some(deadline)
    }

    /// Takes a new status, and tells what that changes.
    pub fn update(
        &mut self,
        status: &Status,
        arrival: &Arrival,
    ) -> Option<(Event, Vec<Difference>)> {
        let differences = differences(&self.readings, &status.readings);
        let event = match self.reported.replace(Stamp::of(arrival)) {
            None => Some(Event::First),
            Some(_) if self.is_overdue => Some(Event::Recovered),
            Some(_) => (!differences.is_empty()).then_some(Event::Changed),
        };
        self.readings.clone_from(&status.readings);
        self.period = status.period.or(self.period);
        let allowed = self.period.map(|period| Nanos::from(period) * SECOND + TOLERANCE);
        self.deadline = arrival.latest.zip(allowed).map(|(latest, allowed)| latest.after(allowed));
        self.is_overdue = false;
        event.map(|event| (event, differences))
    }

    /// As far as its own reports tell, so never [`Condition::Stale`].
    pub fn condition(&self) -> Condition {
        if self.is_overdue {
            Condition::Overdue
        } else if self.readings.is_empty() {
            Condition::Unknown
        } else if self.readings.iter().any(Reading::is_abnormal) {
            Condition::Abnormal
        } else {
            Condition::Normal
        }
    }
}

impl Condition {
    /// Whether the last status no longer tells how things are.
    pub fn is_out_of_date(self) -> bool {
        matches!(self, Self::Overdue | Self::Stale)
    }
}

/// The values of each field, which are several only for error codes.
pub(super) fn fields(readings: &[Reading]) -> impl Iterator<Item = (&'static str, Vec<Code>)> {
    let fields = readings.chunk_by(|one, next| one.name == next.name);
    fields.map(|field| (field[0].name, field.iter().map(|reading| reading.code).collect()))
}

fn differences(old: &[Reading], new: &[Reading]) -> Vec<Difference> {
    if old == new {
        return Vec::new();
    }
    let values =
        |readings, name| fields(readings).find(|(own, _)| *own == name).map(|(_, codes)| codes);
    let now = fields(new).map(|(field, to)| Difference {
        field,
        from: values(old, field).unwrap_or_default(),
        to,
    });
    let gone = fields(old).filter(|(field, _)| values(new, field).is_none());
    let gone = gone.map(|(field, from)| Difference { field, from, to: Vec::new() });
    now.chain(gone).filter(|difference| difference.from != difference.to).collect()
}
