//! A station's clock that is off, or stands still.

use super::{Alerts, Topic};
use crate::event::EventLog;
use crate::time::{END_OF_DAY, MINUTE, ROUND, SECOND, TOLERANCE, Ticks, seconds, shortest};

/// How far a clock may be off, and for how long it may stand still.
const ALLOWED: Ticks = 10 * SECOND;
/// How far it may be off the other stations' clocks. That comparison is only exact to a period.
const AMONG_STATIONS: Ticks = 5 * MINUTE;
/// How many rounds of reports in a row raise or clear the alert. One may just have been delayed.
const ROUNDS: i8 = 2;

#[derive(Clone, Debug, Default)]
pub(crate) struct ClockCheck {
    /// The last time of day, and when it was first given.
    latest: Option<(Ticks, Ticks)>,
    /// Counts rounds in a row: upwards those with a wrong time, downwards those with a right one.
    wrong: i8,
    last_round: Option<Ticks>,
}

impl ClockCheck {
    /// The time of day on which most of these clocks agree, if most of three or more do.
    pub fn consensus(mut times: Vec<Ticks>) -> Option<Ticks> {
        let first = *times.first().filter(|_| times.len() >= 3)?;
        times.sort_by_key(|time| shortest(time - first));
        let median = times[times.len() / 2];
        let agreeing = times.iter().filter(|time| shortest(*time - median).abs() <= AMONG_STATIONS);
        (agreeing.count() > times.len() / 2).then_some(median)
    }

    pub fn compare_with_others(ahead: Ticks, alerts: &mut Alerts, log: &mut EventLog<'_>) {
        if ahead.abs() > AMONG_STATIONS {
            let (by, way) = (ahead.abs() / SECOND, if ahead > 0 { "ahead of" } else { "behind" });
            let message = || format!("its clock is about {by} s {way} those of the other stations");
            alerts.raise(Topic::Clock, None, message, log);
        }
    }

    /// For how long the station has given this time of day, if that is too long for one round.
    pub fn standstill(&self, time_of_day: Ticks, now: Ticks) -> Option<Ticks> {
        let (_, since) = self.latest.filter(|(latest, _)| *latest == time_of_day)?;
        Some(now - since).filter(|standstill| *standstill > TOLERANCE)
    }

    /// Takes a time of day that its report calls valid, with our own time of that report if we
    /// have one, and the lag of its link.
    pub fn observe(
        &mut self,
        time_of_day: Ticks,
        ours: Option<Ticks>,
        lag: Ticks,
        alerts: &mut Alerts,
        log: &mut EventLog<'_>,
    ) {
        let standstill = self.standstill(time_of_day, log.now).unwrap_or(0);
        if self.latest.is_none_or(|(latest, _)| latest != time_of_day) {
            self.latest = Some((time_of_day, log.now));
        }
        let ahead = ours.map_or(0, |ours| shortest(time_of_day - ours));
        let is_impossible = time_of_day >= END_OF_DAY;
        let is_wrong =
            is_impossible || standstill > ALLOWED || !(-ALLOWED - lag..=ALLOWED).contains(&ahead);

        let is_new_round = self.last_round.is_none_or(|last| log.now - last >= ROUND);
        let step = if is_wrong { 1 } else { -1 };
        if self.wrong.signum() != step {
            (self.wrong, self.last_round) = (step, Some(log.now));
        } else if is_new_round {
            (self.wrong, self.last_round) = (self.wrong.saturating_add(step), Some(log.now));
        }
        if self.wrong <= -ROUNDS {
            alerts.clear(Topic::Clock, log);
        } else if self.wrong >= ROUNDS {
            let message = || match ahead {
                _ if is_impossible => format!("its time of day is {} s", seconds(time_of_day)),
                _ if standstill > 0 => "its clock stands still".to_owned(),
                ..0 => format!("its clock is {} s behind ours", seconds(-ahead)),
                _ => format!("its clock is {} s ahead of ours", seconds(ahead)),
            };
            alerts.raise(Topic::Clock, None, message, log);
        }
    }
}
