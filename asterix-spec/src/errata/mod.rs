//! The known faults of the published specs. They are listed in `errata.json`.

mod page;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub use self::page::page;
use crate::diagnostic::Diagnostic;
pub use crate::erratum::{Action, Erratum};
use crate::layout::Layout;
use crate::parse;
use crate::rules::RulesFile;
use crate::spec::{Content, Item, Member, Rule, Span, Spec, Structure};
use crate::structure::{child_mut, member_bits};

static ERRATA: LazyLock<Vec<Erratum>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../errata.json")).expect("a test reads every erratum")
});

pub fn all() -> &'static [Erratum] {
    &ERRATA
}

/// Corrects a checked spec, and lists in `spec.errata` the corrections and the cautions that apply.
///
/// Each also becomes a remark of its item, and so reaches the generated documentation.
pub fn apply(spec: &mut Spec) {
    for erratum in all() {
        if !erratum.lists(spec) || spec.errata.contains(&erratum) {
            continue;
        }
        let Some(item) = erratum.faulty_item(spec) else { continue };
        if erratum.action == Action::Correct {
            item.structure = Rule::Always(erratum.right());
        }
        let note = erratum.note();
        item.remark =
            Some(item.remark.take().map_or(note.clone(), |old| format!("{old}\n\n{note}")));
        spec.errata.push(erratum);
    }
}

/// Warns of faults that a spec has copied from an edition before it. Nobody has checked those.
pub(crate) fn inherited(spec: &Spec) -> Vec<(Span, String)> {
    let is_newer = |erratum: &&Erratum| {
        let last = erratum.editions.last().and_then(|it| it.clone().try_into().ok());
        erratum.is_about(spec) && last < Some(spec.edition)
    };
    let mut copy = None;
    let warning = |erratum: &Erratum| {
        let span = erratum.faulty_item(copy.get_or_insert_with(|| spec.clone()))?.span;
        let (reference, edition) = (erratum.reference(), erratum.editions.last()?);
        let message = format!(
            "{reference}: this is as in edition {edition}, where {}; check it against the standard",
            erratum.summary
        );
        Some((span, message))
    };
    all().iter().filter(is_newer).filter_map(warning).collect()
}

/// Warns of names that `rules.json` gives to the values of a corrected table. They go by number,
/// and may have been chosen for the texts before the correction.
pub(crate) fn doubtful_names(rules: &RulesFile, layouts: &[Layout<'_>]) -> Vec<Diagnostic> {
    let named = rules.names.iter().filter(|it| !it.content.values.0.is_empty());
    let warnings = named.filter(|_| rules.errata.is_none()).filter_map(|entry| {
        let mut specs =
            layouts.iter().map(|it| it.spec).filter(|spec| entry.applies_to(spec.edition));
        let erratum = specs.find_map(|spec| spec.correction(&entry.content.path))?;
        let message = format!("{erratum}; check these names, then add \"errata\": true");
        Some(Diagnostic::warning(&rules.source, entry.span, message))
    });
    warnings.collect()
}

impl Spec {
    /// The correction that [`apply`] made at a path.
    pub fn correction(&self, path: &str) -> Option<&'static Erratum> {
        self.errata.iter().copied().find(|it| it.action == Action::Correct && it.path == path)
    }
}

impl Erratum {
    /// Whether the spec is one of the editions that were found to have the fault.
    pub fn lists(&self, spec: &Spec) -> bool {
        self.is_about(spec) && self.editions.contains(&spec.edition.to_string())
    }

    /// Whether a faulty quantity is signed, and its bits.
    pub fn published_quantity(&self) -> Option<(bool, usize)> {
        match structure(&self.published) {
            Structure::Element {
                bits,
                content: Rule::Always(Content::Quantity { signed, .. }),
            } => Some((signed, bits)),
            _ => None,
        }
    }

    pub fn right(&self) -> Structure {
        structure(&self.right)
    }

    /// The item or field at the path, if it still is as published.
    pub fn faulty_item<'s>(&self, spec: &'s mut Spec) -> Option<&'s mut Item> {
        let mut names = self.path.split('/');
        let first = names.next()?;
        let item = spec.items.iter_mut().find(|item| item.name == first)?;
        let item = names.try_fold(item, |parent, name| match &mut parent.structure {
            Rule::Always(it) => child_mut(it, name),
            Rule::Case(_) => None,
        })?;
        matches!(&item.structure, Rule::Always(it) if is_alike(it, &structure(&self.published)))
            .then_some(item)
    }

    fn is_about(&self, spec: &Spec) -> bool {
        (self.category, self.expansion) == (spec.category, spec.is_expansion())
    }
}

fn structure(lines: &[String]) -> Structure {
    parse::structure(&lines.join("\n")).expect("a test reads every erratum")
}

/// Elements are compared in full, groups and extended items only by their fields' names and sizes.
fn is_alike(found: &Structure, published: &Structure) -> bool {
    fn outline<'a>(members: &'a [Member]) -> Vec<(Option<&'a str>, Option<usize>)> {
        let entry = |member: &'a Member| match member {
            Member::Field(field) => (Some(field.name.as_str()), member_bits(member)),
            Member::Spare(bits) => (None, Some(*bits)),
        };
        members.iter().map(entry).collect()
    }
    match (found, published) {
        (Structure::Group(one), Structure::Group(other)) => outline(one) == outline(other),
        (Structure::Extended(one), Structure::Extended(other)) => {
            let [one, other] =
                [one, other].map(|it| it.iter().map(|it| (outline(&it.members), it.fx)));
            one.eq(other)
        }
        (
            Structure::Repetitive { count, entry },
            Structure::Repetitive { count: other, entry: its },
        ) => count == other && is_alike(entry, its),
        _ => found == published,
    }
}
