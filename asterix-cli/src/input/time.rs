//! When a block was recorded or received.

use std::fmt;
use std::time::{Duration, SystemTime};

const DAY: u64 = 86_400;

/// The time that a container or the clock gives a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Time {
    /// Since 1970-01-01 00:00 UTC: captures and live feeds.
    Utc(Duration),
    /// Since midnight: FINAL, ORADIS and GPS.
    OfDay(Duration),
}

impl Time {
    /// The system clock's time.
    pub fn now() -> Self {
        Self::Utc(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())
    }

    /// Reads the number in JSON, to the microsecond, which is all that an `f64` holds of a date.
    /// Less than a day is a time of day. `None` if negative or not finite.
    pub fn from_seconds(seconds: f64) -> Option<Self> {
        let rounded =
            Duration::try_from_secs_f64(seconds).ok()?.checked_add(Duration::from_nanos(500))?;
        let elapsed = Duration::new(rounded.as_secs(), rounded.subsec_micros() * 1000);
        Some(if elapsed.as_secs() < DAY { Self::OfDay(elapsed) } else { Self::Utc(elapsed) })
    }

    /// The time since 1970 or since midnight.
    pub fn elapsed(self) -> Duration {
        let (Self::Utc(elapsed) | Self::OfDay(elapsed)) = self;
        elapsed
    }

    /// Appends the exact number of seconds, with no trailing zeros, as JSON writes it.
    pub fn write_seconds(self, out: &mut Vec<u8>) {
        let elapsed = self.elapsed();
        let mut digits = itoa::Buffer::new();
        out.extend_from_slice(digits.format(elapsed.as_secs()).as_bytes());
        if elapsed.subsec_nanos() != 0 {
            // The added leading 1 keeps the fraction's own leading zeros.
            let fraction = digits.format(1_000_000_000 + elapsed.subsec_nanos());
            out.push(b'.');
            out.extend_from_slice(&fraction.trim_end_matches('0').as_bytes()[1..]);
        }
    }
}

/// `2024-02-29 13:05:09.250 UTC` or `13:05:09.250`, cut to the millisecond.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut seconds, millis) = (self.elapsed().as_secs(), self.elapsed().subsec_millis());
        let mut zone = "";
        if let Self::Utc(_) = self {
            let (year, month, day) = date(seconds / DAY);
            write!(f, "{year}-{month:02}-{day:02} ")?;
            (seconds, zone) = (seconds % DAY, " UTC");
        }
        let (hours, minutes, seconds) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        write!(f, "{hours:02}:{minutes:02}:{seconds:02}.{millis:03}{zone}")
    }
}

/// The Gregorian year, month and day of a count of days since 1970.
fn date(days: u64) -> (u64, u64, u64) {
    const DAYS_IN_400_YEARS: u64 = 146_097;
    let is_leap = |year: u64| year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
    let mut year = 1970 + days / DAYS_IN_400_YEARS * 400;
    let mut day = days % DAYS_IN_400_YEARS;
    while let Some(rest) = day.checked_sub(365 + u64::from(is_leap(year))) {
        (year, day) = (year + 1, rest);
    }
    let mut month = 1;
    for length in [31, 28 + u64::from(is_leap(year)), 31, 30, 31, 30, 31, 31, 30, 31, 30] {
        let Some(rest) = day.checked_sub(length) else {
            break;
        };
        (month, day) = (month + 1, rest);
    }
    (year, month, day + 1)
}
