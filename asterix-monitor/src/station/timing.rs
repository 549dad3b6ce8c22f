//! The time that a report gives: whether it is to be trusted, and where it puts the report.

use super::{Incoming, StationState};
use crate::PartId;
use crate::clock::Clock;
use crate::event::EventLog;
use crate::part::PartState;
use crate::report::Report;
use crate::time::{END_OF_DAY, Ticks};

impl StationState {
    /// The report's time of day, unless the station calls its clock invalid: in this report, or in
    /// the status of another part, since not every report has a place to say so.
    pub(super) fn claimed_time(&self, report: &Report) -> Option<Ticks> {
        let is_restated = |part: &PartState| report.statuses.iter().any(|it| it.part == part.id);
        let mut others =
            self.parts.iter().take_while(|part| !matches!(part.id, PartId::Component(_)));
        let is_invalid = report.heading.calls_time_invalid
            || others.any(|part| part.calls_time_invalid() && !is_restated(part));
        report.heading.time_of_day.filter(|_| !is_invalid)
    }

    /// The [claimed time](Self::claimed_time), if it is a possible time of day.
    pub(super) fn valid_time(&self, report: &Report) -> Option<Ticks> {
        self.claimed_time(report).filter(|time| *time < END_OF_DAY)
    }

    pub(super) fn check_clock(
        &mut self,
        incoming: &Incoming<'_>,
        link: u8,
        log: &mut EventLog<'_>,
    ) {
        if let Some(time_of_day) = self.claimed_time(incoming.report) {
            let (ours, lag) = (incoming.time.filter(|_| incoming.is_utc), self.links.get(link).lag);
            self.clock_check.observe(time_of_day, ours, lag, &mut self.alerts, log);
        }
    }

    /// Moves the station's time to that of a report. False if that is not really known.
    pub(super) fn place(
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
}
