//! How often a status is due.

use std::time::Duration;

use crate::PartId;
use crate::time::{MINUTE, ROUND, TOLERANCE, Ticks, duration};

/// The period of a part of which nothing else is known.
pub(crate) const ASSUMED: Ticks = 5 * MINUTE;

/// How often a status is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Period {
    /// The time between two.
    pub length: Duration,
    /// How that is known.
    pub source: PeriodSource,
}

/// How a [`Period`] is known. The first that applies counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PeriodSource {
    /// The station gave it, in GSSP or SSRP.
    Announced,
    /// You gave it, in [`Expected`](crate::Expected).
    Expected,
    /// Its periodic reports have come at that interval.
    Learnt,
    /// None of those: five minutes.
    Assumed,
}

/// Reports that follow each other at a period. The reports of several services may all list a
/// component, and two senders may each report a part: the time between those is no period.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Series {
    pub service: Option<PartId>,
    /// `None` matches every sender.
    pub sender: Option<u8>,
}

impl Series {
    fn goes_on_in(self, next: Self) -> bool {
        self.service == next.service
            && self.sender.zip(next.sender).is_none_or(|(own, next)| own == next)
    }
}

/// All that is known of a part's period.
#[derive(Clone, Debug, Default)]
pub(crate) struct Schedule {
    pub announced: Option<Ticks>,
    pub expected: Option<Ticks>,
    learnt: Option<Ticks>,
    /// The last report of the series from which the period is learnt.
    last_periodic: Option<(Ticks, Series)>,
    /// The latest intervals between periodic reports, newest first, and then zeros.
    intervals: [Ticks; 8],
}

impl Schedule {
    pub fn get(&self) -> (Ticks, PeriodSource) {
        match (self.announced, self.expected, self.learnt) {
            (Some(length), ..) => (length, PeriodSource::Announced),
            (_, Some(length), _) => (length, PeriodSource::Expected),
            (.., Some(length)) => (length, PeriodSource::Learnt),
            _ => (ASSUMED, PeriodSource::Assumed),
        }
    }

    pub fn period(&self) -> Period {
        let (length, source) = self.get();
        Period { length: duration(length), source }
    }

    pub fn length(&self) -> Ticks {
        self.get().0
    }

    /// The period that the station has to keep, as against one that we only infer.
    pub fn promised(&self) -> Option<Ticks> {
        self.announced.or(self.expected)
    }

    pub fn is_assumed(&self) -> bool {
        self.get().1 == PeriodSource::Assumed
    }

    /// How long a status stays fresh. Nobody promised a learnt period, so one report may be missed.
    pub fn allowed(&self) -> Ticks {
        match self.get() {
            (length, PeriodSource::Learnt) => 2 * length + TOLERANCE,
            (length, _) => length + TOLERANCE,
        }
    }

    /// Takes the time of a periodic report, if that is known.
    pub fn learn(&mut self, at: Option<Ticks>, series: Series) {
        let last = std::mem::replace(&mut self.last_periodic, at.map(|at| (at, series)));
        let Some((at, (before, followed))) = at.zip(last) else { return };
        if !followed.goes_on_in(series) {
            // Another series takes over only once this one has ended.
            if at - before <= self.allowed() {
                self.last_periodic = last;
            }
            return;
        }
        // Several reports of one round may name the same part.
        if self.promised().is_some() || at - before < ROUND {
            return;
        }
        self.intervals.rotate_right(1);
        self.intervals[0] = at - before;

        // The period is the longest interval that recurs, which an outage does not.
        let mut sorted = self.intervals;
        sorted.sort_unstable();
        let intervals = &sorted[sorted.partition_point(|it| *it == 0)..];
        let mut alike = intervals.windows(intervals.len().div_ceil(2).max(2));
        let recurring = alike.rfind(|run| run[run.len() - 1] - run[0] <= run[0] / 4);
        self.learnt = recurring.map(|run| run[run.len() / 2]).or(self.learnt);
    }
}
