//! Plans for numbers, tables and strings.

use std::collections::{BTreeMap, BTreeSet};

use asterix_spec::layout::{Shape, Table};
use asterix_spec::range::Scale;
use asterix_spec::spec::{Alphabet, Content};
use asterix_spec::wording::same_meaning;
use num_traits::ToPrimitive;

use super::planner::{Draft, Edition, Planner, Side};
use super::{Plan, Refusal};
use crate::module::{Body, Integer, Type, primitive_bits};

impl<'e> Planner<'e> {
    pub(super) fn element(&self, from: Side<'e>, to: Side<'e>) -> Draft {
        let as_it_is = |body| Draft { body, can_fail: false, changes_nothing: true };
        let fraction = match (&*from.value.shape, &*to.value.shape) {
            (Shape::Table(ours), Shape::Table(theirs)) => {
                return self.codes(from, to, [ours, theirs]);
            }
            (Shape::Text { alphabet, len }, Shape::Text { alphabet: other, len: room }) => {
                return text((*alphabet, *len), (*other, *room));
            }
            (Shape::Explicit(one), Shape::Explicit(other)) if one == other => {
                return as_it_is(Plan::Scale(1, 1));
            }
            (Shape::Number { bits, content }, Shape::Number { bits: room, content: other })
                if (bits, content) == (room, other)
                    && from.ty == to.ty
                    && !matches!(from.ty, Type::Defined(_)) =>
            {
                return as_it_is(Plan::Scale(1, 1));
            }
            (one, other) => fraction(one, other),
        };
        let Some((numerator, denominator)) = fraction else {
            return Draft::refuse(Refusal::OtherMeaning, None);
        };
        let can_fail = denominator != 1 || !self.always_fits(from, to, numerator);
        let changes_nothing = numerator == 1 && !can_fail;
        Draft { body: Plan::Scale(numerator, denominator), can_fail, changes_nothing }
    }

    /// A code that neither edition gives a meaning keeps its number.
    fn codes(&self, from: Side<'e>, to: Side<'e>, tables: [&Table<'e>; 2]) -> Draft {
        let [ours, theirs] = tables.map(Table::defined);
        // A selector's codes must keep their numbers, since those pick a form or a UAP.
        let may_move = !self.from.selects(&from.value.path) && !self.to.selects(&to.value.path);
        let only = |table: &BTreeMap<u64, &str>, text: &str| {
            let mut alike = table.iter().filter(|(_, other)| same_meaning(text, other));
            alike.next().filter(|_| alike.next().is_none()).map(|(code, _)| *code)
        };
        let (mut moved, mut refused) = (Vec::new(), Vec::<(u64, u64)>::new());
        let sendable = |code: &&u64| u128::from(**code) < 1 << tables[0].bits;
        for &code in ours.keys().chain(theirs.keys()).filter(sendable).collect::<BTreeSet<_>>() {
            let (sent, read) = (ours.get(&code), theirs.get(&code));
            if sent.zip(read).is_some_and(|(sent, read)| same_meaning(sent, read)) {
                continue;
            }
            let elsewhere = sent.filter(|text| may_move && only(&ours, text).is_some());
            match (elsewhere.and_then(|text| only(&theirs, text)), refused.last_mut()) {
                (Some(other), _) => moved.push((code, other)),
                (None, Some((_, last))) if *last + 1 == code => *last = code,
                (None, _) => refused.push((code, code)),
            }
        }
        let can_fail = !refused.is_empty() || !self.always_fits(from, to, 1);
        let changes_nothing = moved.is_empty() && !can_fail;
        Draft { body: Plan::Codes { moved, refused }, can_fail, changes_nothing }
    }

    /// Whether the target holds every value times `factor`: on the wire, and also in Rust, where a
    /// value can be too wide for its field.
    fn always_fits(&self, from: Side<'e>, to: Side<'e>, factor: i64) -> bool {
        let (sent, held) = (self.from.limits(from.ty), self.to.limits(to.ty));
        let fits = |sent: Ends, [min, max]: Ends| {
            sent.iter().all(|end| (min..=max).contains(&(end * i128::from(factor))))
        };
        fits(sent.wire, held.wire)
            && fits(sent.rust, if held.is_corrected { held.wire } else { held.rust })
    }
}

/// The least and the most raw value.
type Ends = [i128; 2];

struct Limits {
    wire: Ends,
    rust: Ends,
    /// Whether an erratum has left it a Rust type that does not suit the field.
    is_corrected: bool,
}

impl Edition<'_> {
    fn limits(&self, ty: &Type) -> Limits {
        let ends = |Integer { signed, bits }| {
            let min = if signed { -(1 << (bits - 1)) } else { 0 };
            [min, min + (1 << bits) - 1]
        };
        let (field, published) = match (ty, self.module.body(ty)) {
            (_, Some(Body::Quantity { raw, published, .. })) => (*raw, *published),
            (&Type::Int { signed, bits }, _) => (Integer { signed, bits }, None),
            (Type::Hex { bits }, _)
            | (_, Some(Body::Newtype { bits, .. } | Body::Enum { bits, .. })) => {
                (Integer { signed: false, bits: *bits }, None)
            }
            _ => unreachable!("only numbers and tables are scaled"),
        };
        let Integer { signed, bits } = published.unwrap_or(field);
        let primitive = match self.module.body(ty) {
            Some(Body::Enum { .. }) => bits,
            _ => primitive_bits(bits),
        };
        let (wire, [min, max]) = (ends(field), ends(Integer { signed, bits: primitive }));
        Limits {
            wire,
            rust: [min.min(wire[0]), max.max(wire[1])],
            is_corrected: published.is_some(),
        }
    }
}

/// How many of the target's LSBs one of the source's is, if both count the same thing.
fn fraction(from: &Shape<'_>, to: &Shape<'_>) -> Option<(i64, i64)> {
    // Raw bits have no meaning of their own, so they convert to and from a code or a count.
    let is_raw =
        |shape: &Shape<'_>| matches!(shape, Shape::Number { bits: ..=64, content: Content::Raw });
    let is_plain = |shape: &Shape<'_>| {
        is_raw(shape)
            || matches!(
                shape,
                Shape::Table(_)
                    | Shape::Number { content: Content::Integer { signed: false, .. }, .. }
            )
    };
    if is_raw(from) && is_plain(to) || is_plain(from) && is_raw(to) {
        return Some((1, 1));
    }
    let (Shape::Number { content: from, .. }, Shape::Number { content: to, .. }) = (from, to)
    else {
        return None;
    };
    let (from, to) = (Scale::of(from)?, Scale::of(to)?);
    let ratio = match (from.in_si_units(), to.in_si_units()) {
        _ if from.unit == to.unit => from.lsb / to.lsb,
        (Some((one, unit)), Some((other, same))) if unit == same => one / other,
        _ => return None,
    };
    Some((ratio.numer().to_i64()?, ratio.denom().to_i64()?))
}

fn text((alphabet, len): (Alphabet, usize), (other, room): (Alphabet, usize)) -> Draft {
    let has_characters =
        alphabet == other || other == Alphabet::Ascii || alphabet == Alphabet::Octal;
    // Octal digits are not padded.
    let has_room = len == room || len < room && other != Alphabet::Octal;
    let can_fail = !(has_characters && has_room);
    Draft { body: Plan::Text, can_fail, changes_nothing: (alphabet, len) == (other, room) }
}
