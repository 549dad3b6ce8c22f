//! Lines up the forms of two rules, so that like is compared with like.

use super::words;
use crate::shape::{children, forms, innermost};
use crate::spec::{Content, Item, Path, Rule, Spec, Structure};

/// The forms that two rules take for the same values of the selectors.
pub struct Pairing<'a, T> {
    pub forms: [&'a T; 2],
    /// `None` for the defaults.
    pub values: Option<&'a [u64]>,
    /// Whether each rule has an arm for these values.
    pub has_arm: [bool; 2],
    /// Such as ` when 150/IM is 1`. Empty where neither rule is a case.
    pub condition: String,
}

pub fn selectors<T>(rule: &Rule<T>) -> &[Path] {
    match rule {
        Rule::Always(_) => &[],
        Rule::Case(case) => &case.selectors,
    }
}

/// `None` when both are cases, but on different selectors.
pub fn pair<'a, T>(rules: [&'a Rule<T>; 2]) -> Option<Vec<Pairing<'a, T>>> {
    let paths = match rules.map(selectors) {
        [[], paths] | [paths, []] => paths,
        [one, other] => (one == other).then_some(one)?,
    };
    let arms = rules.map(|rule| match rule {
        Rule::Always(_) => &[][..],
        Rule::Case(case) => &case.arms,
    });
    let defaults = [forms(rules[0]).last()?, forms(rules[1]).last()?];

    let mut labels: Vec<&[u64]> =
        arms.iter().copied().flatten().map(|arm| &arm.values[..]).collect();
    labels.sort_unstable();
    labels.dedup();
    let pairing = |values: Option<&'a [u64]>| {
        let found = arms.map(|arms| arms.iter().find(|arm| Some(&arm.values[..]) == values));
        Pairing {
            forms: [0, 1].map(|side| found[side].map_or(defaults[side], |arm| &arm.form)),
            values,
            has_arm: found.map(|arm| arm.is_some()),
            condition: match values {
                _ if paths.is_empty() => String::new(),
                Some(values) => format!(" when {} is {}", tuple(paths), tuple(values)),
                None => format!(" for other values of {}", tuple(paths)),
            },
        }
    };
    Some(labels.into_iter().map(Some).chain([None]).map(pairing).collect())
}

pub fn tuple(members: &[impl ToString]) -> String {
    let members: Vec<String> = members.iter().map(ToString::to_string).collect();
    match &members[..] {
        [only] => only.clone(),
        _ => format!("({})", members.join(", ")),
    }
}

pub fn find<'a>(spec: &'a Spec, path: &Path) -> Option<&'a Item> {
    let (first, rest) = path.names.split_first()?;
    let child =
        |item, name: &String| children(entry(item)?).into_iter().find(|child| child.name == *name);
    rest.iter().try_fold(spec.item(first)?, child)
}

/// The values that an edition gives a selector, where a table lists them.
pub fn listed_values(spec: &Spec, path: &Path) -> Option<Vec<u64>> {
    match entry(find(spec, path)?)? {
        Structure::Element { content: Rule::Always(Content::Table(entries)), .. } => {
            Some(words::meanings(entries).into_keys().collect())
                .filter(|all: &Vec<_>| !all.is_empty())
        }
        _ => None,
    }
}

fn entry(item: &Item) -> Option<&Structure> {
    match &item.structure {
        Rule::Always(structure) => Some(innermost(structure)),
        Rule::Case(_) => None,
    }
}
