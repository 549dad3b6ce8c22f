//! Finds what makes a parsed spec unusable. Later stages rely on every rule here.

mod case;
mod content;
mod slips;
mod structure;
#[cfg(test)]
mod tests;
mod totals;
mod uap;

use std::collections::HashSet;
use std::fmt::Display;

pub use self::slips::slips;
use self::slips::suggestion;
use self::totals::{Total, Totals};
use crate::diagnostic::{Diagnostic, Findings};
use crate::limits;
use crate::source::Source;
use crate::spec::{Item, Span, Spec};

/// The errors of a spec, in the order of the file. A spec with none can be generated.
pub fn check(spec: &Spec, source: &Source) -> Vec<Diagnostic> {
    let mut checker =
        Checker { spec, path: Vec::new(), totals: Totals::default(), errors: Findings::default() };
    if checker.within(spec.span, spec.items.len(), limits::ITEMS, "items") && checker.uap_sizes() {
        checker.prose(&spec.preamble, spec.span);
        checker.octet_aligned_items(spec.items.iter().collect());
        checker.uaps();
        checker.record_size();
        if !checker.errors.is_empty() {
            slips(spec, source).into_iter().for_each(|(span, why)| checker.errors.push(span, why));
        }
    }
    checker.errors.into_errors(source)
}

struct Checker<'a> {
    spec: &'a Spec,
    /// From a top-level item down to the one being checked.
    path: Vec<&'a str>,
    totals: Totals,
    errors: Findings,
}

impl<'a> Checker<'a> {
    fn error(&mut self, span: Span, message: impl Display) {
        let place = self.spec.reference(&self.path);
        self.errors.push(span, format!("{place}: {message}"));
    }

    /// Whether `count` keeps to the limit. Callers do not look into what exceeds it.
    fn within(&mut self, span: Span, count: usize, limit: usize, what: &str) -> bool {
        if count > limit {
            self.error(span, format!("{count} {what} are more than the limit of {limit}"));
        }
        count <= limit
    }

    fn item_names(&self) -> impl Iterator<Item = &'a str> {
        self.spec.items.iter().map(|item| item.name.as_str())
    }

    fn label(&mut self, text: &str, span: Span, what: &str) {
        let what = format!("characters in a {what}");
        self.within(span, text.chars().count(), limits::LABEL_LENGTH, &what);
    }

    fn sibling_names(&mut self, siblings: &[&'a Item]) {
        let mut seen = HashSet::new();
        for item in siblings {
            self.path.push(&item.name);
            self.name(&item.name, item.span, "_");
            if !seen.insert(&item.name) {
                self.error(item.span, format!("the name `{}` is already taken", item.name));
            }
            self.path.pop();
        }
    }

    /// `punctuation` is what may follow the first letter or digit, beside more of those.
    fn name(&mut self, name: &str, span: Span, punctuation: &str) {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || punctuation.contains(c);
        if !name.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            self.error(span, "a name must start with an ASCII letter or a digit");
        } else if let Some(odd) = name.chars().find(|&c| !is_allowed(c)) {
            self.error(span, format!("a name cannot contain {odd:?}"));
        } else {
            self.within(span, name.len(), limits::NAME_LENGTH, "characters in a name");
        }
    }
}

/// Whether an unsigned field of this size can hold the value.
fn fits(value: u64, bits: usize) -> bool {
    (u64::BITS - value.leading_zeros()) as usize <= bits
}
