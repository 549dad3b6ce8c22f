//! The time before the octets of a log's line.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::words::leading_octets;
use crate::time::{DAY, midnight, time_of_day};
use crate::{Time, blocks};

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// What is written like a time.
pub(super) struct Timestamp<'t> {
    /// None if it does not say from when it counts.
    pub time: Result<Option<Time>, Impossible>,
    /// Whether it could be octets as well, as `17:00:10` and `1700000000` could.
    pub is_also_hex: bool,
    pub rest: &'t str,
}

/// A date that no calendar has, or a time that no clock shows.
#[derive(Clone, Copy)]
pub(super) struct Impossible;

/// The time that a line begins with, in a log whose time before was `last`.
pub(super) fn parse(line: &str, last: Option<Time>) -> Option<Timestamp<'_>> {
    let start = Text(line.trim_start_matches(['[', '(', '"', ' ']));
    let attempts: [&dyn Fn(&mut Text) -> Option<_>; 2] =
        [&|text| text.date_and_clock(), &|text| text.number(last)];
    attempts.into_iter().find_map(|attempt| {
        let mut text = start;
        let time = attempt(&mut text)?;
        let stamp = &start.0[..start.0.len() - text.0.len()];
        let after = text.0.trim_start_matches([']', ')', '"']);
        let rest = after.trim_start_matches(|it: char| it.is_whitespace() || ",;|>:-".contains(it));
        // Octets that are joined by colons or dashes only begin like a time.
        let is_apart = rest.is_empty()
            || after.len() < text.0.len()
            || after[..after.len() - rest.len()].contains(|it| it != ':' && it != '-');
        let is_octets = |digits: &str| {
            digits.len().is_multiple_of(2) && digits.bytes().all(|it| it.is_ascii_digit())
        };
        let has_short_groups = stamp.split([':', '-', ' ']).all(|digits| digits.len() == 2);
        let is_also_hex = stamp.split([':', '-', ' ']).all(is_octets)
            && (has_short_groups || !stamp.contains([':', '-']));
        is_apart.then_some(Timestamp { time, is_also_hex, rest })
    })
}

/// The text still to read.
#[derive(Clone, Copy)]
struct Text<'t>(&'t str);

enum Date {
    /// The year, the month and the day.
    Known([u64; 3]),
    /// It lacks its year, or its day and month could be either way round.
    Unclear,
}

impl Text<'_> {
    /// Reads with `read`, or not at all.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let value = read(&mut ahead)?;
        *self = ahead;
        Some(value)
    }

    fn one_of(&mut self, characters: &str) -> Option<char> {
        let first = self.0.chars().next().filter(|&first| characters.contains(first))?;
        self.0 = &self.0[1..];
        Some(first)
    }

    fn spaces(&mut self) {
        self.0 = self.0.trim_start_matches([' ', '\t']);
    }

    fn digits_ahead(&self) -> usize {
        self.0.bytes().take_while(u8::is_ascii_digit).count()
    }

    /// The number in the next `length` digits.
    fn take(&mut self, length: usize) -> Option<u64> {
        let (digits, rest) = self.0.split_at(self.digits_ahead().min(length));
        self.0 = rest;
        digits.parse().ok().filter(|_| digits.len() == length)
    }

    /// The number in all the digits that come next, if they are so many.
    fn digits(&mut self, lengths: RangeInclusive<usize>) -> Option<u64> {
        self.take(Some(self.digits_ahead()).filter(|length| lengths.contains(length))?)
    }

    /// Three numbers with the same one of the separators between them.
    fn three(&mut self, lengths: [RangeInclusive<usize>; 3], separators: &str) -> Option<[u64; 3]> {
        self.attempt(|text| {
            let [first, second, third] = lengths;
            let (first, separator) = (text.digits(first)?, text.one_of(separators)?);
            let second = text.digits(second)?;
            text.one_of(separators).filter(|&again| again == separator)?;
            Some([first, second, text.digits(third)?])
        })
    }

    fn date_and_clock(&mut self) -> Option<Result<Option<Time>, Impossible>> {
        let is_compact = matches!(self.digits_ahead(), 8 | 14);
        let date = self.date();
        let mut after = *self;
        if date.is_some() {
            after.0 = after.0.trim_start_matches(|it| "T_:-,;|\"[] \t".contains(it));
        }
        let clock = after.three([1..=2, 2..=2, 2..=2], ":").or_else(|| {
            date.as_ref().filter(|_| after.digits_ahead() == 6)?;
            after.attempt(|text| Some([text.take(2)?, text.take(2)?, text.take(2)?]))
        });
        let Some([hours, minutes, seconds]) = clock else {
            // A date alone is no time, but it is no data either.
            return (matches!(date, Some(Date::Known(_))) && !is_compact).then_some(Ok(None));
        };
        *self = after;
        let nanos = self.fraction();
        let hours = self.attempt(Self::half_of_day).map_or(hours, |start| start + hours % 12);
        let east = self.attempt(Self::zone).unwrap_or(0);
        let time = time_of_day(hours, minutes, seconds).and_then(|seconds| match date {
            Some(Date::Known([year, month, day])) => {
                let seconds = (midnight(year, month, day)? + seconds).checked_add_signed(-east)?;
                Some(Time::Utc(Duration::new(seconds, nanos)))
            }
            _ if east == 0 => Some(Time::OfDay(Duration::new(seconds, nanos))),
            _ => {
                let seconds = (seconds + DAY).checked_add_signed(-east)? % DAY;
                Some(Time::OfDay(Duration::new(seconds, nanos)))
            }
        });
        Some(time.map(Some).ok_or(Impossible))
    }

    fn date(&mut self) -> Option<Date> {
        let compact = |text: &mut Self| {
            matches!(text.digits_ahead(), 8 | 14).then_some(())?;
            let date @ [1970..2100, ..] = [text.take(4)?, text.take(2)?, text.take(2)?] else {
                return None;
            };
            Some(date)
        };
        let known = self
            .three([4..=4, 1..=2, 1..=2], "-/.")
            .or_else(|| self.attempt(compact))
            .or_else(|| self.three([1..=2, 1..=2, 4..=4], ".").map(|[d, m, y]| [y, m, d]));
        known
            .map(Date::Known)
            .or_else(|| self.three([1..=2, 1..=2, 2..=4], "-/.").map(|_| Date::Unclear))
            .or_else(|| self.attempt(Self::date_with_month_name))
    }

    /// `Mar  1, 2024` as Wireshark writes it, or `Mar  1` as syslog does.
    fn date_with_month_name(&mut self) -> Option<Date> {
        let month = (1..).zip(MONTHS).find(|(_, name)| self.0.starts_with(name))?.0;
        self.0 = &self.0[3..];
        self.spaces();
        let day = self.digits(1..=2)?;
        let year = self.attempt(|text| {
            text.one_of(",");
            text.spaces();
            text.digits(4..=4)
        });
        Some(year.map_or(Date::Unclear, |year| Date::Known([year, month, day])))
    }

    /// The nanoseconds after the seconds, if any.
    fn fraction(&mut self) -> u32 {
        let fraction = self.attempt(|text| {
            let (mark, length) = (text.one_of(".,:")?, text.digits_ahead());
            let nanos = text.take(length.min(9))? * 10_u64.pow(9 - length.min(9) as u32);
            text.0 = &text.0[text.digits_ahead()..];
            // A comma or a colon may also lead to the octets, whose digits come in pairs.
            let is_whole = !text.0.starts_with(char::is_alphabetic) || text.0.starts_with('Z');
            let leads_to_blocks = || {
                let mut ahead = *text;
                let has_zone = ahead.attempt(Self::zone).is_some();
                let octets = leading_octets(ahead.0.trim_start_matches([']', ')', '"', '|']));
                !text.0.starts_with(',') && (has_zone || blocks::fill(&octets))
            };
            let is_fraction =
                matches!(length, 3 | 7 | 9) || (mark == ',' && length <= 6 && leads_to_blocks());
            (mark == '.' || (is_whole && is_fraction)).then_some(nanos as u32)
        });
        fraction.unwrap_or(0)
    }

    /// The hour at which `AM` or `PM` begins.
    fn half_of_day(&mut self) -> Option<u64> {
        self.spaces();
        let half = self.one_of("AaPp")?;
        self.one_of("Mm").map(|_| if matches!(half, 'P' | 'p') { 12 } else { 0 })
    }

    /// How many seconds the zone is east of UTC.
    fn zone(&mut self) -> Option<i64> {
        self.0 = self.0.strip_prefix(' ').unwrap_or(self.0);
        if let Some(rest) = ["Z", "UTC", "GMT"].iter().find_map(|name| self.0.strip_prefix(name)) {
            self.0 = rest;
            return Some(0);
        }
        let sign = if self.one_of("+-")? == '+' { 1 } else { -1 };
        let hours = self.take(2).filter(|&hours| hours <= 14)?;
        let minutes = self.attempt(|text| {
            text.one_of(":");
            text.take(2).filter(|&minutes| minutes < 60)
        });
        let is_whole = !self.0.starts_with(|next: char| next.is_alphanumeric() || next == '-');
        is_whole.then_some(sign * (hours * 3600 + minutes.unwrap_or(0) * 60) as i64)
    }

    /// Seconds with a fraction, or a whole number of seconds or of their thousandths since 1970.
    fn number(&mut self, last: Option<Time>) -> Option<Result<Option<Time>, Impossible>> {
        let length = self.digits_ahead();
        let whole = self.digits(1..=19)?;
        let has_fraction = self.0.starts_with('.');
        let elapsed = Duration::new(whole, if has_fraction { self.fraction() } else { 0 });
        let is_relative = last.map_or(elapsed.is_zero(), |it| matches!(it, Time::SinceStart(_)));
        let since_1970 = match (length, has_fraction) {
            (..9, true) if is_relative => return Some(Ok(Some(Time::SinceStart(elapsed)))),
            (..=5, true) if whole < DAY => return Some(Ok(Some(Time::OfDay(elapsed)))),
            (9 | 10, true) => return Some(Ok(Some(Time::Utc(elapsed)))),
            (_, true) => return Some(Ok(None)),
            (10, false) => elapsed,
            (13, false) => Duration::from_millis(whole),
            (16, false) => Duration::from_micros(whole),
            (19, false) => Duration::from_nanos(whole),
            _ => return None,
        };
        // From 2001 to 2065, and never all that a line holds.
        let is_likely = (1_000_000_000..3_000_000_000).contains(&since_1970.as_secs());
        (is_likely && !self.0.is_empty()).then_some(Ok(Some(Time::Utc(since_1970))))
    }
}
