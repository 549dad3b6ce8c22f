//! Numbers as `Display` shows them, without the cost of `fmt`.

use crate::output::Printer;

#[inline]
pub(super) fn integer(number: i128, out: &mut Printer) {
    if number < 0 {
        out.push("-");
    }
    // No field has more than 64 bits.
    out.number(number.unsigned_abs() as u64);
}

/// With no exponent, and no fraction if it is whole.
#[inline]
pub(super) fn decimal(number: f64, out: &mut Printer) {
    if f64::from(number as i32) == number {
        integer((number as i32).into(), out);
    } else if (1e-4..1e9).contains(&number.abs()) {
        // In this range JSON has the same digits, and finds them faster.
        out.json(&number);
    } else {
        write!(out, "{number}");
    }
}

/// A time of day as `hh:mm:ss.mmm`, cut to the millisecond. Its 24 bits reach 36 hours.
pub(super) fn clock(seconds: f64, out: &mut Printer) {
    let millis = (seconds * 1000.0) as u64;
    for (part, separator) in
        [(millis / 3_600_000, ":"), (millis / 60_000 % 60, ":"), (millis / 1000 % 60, ".")]
    {
        padded::<2>(part, out);
        out.push(separator);
    }
    padded::<3>(millis, out);
}

/// The last `DIGITS` digits.
#[inline]
pub(super) fn padded<const DIGITS: u32>(number: u64, out: &mut Printer) {
    out.buffer()
        .extend((0..DIGITS).rev().map(|place| b'0' + (number / 10_u64.pow(place) % 10) as u8));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_as_display_shows_it() {
        let powers =
            (-40..70).flat_map(|power| [1.0, -3.0, 0.7, 360.0].map(|it| it * 2_f64.powi(power)));
        for number in powers.chain([0.0, 1e-4, 1e9, 0.1 + 0.2]) {
            let mut out = Printer::in_memory();
            decimal(number, &mut out);
            assert_eq!(str::from_utf8(out.buffer()).unwrap(), number.to_string());
        }
    }
}
