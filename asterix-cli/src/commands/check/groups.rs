//! Findings for people: the first of each kind in full, and how often it came again.

use std::collections::HashMap;
use std::net::SocketAddr;

use asterix_catalog::Severity;

use super::{DAMAGE, Problem};
use crate::input::{Place, Time, Unit};
use crate::output::Printer;
use crate::repeats::{MessageKind, without_indices};
use crate::scan::Location;
use crate::words::count;

/// Far more kinds than the rules of a category have.
const MAX_GROUPS: usize = 2000;

pub(super) struct Groups {
    /// On a live feed the first of each kind is printed at once.
    is_live: bool,
    /// In the order of their first findings.
    groups: Vec<Group>,
    indices: HashMap<(Severity, Option<u8>, ProblemKind), usize>,
    /// Findings of further kinds.
    ungrouped: u64,
}

/// What the problems of a group have in common.
#[derive(PartialEq, Eq, Hash)]
enum ProblemKind {
    /// A rule and its item. A missing item is another matter than a forbidden one, so `presence`
    /// has its sentence too, which holds no value.
    Rule(&'static str, String, Option<String>),
    Damage(MessageKind),
}

impl ProblemKind {
    fn of(&Problem { rule, item, message, .. }: &Problem<'_>) -> Self {
        match rule {
            DAMAGE => Self::Damage(MessageKind::of(item, message)),
            _ => Self::Rule(
                rule,
                without_indices(item),
                (rule == "presence").then(|| message.to_owned()),
            ),
        }
    }
}

struct Group {
    severity: Severity,
    /// The item, or else the category.
    subject: String,
    message: String,
    first: Option<OwnedLocation>,
    last: Option<OwnedLocation>,
    repeats: u64,
    /// Whether the repeats have other values than the first.
    varies: bool,
}

/// A [`Location`] that outlives its block.
struct OwnedLocation {
    input: String,
    unit: Option<Unit>,
    offset: u64,
    time: Option<Time>,
    source: Option<SocketAddr>,
    is_suspect: bool,
}

impl Groups {
    pub fn new(is_live: bool) -> Self {
        Self { is_live, groups: Vec::new(), indices: HashMap::new(), ungrouped: 0 }
    }

    pub fn add(&mut self, problem: &Problem<'_>, out: &mut Printer) {
        let category = problem.location.and_then(|location| location.category);
        let key = (problem.severity, category, ProblemKind::of(problem));
        if let Some(&index) = self.indices.get(&key) {
            let group = &mut self.groups[index];
            group.repeats += 1;
            group.varies |= group.message != problem.message;
            group.last = OwnedLocation::of(problem);
        } else if self.groups.len() < MAX_GROUPS {
            let subject = match (problem.item, category) {
                (Some(item), _) => format!("{item}: "),
                (None, Some(category)) => format!("CAT{category:03}: "),
                (None, None) => String::new(),
            };
            let group = Group {
                severity: problem.severity,
                subject,
                message: problem.message.to_owned(),
                first: OwnedLocation::of(problem),
                last: None,
                repeats: 0,
                varies: false,
            };
            if self.is_live {
                group.print(out);
            }
            self.indices.insert(key, self.groups.len());
            self.groups.push(group);
        } else {
            self.ungrouped += 1;
        }
    }

    pub fn print(&self, out: &mut Printer) {
        for group in self.groups.iter().filter(|group| !self.is_live || group.repeats > 0) {
            group.print(out);
        }
        if self.ungrouped > 0 {
            let findings = count(self.ungrouped, "finding");
            writeln!(out, "and {findings} of other kinds, which --format json lists\n");
        }
    }
}

impl Group {
    fn print(&self, out: &mut Printer) {
        writeln!(out, "{}: {}{}", self.severity, self.subject, self.message);
        if let Some(first) = &self.first {
            out.push("  in ");
            first.print(out);
        }
        if let Some(last) = &self.last {
            let others = if self.varies { " with this or other values" } else { "" };
            write!(out, "  and {}{others}, last in ", count(self.repeats, "more time"));
            last.print(out);
        }
        out.push("\n");
    }
}

impl OwnedLocation {
    fn of(problem: &Problem<'_>) -> Option<Self> {
        let (Location { place, origin, .. }, is_suspect) =
            (problem.location?, problem.is_suspect());
        let (input, time, source) = (place.input.to_owned(), origin.time, origin.source);
        Some(Self { input, unit: place.unit, offset: place.offset, time, source, is_suspect })
    }

    fn print(&self, out: &mut Printer) {
        let Self { ref input, unit, offset, time, source, is_suspect } = *self;
        write!(out, "{}", Place { input, unit, offset });
        if let Some(time) = time {
            write!(out, ", {time}");
        }
        if let Some(source) = source {
            write!(out, ", from {source}");
        }
        out.push(if is_suspect { "  SUSPECT: its block fails later on\n" } else { "\n" });
    }
}
