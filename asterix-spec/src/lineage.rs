//! Which item or field of one edition is which of another.

use std::collections::HashMap;

use crate::layout::{Layout, Member, Shape, Value};
use crate::position::{self, Positioned};
use crate::range::Scale;
use crate::wording::{are_unrelated, contradict, has_moved, same_meaning, same_text};

/// For each path of an edition, the path of the same thing in another.
#[derive(Default)]
pub struct Lineage(HashMap<String, String>);

impl Lineage {
    pub fn between(old: &Layout<'_>, new: &Layout<'_>) -> Self {
        let mut lineage = Self::default();
        lineage.members(&position::items(old), &position::items(new));
        lineage
    }

    /// For the members of two values that are known to be the same thing.
    pub fn within(old: &Value<'_>, new: &Value<'_>) -> Self {
        let mut lineage = Self::default();
        lineage.values(old, new);
        lineage
    }

    /// `None` for what is new, and for what has an old name but another meaning.
    pub fn former_path(&self, path: &str) -> Option<&str> {
        self.0.get(path).map(String::as_str)
    }

    fn members(&mut self, old: &[Positioned<'_>], new: &[Positioned<'_>]) {
        for ((member, _), former) in new.iter().zip(counterparts(old, new)) {
            let Some((former, _)) = former else { continue };
            let titles = [former.title, member.title];
            let is_other =
                contradict(titles) || has_moved(titles, new.iter().map(|(it, _)| it.title));
            if !is_other && (!are_unrelated(titles) || is_only_retitled(former, member)) {
                self.values(&former.value, &member.value);
            }
        }
    }

    fn values(&mut self, old: &Value<'_>, new: &Value<'_>) {
        self.0.insert(new.path.clone(), old.path.clone());
        match [old.entry_shape(), new.entry_shape()] {
            [Shape::Case { forms: old, .. }, Shape::Case { forms: new, .. }] => {
                for form in new {
                    if let Some(former) = old.iter().find(|it| it.values == form.values) {
                        self.values(&former.value, &form.value);
                    }
                }
            }
            [old, new] => self.members(&position::fields(old), &position::fields(new)),
        }
    }
}

/// For each of `new`, the one of `old` with the same name. Failing that, it is one that was
/// renamed: it has the same position and title, and its name is no longer in use.
pub(crate) fn counterparts<'o, 'a>(
    old: &'o [Positioned<'a>],
    new: &[Positioned<'_>],
) -> Vec<Option<&'o Positioned<'a>>> {
    let is_gone = |former: &Member<'_>| new.iter().all(|(it, _)| it.name != former.name);
    let counterpart = |(member, position): &Positioned<'_>| {
        let was_renamed = |(former, at): &&Positioned<'_>| {
            at == position
                && !member.title.is_empty()
                && same_text(former.title, member.title)
                && is_gone(former)
        };
        let namesake = old.iter().find(|(former, _)| former.name == member.name);
        namesake.or_else(|| old.iter().find(was_renamed))
    };
    new.iter().map(counterpart).collect()
}

/// Whether the definition and the kind of data are as before, although the title is not.
fn is_only_retitled(old: &Member<'_>, new: &Member<'_>) -> bool {
    let definitions = [old, new].map(|member| member.prose.first().copied().unwrap_or_default());
    !are_unrelated(definitions) && are_alike(old.value.entry_shape(), new.value.entry_shape())
}

/// Whether two things hold the same kind of data.
fn are_alike(old: &Shape<'_>, new: &Shape<'_>) -> bool {
    match [old, new] {
        [Shape::Table(old), Shape::Table(new)] => {
            let (old, new) = (old.meanings(), new.meanings());
            old.iter().any(|(value, text)| new.get(value).is_some_and(|it| same_meaning(text, it)))
        }
        [Shape::Number { content: ours, .. }, Shape::Number { content: theirs, .. }] => {
            match [ours, theirs].map(|content| Scale::of(content)) {
                [Some(ours), Some(theirs)] if !ours.unit.is_empty() => ours.measures_like(&theirs),
                [Some(ours), Some(theirs)] if ours.unit != theirs.unit => false,
                [Some(_), Some(_)] => old.bits() == new.bits(),
                _ => ours == theirs && old.bits() == new.bits(),
            }
        }
        [Shape::Text { alphabet: old, .. }, Shape::Text { alphabet: new, .. }] => old == new,
        [Shape::Explicit(old), Shape::Explicit(new)] => old == new,
        [Shape::Case { selectors: old, .. }, Shape::Case { selectors: new, .. }] => old == new,
        _ => {
            let (old, new) = (position::fields(old), position::fields(new));
            let kept = counterparts(&old, &new).into_iter().flatten().count();
            2 * kept > old.len()
        }
    }
}
