//! Applies the table of rules that the generator makes from a spec and its `rules.json`.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::Cell;
use core::ptr;

use super::presence::{Types, raws};
use super::search::{Found, Searchable, Trail, raw};
use super::view::{Members, View};
use crate::text::Latin1;
use crate::{Finding, Severity};

pub struct Rule {
    pub(crate) severity: Severity,
    pub(crate) path: &'static str,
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
        Self { severity: Severity::Error, path, check, unless: None, message }
    }

    pub const fn warning(path: &'static str, check: Check, message: &'static str) -> Self {
        Self { severity: Severity::Warning, path, check, unless: None, message }
    }

    #[must_use]
    pub const fn unless(self, sibling: &'static str, value: i128) -> Self {
        Self { unless: Some((sibling, value)), ..self }
    }

    fn about(&self, value: impl ToString) -> String {
        self.message.replace("{value}", &value.to_string())
    }
}

impl Check {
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

/// `parent` is what lies between the category and the items in a path.
pub fn apply(rules: &[Rule], items: Members<'_>, category: u8, parent: &str) -> Vec<Finding> {
    let mut findings = Vec::new();
    let judge = Judge::new(items, category, parent);
    rules.iter().for_each(|rule| judge.apply(rule, &mut findings));
    findings
}

/// Holds one record to rules.
pub(crate) struct Judge<'a> {
    pub record: Searchable<'a>,
    category: u8,
    parent: &'a str,
    /// The record's column in the table that was asked about last.
    column: Cell<Option<(&'static Types, Option<usize>)>>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(items: Members<'a>, category: u8, parent: &'a str) -> Self {
        Self { record: Searchable::new(items), category, parent, column: Cell::new(None) }
    }

    pub(crate) fn apply(&self, rule: &Rule, findings: &mut Vec<Finding>) {
        self.breaches(rule, &mut |trail, message| {
            let item = format!("I{:03}{}{trail}", self.category, self.parent);
            findings.push(Finding::new(rule.check.name(), rule.severity, Some(item), message));
        });
    }

    /// Calls `broken` with the place and the message of each breach.
    fn breaches(&self, rule: &Rule, broken: &mut dyn FnMut(&Trail<'_>, String)) {
        let record = &self.record;
        let mut broken_at = |path, message| broken(&Trail::Member(&Trail::Root, path), message);
        match rule.check {
            Check::Presence(types, cells) => {
                let (wrong, verdict) = match record.has(rule.path) {
                    true => (b'X', "is present, but no {type} may carry it"),
                    false => (b'M', "is missing, but every {type} must carry it"),
                };
                if let Some(name) = types.having(wrong, cells, || self.column(types)) {
                    let verdict = verdict.replace("{type}", name);
                    broken_at(rule.path, rule.message.replace("{verdict}", &verdict));
                }
            }
            Check::Listed(types) => {
                if self.column(types).is_none()
                    && let Some(values) = raws(record, types.by)
                {
                    let values: Vec<_> = values.iter().map(i128::to_string).collect();
                    broken_at(rule.path, rule.about(values.join("/")));
                }
            }
            Check::Requires(other) if record.has(rule.path) && !record.has(other) => {
                broken_at(rule.path, rule.message.into());
            }
            Check::AnyOf(paths) if !paths.iter().any(|path| record.has(path)) => {
                broken_at(rule.path, rule.message.into());
            }
            Check::Requires(_) | Check::AnyOf(_) => {}
            Check::OnlyOneOf(paths) => {
                for path in paths.iter().filter(|path| record.has(path)).skip(1) {
                    broken_at(path, rule.message.into());
                }
            }
            Check::Count(min, max) => self.find(rule, &mut |found| {
                let View::List(entries) = found.view else { return };
                let mut count = 0;
                entries(&mut |_, _| count += 1);
                if !(min..=max).contains(&count) {
                    broken(found.trail, rule.about(count));
                }
            }),
            Check::Range(min, max) => self.numbers(rule, broken, |raw| min <= raw && raw <= max),
            Check::Excluded(raws) | Check::Never(raws) => {
                self.numbers(rule, broken, |raw| !raws.contains(&raw));
            }
            Check::Code(runs) => self.numbers(rule, broken, |raw| {
                runs.iter().any(|&(first, last)| first <= raw && raw <= last)
            }),
            Check::Text(allowed, min) => self.values(rule, broken, &|view| {
                let View::Text(text) = view else { return true };
                text.len() >= min && text.iter().all(|&octet| is_among(octet, allowed))
            }),
            Check::Derived(paths, rows) => {
                let Some(inputs) = raws(record, paths) else { return };
                let row = rows.iter().find_map(|row| row.strip_prefix(&inputs[..]));
                let Some(&[expected]) = row else { return };
                let broken = &mut |trail: &Trail<'_>, message: String| {
                    broken(trail, message.replace("{expected}", &expected.to_string()));
                };
                self.numbers(rule, broken, |raw| raw == expected);
            }
        }
    }

    fn column(&self, types: &'static Types) -> Option<usize> {
        let known = self.column.get().filter(|(last, _)| ptr::eq(*last, types));
        let known = known.unwrap_or_else(|| (types, types.of(&self.record).map(|it| it.column)));
        self.column.set(Some(known));
        known.1
    }

    fn find(&self, rule: &Rule, judge: &mut dyn FnMut(Found<'_>)) {
        self.record.find(rule.path, &mut |found| {
            if rule.unless.is_none_or(|(flag, value)| raw(found.siblings, flag) != Some(value)) {
                judge(found);
            }
        });
    }

    fn values(
        &self,
        rule: &Rule,
        broken: &mut dyn FnMut(&Trail<'_>, String),
        is_sound: &dyn Fn(View<'_>) -> bool,
    ) {
        self.find(rule, &mut |found| {
            found.entries(&mut |entry| {
                if !is_sound(entry.view) {
                    broken(entry.trail, rule.about(shown(entry.view)));
                }
            });
        });
    }

    fn numbers(
        &self,
        rule: &Rule,
        broken: &mut dyn FnMut(&Trail<'_>, String),
        is_sound: impl Fn(i128) -> bool,
    ) {
        self.values(rule, broken, &|view| view.raw().is_none_or(&is_sound));
    }
}

fn is_among(octet: u8, characters: &str) -> bool {
    match octet.is_ascii() {
        true => characters.as_bytes().contains(&octet),
        false => characters.contains(char::from(octet)),
    }
}

fn shown(view: View<'_>) -> String {
    match view {
        View::Integer(value) => value.to_string(),
        View::Quantity { value, .. } => value.to_string(),
        View::Text(octets) => format!("{:?}", Latin1(octets).to_string()),
        View::Hex(digits) => format!("0x{digits}"),
        View::Object(_) | View::List(_) | View::RandomFields(_) => String::new(),
    }
}
