//! Quantities of time to and from [`Duration`].

use core::time::Duration;

use super::format::{Field, Integer};
use super::{Result, Scalar};
use crate::{Error, ErrorKind};

const NANOS_PER_SECOND: u128 = 1_000_000_000;

/// An LSB in seconds, as a fraction. Whole numbers keep every nanosecond, which an `f64` does not.
#[derive(Clone, Copy)]
pub struct Seconds(pub u32, pub u64);

impl Seconds {
    /// The nearest nanosecond to the quantity `S`, unless that is negative or too long.
    #[inline]
    pub fn duration<S: Scalar>(self, time: &S::Value) -> Result<Duration> {
        self.times(S::unwrap(time).widen())
    }

    /// Inlined, it needs no division of 128 bits.
    #[inline]
    fn times(self, raw: i128) -> Result<Duration> {
        let (numerator, denominator) = (u128::from(self.0), u128::from(self.1));
        let nanos = u128::try_from(raw)
            .ok()
            .map(|raw| (raw * numerator * NANOS_PER_SECOND + denominator / 2) / denominator);
        let duration = nanos.and_then(|nanos| {
            let seconds = (nanos / NANOS_PER_SECOND).try_into().ok()?;
            Some(Duration::new(seconds, (nanos % NANOS_PER_SECOND) as u32))
        });
        duration.ok_or_else(|| self.refuse(raw))
    }

    #[cold]
    fn refuse(self, raw: i128) -> Error {
        let value = raw as f64 * f64::from(self.0) / self.1 as f64;
        Error::new(ErrorKind::DoesNotFit { value, min: 0.0, max: Duration::MAX.as_secs_f64() })
    }

    /// The nearest value of the quantity `S`.
    #[inline]
    pub fn quantity<S: Scalar>(self, duration: Duration) -> Result<S::Value> {
        Field::of::<S>().check(self.lsbs(duration)).map(S::Raw::narrow).map(S::wrap)
    }

    fn lsbs(self, duration: Duration) -> i128 {
        let divisor = u128::from(self.0) * NANOS_PER_SECOND;
        let scaled = duration.as_nanos().saturating_mul(self.1.into());
        (scaled.saturating_add(divisor / 2) / divisor) as i128
    }
}

/// `duration!(Name, NUMERATOR / DENOMINATOR, From)`, or with `TryFrom` if a value can be negative or
/// too long.
#[doc(hidden)]
#[macro_export]
macro_rules! __duration {
    ($name:ident, $numerator:literal / $denominator:literal, $to:ident $(,)?) => {
        /// Rounds to the nearest LSB.
        impl ::core::convert::TryFrom<::core::time::Duration> for $name {
            type Error = $crate::Error;

            #[inline]
            fn try_from(duration: ::core::time::Duration) -> $crate::rt::Result<Self> {
                $crate::rt::Seconds($numerator, $denominator).quantity::<Self>(duration)
            }
        }

        $crate::__duration!(@$to $name, $crate::rt::Seconds($numerator, $denominator));
    };
    (@From $name:ident, $lsb:expr) => {
        impl ::core::convert::From<$name> for ::core::time::Duration {
            #[inline]
            fn from(time: $name) -> Self {
                $lsb.duration::<$name>(&time).expect("the generator found that every value fits")
            }
        }
    };
    (@TryFrom $name:ident, $lsb:expr) => {
        impl ::core::convert::TryFrom<$name> for ::core::time::Duration {
            type Error = $crate::Error;

            #[inline]
            fn try_from(time: $name) -> $crate::rt::Result<Self> {
                $lsb.duration::<$name>(&time)
            }
        }
    };
}
