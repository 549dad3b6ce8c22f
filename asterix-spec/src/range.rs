//! An element's declared range: as raw integers for programs, and in words for people.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::limits;
use crate::spec::{Bound, Content, Number, Relation};

/// The raw values that a declared range allows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RawRange {
    pub min: i128,
    pub max: i128,
    /// Values between `min` and `max` that are not allowed, in ascending order.
    pub excluded: Vec<i128>,
}

/// The declared range as raw integers, clamped to what the bits hold.
///
/// `None` when the range allows every bit pattern, or none. An inclusive limit rounds to the
/// nearest LSB, since standards print rounded limits. An exclusive limit is strict.
pub fn raw_range(bits: usize, content: &Content) -> Option<RawRange> {
    let scale = Scale::of(content)?;
    let capacity = scale.capacity(bits)?;
    scale.allowed(&capacity).filter(|range| *range != capacity)
}

/// The declared range for people, such as `1 to 127 s` or `-90 to below 90 °`.
pub fn describe(content: &Content) -> Option<String> {
    let scale = Scale::of(content)?;
    let limit = |bound: &Bound| decimal(&bound.limit);
    let phrase = |bound: &Bound| {
        let words = match bound.relation {
            Relation::Equal => "exactly",
            Relation::NotEqual => "not",
            Relation::Above => "above",
            Relation::AtLeast => "at least",
            Relation::Below => "below",
            Relation::AtMost => "at most",
        };
        format!("{words} {}", limit(bound))
    };
    let end = |bound: &Bound| match bound.relation {
        Relation::AtLeast | Relation::AtMost => limit(bound),
        _ => phrase(bound),
    };

    let mut bounds: Vec<&Bound> = scale.bounds.iter().collect();
    let mut take = |side: [Relation; 2]| {
        let index = bounds.iter().position(|bound| side.contains(&bound.relation))?;
        Some(bounds.remove(index))
    };
    let low = take([Relation::Above, Relation::AtLeast]);
    let high = take([Relation::Below, Relation::AtMost]);
    let interval = match (low, high) {
        (Some(low), Some(high)) => Some(format!("{} to {}", end(low), end(high))),
        _ => low.or(high).map(phrase),
    };
    let phrases = interval.into_iter().chain(bounds.into_iter().map(phrase));
    phrases.map(|phrase| scale.with_unit(&phrase)).reduce(|all, next| all + ", " + &next)
}

/// An LSB as the standards write it: `1/128`, `1/2^14`, and for an angle `180/2^25`, or `360/2^16`
/// where the field's `bits` span the full circle.
pub fn lsb_text(lsb: &Number, bits: usize) -> String {
    let (numerator, denominator) = (lsb.numer(), lsb.denom());
    let power = denominator.bits() - 1;
    if denominator.trailing_zeros() != Some(power) {
        lsb.to_string()
    } else if *numerator == 45.into() && power + 3 == bits as u64 {
        format!("360/2^{bits}")
    } else if *numerator == 45.into() && power > 4 {
        format!("180/2^{}", power + 2)
    } else if power >= 10 {
        format!("{numerator}/2^{power}")
    } else {
        lsb.to_string()
    }
}

/// A number in decimal notation, as exact as an `f64` is.
pub(crate) fn decimal(number: &Number) -> String {
    match number.to_f64() {
        Some(value) if !number.is_integer() => value.to_string(),
        _ => number.to_string(),
    }
}

/// What integers and quantities have in common.
pub struct Scale<'a> {
    pub signed: bool,
    pub lsb: Number,
    pub unit: &'a str,
    pub bounds: &'a [Bound],
}

impl<'a> Scale<'a> {
    pub fn of(content: &'a Content) -> Option<Self> {
        match content {
            Content::Integer { signed, bounds } => {
                Some(Self { signed: *signed, lsb: Number::one(), unit: "", bounds })
            }
            Content::Quantity { signed, lsb, unit, bounds } if !lsb.is_zero() => {
                Some(Self { signed: *signed, lsb: lsb.clone(), unit, bounds })
            }
            _ => None,
        }
    }

    /// Every raw value that the bits hold.
    pub fn capacity(&self, bits: usize) -> Option<RawRange> {
        let count = (1..=limits::NUMERIC_BITS).contains(&bits).then(|| 1_i128 << bits)?;
        let min = if self.signed { -count / 2 } else { 0 };
        Some(RawRange { min, max: min + count - 1, excluded: Vec::new() })
    }

    /// The part of `capacity` that the bounds allow, unless they allow nothing.
    pub fn allowed(&self, capacity: &RawRange) -> Option<RawRange> {
        let (mut min, mut max) = (BigInt::from(capacity.min), BigInt::from(capacity.max));
        let mut excluded = Vec::new();
        for bound in self.bounds {
            let raw = &bound.limit / &self.lsb;
            let nearest = raw.round().to_integer();
            // A negative LSB turns the order of raw values round.
            match (bound.relation, self.lsb.is_positive()) {
                (Relation::AtLeast, true) | (Relation::AtMost, false) => min = min.max(nearest),
                (Relation::AtMost, true) | (Relation::AtLeast, false) => max = max.min(nearest),
                (Relation::Above, true) | (Relation::Below, false) => {
                    min = min.max(raw.floor().to_integer() + 1);
                }
                (Relation::Below, true) | (Relation::Above, false) => {
                    max = max.min(raw.ceil().to_integer() - 1);
                }
                (Relation::Equal, _) => (min, max) = (min.max(nearest.clone()), max.min(nearest)),
                (Relation::NotEqual, _) if raw.is_integer() => excluded.extend(nearest.to_i128()),
                (Relation::NotEqual, _) => {}
            }
        }
        let mut values = (min.to_i128()?..=max.to_i128()?).filter(|raw| !excluded.contains(raw));
        let min = values.next()?;
        let max = values.next_back().unwrap_or(min);
        excluded.retain(|raw| (min..max).contains(raw));
        excluded.sort_unstable();
        excluded.dedup();
        Some(RawRange { min, max, excluded })
    }

    /// One LSB in metres or seconds, so that 1/4 FL equals 25 ft.
    pub fn in_si_units(&self) -> Option<(Number, &'static str)> {
        let (numerator, denominator, unit) = match self.unit {
            "m" => (1, 1, "m"),
            "km" => (1000, 1, "m"),
            "NM" => (1852, 1, "m"),
            "ft" => (3048, 10_000, "m"),
            "FL" => (3048, 100, "m"),
            "s" => (1, 1, "s"),
            "ms" => (1, 1000, "s"),
            "ns" => (1, 1_000_000_000, "s"),
            "m/s" => (1, 1, "m/s"),
            "kt" => (1852, 3600, "m/s"),
            "NM/s" => (1852, 1, "m/s"),
            "ft/min" => (3048, 600_000, "m/s"),
            _ => return None,
        };
        Some((&self.lsb * Number::new(numerator.into(), denominator.into()), unit))
    }

    /// Whether both measure the same kind of thing, such as a length.
    pub fn measures_like(&self, other: &Scale<'_>) -> bool {
        match (self.in_si_units(), other.in_si_units()) {
            (Some((_, ours)), Some((_, theirs))) => ours == theirs,
            _ => self.unit == other.unit,
        }
    }

    pub fn with_unit(&self, amount: &str) -> String {
        format!("{amount} {}", self.unit).trim_end().to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::fixture::content;

    fn raw(bits: usize, text: &str) -> Option<(i128, i128, Vec<i128>)> {
        raw_range(bits, &content(text)).map(|range| (range.min, range.max, range.excluded))
    }

    #[test]
    fn an_inclusive_limit_rounds_and_an_exclusive_one_is_strict() {
        assert_eq!(raw(8, r#"signed quantity 3 "m" >= -11 <= 11"#), Some((-4, 4, vec![])));
        assert_eq!(raw(8, r#"signed quantity 3 "m" > -11 < 11"#), Some((-3, 3, vec![])));
        assert_eq!(raw(8, r#"signed quantity 3 "m" > -9 < 9"#), Some((-2, 2, vec![])));
    }

    #[test]
    fn a_negative_lsb_swaps_the_ends() {
        assert_eq!(
            raw(8, r#"unsigned quantity -1/2 "dBm" >= -100 < -10"#),
            Some((21, 200, vec![]))
        );
    }

    #[test]
    fn the_range_is_clamped_to_the_bits() {
        assert_eq!(raw(64, "unsigned integer >= 1 <= 2^200"), Some((1, u64::MAX.into(), vec![])));
    }

    #[test]
    fn excluded_values_at_an_end_move_that_end() {
        assert_eq!(raw(4, "unsigned integer /= 1 /= 0 /= 7 /= 7 /= 99"), Some((2, 15, vec![7])));
        assert_eq!(raw(4, "unsigned integer == 5"), Some((5, 5, vec![])));
    }

    #[test]
    fn a_range_that_allows_everything_or_nothing_is_none() {
        for bounds in ["", ">= -128 <= 128", "<= -5 >= 5", "> 2^200", "== 1 /= 1"] {
            assert_eq!(raw(8, &format!("signed integer {bounds}")), None, "{bounds}");
        }
    }

    #[test]
    fn an_lsb_reads_as_in_the_standards() {
        for (written, bits) in [("360/2^32", 32), ("180/2^32", 32), ("1/128", 24), ("1/2^14", 16)] {
            let quantity = content(&format!(r#"signed quantity {written} """#));
            assert_eq!(lsb_text(&Scale::of(&quantity).unwrap().lsb, bits), written);
        }
    }

    #[test]
    fn ranges_read_as_plain_words() {
        for (text, words) in [
            (r#"unsigned quantity 1 "s" >= 1 <= 127"#, Some("1 to 127 s")),
            (r#"signed quantity 1 "°" < 90 >= -90"#, Some("-90 to below 90 °")),
            (r#"unsigned quantity 1/4 "m" <= 255/4 /= 0"#, Some("at most 63.75 m, not 0 m")),
            ("unsigned integer > 0", Some("above 0")),
            ("unsigned integer", None),
        ] {
            assert_eq!(describe(&content(text)).as_deref(), words);
        }
    }
}
