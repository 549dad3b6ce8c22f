//! Hands the statuses in a report to the parts of its station.

use super::receiving::Outcome;
use super::{Quota, StationState};
use crate::alerts::{QUIET_PERIODS, Topic};
use crate::event::EventLog;
use crate::history::Recorder;
use crate::part::{PartState, Receipt};
use crate::report::{Report, Status};
use crate::time::Ticks;
use crate::{ChangeKind, PartId, Severity};

impl StationState {
    pub(super) fn take_statuses(
        &mut self,
        report: &Report,
        receipt: Receipt,
        quota: &mut Quota,
        outcome: &mut Outcome,
        log: &mut EventLog<'_>,
    ) {
        for status in &report.statuses {
            if let Some(index) = self.part(status.part, quota, outcome) {
                self.check_for_conflict(index, report, status, receipt, log);
                outcome.is_late |= !self.take_status(index, report, status, receipt, log);
            }
            if status.part == PartId::ALL_COMPONENTS {
                for index in 0..self.parts.len() {
                    let id = self.parts[index].id;
                    let is_named = report.statuses.binary_search_by(|it| it.part.cmp(&id)).is_ok();
                    if matches!(id, PartId::Component(_)) && !is_named {
                        outcome.is_late |= !self.take_status(index, report, status, receipt, log);
                    }
                }
            }
        }
    }

    fn take_status(
        &mut self,
        index: usize,
        report: &Report,
        status: &Status,
        receipt: Receipt,
        log: &mut EventLog<'_>,
    ) -> bool {
        let (part, is_in_conflict) = (&mut self.parts[index], self.alerts.is_open(Topic::Conflict));
        let news = (status, report.readings(status), &report.heading);
        let is_taken = part.receive(news, receipt, is_in_conflict, &mut self.alerts, log);
        self.parts_due = self.parts_due.min(part.deadline.unwrap_or(Ticks::MAX));
        self.awaits_date |= !receipt.is_dated;
        is_taken
    }

    fn check_for_conflict(
        &mut self,
        index: usize,
        report: &Report,
        status: &Status,
        receipt: Receipt,
        log: &mut EventLog<'_>,
    ) {
        let part = &mut self.parts[index];
        if !part.is_behind(receipt)
            && part.conflict_check.observe(receipt.link, report.status_hash(status))
        {
            let links = [part.heard.unwrap_or(receipt).link, receipt.link];
            let [one, other] = links.map(|slot| self.links.get(slot).address);
            let message = || format!("{one} and {other} both send as this station, and disagree");
            let lasts = QUIET_PERIODS * part.schedule.allowed();
            self.alerts.raise(Topic::Conflict, Some(lasts), message, log);
        }
    }

    /// Ends the wait for a first status once one has come, or renews it for a station that is
    /// alive and of which none is expected.
    pub(super) fn note_first_status(&mut self, log: &mut EventLog<'_>) {
        if self.has_status {
            return;
        }
        self.has_status = self.parts.iter().any(PartState::has_status);
        if self.is_expected && !self.has_status {
            return;
        }
        let ground_station = &mut self.parts[0];
        if !ground_station.has_status() {
            ground_station.deadline = None;
            if ground_station.condition.is_silent() {
                ground_station.become_unknown(ChangeKind::Recovered, log);
            }
        }
        if !self.has_status {
            self.await_first_status(log.now);
        } else if self.history.outages() == 0 {
            self.history = Recorder::new(log.now, Severity::Ok);
        }
    }
}
