//! Applies the table of rules that the generator makes from a spec and its `rules.json`.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::presence::{Types, demand, raws};
use super::screen::{self, RuleSet};
use super::search::{Found, Searchable, Trail, raw};
use super::view::{Members, View};
use crate::text::Latin1;
use crate::{Finding, Severity};

pub struct Rule {
    pub(crate) severity: Severity,
    pub(crate) path: &'static str,
    /// Of the path, worked out once.
    pub(crate) hash: u64,
    pub(crate) check: Check,
    /// A field beside this one, and the value by which it says that this one holds nothing.
    unless: Option<(&'static str, i128)>,
    /// `{value}` stands for what was found, `{expected}` for a derived value, and `{verdict}` for
    /// what an M/O/X table says.
    message: &'static str,
}

/// All numbers are raw: a quantity counts in LSBs.
pub enum Check {
    /// A row of the M/O/X table, with a letter for each type, or `?` where none is known.
    Presence(&'static Types, &'static str),
    /// The record, if it says its type, has one of these.
    Listed(&'static Types),
    /// It is present only with this other one.
    Requires(&'static str),
    AnyOf(&'static [&'static str]),
    OnlyOneOf(&'static [&'static str]),
    Range(i128, i128),
    /// The holes in a range.
    Excluded(&'static [i128]),
    Never(&'static [i128]),
    /// The first and last of each run of codes that mean something.
    Code(&'static [(i128, i128)]),
    /// The number of entries in a list.
    Count(usize, usize),
    /// The allowed characters, and the fewest. A space before the padding is wrong unless it is
    /// among them.
    Text(&'static str, usize),
    /// Each row has values of these fields, and then the value that follows from them.
    Derived(&'static [&'static str], &'static [&'static [i128]]),
}

impl Rule {
    pub const fn error(path: &'static str, check: Check, message: &'static str) -> Self {
        let hash = screen::hash(path);
        Self { severity: Severity::Error, path, hash, check, unless: None, message }
    }

    pub const fn warning(path: &'static str, check: Check, message: &'static str) -> Self {
        Self { severity: Severity::Warning, ..Self::error(path, check, message) }
    }

    #[must_use]
    pub const fn unless(self, sibling: &'static str, value: i128) -> Self {
        Self { unless: Some((sibling, value)), ..self }
    }

    fn about(&self, value: impl ToString) -> String {
        self.message.replace("{value}", &value.to_string())
    }

    /// The message for an item that is `due` or forbidden in records of this name.
    #[cold]
    fn with_verdict(&self, due: bool, name: &str) -> String {
        let verdict = match due {
            true => format!("is missing, but every {name} must carry it"),
            false => format!("is present, but no {name} may carry it"),
        };
        self.message.replace("{verdict}", &verdict)
    }
}

impl Check {
    /// Whether it holds as long as it [`allows`](Self::allows) each value at its path.
    pub(crate) const fn is_about_a_value(&self) -> bool {
        use Check::{Code, Count, Derived, Excluded, Never, Range, Text};
        matches!(
            self,
            Range(..) | Excluded(_) | Never(_) | Code(_) | Count(..) | Text(..) | Derived(..)
        )
    }

    /// It allows any value of a kind that it is not about, and none that only others can justify.
    #[inline]
    pub(crate) fn allows(&self, view: &View<'_>) -> bool {
        let raw = view.raw();
        match (self, view) {
            (&Self::Range(min, max), _) => raw.is_none_or(|raw| min <= raw && raw <= max),
            (Self::Excluded(raws) | Self::Never(raws), _) => {
                raw.is_none_or(|raw| !raws.contains(&raw))
            }
            (Self::Code(runs), _) => {
                raw.is_none_or(|raw| runs.iter().any(|run| run.0 <= raw && raw <= run.1))
            }
            (Self::Derived(..), _) => false,
            (&Self::Count(min, max), View::List(entries)) => (min..=max).contains(&count(*entries)),
            (&Self::Text(allowed, min), View::Text(text)) => {
                text.len() >= min && text.iter().all(|&octet| is_among(octet, allowed))
            }
            _ => true,
        }
    }

    /// What [`Finding::rule`] calls it.
    fn name(&self) -> &'static str {
        match self {
            Self::Presence(..) => "presence",
            Self::Listed(_) => "report_type",
            Self::Requires(_) => "requires",
            Self::AnyOf(_) | Self::OnlyOneOf(_) => "exactly_one",
            Self::Range(..) | Self::Excluded(_) => "range",
            Self::Never(_) => "never",
            Self::Code(_) => "code",
            Self::Count(..) => "count",
            Self::Text(..) => "text",
            Self::Derived(..) => "derived",
        }
    }
}

impl RuleSet {
    /// `parent` is what lies between the category and the items in a path.
    pub fn apply(&self, items: Members<'_>, category: u8, parent: &str) -> Vec<Finding> {
        let (record, suspects) = self.screen(items);
        let (checker, mut findings) = (Checker { record, category, parent }, Vec::new());
        suspects.for_each(|rule| checker.apply(rule, &mut findings));
        findings
    }

    /// The names of the items that hold a value outside its range, for telling editions apart.
    pub fn items_out_of_range(&self, items: Members<'_>) -> Vec<&'static str> {
        let (record, suspects) = self.screen(items);
        let checker = Checker { record, category: 0, parent: "" };
        let is_broken = |rule: &&Rule| {
            let mut findings = Vec::new();
            checker.apply(rule, &mut findings);
            !findings.is_empty()
        };
        let broken = suspects.filter(|rule| rule.check.name() == "range").filter(is_broken);
        broken.filter_map(|rule| rule.path.split(['/', '(']).next()).collect()
    }
}

/// Checks one record against rules.
pub(crate) struct Checker<'a> {
    pub record: Searchable<'a>,
    pub category: u8,
    pub parent: &'a str,
}

impl Checker<'_> {
    pub(crate) fn apply(&self, rule: &Rule, findings: &mut Vec<Finding>) {
        let record = &self.record;
        let mut broken = |path, message| {
            self.report(rule, &Trail::Member(&Trail::Root, path), message, findings);
        };
        match rule.check {
            Check::Presence(types, cells) => {
                let column = self.column(types);
                if let Some(due) = demand(cells, column)
                    && due != record.has(rule.path)
                {
                    broken(rule.path, rule.with_verdict(due, types.name(cells, column)));
                }
            }
            Check::Listed(types) => {
                if self.column(types).is_none()
                    && let Some(values) = raws(record, types.by)
                {
                    let values: Vec<_> = values.iter().map(i128::to_string).collect();
                    broken(rule.path, rule.about(values.join("/")));
                }
            }
            Check::Requires(other) if record.has(rule.path) && !record.has(other) => {
                broken(rule.path, rule.message.into());
            }
            Check::AnyOf(paths) if !paths.iter().any(|path| record.has(path)) => {
                broken(rule.path, rule.message.into());
            }
            Check::Requires(_) | Check::AnyOf(_) => {}
            Check::OnlyOneOf(paths) => {
                for path in paths.iter().filter(|path| record.has(path)).skip(1) {
                    broken(path, rule.message.into());
                }
            }
            Check::Derived(paths, rows) => self.derived(rule, paths, rows, findings),
            Check::Count(..) => self.find(rule, &mut |list| self.value(rule, list, findings)),
            _ => self.find(rule, &mut |found| {
                found.entries(&mut |entry| self.value(rule, entry, findings));
            }),
        }
    }

    fn value(&self, rule: &Rule, found: Found<'_>, findings: &mut Vec<Finding>) {
        if !rule.check.allows(found.view) {
            self.report(rule, found.trail, rule.about(shown(found.view)), findings);
        }
    }

    fn derived(&self, rule: &Rule, from: &[&str], rows: &[&[i128]], findings: &mut Vec<Finding>) {
        let Some(inputs) = raws(&self.record, from) else { return };
        let row = rows.iter().find(|row| row.iter().zip(&inputs).all(|(one, other)| one == other));
        let Some(&[.., expected]) = row.copied() else { return };
        self.find(rule, &mut |found| {
            if found.view.raw() != Some(expected) {
                let message =
                    rule.about(shown(found.view)).replace("{expected}", &expected.to_string());
                self.report(rule, found.trail, message, findings);
            }
        });
    }

    #[cold]
    fn report(&self, rule: &Rule, place: &Trail<'_>, message: String, findings: &mut Vec<Finding>) {
        let item = format!("I{:03}{}{place}", self.category, self.parent);
        findings.push(Finding::new(rule.check.name(), rule.severity, Some(item), message));
    }

    fn column(&self, types: &Types) -> Option<usize> {
        types.of(&self.record).map(|it| it.column)
    }

    fn find(&self, rule: &Rule, check: &mut dyn FnMut(Found<'_>)) {
        self.record.find(rule.path, &mut |found| {
            if rule.unless.is_none_or(|(flag, value)| raw(found.siblings, flag) != Some(value)) {
                check(found);
            }
        });
    }
}

fn count(entries: Members<'_>) -> usize {
    let mut count = 0;
    entries(&mut |_, _| count += 1);
    count
}

fn is_among(octet: u8, characters: &str) -> bool {
    match octet.is_ascii() {
        true => characters.bytes().any(|allowed| allowed == octet),
        false => characters.contains(char::from(octet)),
    }
}

fn shown(view: &View<'_>) -> String {
    match *view {
        View::Integer(value) => value.to_string(),
        View::Quantity { value, .. } => value.to_string(),
        View::Text(octets) => format!("{:?}", Latin1(octets).to_string()),
        View::Hex(digits) => format!("0x{digits}"),
        View::List(entries) => count(entries).to_string(),
        View::Object(_) | View::RandomFields(_) => String::new(),
    }
}
