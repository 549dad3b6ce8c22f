//! Plans for a value that is a `case` in either edition or in both.

use asterix_spec::layout::{Selector, Shape};
use asterix_spec::spec::{Content, Kind};

use super::planner::{Draft, Edition, Planner, Side};
use super::{Arm, Plan, Refusal};
use crate::module::Body;

/// The forms of a value, with the default last. A value that is no `case` has only a default.
struct Forms<'e> {
    selectors: &'e [Selector],
    all: Vec<NamedForm<'e>>,
}

struct NamedForm<'e> {
    /// The values of the selectors that pick it.
    values: &'e [u64],
    variant: Option<&'e String>,
    side: Side<'e>,
}

impl<'e> Forms<'e> {
    fn of(edition: Edition<'e>, side: Side<'e>) -> Self {
        match (&*side.value.shape, edition.module.body(side.ty)) {
            (Shape::Case { selectors, forms }, Some(Body::Case { forms: named, .. })) => {
                let all = forms.iter().zip(named).map(|(form, named)| NamedForm {
                    values: &form.values,
                    variant: Some(&named.variant),
                    side: Side { value: &form.value, ty: &named.ty },
                });
                Self { selectors, all: all.collect() }
            }
            _ => Self { selectors: &[], all: vec![NamedForm { values: &[], variant: None, side }] },
        }
    }

    fn has(&self, values: &[u64]) -> bool {
        self.all.iter().any(|form| form.values == values)
    }

    fn picked_by(&self, values: &[u64]) -> (Option<String>, Side<'e>) {
        let form = self.all.iter().find(|form| form.values == values);
        let NamedForm { variant, side, .. } = form.unwrap_or(&self.all[self.all.len() - 1]);
        (variant.cloned(), *side)
    }
}

impl<'e> Planner<'e> {
    pub(super) fn case(&mut self, from: Side<'e>, to: Side<'e>) -> Draft {
        let (ours, theirs) = (Forms::of(self.from, from), Forms::of(self.to, to));
        let can_select = match (ours.selectors, theirs.selectors) {
            ([], selectors) => {
                selectors.iter().all(|it| self.from.has_selector(it, &from.value.path))
            }
            (_, []) => true,
            (one, other) => one == other,
        };
        if !can_select {
            return Draft::refuse(Refusal::OtherMeaning, None);
        }
        let added = theirs.all.iter().filter(|form| !ours.has(form.values));
        let mut labels: Vec<_> = added.chain(&ours.all).map(|form| form.values).collect();
        labels.sort_by_key(|values| (values.is_empty(), *values));
        let arms: Vec<_> = (labels.iter())
            .map(|values| {
                let ((from, source), (to, target)) =
                    (ours.picked_by(values), theirs.picked_by(values));
                Arm { from, to: Ok(to), step: self.value(source, target), key: None }
            })
            .collect();
        if arms.len() == ours.all.len() {
            let changes_nothing = arms.iter().all(|arm| arm.step.is_none());
            return Draft { body: Plan::Variants(arms), can_fail: false, changes_nothing };
        }
        // It fails for a source that is not in the form that its selectors pick.
        let can_fail = !ours.selectors.is_empty()
            || theirs.selectors.iter().any(|it| matches!(it, Selector::Elsewhere(_)));
        let arms = labels.iter().map(|values| values.to_vec()).zip(arms).collect();
        Draft {
            body: Plan::Selected(theirs.selectors.to_vec(), arms),
            can_fail,
            changes_nothing: false,
        }
    }
}

impl Edition<'_> {
    /// Whether this edition has the selector that the other edition's `case` at `path` depends on.
    fn has_selector(&self, selector: &Selector, path: &str) -> bool {
        let wanted = selector_path(selector, path);
        let places = self.layout.places();
        let is_code = |shape: &Shape<'_>| match shape {
            Shape::Number { bits, content } => {
                *bits <= 64
                    && matches!(content, Content::Raw | Content::Integer { signed: false, .. })
            }
            shape => matches!(shape, Shape::Table(_)),
        };
        let is_beside = match selector {
            Selector::Elsewhere(_) => true,
            Selector::Sibling(names) => self.module.types.iter().any(|def| {
                let Body::Fields { fields, .. } = &def.body else { return false };
                let has = |key: &str| fields.iter().any(|field| field.key == key);
                let own = path.strip_prefix(&format!("{}/", def.id.path));
                own.and_then(|own| own.split('(').next()).is_some_and(has) && has(&names[0])
            }),
        };
        is_beside && places.iter().any(|it| it.value.path == wanted && is_code(&it.value.shape))
    }

    /// Whether the field picks the form of a `case`, or the UAP.
    pub(super) fn selects(&self, path: &str) -> bool {
        let picks_uap = matches!(&self.layout.spec.kind,
            Kind::Category { selector: Some(selector), .. } if selector.path.to_string() == path);
        picks_uap
            || self.module.types.iter().any(|def| {
                let Body::Case { selectors, .. } = &def.body else { return false };
                selectors.iter().any(|it| selector_path(it, &def.id.path) == path)
            })
    }
}

/// The path from the record to a selector of the value at `path`.
fn selector_path(selector: &Selector, path: &str) -> String {
    match selector {
        Selector::Elsewhere(path) => path.clone(),
        Selector::Sibling(names) => {
            format!(
                "{}/{}",
                path.rsplit_once('/').map_or("", |(parent, _)| parent),
                names.join("/")
            )
        }
    }
}
