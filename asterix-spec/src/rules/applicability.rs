//! To which editions an entry of `rules.json` applies, and what the others lack for it.

use super::Coverage;
use super::file::Entry;
use super::places::Places;
use crate::spec::Spec;

/// Why an entry does not apply to an edition.
pub(super) enum Mismatch {
    /// The edition lacks something that the entry names, which is fine if another has it.
    Lacks(String),
    /// The entry is at fault.
    Invalid(String),
}

pub(super) fn invalid<T>(message: impl Into<String>) -> Result<T, Mismatch> {
    Err(Mismatch::Invalid(message.into()))
}

/// Generated code repeats some texts, so they must be short.
pub(super) fn check_length(text: &str, limit: usize) -> Result<(), Mismatch> {
    if text.chars().count() <= limit {
        return Ok(());
    }
    invalid(format!("{text:.20}... has more characters than the limit of {limit}"))
}

/// The editions from an entry's `since` to its `until`, oldest first, and whether it applies to
/// each.
pub(super) struct Applicability<'a>(Vec<(&'a Spec, Applies)>);

enum Applies {
    /// Yes, except for these rows or names, which the edition lacks.
    Except(Vec<String>),
    /// No, because the edition lacks this.
    No(String),
}

impl<'a> Applicability<'a> {
    /// `add` applies the entry to the edition at an index, and returns the parts that it lacks. It
    /// is an error if some part of the entry applies to no edition.
    pub(super) fn of<T>(
        entry: &Entry<T>,
        editions: &[Places<'_, 'a>],
        coverage: Coverage,
        mut add: impl FnMut(usize) -> Result<Vec<String>, Mismatch>,
    ) -> Result<Self, String> {
        let mut applicability = Self(Vec::new());
        let specs = editions.iter().map(|places| places.layout.spec).enumerate();
        for (index, spec) in specs.filter(|(_, spec)| entry.applies_to(spec.edition)) {
            let applies = match add(index) {
                Ok(lacked) => Applies::Except(lacked),
                Err(Mismatch::Lacks(what)) => Applies::No(what),
                Err(Mismatch::Invalid(why)) => Err(format!("in edition {}, {why}", spec.edition))?,
            };
            applicability.0.push((spec, applies));
        }
        match applicability.lacking_everywhere(coverage) {
            Some(what) => Err(format!("this entry matches nothing: no edition has {what}")),
            None => Ok(applicability),
        }
    }

    fn lacking_everywhere(&self, coverage: Coverage) -> Option<&str> {
        let partial = || {
            self.0
                .iter()
                .filter_map(|it| if let Applies::Except(it) = &it.1 { Some(it) } else { None })
        };
        match (partial().next(), self.0.first()) {
            (Some(parts), _) => {
                parts.iter().find(|part| partial().all(|it| it.contains(part))).map(String::as_str)
            }
            (None, Some((_, Applies::No(what)))) => Some(what.as_str()),
            (None, _) if coverage == Coverage::SomeEditions => None,
            (None, _) => Some("a number between `since` and `until`"),
        }
    }

    /// A warning for each edition where a rule stops applying, as when a field is renamed.
    pub(super) fn losses(&self) -> Vec<String> {
        let mut losses = Vec::new();
        for ((old, before), (new, after)) in self.0.iter().zip(self.0.iter().skip(1)) {
            let lost = match (before, after) {
                _ if old.is_expansion() != new.is_expansion() => continue,
                (Applies::Except(_), Applies::No(what)) => vec![what],
                (Applies::Except(before), Applies::Except(after)) => {
                    after.iter().filter(|it| !before.contains(it)).collect()
                }
                (Applies::No(_), _) => continue,
            };
            losses.extend(lost.into_iter().map(|what| {
                format!(
                    "{} does not have {what}, so it goes unchecked there; add a rule for it, and end \
                     this one with \"until\": \"{}\"",
                    new.name(),
                    old.edition
                )
            }));
        }
        losses
    }
}
