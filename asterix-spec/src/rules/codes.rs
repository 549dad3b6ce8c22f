//! What single values mean: the special values of `rules.json`, and the codes that tables define.

use num_traits::ToPrimitive;

use super::applicability::{Mismatch, check_length, invalid};
use super::checks::{Draft, decimal};
use super::model::Check;
use super::places::{Places, check_fits};
use super::{PresenceTable, file};
use crate::layout::{Place, Shape};
use crate::limits;
use crate::range::Scale;
use crate::spec::Number;
use crate::wording::manufacturers_ranges;

/// What some raw values of a field stand for, where its spec does not say.
pub struct Meaning {
    pub path: String,
    pub first: i128,
    pub last: i128,
    pub text: String,
}

impl Meaning {
    pub(super) fn new(meaning: &file::Meaning, places: &Places<'_, '_>) -> Result<Self, Mismatch> {
        let file::Meaning { path, value, min, max, text, .. } = meaning;
        check_length(text, limits::LABEL_LENGTH)?;
        let place = places.find(path)?;
        let ends = match (value.0, min.0, max.0) {
            (Some(value), None, None) => [value, value],
            (None, Some(min), Some(max)) if min <= max => [min, max],
            _ => return invalid("a meaning needs a `value`, or a `min` and a `max` in that order"),
        };
        let [one, other] = [raw(place, ends[0])?, raw(place, ends[1])?];
        let (path, text) = (place.value.path.clone(), text.clone());
        Ok(Self { path, first: one.min(other), last: one.max(other), text })
    }
}

/// The raw value for a number in the field's unit.
fn raw(place: Place<'_, '_>, number: f64) -> Result<i128, Mismatch> {
    let path = &place.value.path;
    let scaled = match place.value.entry_shape() {
        Shape::Number { bits, content } => Scale::of(content).zip(Some(*bits)),
        Shape::Case { .. } => {
            return invalid(format!("`{path}` is a `case`; name one of its forms"));
        }
        _ => None,
    };
    let lsb = scaled.as_ref().map_or(Number::from_integer(1.into()), |(it, _)| it.lsb.clone());
    let lsbs = decimal(number).map(|it| it / lsb).filter(Number::is_integer);
    let raw = lsbs.and_then(|it| it.to_i128());
    match (raw, scaled.and_then(|(scale, bits)| scale.capacity(bits))) {
        (Some(raw), Some(held)) if (held.min..=held.max).contains(&raw) => Ok(raw),
        (Some(raw), None) => check_fits(place, raw).map(|()| raw),
        _ => invalid(format!("`{path}` cannot hold exactly {number}")),
    }
}

/// A rule for each table that leaves some code without a meaning.
pub(super) fn drafts(
    places: &Places<'_, '_>,
    meanings: &[Meaning],
    tables: &[PresenceTable],
) -> Vec<Draft> {
    // An unlisted type has a finding of its own.
    let says_type = |path: &str| {
        let mut by = tables.iter().flat_map(|table| &table.by);
        by.any(|by| path.strip_prefix(by).is_some_and(|it| it.is_empty() || it.starts_with('(')))
    };
    let draft = |&place: &Place<'_, '_>| {
        let Shape::Table(table) = place.value.entry_shape() else { return None };
        let special = meanings.iter().filter(|it| it.path == place.value.path);
        let listed = table.defined().into_keys().map(|code| (code, code));
        let in_prose = place.member.prose.iter().flat_map(|prose| manufacturers_ranges(prose));
        let defined = listed.chain(in_prose).map(|(first, last)| (first.into(), last.into()));
        let runs = merged(defined.chain(special.map(|it| (it.first, it.last))).collect());
        // A table that defines nothing is only a placeholder.
        let says_nothing = runs.is_empty() || runs == [(0, (1 << table.bits) - 1)];
        let complaint = "has the value {value}, which is reserved or not defined in this edition";
        (!says_nothing && !says_type(&place.value.path))
            .then(|| Draft::about(place, Check::Code(runs), complaint))
    };
    places.all.iter().filter_map(draft).collect()
}

fn merged(mut runs: Vec<(i128, i128)>) -> Vec<(i128, i128)> {
    runs.sort_unstable();
    runs.dedup_by(|next, kept| {
        let joins = next.0 <= kept.1 + 1;
        if joins {
            kept.1 = kept.1.max(next.1);
        }
        joins
    });
    runs
}

#[cfg(test)]
mod tests {
    use super::Check;
    use crate::lower::lower;
    use crate::parse::fixture::{single, spec};
    use crate::rules::{Coverage, resolve};

    #[test]
    fn codes_that_a_remark_leaves_to_manufacturers_are_allowed() {
        let spec = spec(&single(
            "element 8 { table { 1: Start; 2: Stop; 3: Reserved } } \
             remark { Values up to 199 are standard, but values 200-255 are application dependent. }",
        ));
        let resolved = resolve(None, &[lower(&spec)], Coverage::AllEditions).ok().unwrap();
        let [rule] = &resolved.editions[0].1.list[..] else { panic!("one rule is due") };
        assert!(matches!(&rule.check, Check::Code(runs) if *runs == [(1, 2), (200, 255)]));
    }
}
