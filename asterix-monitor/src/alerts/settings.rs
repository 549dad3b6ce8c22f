//! A range, a period or a position that changes.

use std::fmt;

use asterix_catalog::cat023::v1_3::{OperationalRange, Rp};
use asterix_catalog::cat025::v1_6::{ReferenceHeight, ReferencePoint};

use super::{Alerts, Topic};
use crate::PartId;
use crate::event::EventLog;
use crate::time::{MINUTE, Ticks, seconds};

/// How long a new value must last to become the usual one.
const SETTLES_AFTER: Ticks = 60 * MINUTE;

/// A position from a satellite receiver wanders by less than this: about 20 m.
const DEGREES: f64 = 0.0002;
const METRES: f64 = 20.0;

/// Something that a station is set up with, and should not change by itself.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) enum Setting {
    Range(OperationalRange),
    StatusPeriod(Ticks),
    TargetPeriod(Rp),
    Position(ReferencePoint),
    Height(ReferenceHeight),
}

impl Setting {
    fn number_and_name(self) -> (usize, &'static str) {
        match self {
            Self::Range(_) => (0, "range"),
            Self::StatusPeriod(_) => (1, "status period"),
            Self::TargetPeriod(_) => (2, "target report period"),
            Self::Position(_) => (3, "position"),
            Self::Height(_) => (4, "height"),
        }
    }

    fn is_like(self, other: Self) -> bool {
        match (self, other) {
            (Self::Range(one), Self::Range(other)) => one == other,
            (Self::StatusPeriod(one), Self::StatusPeriod(other)) => one == other,
            (Self::TargetPeriod(one), Self::TargetPeriod(other)) => one == other,
            (Self::Position(one), Self::Position(other)) => {
                (one.lat.value() - other.lat.value()).abs() < DEGREES
                    && (one.lon.value() - other.lon.value()).abs() < DEGREES
            }
            (Self::Height(one), Self::Height(other)) => {
                (one.value() - other.value()).abs() < METRES
            }
            _ => false,
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Range(range) => range.fmt(f),
            Self::StatusPeriod(period) => write!(f, "{} s", seconds(*period)),
            Self::TargetPeriod(period) if period.raw() == 0 => f.write_str("data driven"),
            Self::TargetPeriod(period) => period.fmt(f),
            Self::Position(at) => write!(f, "{:.5}° {:.5}°", at.lat.value(), at.lon.value()),
            Self::Height(height) => height.fmt(f),
        }
    }
}

/// The settings of a part.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings(Vec<SettingState>);

#[derive(Clone, Debug)]
struct SettingState {
    /// What it was before the open alert.
    usual: Setting,
    latest: Setting,
}

impl Settings {
    pub fn observe(
        &mut self,
        part: PartId,
        new: Setting,
        alerts: &mut Alerts,
        log: &mut EventLog<'_>,
    ) {
        let (number, name) = new.number_and_name();
        let Some(state) = self.0.iter_mut().find(|it| it.latest.number_and_name().0 == number)
        else {
            self.0.reserve_exact(1);
            return self.0.push(SettingState { usual: new, latest: new });
        };
        if new.is_like(state.latest) {
            return;
        }
        let (topic, old) = (Topic::Configuration(part, number), state.latest);
        if !alerts.is_open(topic) {
            state.usual = old;
        }
        state.latest = new;
        if new.is_like(state.usual) {
            alerts.clear(topic, log);
        } else {
            let message = || format!("{part}: the {name} changed from {old} to {new}");
            alerts.raise(topic, Some(SETTLES_AFTER), message, log);
        }
    }
}
