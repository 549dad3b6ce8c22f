//! What a report does to its station, and to the statuses of its parts.

use super::{Room, Shared, StationState};
use crate::alerts::Topic;
use crate::copies::{Delivery, Recent};
use crate::event::Log;
use crate::history::Recorder;
use crate::links::Address;
use crate::part::{PartState, Receipt};
use crate::period::ASSUMED;
use crate::report::{Doubt, Report, Status};
use crate::time::Ticks;
use crate::{ChangeKind, PartId, Severity};

/// For how many periods an alert lasts that has no end of its own, once its cause is no longer seen.
const QUIET_PERIODS: Ticks = 3;

/// A report, and how it came.
pub(crate) struct Incoming<'a> {
    pub report: &'a Report,
    /// Its key in [`Recent`].
    pub key: u64,
    /// The input's time for it.
    pub time: Option<Ticks>,
    /// Whether the station's clock should agree with that.
    pub is_utc: bool,
    pub address: Address,
}

/// What became of a report.
#[derive(Default)]
pub(crate) struct Fate {
    pub is_copy: bool,
    pub is_late: bool,
    pub is_over_limit: bool,
}

impl StationState {
    pub fn receive(
        &mut self,
        incoming: &Incoming<'_>,
        recent: &mut Recent,
        shared: &mut Shared,
    ) -> Fate {
        let Incoming { report, key, time, address, .. } = *incoming;
        let Shared { clock, events, parts: room, counters } = shared;
        let valid_time = self.valid_time(report);
        let period = self.period_of(report);
        let about_now = clock.steady_now_for(&self.clock);
        let link = self.links.hear(address, period, about_now);

        let earlier = recent.get(key).filter(|it| about_now - it.at <= Recent::WINDOW);
        let recurs = earlier.is_some();
        if let Some(original) = earlier
            && self.is_copy(report, original, link, valid_time, about_now)
        {
            if original.links & 1 << link == 0 {
                self.note_copy(report, original, link, about_now);
            } else if time.is_some() {
                self.renew(incoming, link, &mut self.log(about_now, clock, events));
            }
            return Fate { is_copy: true, ..Fate::default() };
        }

        let is_dated = self.place(time.is_some(), valid_time, clock);
        let now = self.clock.at;
        self.pass_time(now, clock, events);
        let log = &mut self.log(now, clock, events);
        let told = log.events.len();
        let (moment, lag) = (log.moment(), self.links.get(link).lag);
        let receipt =
            Receipt { moment, is_dated, valid_time, link, lag, grace: self.links.grace() };
        if let Some(before) = self.heard.replace(moment) {
            self.longest_gap = self.longest_gap.max(now - before.at);
        }

        let mut fate = Fate::default();
        self.take_statuses(report, receipt, room, &mut fate, log);
        self.take_details(report, receipt, [room, counters], &mut fate, log);
        if let Some(doubt) = report.heading.doubt {
            self.note_doubt(doubt, log);
        }
        if !fate.is_late {
            self.check_clock(incoming, link, log);
        }
        self.links.check(link, &mut self.alerts, log);
        self.note_first_status(log);
        if log.events.len() > told {
            self.rate(now);
        }
        // A report that was held back may still count when it comes over the right link.
        if !fate.is_late {
            recent.insert(key, Delivery { at: now, first: link, links: 1 << link, recurs });
        }
        fate
    }

    /// The index of a part, which is added if it is new and there is room.
    pub(super) fn part(&mut self, id: PartId, room: &mut Room, fate: &mut Fate) -> Option<usize> {
        match self.find(id) {
            Ok(index) => return Some(index),
            Err(index) if room.take() => {
                if self.parts.len() < 8 {
                    self.parts.reserve_exact(1);
                }
                self.parts.insert(index, PartState::new(id, self.expected_period, self.clock.at));
                return Some(index);
            }
            Err(_) => fate.is_over_limit = true,
        }
        None
    }

    fn take_statuses(
        &mut self,
        report: &Report,
        receipt: Receipt,
        room: &mut Room,
        fate: &mut Fate,
        log: &mut Log<'_>,
    ) {
        for status in &report.statuses {
            if let Some(index) = self.part(status.part, room, fate) {
                self.check_for_conflict(index, report, status, receipt, log);
                fate.is_late |= !self.take_status(index, report, status, receipt, log);
            }
            if status.part == PartId::ALL_COMPONENTS {
                for index in 0..self.parts.len() {
                    let id = self.parts[index].id;
                    let is_named = report.statuses.binary_search_by(|it| it.part.cmp(&id)).is_ok();
                    if matches!(id, PartId::Component(_)) && !is_named {
                        fate.is_late |= !self.take_status(index, report, status, receipt, log);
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
        log: &mut Log<'_>,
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
        log: &mut Log<'_>,
    ) {
        let part = &mut self.parts[index];
        if !part.is_behind(receipt) && part.voices.hear(receipt.link, report.gist(status)) {
            let links = [part.heard.unwrap_or(receipt).link, receipt.link];
            let [one, other] = links.map(|slot| self.links.get(slot).address);
            let message = || format!("{one} and {other} both send as this station, and disagree");
            let lasts = QUIET_PERIODS * part.schedule.allowed();
            self.alerts.raise(Topic::Conflict, Some(lasts), message, log);
        }
    }

    /// The alert lasts for a few periods, or longer if doubtful reports come less often than that.
    fn note_doubt(&mut self, doubt: Doubt, log: &mut Log<'_>) {
        let interval = self.last_doubt.replace(log.now).map_or(0, |before| log.now - before);
        let lasts = QUIET_PERIODS * self.shortest_period().max(interval.min(ASSUMED));
        self.alerts.raise(Topic::Doubtful, Some(lasts), || doubt.to_string(), log);
    }

    /// Ends the wait for a first status once one has come, or renews it for a station that is
    /// alive and of which none is expected.
    fn note_first_status(&mut self, log: &mut Log<'_>) {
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
