//! When and how a report came.

use crate::time::{Moment, ROUND, Ticks, shortest};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Receipt {
    pub moment: Moment,
    /// False if the time is only that of the reports before it.
    pub is_dated: bool,
    /// Its own time of day, if that can be trusted.
    pub valid_time: Option<Ticks>,
    /// Whether the input gave the time at which it came.
    pub has_arrival_time: bool,
    /// Whether its own time agrees with that one, which shows that it was not delayed.
    pub is_on_time: bool,
    pub link: u8,
    /// See [`Links::sender`](crate::links::Links::sender).
    pub sender: Option<u8>,
    /// How far that link lags behind the fastest.
    pub lag: Ticks,
    /// How much later than usual the next may come, over a slower link.
    pub grace: Ticks,
}

impl Receipt {
    /// How far its time of day is ahead of another's: 0 if that is not known.
    pub fn ahead_of(self, other: Self) -> Ticks {
        self.valid_time.zip(other.valid_time).map_or(0, |(own, other)| shortest(own - other))
    }

    /// Whether it came over another link than `other`, and so soon after it that it may have been sent before.
    pub fn trails(self, other: Self) -> bool {
        self.link != other.link && self.moment.at - self.lag < other.moment.at - other.lag + ROUND
    }
}
