//! What the bits of an element mean.

use num_bigint::BigInt;
use num_traits::Signed;

use super::scanner::Scanner;
use crate::limits::ALL_NUMBER_TERMS;
use crate::parse::{Parsed, fault, number};
use crate::spec::{Alphabet, Bds, Bound, Content, Number, Relation, TableEntry};

const ALPHABETS: [(&str, Alphabet); 3] =
    [("ascii", Alphabet::Ascii), ("icao", Alphabet::Icao), ("octal", Alphabet::Octal)];

/// A symbol comes before the shorter one that it starts with.
const RELATIONS: [(&str, Relation); 6] = [
    ("==", Relation::Equal),
    ("/=", Relation::NotEqual),
    (">=", Relation::AtLeast),
    (">", Relation::Above),
    ("<=", Relation::AtMost),
    ("<", Relation::Below),
];

pub fn content(s: &mut Scanner) -> Parsed<Content> {
    let start = *s;
    match s.word() {
        "raw" => Ok(Content::Raw),
        "table" => s.list(start.column, "a table entry", table_entry).map(Content::Table),
        "string" => match s.choice(&ALPHABETS)? {
            Some(alphabet) => Ok(Content::String(alphabet)),
            None => s.expected("`ascii`, `icao` or `octal`"),
        },
        "signed" => numeric(s, true),
        "unsigned" => numeric(s, false),
        "bds" => bds(s).map(Content::Bds),
        _ => start.expected("`raw`, `table`, `string`, `signed`, `unsigned` or `bds`"),
    }
}

fn table_entry(s: &mut Scanner) -> Parsed<TableEntry> {
    let start = *s;
    let value = s.unsigned("a table value in decimal")?;
    let span = s.since(start);
    s.colon_after(start)?;
    Ok(TableEntry { value, text: s.rest_of_line().trim().to_owned(), span })
}

fn bds(s: &mut Scanner) -> Parsed<Bds> {
    s.skip_spaces()?;
    if s.eat("?") {
        return Ok(Bds::At(None));
    }
    let start = *s;
    match s.word() {
        "" => Ok(Bds::WithAddress),
        digits => match u8::from_str_radix(digits, 16) {
            Ok(address) => Ok(Bds::At(Some(address))),
            Err(_) => start.expected("`?` or a register's address in two hex digits"),
        },
    }
}

fn numeric(s: &mut Scanner, signed: bool) -> Parsed<Content> {
    s.skip_spaces()?;
    if s.keyword("integer") {
        return Ok(Content::Integer { signed, bounds: bounds(s)? });
    }
    if !s.keyword("quantity") {
        return s.expected("`integer` or `quantity`");
    }
    let lsb = fraction(s, &mut 0)?;
    s.skip_spaces()?;
    let unit = s.quoted("a unit")?;
    Ok(Content::Quantity { signed, lsb, unit, bounds: bounds(s)? })
}

fn bounds(s: &mut Scanner) -> Parsed<Vec<Bound>> {
    let mut bounds = Vec::new();
    loop {
        s.skip_spaces()?;
        let start = *s;
        let Some(&(_, relation)) = RELATIONS.iter().find(|(symbol, _)| s.eat(symbol)) else {
            return Ok(bounds);
        };
        let limit = fraction(s, &mut 0)?;
        bounds.push(Bound { relation, limit, span: s.since(start) });
    }
}

fn fraction(s: &mut Scanner, terms: &mut usize) -> Parsed<Number> {
    s.skip_spaces()?;
    let start = *s;
    let mut value = term(s, terms)?;
    loop {
        let mut next = *s;
        next.skip_spaces()?;
        if !next.eat_slash() {
            return Ok(value);
        }
        *s = next;
        let divisor = term(s, terms)?;
        value = number::quotient(&value, &divisor, s.since(start))?;
    }
}

fn term(s: &mut Scanner, terms: &mut usize) -> Parsed<Number> {
    s.skip_spaces()?;
    let start = *s;
    number::count_term(terms, s.here())?;
    s.terms += 1;
    if s.terms > ALL_NUMBER_TERMS {
        let message = format!("the spec has more numbers than the limit of {ALL_NUMBER_TERMS}");
        return fault(s.here(), message);
    }
    if s.eat("(") {
        let value = fraction(s, terms)?;
        s.skip_spaces()?;
        s.expect(")")?;
        return Ok(value);
    }
    let base = integer(s)?;
    if !s.eat("^") {
        return Ok(base.into());
    }
    let is_negative = base.is_negative();
    let exponent = integer(s)?;
    let power = number::power(base, &exponent, s.since(start))?;
    if is_negative && power.is_positive() {
        // The language binds the sign to the base, which is not how people read it.
        let message = format!("the sign of this power is ambiguous; write -{power} or {power}");
        return fault(s.since(start), message);
    }
    Ok(power)
}

fn integer(s: &mut Scanner) -> Parsed<BigInt> {
    let start = *s;
    let is_negative = !s.eat("+") && s.eat("-");
    let digits = s.take_while(|c| c.is_ascii_digit());
    if digits.is_empty() {
        return s.expected("a number, such as 25, 1/10 or 180/2^23");
    }
    if s.rest().starts_with(['.', ',']) {
        return fault(s.here(), "numbers have no decimals; write a fraction, such as 1/10");
    }
    let magnitude = number::integer(digits, s.since(start))?;
    Ok(if is_negative { -magnitude } else { magnitude })
}
