//! Time as a signed number, which is easier to reckon with than a `Duration`.

use std::time::Duration;

/// Units of 100 ns. They hold ASTERIX's 1/128 s exactly, and thousands of years.
pub(crate) type Ticks = i64;

pub(crate) const SECOND: Ticks = 10_000_000;
pub(crate) const MINUTE: Ticks = 60 * SECOND;
pub(crate) const DAY: Ticks = 1440 * MINUTE;
/// Every time of day is less than this, even in a leap second.
pub(crate) const END_OF_DAY: Ticks = DAY + SECOND;

/// No time or span goes beyond this, so that sums of a few cannot overflow.
pub(crate) const LIMIT: Ticks = 1 << 59;

/// Reports less than this apart are of one round, and may come in any order. No period is so short.
pub(crate) const ROUND: Ticks = SECOND / 2;
/// How late a report may be, and by how much two good clocks may seem to differ.
pub(crate) const TOLERANCE: Ticks = 2 * SECOND;
/// A time this little before the newest is out of order. An earlier one is a clock set back.
pub(crate) const DISORDER: Ticks = MINUTE;

/// A point on a timeline, which starts at 0 and runs on when a clock is set back.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    pub at: Ticks,
    /// What the clock showed, if there was one yet.
    pub shown: Option<Ticks>,
}

impl Moment {
    pub fn time(self) -> Option<Duration> {
        self.shown.map(duration)
    }
}

/// The difference of two times of day, taken the shorter way round the clock.
pub(crate) fn shortest(difference: Ticks) -> Ticks {
    (difference + DAY / 2).rem_euclid(DAY) - DAY / 2
}

pub(crate) fn ticks(duration: Duration) -> Ticks {
    duration.as_secs().min((LIMIT / SECOND) as u64) as Ticks * SECOND
        + Ticks::from(duration.subsec_nanos() / 100)
}

/// Zero for a negative span.
pub(crate) fn duration(ticks: Ticks) -> Duration {
    let ticks = ticks.max(0);
    Duration::new((ticks / SECOND) as u64, (ticks % SECOND) as u32 * 100)
}

/// For messages: to the tenth of a second.
pub(crate) fn seconds(ticks: Ticks) -> f64 {
    (ticks as f64 / (SECOND / 10) as f64).round() / 10.0
}
