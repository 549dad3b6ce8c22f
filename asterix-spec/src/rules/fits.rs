//! How well one entry of `rules.json` fits the editions of its category.

use super::file::Entry;
use super::{Coverage, Misfit, Places};
use crate::spec::Spec;

/// Each edition that the entry is meant for, oldest first, with what it lacks.
pub(super) struct Fits<'a>(Vec<(&'a Spec, Fit)>);

enum Fit {
    /// The entry applies, but for these rows or names.
    AllBut(Vec<String>),
    Lacks(String),
}

impl<'a> Fits<'a> {
    /// `add` applies the entry to the edition at an index.
    pub(super) fn of<T>(
        entry: &Entry<T>,
        editions: &[Places<'_, 'a>],
        mut add: impl FnMut(usize) -> Result<Vec<String>, Misfit>,
    ) -> Result<Self, String> {
        let specs = editions.iter().map(|places| places.layout.spec).enumerate();
        let fits =
            specs.filter(|(_, spec)| entry.applies_to(spec.edition)).map(
                |(index, spec)| match add(index) {
                    Ok(lacked) => Ok((spec, Fit::AllBut(lacked))),
                    Err(Misfit::Lacks(what)) => Ok((spec, Fit::Lacks(what))),
                    Err(Misfit::Wrong(message)) => {
                        Err(format!("in edition {}, {message}", spec.edition))
                    }
                },
            );
        fits.collect::<Result<_, _>>().map(Self)
    }

    /// Every part of an entry must apply in some edition.
    pub(super) fn somewhere(&self, coverage: Coverage) -> Result<(), String> {
        let partial = || {
            self.0
                .iter()
                .filter_map(|(_, fit)| if let Fit::AllBut(it) = fit { Some(it) } else { None })
        };
        let lacked = match (partial().next(), self.0.first()) {
            (Some(parts), _) => {
                parts.iter().find(|part| partial().all(|it| it.contains(part))).map(String::as_str)
            }
            (None, Some((_, Fit::Lacks(what)))) => Some(what.as_str()),
            (None, _) if coverage == Coverage::SomeEditions => None,
            (None, _) => Some("a number between `since` and `until`"),
        };
        lacked.map_or(Ok(()), |what| {
            Err(format!("this entry matches nothing: no edition has {what}"))
        })
    }

    /// A renamed field must not switch a rule off without a word.
    pub(super) fn losses(&self) -> Vec<String> {
        let mut losses = Vec::new();
        for ((old, before), (new, after)) in self.0.iter().zip(self.0.iter().skip(1)) {
            let lost = match (before, after) {
                _ if old.is_expansion() != new.is_expansion() => continue,
                (Fit::AllBut(_), Fit::Lacks(what)) => vec![what],
                (Fit::AllBut(before), Fit::AllBut(after)) => {
                    after.iter().filter(|it| !before.contains(it)).collect()
                }
                (Fit::Lacks(_), _) => continue,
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
