//! Applies a category's `rules.json`, and the ranges in its specs, to each edition.

mod applicability;
mod checks;
mod codes;
mod file;
mod model;
mod names;
mod order;
mod places;
mod presence;

use self::applicability::Applicability;
pub use self::codes::Meaning;
pub use self::file::{Naming, RulesFile, Severity};
pub use self::model::{Alternatives, Check, Derivation, Rule, Rules};
pub use self::names::Names;
use self::places::Places;
pub use self::presence::PresenceTable;
use crate::diagnostic::{Diagnostic, Findings};
use crate::layout::Layout;

/// Whether the editions at hand are all that the file was written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Coverage {
    AllEditions,
    /// An entry that is limited to other editions is then no mistake.
    SomeEditions,
}

/// What a rules file means for a category.
pub struct Resolved<'f> {
    /// The chosen names and the rules of each layout.
    pub editions: Vec<(Names<'f>, Rules)>,
    pub warnings: Vec<Diagnostic>,
}

/// Fails if any entry of the file is at fault or matches nothing.
pub fn resolve<'f>(
    file: Option<&'f RulesFile>,
    layouts: &[Layout<'_>],
    coverage: Coverage,
) -> Result<Resolved<'f>, Vec<Diagnostic>> {
    let places: Vec<_> = layouts.iter().map(Places::of).collect();
    let (mut errors, mut warnings) = (Findings::default(), Findings::default());
    let mut names = vec![Names::default(); places.len()];
    for entry in file.iter().flat_map(|file| &file.names) {
        let add = |index: usize| names[index].add(entry, &places[index]);
        if let Err(message) = Applicability::of(entry, &places, coverage, add) {
            errors.push(entry.span, message);
        }
    }
    let rules = rules_of(file, &places, coverage, &mut errors, &mut warnings);
    let warnings = match file {
        Some(file) if !errors.is_empty() => return Err(errors.into_errors(&file.source)),
        Some(file) => warnings.into_warnings(&file.source),
        None => Vec::new(),
    };
    Ok(Resolved { editions: names.into_iter().zip(rules).collect(), warnings })
}

/// The rules of each layout, and a warning for each entry of the file that applies to none of them.
///
/// This is for specs that are loaded at run time, where one such entry must not stop the rest.
pub fn resolve_what_fits(
    file: Option<&RulesFile>,
    layouts: &[Layout<'_>],
) -> (Vec<Rules>, Vec<Diagnostic>) {
    let places: Vec<_> = layouts.iter().map(Places::of).collect();
    let (mut errors, mut warnings) = (Findings::default(), Findings::default());
    let rules = rules_of(file, &places, Coverage::SomeEditions, &mut errors, &mut warnings);
    // If only expansions are loaded, the entries for the category's own items cannot match.
    let file = file.filter(|_| layouts.iter().any(|layout| !layout.spec.is_expansion()));
    (rules, file.map(|file| errors.into_warnings(&file.source)).unwrap_or_default())
}

/// The rules of each edition: its declared ranges, and the meanings and rules of the file.
fn rules_of(
    file: Option<&RulesFile>,
    places: &[Places<'_, '_>],
    coverage: Coverage,
    errors: &mut Findings,
    warnings: &mut Findings,
) -> Vec<Rules> {
    let mut rules: Vec<_> = places.iter().map(Rules::from_ranges).collect();
    for entry in file.iter().flat_map(|file| &file.meanings) {
        let add = |index: usize| {
            rules[index].meanings.push(Meaning::new(&entry.content, &places[index])?);
            Ok(Vec::new())
        };
        if let Err(message) = Applicability::of(entry, places, coverage, add) {
            errors.push(entry.span, message);
        }
    }
    for entry in file.iter().flat_map(|file| &file.rules) {
        let add = |index: usize| rules[index].add(&entry.content, &places[index]);
        match Applicability::of(entry, places, coverage, add) {
            Ok(it) => it.losses().into_iter().for_each(|loss| warnings.push(entry.span, loss)),
            Err(message) => errors.push(entry.span, message),
        }
    }
    rules.iter_mut().zip(places).for_each(|(rules, places)| rules.complete(places));
    rules
}
