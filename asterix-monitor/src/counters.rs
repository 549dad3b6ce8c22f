//! The message counters of a service.

use std::time::Duration;

use crate::Code;
use crate::part::Receipt;
use crate::report::Count;
use crate::time::{DAY, DISORDER, ROUND, Ticks, duration};

/// A counter of I023/120 or I025/140.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Counter {
    /// What is counted.
    pub kind: Code,
    /// Whether from midnight (0) or from the last report (1).
    pub reference: Code,
    /// The latest count.
    pub count: u32,
    /// When that came.
    pub time: Option<Duration>,
    /// How many were counted between its first report and its latest.
    pub total: u64,
    /// The same per second, once time has passed between two reports.
    pub rate: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct CounterState {
    pub latest: Count,
    /// Whether the latest count from midnight fell, at another time than midnight.
    pub fell: bool,
    receipt: Receipt,
    first: Ticks,
    total: u64,
}

impl CounterState {
    pub fn new(latest: Count, receipt: Receipt) -> Self {
        Self { latest, fell: false, receipt, first: receipt.moment.at, total: 0 }
    }

    /// Takes a count, unless it was overtaken by the latest one.
    pub fn update(&mut self, new: Count, receipt: Receipt) -> bool {
        let (before, count, old) = (self.latest.count, new.count, self.receipt);
        let since = receipt.moment.at - old.moment.at;
        let is_stamped_earlier =
            (-DISORDER..0).contains(&receipt.ahead_of(old)) && since <= DISORDER;
        let is_overtaken =
            is_stamped_earlier || receipt.trails(old) || receipt.is_dated && since < ROUND;
        let increase = if !new.is_from_midnight {
            count
        } else if is_overtaken && (count <= before || may_pass_midnight(old, receipt)) {
            return false;
        } else {
            // 32 bits overflow within a day at 50,000 messages a second.
            let has_risen = count >= before || count.wrapping_sub(before) < u32::MAX / 16;
            self.fell = !has_risen && !may_pass_midnight(old, receipt);
            if has_risen { count.wrapping_sub(before) } else { count }
        };
        self.total = self.total.saturating_add(increase.into());
        (self.latest, self.receipt) = (new, receipt);
        true
    }

    pub fn snapshot(&self) -> Counter {
        let (Count { kind, reference, count, .. }, moment) = (self.latest, self.receipt.moment);
        let seconds = duration(moment.at - self.first).as_secs_f64();
        let rate = (seconds > 0.0).then(|| self.total as f64 / seconds);
        Counter { kind, reference, count, time: moment.time(), total: self.total, rate }
    }
}

/// Whether midnight lies between two reports or near them, by the station's clock or by ours.
fn may_pass_midnight(old: Receipt, new: Receipt) -> bool {
    let passed = new.moment.at - old.moment.at;
    let spans_it = |from: Ticks| (from - DISORDER).rem_euclid(DAY) + passed + 2 * DISORDER >= DAY;
    let clocks = [old.valid_time, new.valid_time.map(|time| time - passed), old.moment.shown];
    old.moment.shown.is_none() || clocks.into_iter().flatten().any(spans_it)
}
