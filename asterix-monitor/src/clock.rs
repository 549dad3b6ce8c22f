//! The time by which silence is judged.
//!
//! Where the input has times, they are the clock. Otherwise each station's reports lie on its own
//! clock, and the other stations tell only how much time has passed since its last one.

use crate::time::{DAY, DISORDER, LIMIT, Moment, TOLERANCE, Ticks, shortest};

/// The time of the whole network.
#[derive(Debug, Default)]
pub(crate) struct Clock {
    pub now: Ticks,
    /// Whether `now` is the input's own time, and not taken from reports.
    pub is_from_input: bool,
    /// Whether it is a live feed's, whose times come in order.
    pub is_live: bool,
    /// Whether the next time is the first of another recording, which may cover the same hours.
    pub may_rewind: bool,
    /// What is added to a time to put it on the timeline. None before the first.
    shift: Option<Ticks>,
    knows_date: bool,
    shows_date: bool,
    /// How far the last report that moved `now` moved it.
    last_step: Ticks,
    /// The sum of the steps that were longer than their station's period, which may be clock jumps.
    leaps: Ticks,
    /// How many reports were placed by their own time.
    placed: u64,
}

/// The time of one station.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StationClock {
    /// The time of its last report.
    pub at: Ticks,
    /// How far its timeline is ahead of the network's.
    pub offset: Ticks,
    /// [`Clock::leaps`] at its last report.
    leaps: Ticks,
    own: Option<OwnClock>,
}

/// The times of day in a station's reports, where the input has no others.
#[derive(Clone, Copy, Debug)]
struct OwnClock {
    /// The newest of them on the station's timeline, and the network's time after it.
    newest: Ticks,
    network_then: Ticks,
    /// What is added to one to put it on that timeline.
    shift: Ticks,
    /// How far it runs behind the network's time, once reports that alternate have shown that.
    lag: Ticks,
    /// [`Clock::placed`] after its last report, and how often others have come between two.
    placed_then: u64,
    turns: u64,
}

/// Turns a point on a timeline back into what the clock showed.
#[derive(Clone, Copy)]
pub(crate) struct ClockMapping {
    shift: Option<Ticks>,
    shows_date: bool,
}

impl ClockMapping {
    pub fn moment(self, at: Ticks) -> Moment {
        let shown = |shift: Ticks| match at - shift {
            time if self.shows_date => time,
            time => time.rem_euclid(DAY),
        };
        Moment { at, shown: self.shift.map(shown) }
    }
}

impl Clock {
    /// Takes a time that the input gave.
    pub fn tick(&mut self, time: Ticks) {
        let has_date = time >= DAY;
        let mut shift = self.shift.unwrap_or(-time);
        let mut at = time + shift;
        if !(has_date && self.knows_date) {
            at = self.now + shortest(at - self.now);
        }
        if has_date {
            (shift, self.knows_date) = (at - time, true);
        }
        let may_rewind = std::mem::take(&mut self.may_rewind);
        if at > self.now || may_rewind {
            self.now = at.clamp(-LIMIT, LIMIT);
        } else if self.now - at > if self.is_live { TOLERANCE } else { DISORDER } {
            // Silence goes on counting when the clock is set back.
            shift += self.now - at;
        }
        (self.shift, self.shows_date, self.is_from_input) = (Some(shift), has_date, true);
    }

    /// The timeline of a station that is first heard of now.
    pub fn start(&self, time_of_day: Option<Ticks>) -> StationClock {
        let ahead = |(time, shift)| shortest(time + shift - self.now);
        let at = self.now + time_of_day.zip(self.shift).map_or(0, ahead);
        StationClock { at, offset: at - self.now, leaps: self.leaps, own: None }
    }

    pub fn now_for(&self, station: &StationClock) -> Ticks {
        station.at.max(self.now + station.offset).min(LIMIT)
    }

    /// [`now_for`](Self::now_for) without the leaps that another station's bad clock may have caused.
    pub fn steady_now_for(&self, station: &StationClock) -> Ticks {
        station.at.max(self.now_for(station) - (self.leaps - station.leaps))
    }

    /// Places a report at the present time, or at `latest` if that is earlier.
    pub fn place_now(&self, station: &mut StationClock, latest: Ticks) {
        station.at = self.steady_now_for(station).min(latest.max(station.at));
        (station.offset, station.leaps) = (station.at - self.now, self.leaps);
    }

    /// Places a report by its own time of day, which moves the network's time on. `period` is how
    /// often the station reports.
    pub fn place(&mut self, station: &mut StationClock, time_of_day: Ticks, period: Ticks) {
        (self.is_from_input, self.shows_date) = (false, false);
        let shift = *self.shift.get_or_insert(-time_of_day);
        let first = OwnClock {
            newest: self.now,
            network_then: self.now,
            shift,
            lag: 0,
            placed_then: self.placed,
            turns: 0,
        };
        let mut own = station.own.unwrap_or(first);
        let mut at = own.newest + shortest(time_of_day + own.shift - own.newest);
        if at < station.at - DISORDER {
            // The clock was set back, so only the others can tell how much time has passed.
            let resumed = self.steady_now_for(station);
            (own.shift, at) = ((own.shift + resumed - at).rem_euclid(DAY), resumed);
        }
        at = at.min(LIMIT);

        // Stations' clocks may differ. We estimate by how much from reports that alternate in the
        // input, and not from long runs of one station's: those may be recordings of the same hours.
        let moved_by_others = self.now - own.network_then;
        let alternates =
            (1..=at - own.newest + self.last_step + TOLERANCE).contains(&moved_by_others);
        // The network's time is that of its last report, so a lag often seems less than it is.
        let is_new_lag = !(-DISORDER..=TOLERANCE).contains(&(self.now - at - own.lag));
        if alternates && at >= own.newest && is_new_lag {
            own.lag = (self.now - at).max(0);
        }
        own.turns += u64::from(self.placed > own.placed_then);
        self.placed += 1;
        own.placed_then = self.placed;
        let network = (at + own.lag).min(LIMIT);
        if network > self.now {
            (self.last_step, self.now) = (network - self.now, network);
            let usual = station.own.map_or(0, |_| period) + TOLERANCE;
            self.leaps += if self.last_step > usual { self.last_step } else { 0 };
        }
        own.newest = station.own.map_or(at, |_| own.newest.max(at));
        own.network_then = self.now;
        station.at = station.at.max(at);
        (station.offset, station.leaps, station.own) =
            (station.at - self.now, self.leaps, Some(own));
    }

    /// What a station's own clock shows now, if its reports have lain among those of others.
    pub fn own_time_of_day(&self, station: &StationClock) -> Option<Ticks> {
        let own = station.own.filter(|own| own.turns >= 3 && !self.is_from_input)?;
        Some((self.now_for(station) - own.shift).rem_euclid(DAY))
    }

    pub fn mapping(&self, station: &StationClock) -> ClockMapping {
        match station.own {
            Some(own) if !self.is_from_input => {
                ClockMapping { shift: Some(own.shift), shows_date: false }
            }
            _ => {
                let shift = self.shift.map(|shift| shift + station.offset);
                ClockMapping { shift, shows_date: self.shows_date }
            }
        }
    }

    /// The network's time, once `silence` more has passed.
    pub fn moment_after(&self, silence: Ticks) -> Moment {
        self.mapping(&StationClock::default()).moment(self.now + silence)
    }
}
