//! Applies a category's `rules.json`, and the ranges in its specs, to each edition.

mod checks;
mod file;
mod names;
mod presence;

pub use self::checks::{Check, Derivation, Rule, Rules, When};
use self::file::Entry;
pub use self::file::{RulesFile, Severity};
pub use self::names::Names;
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

/// The chosen names and the rules of each layout.
pub fn resolve<'f>(
    file: Option<&'f RulesFile>,
    layouts: &[Layout<'_>],
    coverage: Coverage,
) -> Result<Vec<(Names<'f>, Rules)>, Vec<Diagnostic>> {
    let editions: Vec<_> =
        layouts.iter().map(|layout| Places { layout, all: layout.places() }).collect();
    let mut resolved: Vec<_> =
        editions.iter().map(|places| (Names::default(), Rules::from_ranges(places))).collect();
    let Some(file) = file else { return Ok(resolved) };

    let mut errors = Findings::default();
    let mut report = |span, outcome: Result<(), String>| {
        outcome.unwrap_or_else(|message| errors.push(span, message));
    };
    for entry in &file.names {
        let add = |index: usize| resolved[index].0.add(&entry.content, &editions[index]);
        report(entry.span, apply(entry, &editions, coverage, add));
    }
    for entry in &file.rules {
        let add = |index: usize| resolved[index].1.add(&entry.content, &editions[index]);
        report(entry.span, apply(entry, &editions, coverage, add));
    }
    let errors = errors.into_diagnostics(|span, why| Diagnostic::error(&file.source, span, why));
    if errors.is_empty() { Ok(resolved) } else { Err(errors) }
}

/// `add` returns what the edition lacks of the entry's parts; every part must be in some edition.
fn apply<T>(
    entry: &Entry<T>,
    editions: &[Places<'_, '_>],
    coverage: Coverage,
    mut add: impl FnMut(usize) -> Result<Vec<String>, Misfit>,
) -> Result<(), String> {
    let mut lacked_whole = None;
    let mut lacked_by_all: Option<Vec<String>> = None;
    for (index, places) in editions.iter().enumerate() {
        let spec = places.layout.spec;
        if !entry.applies_to(spec.edition) {
            continue;
        }
        match add(index) {
            Ok(lacked) => match &mut lacked_by_all {
                Some(so_far) => so_far.retain(|part| lacked.contains(part)),
                None => lacked_by_all = Some(lacked),
            },
            Err(Misfit::Lacks(what)) => lacked_whole = lacked_whole.or(Some(what)),
            Err(Misfit::Wrong(message)) => {
                return Err(format!("in edition {}, {message}", spec.edition));
            }
        }
    }
    let lacked = match (lacked_by_all, lacked_whole) {
        (Some(parts), _) => parts.into_iter().next(),
        (None, Some(what)) => Some(what),
        (None, None) if coverage == Coverage::SomeEditions => None,
        (None, None) => Some("a number between `since` and `until`".to_owned()),
    };
    lacked.map_or(Ok(()), |what| Err(format!("this entry matches nothing: no edition has {what}")))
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
