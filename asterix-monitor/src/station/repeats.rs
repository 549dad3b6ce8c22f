//! A report that is identical to an earlier one.

use super::{Incoming, StationState};
use crate::PartId;
use crate::copies::Delivery;
use crate::event::EventLog;
use crate::reading::worst;
use crate::report::{Report, Status};
use crate::time::{SECOND, Ticks, shortest};

impl StationState {
    /// Whether a report that is identical to an earlier one is a copy of it. A station whose clock
    /// is frozen or absent sends identical reports too, and those are news.
    pub(super) fn is_copy(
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

    /// Another link has brought a copy.
    pub(super) fn note_copy(
        &mut self,
        report: &Report,
        original: &mut Delivery,
        link: u8,
        now: Ticks,
    ) {
        self.links.share(link, original, now);
        original.links |= 1 << link;
        for status in &report.statuses {
            if let Ok(index) = self.find(status.part) {
                self.parts[index].conflict_check.note_copy(link, report.status_hash(status));
            }
        }
    }

    /// A link has brought the same report twice. That changes nothing, but it may be the station's
    /// next, from a clock that is frozen or was set back, so the next is not due before its time.
    /// A link that lags is not asked, since it tells of the past.
    pub(super) fn renew(&mut self, incoming: &Incoming<'_>, link: u8, log: &mut EventLog<'_>) {
        if self.links.get(link).lag > SECOND {
            return;
        }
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
            self.update_severity(log.now);
        }
    }
}
