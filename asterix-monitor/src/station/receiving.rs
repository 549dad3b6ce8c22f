//! What a report does to its station.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::{Room, Shared, StationState};
use crate::alerts::Topic;
use crate::clock::Clock;
use crate::copies::{Delivery, Recent};
use crate::counters::Tally;
use crate::event::Log;
use crate::history::Recorder;
use crate::links::Address;
use crate::part::{PartState, Receipt};
use crate::period::ASSUMED;
use crate::reading::worst;
use crate::report::{Count, Doubt, Report, Status};
use crate::time::{DAY, MINUTE, SECOND, Ticks, shortest};
use crate::{ChangeKind, PartId, Severity};

/// How long after a report a copy of it is still known for one.
const COPY_WINDOW: Ticks = 5 * MINUTE;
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

        let earlier = recent.get(key).filter(|it| about_now - it.at <= COPY_WINDOW);
        let recurs = earlier.is_some();
        if let Some(original) = earlier
            && self.is_copy(report, original, link, valid_time, about_now)
        {
            if original.links & 1 << link == 0 {
                self.links.share(link, original, about_now);
                original.links |= 1 << link;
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
        let (moment, sender, lag) =
            (log.moment(), self.links.get(link).sender, self.links.get(link).lag);
        let receipt =
            Receipt { moment, is_dated, valid_time, link, sender, lag, grace: self.links.grace() };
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

    /// The report's time of day, unless the station calls its clock invalid: in this report, or in
    /// the status of another part, since not every report has a place to say so.
    fn claimed_time(&self, report: &Report) -> Option<Ticks> {
        let is_restated = |part: &PartState| report.statuses.iter().any(|it| it.part == part.id);
        let mut others =
            self.parts.iter().take_while(|part| !matches!(part.id, PartId::Component(_)));
        let is_invalid = report.heading.calls_time_invalid
            || others.any(|part| part.calls_time_invalid() && !is_restated(part));
        report.heading.time_of_day.filter(|_| !is_invalid)
    }

    /// The same, if a day has such a time, be it with a leap second.
    fn valid_time(&self, report: &Report) -> Option<Ticks> {
        self.claimed_time(report).filter(|time| *time < DAY + SECOND)
    }

    /// How often such a report is due.
    fn period_of(&self, report: &Report) -> Ticks {
        let Some(status) = report.statuses.first() else { return ASSUMED };
        let known = || Some(self.parts[self.find(status.part).ok()?].schedule.length());
        status.period.or_else(known).or(self.expected_period).unwrap_or(ASSUMED)
    }

    fn shortest_period(&self) -> Ticks {
        self.leading_parts().map(|part| part.schedule.length()).min().unwrap_or(ASSUMED)
    }

    /// Enough of its parts to tell how it behaves, where going through thousands would be slow.
    fn leading_parts(&self) -> impl Iterator<Item = &PartState> {
        self.parts.iter().take(16)
    }

    /// Whether a report that is identical to an earlier one is a copy of it. A station whose clock
    /// is frozen or absent sends identical reports too, and those are news.
    fn is_copy(
        &self,
        report: &Report,
        original: &Delivery,
        link: u8,
        valid_time: Option<Ticks>,
        now: Ticks,
    ) -> bool {
        let newest = self.leading_parts().filter_map(|part| part.heard?.valid_time);
        let mut newer = newest.filter_map(|newest| Some(shortest(newest - valid_time?)));
        let is_outdated = newer.any(|ahead| ahead > 0);
        let is_prompt = now - original.at < self.period_of(report).min(10 * SECOND) / 2;
        let is_worse = |status: &Status| {
            let present = self.find(status.part).map(|index| self.parts[index].stated_severity());
            report.heading.doubt.is_none()
                && worst(report.readings(status)) > present.unwrap_or_default()
        };
        let may_be_new_failure = || !is_outdated && report.statuses.iter().any(is_worse);

        if original.links & 1 << link == 0 {
            let has_own_time = report.heading.time_of_day.is_some() && !original.recurs;
            has_own_time || (is_prompt || !original.recurs) && !may_be_new_failure()
        } else {
            // The input may not tell the links apart.
            is_outdated || is_prompt && !may_be_new_failure()
        }
    }

    /// A link has brought the same report twice. That changes nothing, but it may be the station's
    /// next, from a clock that is frozen or was set back, so the next is not due before its time.
    fn renew(&mut self, incoming: &Incoming<'_>, link: u8, log: &mut Log<'_>) {
        let report = incoming.report;
        let has_all = report.statuses.last().is_some_and(|it| it.part == PartId::ALL_COMPONENTS);
        let is_named = |id| {
            report.statuses.iter().any(|it| it.part == id)
                || has_all && matches!(id, PartId::Component(_))
        };
        let named = self
            .parts
            .iter_mut()
            .filter(|part| report.heading.doubt.is_none() && is_named(part.id));
        if named.map(|part| part.renew(log.moment())).filter(|is_renewed| *is_renewed).count() > 0 {
            self.check_clock(incoming, link, log);
            self.rate(log.now);
        }
    }

    fn check_clock(&mut self, incoming: &Incoming<'_>, link: u8, log: &mut Log<'_>) {
        if let Some(time_of_day) = self.claimed_time(incoming.report) {
            let (ours, lag) = (incoming.time.filter(|_| incoming.is_utc), self.links.get(link).lag);
            self.clock_check.observe(time_of_day, ours, lag, &mut self.alerts, log);
        }
    }

    /// Moves the station's time to that of a report. False if that is not really known.
    fn place(
        &mut self,
        has_arrival_time: bool,
        valid_time: Option<Ticks>,
        clock: &mut Clock,
    ) -> bool {
        let about_now = clock.steady_now_for(&self.clock);
        let running =
            valid_time.filter(|time| self.clock_check.standstill(*time, about_now).is_none());
        let period = self.shortest_period();
        match running.filter(|_| !has_arrival_time) {
            Some(time_of_day) => clock.place(&mut self.clock, time_of_day, period),
            // A time that only repeats the last shows no gap: it may be of the same round.
            None if valid_time.is_some() && !has_arrival_time => {
                let is_dated = |part: &&PartState| part.heard.is_some_and(|it| it.is_dated);
                let deadlines =
                    self.leading_parts().filter(is_dated).filter_map(|part| part.deadline);
                let first = deadlines.min().unwrap_or(Ticks::MAX);
                clock.place_now(&mut self.clock, first);
            }
            None => clock.place_now(&mut self.clock, Ticks::MAX),
        }
        let is_dated = has_arrival_time || running.is_some();
        if is_dated {
            self.date_reports(self.clock.at, true);
        }
        is_dated
    }

    /// The index of a part, which is added if it is new and there is room.
    fn part(&mut self, id: PartId, room: &mut Room, fate: &mut Fate) -> Option<usize> {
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
        let said = FixedState::default().hash_one((report.readings(status), &report.settings));
        if part.voices.hear(receipt.sender, said) {
            let links = [part.heard.unwrap_or(receipt).link, receipt.link];
            let [one, other] = links.map(|slot| self.links.get(slot).address);
            let message = || format!("{one} and {other} both send as this station, and disagree");
            let lasts = QUIET_PERIODS * part.schedule.allowed();
            self.alerts.raise(Topic::Conflict, Some(lasts), message, log);
        }
    }

    /// Takes what a report says beside its statuses.
    fn take_details(
        &mut self,
        report: &Report,
        receipt: Receipt,
        [parts, counters]: [&mut Room; 2],
        fate: &mut Fate,
        log: &mut Log<'_>,
    ) {
        let heading = &report.heading;
        let is_trusted =
            !fate.is_late && heading.doubt.is_none() && !self.alerts.is_open(Topic::Conflict);
        if let Some(service) = heading.service
            && (heading.designator.is_some() || !report.counts.is_empty())
            && let Some(index) = self.part(service, parts, fate)
        {
            self.parts[index].designator = heading.designator.or(self.parts[index].designator);
            self.take_counts(index, &report.counts, receipt, counters, fate, log);
        }
        let Ok(index) = self.find(report.subject()) else { return };
        let part = &mut self.parts[index];
        for &setting in report.settings.iter().filter(|_| is_trusted) {
            part.settings.observe(part.id, setting, &mut self.alerts, log);
        }
        for (path, value) in &report.added_fields {
            match part.added_fields.binary_search_by(|(own, _)| own.cmp(path)) {
                Ok(index) => part.added_fields[index].1.clone_from(value),
                Err(index) => part.added_fields.insert(index, (path.clone(), value.clone())),
            }
        }
    }

    fn take_counts(
        &mut self,
        index: usize,
        counts: &[Count],
        receipt: Receipt,
        room: &mut Room,
        fate: &mut Fate,
        log: &mut Log<'_>,
    ) {
        let part = &mut self.parts[index];
        let (topic, key) = (Topic::Counter(part.id), |count: &Count| (count.kind, count.reference));
        for &count in counts {
            match part.tallies.binary_search_by_key(&key(&count), |tally| key(&tally.latest)) {
                Ok(index) => {
                    let tally = &mut part.tallies[index];
                    let before = tally.latest.count;
                    if !tally.update(count, receipt) {
                        fate.is_late = true;
                    } else if tally.fell {
                        let (id, Count { kind, count, .. }) = (part.id, count);
                        let message = || {
                            format!(
                                "{id}: the count from midnight of \"{kind}\" fell from {before} to {count}"
                            )
                        };
                        self.alerts.raise(topic, Some(ASSUMED), message, log);
                    }
                }
                Err(index) if room.take() => {
                    part.tallies.reserve_exact(1);
                    part.tallies.insert(index, Tally::new(count, receipt));
                }
                Err(_) => fate.is_over_limit = true,
            }
        }
        if self.alerts.is_open(topic) && !part.tallies.iter().any(|tally| tally.fell) {
            self.alerts.clear(topic, log);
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
