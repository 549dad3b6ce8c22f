//! Rules for specs that are loaded at run time, where one that does not fit must not stop the rest.

use super::{Coverage, Places, Rules, RulesFile, apply_rules};
use crate::diagnostic::{Diagnostic, Findings};
use crate::layout::Layout;

/// The rules of each layout, and why some entries of the file apply to none of them.
pub fn resolve_what_fits(
    file: Option<&RulesFile>,
    layouts: &[Layout<'_>],
) -> (Vec<Rules>, Vec<Diagnostic>) {
    let places: Vec<_> =
        layouts.iter().map(|layout| Places { layout, all: layout.places() }).collect();
    let mut editions: Vec<_> = places.iter().map(Rules::from_ranges).collect();
    let mut misfits = Vec::new();
    // Beside an expansion alone, the rules of the category's own items are no mistake.
    if let Some(file) = file {
        let (mut errors, mut rules) = (Findings::default(), Vec::from_iter(&mut editions));
        apply_rules(file, &places, &mut rules, Coverage::SomeEditions, &mut errors);
        if layouts.iter().any(|layout| !layout.spec.is_expansion()) {
            misfits = errors.into_diagnostics(|at, why| Diagnostic::warning(&file.source, at, why));
        }
    }
    editions.iter_mut().zip(&places).for_each(|(rules, places)| rules.complete(places));
    (editions, misfits)
}
