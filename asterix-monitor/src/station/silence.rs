//! What time does to a station that does not report.

use super::StationState;
use crate::alerts::ClockCheck;
use crate::clock::Clock;
use crate::event::EventLog;
use crate::history::Recorder;
use crate::part::PartState;
use crate::period::ASSUMED;
use crate::time::{Ticks, shortest};
use crate::{ChangeKind, Condition, Event, PartId, Severity};

impl StationState {
    /// Nothing happens to it until after this, on its own timeline.
    pub fn due(&self) -> Ticks {
        self.parts_due.min(self.alerts.due)
    }

    /// Lets everything happen that was due before `now`, each at its own time.
    pub fn pass_time(&mut self, now: Ticks, clock: &Clock, events: &mut Vec<Event>) {
        while self.due() < now {
            let log = &mut self.log(self.due(), clock, events);
            let events_before = log.events.len();
            if self.alerts.due == log.now {
                self.alerts.expire(log);
            }
            self.expire_parts(log);
            if log.events.len() > events_before {
                self.update_severity(log.now);
            }
        }
    }

    fn expire_parts(&mut self, log: &mut EventLog<'_>) {
        let mut has_fallen_silent = false;
        for index in 0..self.parts.len() {
            if self.parts[index].deadline.is_some_and(|deadline| deadline <= log.now) {
                self.expire(index, Condition::Overdue, log);
                let part = &self.parts[index];
                has_fallen_silent |= part.condition.is_silent() && !part.schedule.is_assumed();
            }
        }
        // Parts whose period is not known fall silent with the last of those whose period is.
        let is_alive = |part: &PartState| part.is_awaited() && !part.schedule.is_assumed();
        if has_fallen_silent && !self.parts.iter().any(is_alive) {
            for index in 0..self.parts.len() {
                if self.parts[index].is_awaited() {
                    self.expire(index, Condition::Stale, log);
                }
            }
        }
        self.parts_due =
            self.parts.iter().filter_map(|part| part.deadline).min().unwrap_or(Ticks::MAX);
    }

    fn expire(&mut self, index: usize, condition: Condition, log: &mut EventLog<'_>) {
        if self.is_expected && !self.has_status {
            self.go_missing(log);
        } else if self.owes_no_status(index) {
            self.parts[index].become_unknown(ChangeKind::Changed, log);
        } else {
            self.parts[index].fall_silent(condition, log);
        }
    }

    /// Whether a healthy station might never mention this part again.
    fn owes_no_status(&self, index: usize) -> bool {
        let part = &self.parts[index];
        let heard = part.heard.map(|receipt| receipt.moment.at);
        let is_newer_component = |other: &PartState| {
            matches!(other.id, PartId::Component(_)) && other.last_periodic > heard
        };
        match part.id {
            // The station has gone over to listing them by number. An event lists only a few.
            PartId::ALL_COMPONENTS if self.parts.iter().any(is_newer_component) => true,
            // It was named only for an event, which is over, and another part would show silence.
            PartId::Component(_) => {
                let is_periodic = |other: &PartState| other.last_periodic.is_some();
                !is_periodic(part)
                    && part.severity() == Severity::Ok
                    && self.parts.iter().any(is_periodic)
            }
            _ => false,
        }
    }

    /// An expected station that has sent no status was down from the start.
    fn go_missing(&mut self, log: &mut EventLog<'_>) {
        self.parts[0].fall_silent(Condition::Missing, log);
        self.history = Recorder::new(self.history.start(), Severity::Critical);
        self.parts[0].history = self.history.clone();
    }

    /// The input has ended, so what has not come will not come.
    /// `consensus` is the time of day by most stations' clocks, where the input has none.
    pub fn finish(&mut self, consensus: Option<Ticks>, clock: &Clock, events: &mut Vec<Event>) {
        let now = clock.now_for(&self.clock);
        self.pass_time(now, clock, events);
        if self.is_expected && !self.has_status && self.parts[0].condition != Condition::Missing {
            self.go_missing(&mut self.log(now, clock, events));
        }
        if let Some((own, consensus)) = self.own_time_of_day(clock).zip(consensus) {
            let log = &mut self.log(now, clock, events);
            ClockCheck::compare_with_others(shortest(own - consensus), &mut self.alerts, log);
            self.update_severity(now);
        }
    }

    /// What its own clock shows now, if it has just reported with a time that it calls valid.
    pub fn own_time_of_day(&self, clock: &Clock) -> Option<Ticks> {
        let is_current = |part: &PartState| {
            let is_fresh = part.deadline.is_some_and(|due| due >= clock.now_for(&self.clock));
            is_fresh && part.heard.is_some_and(|receipt| receipt.is_dated)
        };
        clock.own_time_of_day(&self.clock).filter(|_| self.parts.iter().any(is_current))
    }

    /// Gives a deadline to the parts whose last report had no time, now that a time is known. If
    /// that is another station's, it may be much later, so the report is dated at most [`ASSUMED`] on.
    pub fn date_reports(&mut self, now: Ticks, is_own_time: bool) {
        if !std::mem::take(&mut self.awaits_date) {
            return;
        }
        for part in &mut self.parts {
            if let Some(heard) = part.heard.filter(|_| part.is_awaited() && part.deadline.is_none())
            {
                let latest = if is_own_time { now } else { now.min(heard.moment.at + ASSUMED) };
                let deadline = latest + part.schedule.allowed();
                (part.deadline, self.parts_due) = (Some(deadline), self.parts_due.min(deadline));
            }
        }
    }
}
