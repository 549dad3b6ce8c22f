//! The clock by which reports are put in order and judged overdue.
//!
//! Where the input has times, they are the clock. Otherwise each station's reports lie on that
//! station's own clock, and other stations tell only how much time has passed since it last sent.

use std::collections::HashMap;
use std::time::Duration;

use super::MAX_SUBJECTS;
use super::report::Station;
use crate::input::Time;

/// Nanoseconds that run on through midnight.
pub(super) type Nanos = i128;

pub(super) const SECOND: Nanos = 1_000_000_000;
const DAY: Nanos = 86_400 * SECOND;

/// A time this little before the newest is out of order; an earlier one is a clock set back.
pub(super) const DISORDER: Nanos = 60 * SECOND;
/// A station this little behind the others is taken to agree with them.
const JITTER: Nanos = 2 * SECOND;

/// A point on the timeline.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    pub at: Nanos,
    /// What the clock showed; none before any clock is known.
    pub time: Option<Time>,
}

impl Moment {
    pub fn after(self, span: Nanos) -> Self {
        let time = self.time.map(|time| match time {
            Time::Utc(elapsed) => Time::Utc(elapsed.saturating_add(duration(span))),
            Time::OfDay(elapsed) | Time::SinceStart(elapsed) => of_day(nanos(elapsed) + span),
        });
        Self { at: self.at + span, time }
    }
}

#[derive(Default)]
pub(super) struct Timeline {
    is_live: bool,
    /// The input's own time, while the input that is being read has one.
    recorder: Option<Moment>,
    /// From the recorder's time to the timeline.
    recorder_shift: Option<Nanos>,
    /// The newest time seen.
    now: Option<Nanos>,
    clocks: HashMap<Station, StationClock>,
}

#[derive(Clone, Copy)]
struct StationClock {
    newest: Nanos,
    /// What is added to its time of day to make up for its having been set back.
    shift: Nanos,
    /// How far it runs behind [`Timeline::now`].
    lag: Nanos,
    /// [`Timeline::now`] after its last report.
    seen_at: Nanos,
}

impl Timeline {
    pub fn new(is_live: bool) -> Self {
        Self { is_live, ..Self::default() }
    }

    /// Takes the time of a block or a tick. None if it tells nothing.
    pub fn tick(&mut self, time: Time) -> Option<Moment> {
        let elapsed = nanos(time.elapsed());
        let nearest = self.now.map_or(elapsed, |now| now + shortest(elapsed - now));
        let (mut at, time) = match time {
            // A capture that was made from data with no times has zeros, or else times of day.
            Time::Utc(Duration::ZERO) => return None,
            Time::Utc(_) if elapsed >= DAY => {
                (elapsed + *self.recorder_shift.get_or_insert(nearest - elapsed), time)
            }
            _ => (nearest, of_day(elapsed)),
        };
        let now = self.now.unwrap_or(at);
        if self.is_live && at < now - JITTER {
            // Silence must go on counting when the system's clock is set back.
            self.recorder_shift = self.recorder_shift.map(|shift| shift + now - at);
            at = now;
        }
        let moment = Moment { at, time: Some(time) };
        if !(now - DISORDER..now).contains(&at) {
            (self.now, self.recorder) = (Some(at), Some(moment));
        }
        Some(moment)
    }

    /// Places a report that has no time but its own, and moves the clock on.
    pub fn place(&mut self, station: Station, time_of_day: Nanos) -> Moment {
        self.recorder = None;
        let now = self.now.unwrap_or(time_of_day);
        let first = now + shortest(time_of_day - now);
        let mut new = StationClock { newest: first, shift: 0, lag: 0, seen_at: now };
        let clock = if self.clocks.len() < MAX_SUBJECTS {
            self.clocks.entry(station).or_insert(new)
        } else {
            self.clocks.get_mut(&station).unwrap_or(&mut new)
        };
        let mut at = clock.newest + shortest(time_of_day + clock.shift - clock.newest);
        if at < clock.newest - DISORDER {
            let resumed = clock.newest.max(now - clock.lag);
            (clock.shift, at) = (clock.shift + resumed - at, resumed);
        }
        // Only reports that alternate with another station's show that the two clocks differ:
        // otherwise one recording of the same hours may follow another.
        if at >= clock.newest && now > clock.seen_at && (now - at - clock.lag).abs() > JITTER {
            clock.lag = (now - at).max(0);
        }
        clock.newest = clock.newest.max(at);
        // A short lag may be mere delay, and making up for that must not count as time passing.
        clock.seen_at = now.max(at + if clock.lag > DISORDER { clock.lag } else { 0 });
        self.now = Some(clock.seen_at);
        Moment { at, time: Some(of_day(time_of_day)) }
    }

    /// The newest time, as the clock by which a station is judged has it.
    pub fn now_for(&self, station: Station) -> Moment {
        match (self.recorder, self.now, self.clocks.get(&station)) {
            (None, Some(now), Some(clock)) => {
                let at = clock.newest.max(now - clock.lag);
                Moment { at, time: Some(of_day(at - clock.shift)) }
            }
            _ => self.now(),
        }
    }

    pub fn now(&self) -> Moment {
        self.recorder.unwrap_or(Moment { at: self.now.unwrap_or(0), time: self.now.map(of_day) })
    }
}

/// A report's time of day, unless it is none that a day has, even with a leap second.
pub(super) fn time_of_day(seconds: f64) -> Option<Nanos> {
    Duration::try_from_secs_f64(seconds).ok().map(nanos).filter(|time| *time < DAY + SECOND)
}

/// The difference of two times of day, taken the shorter way round the clock.
pub(super) fn shortest(difference: Nanos) -> Nanos {
    (difference + DAY / 2).rem_euclid(DAY) - DAY / 2
}

pub(super) fn seconds(span: Nanos) -> f64 {
    duration(span).as_secs_f64()
}

fn of_day(time: Nanos) -> Time {
    Time::OfDay(duration(time.rem_euclid(DAY)))
}

fn nanos(duration: Duration) -> Nanos {
    duration.as_nanos() as Nanos
}

fn duration(span: Nanos) -> Duration {
    Duration::from_nanos(span.clamp(0, u64::MAX.into()) as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn silence_goes_on_counting_when_the_system_clock_is_set_back() {
        let mut timeline = Timeline::new(true);
        let mut tick = |seconds| timeline.tick(Time::Utc(Duration::from_secs(seconds))).unwrap().at;
        let start = tick(1_800_003_600);
        assert_eq!(tick(1_800_000_000), start);
        assert_eq!(tick(1_800_000_007), start + 7 * SECOND);
    }
}
