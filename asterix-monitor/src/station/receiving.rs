//! The steps by which a station takes a report.

use super::{Quota, Shared, StationState};
use crate::PartId;
use crate::alerts::{QUIET_PERIODS, Topic};
use crate::copies::{Delivery, RecentReports};
use crate::event::EventLog;
use crate::links::Address;
use crate::part::{PartState, Receipt};
use crate::period::ASSUMED;
use crate::report::{Doubt, Report};
use crate::time::{TOLERANCE, Ticks, shortest};

/// A report, and how it came.
pub(crate) struct Incoming<'a> {
    pub report: &'a Report,
    /// Its key in [`RecentReports`].
    pub key: u64,
    /// The input's time for it.
    pub time: Option<Ticks>,
    /// Whether the station's clock should agree with that.
    pub is_utc: bool,
    pub address: Address,
}

/// What became of a report.
#[derive(Default)]
pub(crate) struct Outcome {
    pub is_copy: bool,
    pub is_late: bool,
    pub is_over_limit: bool,
}

impl StationState {
    pub fn receive(
        &mut self,
        incoming: &Incoming<'_>,
        recent: &mut RecentReports,
        shared: &mut Shared,
    ) -> Outcome {
        let Incoming { report, key, time, address, .. } = *incoming;
        let Shared { clock, events, parts: quota, counters } = shared;
        let valid_time = self.valid_time(report);
        let period = self.period_of(report);
        let about_now = clock.steady_now_for(&self.clock);
        let link = self.links.hear(address, period, about_now);

        let earlier = recent.get(key).filter(|it| about_now - it.at <= RecentReports::WINDOW);
        let recurs = earlier.is_some();
        if let Some(original) = earlier
            && self.is_copy(report, original, link, valid_time, about_now)
        {
            if original.links & 1 << link == 0 {
                self.note_copy(report, original, link, about_now);
            } else if time.is_some() {
                self.renew(incoming, link, &mut self.log(about_now, clock, events));
            }
            return Outcome { is_copy: true, ..Outcome::default() };
        }

        let is_dated = self.place(time.is_some(), valid_time, clock);
        let now = self.clock.at;
        self.pass_time(now, clock, events);
        let log = &mut self.log(now, clock, events);
        let events_before = log.events.len();
        let times = valid_time.zip(time).filter(|_| incoming.is_utc);
        let receipt = Receipt {
            moment: log.moment(),
            is_dated,
            valid_time,
            has_arrival_time: time.is_some(),
            is_on_time: times.is_some_and(|(own, ours)| shortest(own - ours).abs() <= TOLERANCE),
            link,
            sender: self.links.sender(link),
            lag: self.links.get(link).lag,
            grace: self.links.grace(),
        };
        if let Some(before) = self.heard.replace(receipt.moment) {
            self.longest_gap = self.longest_gap.max(now - before.at);
        }

        let mut outcome = Outcome::default();
        self.take_statuses(report, receipt, quota, &mut outcome, log);
        self.take_details(report, receipt, [quota, counters], &mut outcome, log);
        if let Some(doubt) = report.heading.doubt {
            self.note_doubt(doubt, log);
        }
        if !outcome.is_late {
            self.check_clock(incoming, link, log);
        }
        self.links.check(link, &mut self.alerts, log);
        self.note_first_status(log);
        if log.events.len() > events_before {
            self.update_severity(now);
        }
        // A report that was held back or damaged may still count when it comes over another link.
        if !outcome.is_late && !matches!(report.heading.doubt, Some(Doubt::Suspect)) {
            recent.insert(key, Delivery { at: now, first: link, links: 1 << link, recurs });
        }
        outcome
    }

    /// The index of a part, which is added if it is new and there is room.
    pub(super) fn part(
        &mut self,
        id: PartId,
        quota: &mut Quota,
        outcome: &mut Outcome,
    ) -> Option<usize> {
        match self.find(id) {
            Ok(index) => return Some(index),
            Err(index) if quota.take() => {
                if self.parts.len() < 8 {
                    self.parts.reserve_exact(1);
                }
                self.parts.insert(index, PartState::new(id, self.expected_period, self.clock.at));
                return Some(index);
            }
            Err(_) => outcome.is_over_limit = true,
        }
        None
    }

    /// The alert lasts for a few periods, or longer if doubtful reports come less often than that.
    fn note_doubt(&mut self, doubt: Doubt, log: &mut EventLog<'_>) {
        let interval = self.last_doubt.replace(log.now).map_or(0, |before| log.now - before);
        let lasts = QUIET_PERIODS * self.shortest_period().max(interval.min(ASSUMED));
        self.alerts.raise(Topic::Doubtful, Some(lasts), || doubt.to_string(), log);
    }
}
