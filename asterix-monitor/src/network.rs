//! The state of the network at one moment, as plain data.

use std::fmt;
use std::time::Duration;

use crate::{Alert, Code, Counter, History, Period, Reading, SacSic, Severity};

/// Every station at one moment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Network {
    /// That moment, unless no time is known yet.
    pub time: Option<Duration>,
    /// The severity of the worst station. With no station at all it is critical, and it is at least
    /// a warning if the limits left a report out.
    pub severity: Severity,
    /// In the order of SAC and SIC.
    pub stations: Vec<Station>,
    /// What became of the reports.
    pub counts: Counts,
}

/// What became of the reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// All but the duplicates.
    pub reports: u64,
    /// Copies of a report that had already come.
    pub duplicates: u64,
    /// Reports whose status was not taken, since a newer or a worse one stood.
    pub late: u64,
    /// Reports without SAC and SIC, which were not used.
    pub anonymous: u64,
    /// Reports of which the limits left something out.
    pub over_limit: u64,
}

/// All that reports under one SAC and SIC.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Station {
    /// Its SAC and SIC.
    pub id: SacSic,
    /// The name under which it is [expected](crate::Monitor::expect).
    pub name: Option<String>,
    /// The worst of its parts and its open alerts. It is at least a warning until a status comes.
    pub severity: Severity,
    /// When its last report of any kind came.
    pub last_heard: Option<Duration>,
    /// How long ago that was.
    pub silence: Option<Duration>,
    /// The longest time without a report of any kind, up to now.
    pub longest_gap: Duration,
    /// The ground station, which is always there, then its services and its components.
    pub parts: Vec<Part>,
    /// The alerts that are not over.
    pub alerts: Vec<OpenAlert>,
    /// Its severity over time.
    pub history: History,
}

/// An alert that is not over.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpenAlert {
    /// When it was raised.
    pub since: Option<Duration>,
    /// What it says.
    pub alert: Alert,
}

/// Something that has a status of its own: a ground station, a service or a component.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// Which part it is.
    pub id: PartId,
    /// What is known of it.
    pub condition: Condition,
    /// Critical if it is [silent](Condition::is_silent), and else that of its worst reading.
    pub severity: Severity,
    /// Its last status. If it is silent, that no longer tells how things are.
    pub readings: Vec<Reading>,
    /// When that status came.
    pub last_report: Option<Duration>,
    /// How long ago that was.
    pub age: Option<Duration>,
    /// The time of day that it gave.
    pub time_of_day: Option<Duration>,
    /// How often its status is due.
    pub period: Period,
    /// The longest time without a status, up to now.
    pub longest_gap: Duration,
    /// The service designator, I025/020.
    pub designator: Option<String>,
    /// The latest of each type and reference.
    pub counters: Vec<Counter>,
    /// What a later edition adds that is no [`Reading`], in the order of the paths.
    pub added_fields: Vec<AddedField>,
    /// Its severity over time.
    pub history: History,
}

/// A field or an item that a later edition adds. It is shown, but not judged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AddedField {
    /// Such as `100/TEMP`.
    pub path: String,
    /// Its latest value, for people.
    pub text: String,
}

/// Names a [`Part`] of a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PartId {
    /// The ground station, of which I023/100 tells.
    GroundStation,
    /// A service. The two categories number theirs apart.
    Service {
        /// 23 or 25.
        category: u8,
        /// I023/015/SID or I025/015, if it was sent.
        id: Option<u8>,
        /// I023/015/STYP. CAT025 has none.
        kind: Option<Code>,
    },
    /// A component, by I025/120/CID.
    Component(u16),
}

impl PartId {
    /// The component that stands for all of them.
    pub const ALL_COMPONENTS: Self = Self::Component(u16::MAX);

    /// A number in the same order, which is quicker to compare.
    pub(crate) fn rank(self) -> u128 {
        match self {
            Self::GroundStation => 0,
            Self::Service { category, id, kind } => {
                let id = id.map_or(0, |id| u128::from(id) + 1);
                let kind = kind.map_or(0, |kind| u128::from(kind.value) + 1);
                1 << 96 | u128::from(category) << 88 | id << 72 | kind
            }
            Self::Component(id) => 2 << 96 | u128::from(id),
        }
    }
}

/// `ground station`, `CAT023 service 1`, `component 7`.
impl fmt::Display for PartId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::GroundStation => f.write_str("ground station"),
            Self::Service { category, id: Some(id), .. } => {
                write!(f, "CAT{category:03} service {id}")
            }
            Self::Service { category, id: None, .. } => write!(f, "CAT{category:03} service"),
            Self::ALL_COMPONENTS => f.write_str("all components"),
            Self::Component(id) => write!(f, "component {id}"),
        }
    }
}

/// What is known of a [`Part`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// Its status is fresh, and all in it is well.
    Normal,
    /// Its status is fresh, and something in it is not well.
    Abnormal,
    /// Its status did not come in time.
    Overdue,
    /// Its period is not known, and all of its station's periodic reports are overdue.
    Stale,
    /// The station is expected, and has sent no status.
    Missing,
    /// There is no status, and none is due.
    Unknown,
}

impl Condition {
    /// Whether a status that is due has not come.
    pub fn is_silent(self) -> bool {
        matches!(self, Self::Overdue | Self::Stale | Self::Missing)
    }
}

/// The name in lower case.
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Normal => "normal",
            Self::Abnormal => "abnormal",
            Self::Overdue => "overdue",
            Self::Stale => "stale",
            Self::Missing => "missing",
            Self::Unknown => "unknown",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_have_the_order_of_their_ranks() {
        let mut parts = vec![PartId::GroundStation, PartId::Component(0), PartId::ALL_COMPONENTS];
        for category in [0, 23, 255] {
            for id in [None, Some(0), Some(255)] {
                for value in [None, Some(0), Some(u64::MAX)] {
                    let kind = value.map(|value| Code { value, meaning: None });
                    parts.push(PartId::Service { category, id, kind });
                }
            }
        }
        for (one, other) in parts.iter().flat_map(|one| parts.iter().map(move |other| (one, other)))
        {
            assert_eq!(one.rank().cmp(&other.rank()), one.cmp(other), "{one:?} {other:?}");
        }
    }
}
