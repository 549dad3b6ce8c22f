//! When a block was recorded or received.

use std::fmt;
use std::time::{Duration, SystemTime};

pub(crate) const DAY: u64 = 86_400;

/// The time that a container or the clock gives a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Time {
    /// Since 1970-01-01 00:00 UTC: captures, live feeds, RFF, and logs with dates.
    Utc(Duration),
    /// Since midnight: FINAL, ORADIS, GPS, and logs without dates.
    OfDay(Duration),
    /// Since the recording began, at an unknown time: replay files.
    SinceStart(Duration),
}

impl Time {
    /// The system clock's time.
    pub fn now() -> Self {
        Self::Utc(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())
    }

    /// Reads a number of seconds, to the microsecond, which is all that an `f64` holds of a date.
    /// Less than a day is a time of day. `None` if negative or not finite.
    pub fn from_seconds(seconds: f64) -> Option<Self> {
        let rounded =
            Duration::try_from_secs_f64(seconds).ok()?.checked_add(Duration::from_nanos(500))?;
        let elapsed = Duration::new(rounded.as_secs(), rounded.subsec_micros() * 1000);
        Some(if elapsed.as_secs() < DAY { Self::OfDay(elapsed) } else { Self::Utc(elapsed) })
    }

    /// The time since 1970, since midnight or since the start.
    pub fn elapsed(self) -> Duration {
        let (Self::Utc(elapsed) | Self::OfDay(elapsed) | Self::SinceStart(elapsed)) = self;
        elapsed
    }
}

/// `2024-02-29 13:05:09.250 UTC`, `13:05:09.250` or `+00:00:09.250`, cut to the millisecond.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut seconds, millis) = (self.elapsed().as_secs(), self.elapsed().subsec_millis());
        let mut zone = "";
        if let Self::Utc(_) = self {
            let (year, month, day) = date(seconds / DAY);
            write!(f, "{year}-{month:02}-{day:02} ")?;
            (seconds, zone) = (seconds % DAY, " UTC");
        } else if let Self::SinceStart(_) = self {
            f.write_str("+")?;
        }
        let (hours, minutes, seconds) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        write!(f, "{hours:02}:{minutes:02}:{seconds:02}.{millis:03}{zone}")
    }
}

/// The Gregorian year, month and day of a count of days since 1970.
fn date(days: u64) -> (u64, u64, u64) {
    pub(crate) const DAYS_IN_400_YEARS: u64 = 146_097;
    let mut year = 1970 + days / DAYS_IN_400_YEARS * 400;
    let mut day = days % DAYS_IN_400_YEARS;
    while let Some(rest) = day.checked_sub(365 + u64::from(is_leap(year))) {
        (year, day) = (year + 1, rest);
    }
    let mut month = 1;
    for length in month_lengths(year) {
        let Some(rest) = day.checked_sub(length) else {
            break;
        };
        (month, day) = (month + 1, rest);
    }
    (year, month, day + 1)
}

/// The seconds from 1970 to a date's midnight, if there is such a date.
pub(crate) fn midnight(year: u64, month: u64, day: u64) -> Option<u64> {
    let lengths = month_lengths(year);
    let (earlier, later) = lengths.split_at_checked(month.checked_sub(1)?.try_into().ok()?)?;
    if !(1970..=9999).contains(&year) || !(1..=*later.first()?).contains(&day) {
        return None;
    }
    let leap_days = |until: u64| until / 4 - until / 100 + until / 400;
    let new_year = (year - 1970) * 365 + leap_days(year - 1) - leap_days(1969);
    Some((new_year + earlier.iter().sum::<u64>() + day - 1) * DAY)
}

/// The seconds from midnight to a time of day, which may be a leap second.
pub(crate) fn time_of_day(hours: u64, minutes: u64, seconds: u64) -> Option<u64> {
    (hours < 24 && minutes < 60 && seconds <= 60).then(|| hours * 3600 + minutes * 60 + seconds)
}

fn is_leap(year: u64) -> bool {
    year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 })
}

fn month_lengths(year: u64) -> [u64; 12] {
    [31, 28 + u64::from(is_leap(year)), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}
