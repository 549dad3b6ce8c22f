//! What the monitor tells as it happens.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::clock::ClockMapping;
use crate::time::{Moment, Ticks, duration};
use crate::{Condition, PartId, Period, Reading, SacSic, Severity};

/// Something that happened to a station.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Event {
    /// When, unless no time was known yet.
    pub time: Option<Duration>,
    /// How long after the start. Unlike `time` it runs on through midnight, so sort by this.
    pub elapsed: Duration,
    /// The station.
    pub station: SacSic,
    /// That of the part after a change, or of an alert. It is `Ok` for an alert that is over.
    pub severity: Severity,
    /// What happened.
    pub kind: EventKind,
}

/// What happened.
#[derive(Clone, Debug)]
pub enum EventKind {
    /// The status or the condition of a part changed.
    Change(Change),
    /// An alert was raised, or is over.
    Alert(Alert),
}

/// A change to a ground station, a service or a component.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// What changed.
    pub part: PartId,
    /// How.
    pub kind: ChangeKind,
    /// The condition after the change.
    pub condition: Condition,
    /// The severity before the change.
    pub previous_severity: Severity,
    /// When the status before came.
    pub previous_report: Option<Duration>,
    /// How long ago that was.
    pub silence: Option<Duration>,
    /// How often its status is due.
    pub period: Period,
    pub(crate) before: Arc<[Reading]>,
    pub(crate) after: Arc<[Reading]>,
}

/// The kinds of [`Change`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Its first status came.
    First,
    /// Its status differs from the one before.
    Changed,
    /// Its status did not come in time.
    Overdue,
    /// It reports again, in whatever condition.
    Recovered,
}

/// A field whose values differ between two statuses.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Difference<'a> {
    /// The name in the spec.
    pub field: &'static str,
    /// Its readings before. An absent field has none.
    pub from: &'a [Reading],
    /// Its readings after.
    pub to: &'a [Reading],
}

impl Change {
    /// The fields that differ: those of the new status in its order, then those that it lacks.
    pub fn differences(&self) -> impl Iterator<Item = Difference<'_>> + Clone {
        fn fields(readings: &[Reading]) -> impl Iterator<Item = &[Reading]> + Clone {
            readings.chunk_by(|one, next| one.field == next.field)
        }
        let values = |readings, field| {
            fields(readings).find(|values| values[0].field == field).unwrap_or_default()
        };
        let present = fields(&self.after).map(move |to| Difference {
            field: to[0].field,
            from: values(&self.before, to[0].field),
            to,
        });
        let gone = fields(&self.before)
            .filter(move |from| values(&self.after, from[0].field).is_empty())
            .map(|from| Difference { field: from[0].field, from, to: &[] });
        present.chain(gone).filter(|difference| difference.from != difference.to)
    }
}

/// A fault that no single status tells of. While it is open, its station is at least a warning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alert {
    /// What it is about.
    pub kind: AlertKind,
    /// What was seen when it was raised. The wording may change between releases.
    pub message: String,
}

/// The kinds of [`Alert`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum AlertKind {
    /// The station's clock is off, or stands still.
    Clock,
    /// Two senders disagree under one SAC and SIC.
    Conflict,
    /// A redundant link is lost.
    Link,
    /// Reports keep coming later than their period says.
    Period,
    /// A counter from midnight fell at another time.
    Counter,
    /// A range, a period or a position changed.
    Configuration,
    /// A report has an unknown type or a status that its type does not allow, or may be misread.
    Doubtful,
}

impl AlertKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Clock,
        Self::Conflict,
        Self::Link,
        Self::Period,
        Self::Counter,
        Self::Configuration,
        Self::Doubtful,
    ];
}

/// The name in lower case.
impl fmt::Display for AlertKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Clock => "clock",
            Self::Conflict => "conflict",
            Self::Link => "link",
            Self::Period => "period",
            Self::Counter => "counter",
            Self::Configuration => "configuration",
            Self::Doubtful => "doubtful",
        })
    }
}

/// Where one station's events go, and the time at which they happen.
pub(crate) struct EventLog<'a> {
    pub station: SacSic,
    pub mapping: ClockMapping,
    pub now: Ticks,
    pub events: &'a mut Vec<Event>,
}

impl EventLog<'_> {
    pub fn moment(&self) -> Moment {
        self.mapping.moment(self.now)
    }

    pub fn push(&mut self, severity: Severity, kind: EventKind) {
        let (time, elapsed) = (self.moment().time(), duration(self.now));
        self.events.push(Event { time, elapsed, station: self.station, severity, kind });
    }
}
