//! Compares two editions: what changed, and whether each still reads the other's data.

mod bits;
mod cases;
mod changes;
mod meaning;
mod presence;
mod reading;
#[cfg(test)]
mod tests;
mod wire;
mod words;

use std::fmt;

use self::changes::Changes;
use self::reading::{Effect, Reason};
use crate::diagnostic::harmless;
use crate::lower::lower;
use crate::spec::Spec;

/// The comparison of two specs, which `Display` writes as a report.
#[derive(Clone, Debug)]
pub struct Diff {
    heading: String,
    /// `None` when the specs are not editions of the same thing.
    comparison: Option<(Changes, [Direction; 2])>,
}

/// How a reader of one edition fares with data of the other.
#[derive(Clone, Debug)]
struct Direction {
    reader: String,
    sender: String,
    reasons: Vec<Reason>,
}

/// Compares two specs that have passed `check`.
pub fn diff(old: &Spec, new: &Spec) -> Diff {
    if (old.category, old.is_expansion()) != (new.category, new.is_expansion()) {
        let heading = format!(
            "These are not editions of the same spec: one is {}, the other {}. Neither reads the other's data.",
            subject(old),
            subject(new),
        );
        return Diff { heading, comparison: None };
    }
    let label = |spec: &Spec, age: &str| {
        if old.edition == new.edition {
            format!("the {age} {}", spec.edition)
        } else {
            spec.edition.to_string()
        }
    };
    let (before, after) = (lower(old), lower(new));
    let (old_label, new_label) = (label(old, "old"), label(new, "new"));
    let directions = [
        Direction {
            reader: old_label.clone(),
            sender: new_label.clone(),
            reasons: reading::reasons(&before, &after),
        },
        Direction {
            reader: new_label,
            sender: old_label,
            reasons: reading::reasons(&after, &before),
        },
    ];
    Diff {
        heading: format!(
            "Changes in {} from edition {} ({}) to {} ({}):",
            subject(old),
            old.edition,
            old.date,
            new.edition,
            new.date
        ),
        comparison: Some((changes::between(&before, &after), directions)),
    }
}

fn subject(spec: &Spec) -> String {
    let expansion = if spec.is_expansion() { "the expansion of " } else { "" };
    format!("{expansion}CAT{:03}", spec.category)
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.heading)?;
        let Some((changes, directions)) = &self.comparison else {
            return Ok(());
        };
        if changes.technical.is_empty() {
            f.write_str("\n  none in items, fields, values, scales, ranges or the UAP")?;
        }
        for change in &changes.technical {
            write!(f, "\n  {}", harmless(change))?;
        }
        if !changes.editorial.is_empty() {
            write!(f, "\n  editorial, in {}", words::some_of(&changes.editorial))?;
        }
        directions.iter().try_for_each(|direction| write!(f, "\n\n{direction}"))
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let worst = self.reasons.iter().map(|reason| reason.effect).max();
        let verdict = match worst {
            None | Some(Effect::Harmless) => "reads it correctly",
            Some(Effect::Loses) => "reads it, but loses or does not name some of it",
            Some(Effect::Unsure) => "reads it, but may misread what is worded differently",
            Some(Effect::Rejects) => "rejects some records",
            Some(Effect::Misreads) => "silently misreads some of it",
        };
        write!(f, "Given data of {}, a reader of {} {verdict}.", self.sender, self.reader)?;
        for (effect, heading) in [
            (Effect::Misreads, "Misreads"),
            (Effect::Rejects, "Rejects"),
            (Effect::Unsure, "Misreads, unless both wordings mean the same"),
            (Effect::Loses, "Loses or does not name"),
            (Effect::Harmless, "Notes"),
        ] {
            let mut reasons =
                self.reasons.iter().filter(|reason| reason.effect == effect).peekable();
            if reasons.peek().is_some() {
                write!(f, "\n  {heading}:")?;
            }
            for reason in reasons {
                write!(f, "\n    {}", harmless(&reason.text))?;
            }
        }
        Ok(())
    }
}
