//! Applies a category's `rules.json`, and the ranges in its specs, to each edition.

mod checks;
mod codes;
mod file;
mod fits;
mod names;
mod order;
mod partial;
mod presence;

pub use self::checks::{Alternatives, Check, Derivation, Rule, Rules};
pub use self::codes::Meaning;
pub use self::file::{Naming, RulesFile, Severity};
use self::fits::Fits;
pub use self::names::Names;
pub use self::partial::resolve_what_fits;
pub use self::presence::PresenceTable;
use crate::diagnostic::{Diagnostic, Findings};
use crate::layout::{Layout, Place};

/// Whether the editions at hand are all that the file was written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Coverage {
    AllEditions,
    /// An entry that is limited to other editions is then no mistake.
    SomeEditions,
}

/// Why an entry does not apply to an edition.
enum Misfit {
    /// The edition lacks something that the entry names, which is fine if another has it.
    Lacks(String),
    Wrong(String),
}

/// The places of one edition.
struct Places<'l, 'a> {
    layout: &'l Layout<'a>,
    all: Vec<Place<'l, 'a>>,
}

impl<'l, 'a> Places<'l, 'a> {
    /// The items of an expansion are named from the record, as in `RE/MD5`.
    fn find(&self, path: &str) -> Result<Place<'l, 'a>, Misfit> {
        let own =
            if self.layout.spec.is_expansion() { path.strip_prefix("RE/") } else { Some(path) };
        let found = self.all.iter().find(|place| Some(place.value.path.as_str()) == own);
        found.copied().ok_or_else(|| Misfit::Lacks(format!("`{path}`")))
    }
}

/// What a rules file means for a category.
pub struct Resolved<'f> {
    /// The chosen names and the rules of each layout.
    pub editions: Vec<(Names<'f>, Rules)>,
    pub warnings: Vec<Diagnostic>,
}

pub fn resolve<'f>(
    file: Option<&'f RulesFile>,
    layouts: &[Layout<'_>],
    coverage: Coverage,
) -> Result<Resolved<'f>, Vec<Diagnostic>> {
    let places: Vec<_> =
        layouts.iter().map(|layout| Places { layout, all: layout.places() }).collect();
    let mut editions: Vec<_> =
        places.iter().map(|it| (Names::default(), Rules::from_ranges(it))).collect();
    let warnings = match file {
        Some(file) => apply(file, &places, &mut editions, coverage)?,
        None => Vec::new(),
    };
    for ((_, rules), places) in editions.iter_mut().zip(&places) {
        rules.complete(places);
    }
    Ok(Resolved { editions, warnings })
}

/// Returns the warnings, or else the errors.
fn apply<'f>(
    file: &'f RulesFile,
    places: &[Places<'_, '_>],
    editions: &mut [(Names<'f>, Rules)],
    coverage: Coverage,
) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let mut errors = Findings::default();
    for entry in &file.names {
        let fits = Fits::of(entry, places, |index| editions[index].0.add(entry, &places[index]));
        if let Err(message) = fits.and_then(|fits| fits.somewhere(coverage)) {
            errors.push(entry.span, message);
        }
    }
    let mut rules: Vec<_> = editions.iter_mut().map(|(_, rules)| rules).collect();
    let warnings = apply_rules(file, places, &mut rules, coverage, &mut errors);
    let errors = errors.into_diagnostics(|span, why| Diagnostic::error(&file.source, span, why));
    let warnings =
        warnings.into_diagnostics(|span, why| Diagnostic::warning(&file.source, span, why));
    if errors.is_empty() { Ok(warnings) } else { Err(errors) }
}

/// Applies all but the names, and returns the warnings.
fn apply_rules(
    file: &RulesFile,
    places: &[Places<'_, '_>],
    rules: &mut [&mut Rules],
    coverage: Coverage,
    errors: &mut Findings,
) -> Findings {
    let mut warnings = Findings::default();
    for entry in &file.meanings {
        let fits = Fits::of(entry, places, |index| {
            rules[index].meanings.push(Meaning::new(&entry.content, &places[index])?);
            Ok(Vec::new())
        });
        if let Err(message) = fits.and_then(|fits| fits.somewhere(coverage)) {
            errors.push(entry.span, message);
        }
    }
    for entry in &file.rules {
        let fits =
            Fits::of(entry, places, |index| rules[index].add(&entry.content, &places[index]));
        match fits.and_then(|fits| fits.somewhere(coverage).map(|()| fits.losses())) {
            Ok(losses) => losses.into_iter().for_each(|loss| warnings.push(entry.span, loss)),
            Err(message) => errors.push(entry.span, message),
        }
    }
    warnings
}

fn wrong<T>(message: impl Into<String>) -> Result<T, Misfit> {
    Err(Misfit::Wrong(message.into()))
}

/// A place whose presence is one fact about a record.
fn single<'l, 'a>(places: &Places<'l, 'a>, path: &str) -> Result<Place<'l, 'a>, Misfit> {
    match places.find(path)? {
        place if place.in_list => {
            Err(Misfit::Wrong(format!("`{path}` is in a list, which this rule cannot look into")))
        }
        place => Ok(place),
    }
}

/// Whether a text that generated code repeats is short enough.
fn check_length(text: &str, limit: usize) -> Result<(), Misfit> {
    if text.chars().count() <= limit {
        return Ok(());
    }
    Err(Misfit::Wrong(format!("{text:.20}... has more characters than the limit of {limit}")))
}

/// Whether an edition's field can hold a raw value that the file gives for it.
fn check_fits(place: Place<'_, '_>, value: i128) -> Result<(), Misfit> {
    use crate::layout::Shape;
    use crate::spec::Content;

    let path = &place.value.path;
    let (bits, signed) = match place.value.entry_shape() {
        Shape::Table(table) => (table.bits, false),
        Shape::Number { bits, content: Content::Integer { signed, .. } } => (*bits, *signed),
        Shape::Number { bits: bits @ ..=64, content: Content::Raw } => (*bits, false),
        Shape::Case { forms, .. } => {
            return forms
                .iter()
                .try_for_each(|it| check_fits(Place { value: &it.value, ..place }, value));
        }
        _ => {
            return Err(Misfit::Wrong(format!(
                "`{path}` is not a table, an integer or a raw value"
            )));
        }
    };
    let min = if signed { -(1 << (bits - 1)) } else { 0 };
    if (min..min + (1 << bits)).contains(&value) {
        return Ok(());
    }
    Err(Misfit::Wrong(format!("{value} does not fit the {bits} bits of `{path}`")))
}
