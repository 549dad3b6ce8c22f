//! Exact arithmetic for LSBs and limits, which refuses a huge number before computing it.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Parsed, fault};
use crate::limits::{NUMBER_BITS, NUMBER_TERMS};
use crate::spec::{Number, Span};

/// Decimal digits, with or without a sign.
pub fn integer(text: &str, span: Span) -> Parsed<BigInt> {
    if text.len() as u64 > NUMBER_BITS {
        return too_large(span);
    }
    match text.parse::<BigInt>() {
        Ok(integer) if integer.bits() > NUMBER_BITS => too_large(span),
        Ok(integer) => Ok(integer),
        Err(_) => fault(span, "expected an integer"),
    }
}

pub fn power(base: BigInt, exponent: &BigInt, span: Span) -> Parsed<Number> {
    let Some(magnitude) = exponent.abs().to_u32().filter(|&n| u64::from(n) <= NUMBER_BITS) else {
        return too_large(span);
    };
    let power = within_limit(base.pow(magnitude).into(), span)?;
    if exponent.is_negative() { quotient(&Number::one(), &power, span) } else { Ok(power) }
}

pub fn quotient(numerator: &Number, denominator: &Number, span: Span) -> Parsed<Number> {
    if denominator.is_zero() {
        return fault(span, "division by zero");
    }
    within_limit(numerator / denominator, span)
}

/// Counts one more term of a number.
pub fn count_term(terms: &mut usize, span: Span) -> Parsed<()> {
    *terms += 1;
    if *terms > NUMBER_TERMS {
        return fault(span, format!("the number has more terms than the limit of {NUMBER_TERMS}"));
    }
    Ok(())
}

fn within_limit(number: Number, span: Span) -> Parsed<Number> {
    if number.numer().bits().max(number.denom().bits()) > NUMBER_BITS {
        return too_large(span);
    }
    Ok(number)
}

fn too_large<T>(span: Span) -> Parsed<T> {
    fault(span, format!("the number is too large: the limit is {NUMBER_BITS} bits"))
}
