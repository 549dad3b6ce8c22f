//! When each datagram is due.

use std::time::Duration;

use crate::input::Time;

/// The time between datagrams that have none, slow enough for any receiver.
pub(super) const UNTIMED_GAP: Duration = Duration::from_millis(1);
/// A longer step back, or a longer gap between two inputs, is a new start and is not waited for.
const MAX_STEP: i128 = 10 * SECOND;
const SECOND: i128 = 1_000_000_000;
const DAY: i128 = 86_400 * SECOND;

/// Counts every datagram's time from the first one's, so that no delay in sending adds up.
#[derive(Default)]
pub(super) struct Pace {
    last: Option<Time>,
    /// The nanoseconds from the first datagram to the last. A datagram out of order lowers them.
    position: i128,
    is_new_input: bool,
}

impl Pace {
    pub fn begin_input(&mut self) {
        self.is_new_input = true;
    }

    /// How long after the first datagram the next one was recorded.
    pub fn next(&mut self, time: Option<Time>) -> Duration {
        let nanos = |time: Duration| time.as_nanos() as i128;
        let step = match (self.last, time) {
            (_, None) => nanos(UNTIMED_GAP),
            (Some(Time::OfDay(last)), Some(Time::OfDay(time))) => {
                (nanos(time) - nanos(last) + DAY / 2).rem_euclid(DAY) - DAY / 2
            }
            (Some(Time::Utc(last)), Some(Time::Utc(time)))
            | (Some(Time::SinceStart(last)), Some(Time::SinceStart(time))) => {
                nanos(time) - nanos(last)
            }
            _ => 0,
        };
        let is_new_input = std::mem::take(&mut self.is_new_input);
        let is_new_start = step < -MAX_STEP || (is_new_input && !(0..=MAX_STEP).contains(&step));
        self.position += if is_new_start { 0 } else { step };
        self.last = time.or(self.last);
        Duration::from_nanos(self.position.max(0).try_into().unwrap_or(u64::MAX))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The seconds at which the datagrams of each input are due.
    fn due(kind: fn(Duration) -> Time, inputs: &[&[u64]]) -> Vec<u64> {
        let (mut pace, mut due) = (Pace::default(), Vec::new());
        for times in inputs {
            pace.begin_input();
            let times = times.iter().map(|&seconds| kind(Duration::from_secs(seconds)));
            due.extend(times.map(|time| pace.next(Some(time)).as_secs()));
        }
        due
    }

    #[test]
    fn a_datagram_out_of_order_shifts_no_other() {
        assert_eq!(due(Time::Utc, &[&[100, 105, 103, 106, 3700]]), [0, 5, 3, 6, 3600]);
    }

    #[test]
    fn a_time_of_day_goes_on_past_midnight() {
        assert_eq!(due(Time::OfDay, &[&[86_398, 1, 86_399, 2]]), [0, 3, 1, 4]);
    }

    #[test]
    fn the_pace_is_kept_after_a_clock_was_set_back() {
        assert_eq!(due(Time::Utc, &[&[5000, 5001, 100, 102]]), [0, 1, 1, 3]);
    }

    #[test]
    fn only_an_input_that_continues_the_last_keeps_its_gap() {
        let inputs: [&[u64]; 4] = [&[100, 101], &[103], &[9000, 9001], &[9000, 9001]];
        assert_eq!(due(Time::Utc, &inputs), [0, 1, 3, 3, 4, 4, 5]);
    }
}
