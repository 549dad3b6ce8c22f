//! Lines up the forms of two values, so that like is compared with like.

use crate::layout::{CaseForm, Layout, Selector, Shape, Value};

/// The forms that two values take for the same values of the selectors.
pub struct Pairing<'a> {
    pub forms: [&'a Value<'a>; 2],
    /// `None` for the defaults.
    pub values: Option<&'a [u64]>,
    /// Whether each has an arm for these values.
    pub has_arm: [bool; 2],
    /// Such as ` when 150/IM is 1`.
    pub condition: String,
}

/// The paths of a case's selectors. Any other value has none.
pub fn selectors(value: &Value<'_>) -> Vec<String> {
    let Shape::Case { selectors, .. } = &*value.shape else { return Vec::new() };
    let path = |selector: &Selector| match selector {
        Selector::Elsewhere(path) => path.clone(),
        Selector::Sibling(below) => {
            let mut names: Vec<_> =
                value.path.split('/').filter_map(|name| name.split('(').next()).collect();
            names.pop();
            format!("{}/{}", names.join("/"), below.join("/"))
        }
    };
    selectors.iter().map(path).collect()
}

pub fn is_case(value: &Value<'_>) -> bool {
    matches!(*value.shape, Shape::Case { .. })
}

/// `None` when both are cases, but on different selectors.
pub fn pair<'a>(sides: [&'a Value<'a>; 2]) -> Option<Vec<Pairing<'a>>> {
    let paths = match sides.map(selectors) {
        [none, paths] | [paths, none] if none.is_empty() => paths,
        [one, other] => (one == other).then_some(one)?,
    };
    let split = sides.map(arms_and_default);
    let mut labels: Vec<&[u64]> =
        split.iter().flat_map(|(arms, _)| *arms).map(|arm| &arm.values[..]).collect();
    labels.sort_unstable();
    labels.dedup();
    let pairing = |values: Option<&'a [u64]>| {
        let found = split.map(|(arms, _)| arms.iter().find(|arm| Some(&arm.values[..]) == values));
        Pairing {
            forms: [0, 1].map(|side| found[side].map_or(split[side].1, |arm| &arm.value)),
            values,
            has_arm: found.map(|arm| arm.is_some()),
            condition: match values {
                Some(values) => format!(" when {} is {}", tuple(&paths), tuple(values)),
                None => format!(" for other values of {}", tuple(&paths)),
            },
        }
    };
    Some(labels.into_iter().map(Some).chain([None]).map(pairing).collect())
}

fn arms_and_default<'a>(value: &'a Value<'a>) -> (&'a [CaseForm<'a>], &'a Value<'a>) {
    match &*value.shape {
        Shape::Case { forms, .. } => {
            forms.split_last().map_or((&[], value), |(default, arms)| (arms, &default.value))
        }
        _ => (&[], value),
    }
}

pub fn tuple(members: &[impl ToString]) -> String {
    let members: Vec<String> = members.iter().map(ToString::to_string).collect();
    match &members[..] {
        [only] => only.clone(),
        _ => format!("({})", members.join(", ")),
    }
}

pub fn find<'a>(layout: &'a Layout<'a>, path: &str) -> Option<&'a Shape<'a>> {
    let mut names = path.split('/');
    let item = layout.item(names.next()?)?;
    names.try_fold(item.value.entry_shape(), |shape, name| {
        Some(shape.members().find(|member| member.name == name)?.value.entry_shape())
    })
}

/// The values that an edition gives a selector, where a table lists them.
pub fn listed_values(layout: &Layout<'_>, path: &str) -> Option<Vec<u64>> {
    let Shape::Table(table) = find(layout, path)? else { return None };
    Some(table.meanings().into_keys().collect()).filter(|all: &Vec<_>| !all.is_empty())
}
