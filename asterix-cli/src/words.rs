//! Numbers and times as messages word them.

use std::fmt;

/// `1 block`, `2 blocks`.
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Seconds as `hh:mm:ss.mmm`, cut to the millisecond. A day or more shows as 24 hours or more.
pub struct Clock(pub f64);

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0.0 { "-" } else { "" };
        let millis = (self.0.abs() * 1000.0) as u64;
        let (hours, minutes, seconds) =
            (millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
        write!(f, "{sign}{hours:02}:{minutes:02}:{seconds:02}.{:03}", millis % 1000)
    }
}
