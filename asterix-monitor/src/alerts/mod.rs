//! A station's open alerts. Each is told once when it is raised, and once when it is over.

mod clock;
mod conflict;
mod period;
mod settings;

use std::collections::BTreeMap;

pub(crate) use self::clock::ClockCheck;
pub(crate) use self::conflict::ConflictCheck;
pub(crate) use self::period::PeriodCheck;
pub(crate) use self::settings::{Setting, Settings};
use crate::event::EventLog;
use crate::time::Ticks;
use crate::{Alert, AlertKind, EventKind, OpenAlert, PartId, Severity};

/// For how many periods an alert lasts that has no end of its own, once its cause is no longer seen.
pub(crate) const QUIET_PERIODS: Ticks = 3;

/// What tells one alert of a station from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Clock,
    Conflict,
    /// With the link's slot.
    Link(usize),
    Period(PartId),
    Counter(PartId),
    /// With the setting's number.
    Configuration(PartId, usize),
    Doubtful,
}

impl Topic {
    fn kind(self) -> AlertKind {
        match self {
            Self::Clock => AlertKind::Clock,
            Self::Conflict => AlertKind::Conflict,
            Self::Link(_) => AlertKind::Link,
            Self::Period(_) => AlertKind::Period,
            Self::Counter(_) => AlertKind::Counter,
            Self::Configuration(..) => AlertKind::Configuration,
            Self::Doubtful => AlertKind::Doubtful,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Alerts {
    /// Each with the time at which it is over, unless it is raised again.
    open: BTreeMap<Topic, (OpenAlert, Option<Ticks>)>,
    /// None of those times is before this.
    pub due: Ticks,
}

impl Default for Alerts {
    fn default() -> Self {
        Self { open: BTreeMap::new(), due: Ticks::MAX }
    }
}

impl Alerts {
    /// Opens an alert, or keeps it open. With `lasts`, it ends that long from now by itself.
    pub fn raise(
        &mut self,
        topic: Topic,
        lasts: Option<Ticks>,
        message: impl FnOnce() -> String,
        log: &mut EventLog<'_>,
    ) {
        let until = lasts.map(|lasts| log.now + lasts);
        self.due = self.due.min(until.unwrap_or(Ticks::MAX));
        let open = || {
            let alert = Alert { kind: topic.kind(), message: message() };
            log.push(Severity::Warning, EventKind::Alert(alert.clone()));
            (OpenAlert { since: log.moment().time(), alert }, None)
        };
        self.open.entry(topic).or_insert_with(open).1 = until;
    }

    pub fn clear(&mut self, topic: Topic, log: &mut EventLog<'_>) {
        if let Some((open, _)) = self.open.remove(&topic) {
            log.push(Severity::Ok, EventKind::Alert(open.alert));
        }
    }

    /// Clears those whose time has come.
    pub fn expire(&mut self, log: &mut EventLog<'_>) {
        self.open.retain(|_, (open, until)| {
            let is_over = until.is_some_and(|until| until <= log.now);
            if is_over {
                log.push(Severity::Ok, EventKind::Alert(open.alert.clone()));
            }
            !is_over
        });
        self.due = self.open.values().filter_map(|(_, until)| *until).min().unwrap_or(Ticks::MAX);
    }

    pub fn is_open(&self, topic: Topic) -> bool {
        self.open.contains_key(&topic)
    }

    pub fn severity(&self) -> Severity {
        if self.open.is_empty() { Severity::Ok } else { Severity::Warning }
    }

    pub fn list(&self) -> Vec<OpenAlert> {
        self.open.values().map(|(open, _)| open.clone()).collect()
    }
}
