//! The order in which the editions of a category were added.
//!
//! A module builds only on those before it in this order, so a later one never changes it. The order
//! is oldest first, unless `"order"` in `rules.json` says otherwise.

use std::path::Path;

use asterix_spec::category::{Category, RULES_FILE};
use asterix_spec::rules::{Coverage, RulesFile};
use asterix_spec::{Diagnostic, SpecFile};

/// Indices into a category's specs: the editions, then the expansions.
pub struct Order(Vec<Vec<usize>>);

impl Order {
    pub fn of(category: &Category, coverage: Coverage) -> Result<Self, Diagnostic> {
        let mut listed = Vec::new();
        if let Some(RulesFile { order: Some(order), source, .. }) = &category.rules {
            for name in &order.labels {
                let fault = match category.specs.iter().position(|it| label(it) == *name) {
                    Some(index) if listed.contains(&index) => "is listed twice",
                    None if coverage == Coverage::AllEditions => {
                        "is no edition here; write one as \"1.5\", and an expansion as \"ref-1.5\""
                    }
                    index => {
                        listed.extend(index);
                        continue;
                    }
                };
                return Err(Diagnostic::error(source, order.span, format!("{name:?} {fault}")));
            }
        }
        let unlisted: Vec<_> =
            (0..category.specs.len()).filter(|it| !listed.contains(it)).collect();
        let (expansions, editions) = listed
            .into_iter()
            .chain(unlisted)
            .partition(|&it| category.specs[it].spec.is_expansion());
        Ok(Self(vec![editions, expansions]))
    }

    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flatten().copied()
    }

    /// The specs of its kind that were added before one.
    pub fn earlier(&self, index: usize) -> &[usize] {
        let before = |kind: &Vec<usize>| kind.iter().position(|&it| it == index);
        self.0.iter().find_map(|kind| Some(&kind[..before(kind)?])).unwrap_or_default()
    }

    /// Of those, the next older and then the next newer. Names come from the first.
    pub fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let earlier = || self.earlier(index).iter().copied();
        let older = earlier().filter(|&it| it < index).max();
        older.into_iter().chain(earlier().filter(|&it| it > index).min())
    }
}

/// Puts the new specs after the others. Returns whether that changed the category's rules, which
/// belong in `folder`.
pub fn add_last(
    category: &mut Category,
    folder: &Path,
    is_new: impl Fn(&SpecFile) -> bool,
) -> Result<bool, Diagnostic> {
    let Order(present) = Order::of(category, Coverage::SomeEditions)?;
    let reorder = |kind: &Vec<usize>| {
        let (mut new, mut all): (Vec<_>, Vec<_>) =
            kind.iter().partition(|&&it| is_new(&category.specs[it]));
        // Outwards from what is here, so that each builds on the edition next to it.
        let oldest = all.iter().copied().min().unwrap_or(0);
        new.sort_by_key(|&it: &usize| (it < oldest, it.abs_diff(oldest)));
        all.extend(new);
        all
    };
    let wanted: Vec<_> = present.iter().map(reorder).collect();
    if wanted == present {
        return Ok(false);
    }
    let unusual = wanted.iter().filter(|kind| !kind.is_sorted()).flatten();
    let labels: Vec<_> = unusual.map(|&it| label(&category.specs[it])).collect();
    let file = RulesFile::with_order(category.rules.as_ref(), folder.join(RULES_FILE), &labels)?;
    category.rules = Some(file);
    Ok(true)
}

fn label(file: &SpecFile) -> String {
    format!("{}{}", if file.spec.is_expansion() { "ref-" } else { "" }, file.spec.edition)
}
