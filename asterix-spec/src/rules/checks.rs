//! Turns each form of rule into the checks that the runtime applies, with their sentences.

use std::collections::HashSet;

use super::applicability::{Mismatch, check_length, invalid};
use super::file::{self, RuleKind, Severity};
use super::model::{Alternatives, Check, Derivation, Rule, Rules, Unavailable};
use super::places::{Places, check_fits};
use super::{PresenceTable, codes};
use crate::layout::{Place, Shape};
use crate::spec::{Bound, Content, Number, Relation, Span};
use crate::{limits, range};

/// A rule that takes its entry's severity and note unless it has its own.
pub(super) struct Draft {
    pub path: String,
    pub check: Check,
    pub message: String,
    pub severity: Option<Severity>,
    pub note: Option<String>,
}

impl Draft {
    pub(super) fn new(path: &str, check: Check, message: impl Into<String>) -> Self {
        let (path, message) = (path.to_owned(), message.into());
        Self { path, check, message, severity: None, note: None }
    }

    /// `complaint` follows the title of the place.
    pub(super) fn about(place: Place<'_, '_>, check: Check, complaint: &str) -> Self {
        Self::new(&place.value.path, check, format!("{} {complaint}", place.label()))
    }

    fn finish(self, severity: Severity, note: Option<&String>) -> Rule {
        let message = with_note(&self.message, self.note.as_ref().or(note));
        let severity = self.severity.unwrap_or(severity);
        Rule { severity, path: self.path, check: self.check, unless: None, message }
    }
}

impl Rules {
    pub(super) fn from_ranges(places: &Places<'_, '_>) -> Self {
        let drafts = places.all.iter().flat_map(|&place| match place.value.entry_shape() {
            Shape::Number { bits, content } => range_drafts(place, *bits, content),
            _ => Vec::new(),
        });
        Self {
            list: drafts.map(|it| it.finish(Severity::Error, None)).collect(),
            ..Self::default()
        }
    }

    /// Returns the parts of the rule that the edition lacks.
    pub(super) fn add(
        &mut self,
        rule: &file::Rule,
        places: &Places<'_, '_>,
    ) -> Result<Vec<String>, Mismatch> {
        check_length(rule.note.as_deref().unwrap_or_default(), limits::LABEL_LENGTH)?;
        let mut lacked = Vec::new();
        let drafts = match &rule.kind {
            RuleKind::Presence(presence) => {
                let table;
                (table, lacked) = PresenceTable::new(presence, rule.severity, places)?;
                let drafts = table.drafts(self.tables.len());
                self.tables.push(table);
                drafts
            }
            RuleKind::Requires { path, needs } => {
                requires(places.find_single(path)?, places.find_single(needs)?)
            }
            RuleKind::ExactlyOne { paths, name } => {
                check_length(name.as_deref().unwrap_or_default(), limits::NAME_LENGTH)?;
                let drafts = exactly_one(paths, places)?;
                if rule.severity == Severity::Error {
                    self.alternatives
                        .push(Alternatives { paths: paths.clone(), name: name.clone() });
                }
                drafts
            }
            RuleKind::Unavailable { path, flag, value } => {
                self.unavailable.push(unavailable(path, flag, *value, places)?);
                Vec::new()
            }
            RuleKind::Count { path, min, max } => count(places.find(path)?, *min, *max)?,
            RuleKind::Range { path, min, max, below } => {
                let limits = [
                    (Relation::AtLeast, min.0),
                    (Relation::AtMost, max.0),
                    (Relation::Below, below.0),
                ];
                narrowed(places.find(path)?, &limits)?
            }
            RuleKind::Never { path, values } => {
                let place = places.find(path)?;
                let values: Vec<_> = values.iter().map(|&value| i128::from(value)).collect();
                values.iter().try_for_each(|&value| check_fits(place, value))?;
                vec![Draft::about(
                    place,
                    Check::Never(values),
                    "has the value {value}, which must not be sent",
                )]
            }
            RuleKind::Text { path, characters, left_adjusted, min_length } => {
                text(places.find(path)?, characters, *left_adjusted, min_length.unwrap_or(0))?
            }
            RuleKind::Derived { path, from, table } => self.derived(path, from, table, places)?,
            RuleKind::OneRecordPerBlock {} => {
                let message =
                    "the block holds {value} records, but each belongs in a block of its own";
                self.one_record_per_block =
                    Some((rule.severity, with_note(message, rule.note.as_ref())));
                Vec::new()
            }
        };
        self.list.extend(drafts.into_iter().map(|it| it.finish(rule.severity, rule.note.as_ref())));
        Ok(lacked)
    }

    /// Adds what depends on the whole of `rules.json`.
    pub(super) fn complete(&mut self, places: &Places<'_, '_>) {
        let codes = codes::drafts(places, &self.meanings, &self.tables);
        self.list.extend(codes.into_iter().map(|it| it.finish(Severity::Warning, None)));
        for Unavailable { path, flag, value } in &self.unavailable {
            let is_about = |rule: &&mut Rule| {
                let judges_value = !matches!(
                    rule.check,
                    Check::Presence(..)
                        | Check::Listed(_)
                        | Check::Requires(_)
                        | Check::AnyOf(_)
                        | Check::OnlyOneOf(_)
                );
                let form = rule.path.strip_prefix(path);
                judges_value && form.is_some_and(|it| it.is_empty() || it.starts_with('('))
            };
            self.list
                .iter_mut()
                .filter(is_about)
                .for_each(|it| it.unless = Some((flag.clone(), *value)));
        }
    }

    fn derived(
        &mut self,
        path: &str,
        from: &[String],
        table: &[Vec<u64>],
        places: &Places<'_, '_>,
    ) -> Result<Vec<Draft>, Mismatch> {
        let target = places.find_scalar(path)?;
        let inputs =
            from.iter().map(|path| places.find_scalar(path)).collect::<Result<Vec<_>, _>>()?;
        let fields = || inputs.iter().chain([&target]);
        if from.is_empty() || table.is_empty() {
            return invalid("`from` and `table` must not be empty");
        }
        if fields().any(|place| matches!(*place.value.shape, Shape::Case { .. })) {
            return invalid("a derivation cannot use a `case`; name one of its forms");
        }
        let mut seen = HashSet::new();
        for row in table {
            if row.len() != from.len() + 1 || !seen.insert(&row[..from.len()]) {
                return invalid(format!(
                    "{row:?} must have new values of `from`, and then the result"
                ));
            }
            fields().zip(row).try_for_each(|(place, &value)| check_fits(*place, value.into()))?;
        }
        let names: Vec<_> = inputs.iter().map(|place| place.member.name.as_str()).collect();
        let complaint =
            format!("is {{value}}, but {{expected}} follows from {}", names.join(" and "));
        let draft = Draft::about(target, Check::Derived(self.derivations.len()), &complaint);
        let from = inputs.iter().map(|place| place.value.path.clone()).collect();
        self.derivations.push(Derivation {
            path: target.value.path.clone(),
            from,
            table: table.to_vec(),
        });
        Ok(vec![draft])
    }
}

fn with_note(message: &str, note: Option<&String>) -> String {
    note.map_or_else(|| message.to_owned(), |note| format!("{message}: {note}"))
}

fn range_drafts(place: Place<'_, '_>, bits: usize, content: &Content) -> Vec<Draft> {
    let (Some(raw), Some(words)) = (range::raw_range(bits, content), range::describe(content))
    else {
        return Vec::new();
    };
    let unit = match content {
        Content::Quantity { unit, .. } if !unit.is_empty() => format!(" {unit}"),
        _ => String::new(),
    };
    let complaint = format!("is {{value}}{unit}, but must be {words}");
    let excluded = (!raw.excluded.is_empty()).then_some(Check::Excluded(raw.excluded));
    let checks = [Check::Range(raw.min, raw.max)].into_iter().chain(excluded);
    checks.map(|check| Draft::about(place, check, &complaint)).collect()
}

fn narrowed(
    place: Place<'_, '_>,
    limits: &[(Relation, Option<f64>)],
) -> Result<Vec<Draft>, Mismatch> {
    let bound = |&(relation, limit): &(Relation, Option<f64>)| {
        Some(Bound { relation, limit: decimal(limit?)?, span: Span::default() })
    };
    let bounds = limits.iter().filter_map(bound).collect();
    let path = &place.value.path;
    let (bits, content) = match place.value.entry_shape() {
        Shape::Number { bits, content: Content::Quantity { signed, lsb, unit, .. } } => (
            *bits,
            Content::Quantity { signed: *signed, lsb: lsb.clone(), unit: unit.clone(), bounds },
        ),
        Shape::Number { bits, content: Content::Integer { signed, .. } } => {
            (*bits, Content::Integer { signed: *signed, bounds })
        }
        shape @ (Shape::Number { bits: ..=64, content: Content::Raw } | Shape::Table(_)) => {
            (shape.bits().unwrap_or(64), Content::Integer { signed: false, bounds })
        }
        _ => return invalid(format!("`{path}` is not a number")),
    };
    match range_drafts(place, bits, &content) {
        drafts if drafts.is_empty() => Err(Mismatch::Lacks(format!(
            "a `{path}` with values both inside and outside this range"
        ))),
        drafts => Ok(drafts),
    }
}

/// The number as it was written: 0.1 is a tenth, not the nearest binary fraction.
pub(super) fn decimal(number: f64) -> Option<Number> {
    let text = number.to_string();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    format!("{whole}{fraction}/1{}", "0".repeat(fraction.len())).parse().ok()
}

fn requires(place: Place<'_, '_>, needed: Place<'_, '_>) -> Vec<Draft> {
    let complaint = format!("is present, but may be sent only with {}", needed.label());
    vec![Draft::about(place, Check::Requires(needed.value.path.clone()), &complaint)]
}

fn exactly_one(paths: &[String], places: &Places<'_, '_>) -> Result<Vec<Draft>, Mismatch> {
    let choices =
        paths.iter().map(|path| places.find_single(path)).collect::<Result<Vec<_>, _>>()?;
    if !(2..=limits::ALTERNATIVES).contains(&choices.len()) {
        return invalid(format!("`paths` must name 2 to {}", limits::ALTERNATIVES));
    }
    let paths: Vec<_> = choices.iter().map(|place| place.value.path.clone()).collect();
    let labels = choices.iter().map(Place::label).collect::<Vec<_>>().join(" and ");
    let none = format!("the record must carry one of {labels}, but has none");
    let several = format!("the record must carry only one of {labels}");
    Ok(vec![
        Draft::new(&paths[0], Check::AnyOf(paths.clone()), none),
        Draft::new(&paths[0], Check::OnlyOneOf(paths.clone()), several),
    ])
}

fn unavailable(
    path: &str,
    flag: &str,
    value: u64,
    places: &Places<'_, '_>,
) -> Result<Unavailable, Mismatch> {
    let (place, flag_place) = (places.find(path)?, places.find(flag)?);
    let [parent, flag_parent] = [path, flag].map(|it| it.rsplit_once('/').map(|(start, _)| start));
    if parent != flag_parent || path == flag {
        return invalid(format!("`{flag}` is not beside `{path}`"));
    }
    check_fits(flag_place, value.into())?;
    Ok(Unavailable { path: place.value.path.clone(), flag: flag_place.member.name.clone(), value })
}

fn count(place: Place<'_, '_>, min: Option<u16>, max: Option<u16>) -> Result<Vec<Draft>, Mismatch> {
    if !matches!(*place.value.shape, Shape::List { .. }) {
        return Err(Mismatch::Lacks(format!("a list `{}`", place.value.path)));
    }
    let wanted = match (min, max) {
        (Some(min), Some(max)) if min <= max => format!("{min} to {max}"),
        (Some(min), None) => format!("at least {min}"),
        (None, Some(max)) => format!("at most {max}"),
        _ => return invalid("`count` needs a `min`, a `max`, or both in that order"),
    };
    let complaint = format!("has {{value}} entries, but must have {wanted}");
    Ok(vec![Draft::about(place, Check::Count(min.unwrap_or(0), max), &complaint)])
}

fn text(
    place: Place<'_, '_>,
    set: &str,
    left_adjusted: bool,
    min: u16,
) -> Result<Vec<Draft>, Mismatch> {
    let Shape::Text { len, .. } = *place.value.entry_shape() else {
        return invalid(format!("`{}` is not a string", place.value.path));
    };
    let length = match usize::from(min) {
        0 => String::new(),
        min if min > len => {
            return invalid(format!("`{}` has only {len} characters", place.value.path));
        }
        1 => "not be blank, and should ".to_owned(),
        min if min == len => format!("have {len} characters and "),
        min => format!("have at least {min} characters, "),
    };
    let Ok(set_octets) = set.chars().map(u8::try_from).collect::<Result<Vec<_>, _>>() else {
        return invalid(format!("{set:?} has a character that no ASTERIX string can hold"));
    };
    let (mut allowed, mut rest) = (String::new(), &set_octets[..]);
    while let Some((&first, after)) = rest.split_first() {
        let (last, after) =
            if let [b'-', last, after @ ..] = after { (*last, after) } else { (first, after) };
        if last < first {
            return invalid(format!("{set:?} has a range that runs backwards"));
        }
        allowed.extend((first..=last).map(char::from));
        rest = after;
    }
    let wanted = if left_adjusted && usize::from(min) == len {
        format!("hold only {set}")
    } else if left_adjusted {
        format!("be left-adjusted and hold only {set}")
    } else {
        allowed.push(' ');
        format!("hold only {set} and spaces")
    };
    Ok(vec![Draft::about(
        place,
        Check::Text(allowed, min),
        &format!("is {{value}}, but should {length}{wanted}"),
    )])
}
