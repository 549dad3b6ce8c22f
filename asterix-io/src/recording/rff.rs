//! The file header of a Comsoft RFF recording, which has its start time as text.

use std::time::Duration;

use crate::time::{midnight, time_of_day};

pub(crate) const HEADER: usize = 128;

/// The time since 1970 at which the recording began, taking the header's to be UTC.
pub(crate) fn start_time(header: &[u8]) -> Option<Duration> {
    let full_year = |year| year + if year < 70 { 2000 } else { 1900 };
    let header = header.get(..HEADER)?;
    let (date, [.., hours, minutes, seconds]) =
        if let Some(all @ [year, month, day, ..]) = numbers(header, "0000-00-00 00:00:00") {
            (midnight(year, month, day), all)
        } else if let Some(all @ [day, month, year, ..]) = numbers(header, "00/00/00 00:00:00") {
            (midnight(full_year(year), month, day), all)
        } else {
            let all @ [month, day, year, ..] = numbers(&header[1..], "00/00/00 00:00:00")?;
            (midnight(full_year(year), month, day), all)
        };
    Some(Duration::from_secs(date? + time_of_day(hours, minutes, seconds)?))
}

/// The six numbers that `text` begins with, if it has a digit for each 0 of the pattern.
fn numbers(text: &[u8], pattern: &str) -> Option<[u64; 6]> {
    let (mut numbers, mut index) = ([0; 6], 0);
    for (&found, expected) in text.iter().zip(pattern.bytes()) {
        match (found, expected) {
            (b'0'..=b'9', b'0') => numbers[index] = numbers[index] * 10 + u64::from(found - b'0'),
            _ if found == expected => index += 1,
            _ => return None,
        }
    }
    Some(numbers)
}
