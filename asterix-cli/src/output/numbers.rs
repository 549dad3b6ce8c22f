//! Numbers, times and addresses as `Display` shows them, without the cost of `fmt`.

use std::net::SocketAddr;

use super::Printer;
use crate::input::Time;

/// Smaller numbers have at most eight digits, which fit a word.
const HUNDRED_MILLION: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

impl Printer {
    /// Appends a number.
    #[inline]
    pub fn number(&mut self, number: impl Into<u64>) {
        match number.into() {
            number @ ..HUNDRED_MILLION => {
                let (digits, len) = digits(number as u32);
                self.push_word(digits, len);
            }
            number => self.long_number(number),
        }
    }

    fn long_number(&mut self, number: u64) {
        self.number(number / HUNDRED_MILLION);
        self.padded::<8>(number);
    }

    /// Appends the last digits of a number, up to eight.
    #[inline]
    pub fn padded<const DIGITS: usize>(&mut self, number: u64) {
        let all = places((number % HUNDRED_MILLION) as u32) | ZEROS;
        self.push_word(all >> (8 * (8 - DIGITS)), DIGITS);
    }

    /// Appends the value of a field, which has at most 64 bits.
    #[inline]
    pub fn integer(&mut self, number: i128) {
        self.push_word(b'-'.into(), (number < 0).into());
        self.number(number.unsigned_abs() as u64);
    }

    /// Appends a number with no exponent, and with no fraction if it is whole.
    #[inline]
    pub fn decimal(&mut self, number: f64) {
        if f64::from(number as i32) == number {
            self.integer((number as i32).into());
        } else if (1e-4..1e9).contains(&number.abs()) {
            // In this range JSON has the same digits, and finds them faster.
            self.json(&number);
        } else {
            write!(self, "{number}");
        }
    }

    /// Appends a number of 256ths exactly, and with at least one digit after the point.
    #[inline]
    pub fn fixed_point(&mut self, is_negative: bool, parts: u32) {
        let (whole, len) = digits(parts >> 8);
        let fraction = places((parts & 255) * (HUNDRED_MILLION / 256) as u32);
        self.buffer().append(|room: &mut [u8; 32]| {
            let (start, point) = (usize::from(is_negative), usize::from(is_negative) + len);
            room[0] = b'-';
            room[start..][..8].copy_from_slice(&whole.to_le_bytes());
            room[point] = b'.';
            room[point + 1..][..8].copy_from_slice(&(fraction | ZEROS).to_le_bytes());
            point + 9 - (fraction | 1).leading_zeros() as usize / 8
        });
    }

    /// Appends a time as its exact number of seconds, with no trailing zeros.
    #[inline]
    pub fn seconds(&mut self, time: Time) {
        let elapsed = time.elapsed();
        self.number(elapsed.as_secs());
        if let nanos @ 1.. = elapsed.subsec_nanos() {
            let (first, others) =
                (nanos / HUNDRED_MILLION as u32, places(nanos % HUNDRED_MILLION as u32));
            self.buffer().extend(&[b'.', b'0' + first as u8]);
            self.push_word(others | ZEROS, 8 - others.leading_zeros() as usize / 8);
        }
    }

    /// Appends a time of day as `hh:mm:ss.mmm`, cut to the millisecond. Its 24 bits reach 36 hours.
    pub fn time_of_day(&mut self, seconds: f64) {
        let millis = (seconds * 1000.0) as u32;
        let (hours, minutes, seconds) =
            (millis / 3_600_000 % 100, millis / 60_000 % 60, millis / 1000 % 60);
        let digits = places(hours * 1_000_000 + minutes * 1000 + seconds);
        self.push_word(digits | u64::from_le_bytes(*b"00:00:00"), 8);
        self.push(".");
        self.padded::<3>(millis.into());
    }

    /// Appends an address and its port.
    #[inline]
    pub fn address(&mut self, address: &SocketAddr) {
        let SocketAddr::V4(address) = address else { return write!(self, "{address}") };
        self.buffer().append(|room: &mut [u8; 32]| {
            let mut end = 0;
            for (octet, separator) in address.ip().octets().into_iter().zip(*b"...:") {
                let (digits, len) = short_number(octet.into());
                room[end..][..4].copy_from_slice(&digits);
                room[end + len] = separator;
                end += len + 1;
            }
            end
        });
        self.number(address.port());
    }

    /// Appends the `len` lowest octets of a word.
    #[inline]
    fn push_word(&mut self, word: u64, len: usize) {
        self.buffer().append(|room| {
            *room = word.to_le_bytes();
            len
        });
    }
}

/// The digits of a number below 1000, and how many they are. A table is the quickest way to those.
#[inline]
pub fn short_number(number: usize) -> ([u8; 4], usize) {
    static TABLE: [[u8; 4]; 1000] = {
        let (mut table, mut number) = ([[0; 4]; 1000], 0);
        while number < 1000 {
            let (digits, len) = digits(number as u32);
            table[number] = (digits as u32 | (len as u32) << 24).to_le_bytes();
            number += 1;
        }
        table
    };
    (TABLE[number], usize::from(TABLE[number][3] & 3))
}

/// The up to eight digits of a number, with the first in the lowest octet, and how many they are.
#[inline]
const fn digits(number: u32) -> (u64, usize) {
    let places = places(number);
    let zeros = (places | 1 << 56).trailing_zeros() as usize / 8;
    ((places | ZEROS) >> (8 * zeros), 8 - zeros)
}

/// Each of eight decimal places in an octet, with the first in the lowest.
///
/// The number is cut in halves, those in quarters and those in digits. Each step divides all the
/// parts at once, by multiplying with a reciprocal.
#[inline]
const fn places(number: u32) -> u64 {
    let halves = (number / 10_000) as u64 | ((number % 10_000) as u64) << 32;
    let hundreds = (halves * 10_486) >> 20 & 0x0000_007f_0000_007f;
    let quarters = hundreds | (halves - 100 * hundreds) << 16;
    let tens = (quarters * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (quarters - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn printed(print: impl FnOnce(&mut Printer)) -> String {
        let mut out = Printer::in_memory();
        print(&mut out);
        String::from_utf8(out.buffer().to_vec()).unwrap()
    }

    #[test]
    fn numbers_of_every_length_have_their_digits() {
        let powers = (0..20).map(|power| 10_u64.pow(power));
        let edges = powers.flat_map(|it| [it - 1, it, it + 7, u64::MAX / it]);
        // Every value of each half of eight digits.
        for number in edges.chain(0..10_000).chain((0..10_000).map(|half| half * 10_001)) {
            assert_eq!(printed(|out| out.number(number)), number.to_string());
            let time = Duration::new(number, (number % 1_000_000_000) as u32);
            let exact = format!("{number}.{:09}", time.subsec_nanos());
            let expected = exact.trim_end_matches('0').trim_end_matches('.');
            assert_eq!(printed(|out| out.seconds(Time::Utc(time))), expected);
        }
    }

    #[test]
    fn every_256th_is_exact() {
        for parts in (0..1024).chain([u32::MAX >> 1]) {
            let value = f64::from(parts) / 256.0;
            assert_eq!(printed(|out| out.fixed_point(false, parts)), format!("{value:?}"));
            assert_eq!(printed(|out| out.fixed_point(true, parts)), format!("{:?}", -value));
        }
    }

    #[test]
    fn a_time_of_day_is_cut_to_the_millisecond() {
        let times = [0.0, 45_296.789_9, 131_071.992_187_5];
        let shown = times.map(|seconds| printed(|out| out.time_of_day(seconds)));
        assert_eq!(shown, ["00:00:00.000", "12:34:56.789", "36:24:31.992"]);
    }

    #[test]
    fn a_decimal_is_as_display_shows_it() {
        let powers =
            (-40..70).flat_map(|power| [1.0, -3.0, 0.7, 360.0].map(|it| it * 2_f64.powi(power)));
        for number in powers.chain([0.0, 1e-4, 1e9, 0.1 + 0.2]) {
            assert_eq!(printed(|out| out.decimal(number)), number.to_string());
        }
    }

    #[test]
    fn an_address_is_as_display_shows_it() {
        for address in ["0.9.10.99:0", "100.255.1.20:65535", "[2001:db8::1]:8600"] {
            assert_eq!(printed(|out| out.address(&address.parse().unwrap())), address);
        }
    }
}
