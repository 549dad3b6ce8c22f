//! Severity over any length of time, in a fixed amount of memory.

use std::time::Duration;

use crate::Severity;
use crate::time::{SECOND, Ticks, duration};

/// How a station or a part has fared while it was watched.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct History {
    /// The time since its first status, or since the start for a station that was missing.
    pub watched: Duration,
    /// How much of that it was critical.
    pub downtime: Duration,
    /// How often it became critical.
    pub outages: u64,
    /// Its severity from then to now, for a timeline. The spans are exact to 1/256 of the time
    /// watched, and round towards the worse severity, so no outage is too short to show.
    pub spans: Vec<Span>,
    /// The share of the time watched that it was not critical, from 0 to 1.
    pub availability: f64,
}

/// A stretch of time with one severity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// How long.
    pub length: Duration,
    /// The worst in that time.
    pub severity: Severity,
}

/// Records changes of severity, and makes a [`History`] of them.
#[derive(Clone, Debug)]
pub(crate) struct Recorder {
    start: Ticks,
    severity: Severity,
    since: Ticks,
    /// Up to `since`.
    downtime: Ticks,
    outages: u64,
    /// The worst severity in each `1 << scale` ticks from `start` to `since`.
    cells: Vec<Severity>,
    scale: u32,
}

impl Recorder {
    const CELLS: Ticks = 512;

    pub fn new(start: Ticks, severity: Severity) -> Self {
        let outages = u64::from(severity == Severity::Critical);
        let scale = (SECOND / 128).ilog2();
        Self { start, severity, since: start, downtime: 0, outages, cells: Vec::new(), scale }
    }

    pub fn start(&self) -> Ticks {
        self.start
    }

    pub fn outages(&self) -> u64 {
        self.outages
    }

    pub fn severity(&self) -> Severity {
        self.severity
    }

    pub fn set(&mut self, now: Ticks, severity: Severity) {
        if severity == self.severity {
            return;
        }
        let now = now.max(self.since);
        self.downtime = self.downtime_until(now);
        while (now - self.start) >> self.scale >= Self::CELLS {
            let worst = |pair: &[Severity]| pair[0].max(pair[pair.len() - 1]);
            (self.cells, self.scale) = (self.cells.chunks(2).map(worst).collect(), self.scale + 1);
        }
        let [first, last] = [self.since, now].map(|at| ((at - self.start) >> self.scale) as usize);
        self.cells.resize(last + 1, Severity::Ok);
        self.cells[first..].iter_mut().for_each(|cell| *cell = self.severity.max(*cell));
        self.outages += u64::from(severity == Severity::Critical);
        (self.severity, self.since) = (severity, now);
    }

    fn downtime_until(&self, now: Ticks) -> Ticks {
        self.downtime + if self.severity == Severity::Critical { now - self.since } else { 0 }
    }

    pub fn history(&self, now: Ticks) -> History {
        let now = now.max(self.since);
        let (watched, downtime) = (now - self.start, self.downtime_until(now));
        let mut spans = Vec::new();
        let mut rest = watched;
        let past = self.cells.split_last().map_or(&[][..], |(_, past)| past);
        let runs =
            past.chunk_by(Severity::eq).map(|run| (run[0], (run.len() as Ticks) << self.scale));
        // The present severity began within the last cell.
        let last = self.cells.last().map(|&cell| (cell.max(self.severity), 1 << self.scale));
        for (severity, length) in runs.chain(last).chain([(self.severity, watched)]) {
            let length = length.min(rest);
            rest -= length;
            match spans.last_mut() {
                Some(Span { length: before, severity: same }) if *same == severity => {
                    *before += duration(length);
                }
                _ => spans.push(Span { length: duration(length), severity }),
            }
        }
        let availability = match watched {
            0 => f64::from(self.severity != Severity::Critical),
            _ => (watched - downtime) as f64 / watched as f64,
        };
        let (watched, downtime) = (duration(watched), duration(downtime));
        History { watched, downtime, outages: self.outages, spans, availability }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::DAY;

    #[test]
    fn a_month_of_changes_fits_in_the_cells_and_a_short_outage_still_shows() {
        let mut recorder = Recorder::new(0, Severity::Ok);
        recorder.set(DAY, Severity::Critical);
        recorder.set(DAY + SECOND, Severity::Ok);
        for second in (2 * DAY..30 * DAY).step_by(100 * SECOND as usize) {
            recorder.set(second, Severity::Warning);
            recorder.set(second + SECOND, Severity::Ok);
        }
        assert!(recorder.cells.len() <= 512);
        let history = recorder.history(31 * DAY);
        let severities = Vec::from_iter(history.spans.iter().map(|span| span.severity.to_string()));
        assert_eq!(severities, ["ok", "critical", "ok", "warning", "ok"]);
        assert_eq!(history.spans.iter().map(|span| span.length).sum::<Duration>(), history.watched);
        assert_eq!((history.outages, history.downtime), (1, Duration::from_secs(1)));
    }
}
