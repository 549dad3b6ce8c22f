//! Applies the table of rules that the generator makes from a spec and its `rules.json`.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::tree::{Trail, find, has, raw};
use super::{Content, Node};
use crate::{Finding, Severity};

pub struct Rule {
    severity: Severity,
    path: &'static str,
    check: Check,
    when: When,
    /// `{value}` stands for what was found, `{expected}` for a derived value, and `{verdict}` for
    /// what an M/O/X table says.
    message: &'static str,
}

/// All numbers are raw: a quantity counts in LSBs.
pub enum Check {
    Present,
    Absent,
    /// A row of the M/O/X table, with a letter for each type, or `?` where none is known.
    Presence(&'static Types, &'static str),
    /// The record, if it says its type, has one of these.
    Listed(&'static Types),
    Range(i128, i128),
    Never(&'static [i128]),
    /// The number of entries in a list.
    Count(usize, usize),
    /// The allowed characters. A space before the padding is wrong unless it is among them.
    Text(&'static str),
    /// Each row has values of these fields, and then the value that follows from them.
    Derived(&'static [&'static str], &'static [&'static [i128]]),
}

pub enum When {
    Always,
    HasAny(&'static [&'static str]),
    HasNone(&'static [&'static str]),
}

/// The columns of an M/O/X table.
pub struct Types {
    /// The fields that say a record's type.
    pub by: &'static [&'static str],
    /// The name of each type, and the values of those fields that stand for it.
    pub columns: &'static [(&'static str, &'static [&'static [i128]])],
}

impl Rule {
    pub const fn error(path: &'static str, check: Check, message: &'static str) -> Self {
        Self { severity: Severity::Error, path, check, when: When::Always, message }
    }

    pub const fn warning(path: &'static str, check: Check, message: &'static str) -> Self {
        Self { severity: Severity::Warning, path, check, when: When::Always, message }
    }

    #[must_use]
    pub const fn when(self, when: When) -> Self {
        Self { when, ..self }
    }

    /// Calls `broken` with the place and the message of each breach.
    fn apply(&self, items: &[Node], broken: &mut dyn FnMut(&Trail<'_>, String)) {
        let own_path = Trail::Member(&Trail::Root, self.path);
        let about = |value: &dyn ToString| self.message.replace("{value}", &value.to_string());
        let each = |found: &mut dyn FnMut(&Content, &Trail<'_>)| {
            find(items, self.path, &Trail::Root, &mut |content, at| content.entries(at, found));
        };
        match self.check {
            Check::Present if !has(items, self.path) => broken(&own_path, self.message.into()),
            Check::Absent if has(items, self.path) => broken(&own_path, self.message.into()),
            Check::Present | Check::Absent => {}
            Check::Presence(types, cells) => {
                if let Some(verdict) = types.judge(cells, items, has(items, self.path)) {
                    broken(&own_path, self.message.replace("{verdict}", &verdict));
                }
            }
            Check::Listed(types) => {
                if let (None, Some(row)) = (types.column(items), raws(items, types.by)) {
                    let values: Vec<_> = row.iter().map(i128::to_string).collect();
                    broken(&own_path, about(&values.join("/")));
                }
            }
            Check::Range(min, max) => each(&mut |content, at| {
                if content.raw().is_some_and(|raw| raw < min || raw > max) {
                    broken(at, about(&shown(content)));
                }
            }),
            Check::Never(raws) => each(&mut |content, at| {
                if content.raw().is_some_and(|raw| raws.contains(&raw)) {
                    broken(at, about(&shown(content)));
                }
            }),
            Check::Count(min, max) => find(items, self.path, &Trail::Root, &mut |content, at| {
                if let Content::List(entries) = content
                    && !(min..=max).contains(&entries.len())
                {
                    broken(at, about(&entries.len()));
                }
            }),
            Check::Text(allowed) => each(&mut |content, at| {
                if let Content::Text(text) = content
                    && !text.chars().all(|character| allowed.contains(character))
                {
                    broken(at, about(&shown(content)));
                }
            }),
            Check::Derived(paths, rows) => {
                let Some(inputs) = raws(items, paths) else {
                    return;
                };
                let row = rows.iter().find_map(|row| row.strip_prefix(&inputs[..]));
                let Some(&[expected]) = row else { return };
                each(&mut |content, at| {
                    if content.raw() != Some(expected) {
                        let message = about(&shown(content));
                        broken(at, message.replace("{expected}", &expected.to_string()));
                    }
                });
            }
        }
    }
}

impl Types {
    fn column(&self, items: &[Node]) -> Option<usize> {
        let values = raws(items, self.by)?;
        self.columns.iter().position(|(_, rows)| rows.contains(&&values[..]))
    }

    /// What is wrong with an item being `present` or not, given its row of the table.
    fn judge(&self, cells: &str, items: &[Node], present: bool) -> Option<String> {
        let wrong = if present { b'X' } else { b'M' };
        let cells = cells.as_bytes();
        if !cells.contains(&wrong) {
            return None;
        }
        // Without a column of its own, a record is held to what all columns agree on.
        let kind = if cells.iter().all(|&cell| cell == wrong || cell == b'?') {
            "record"
        } else {
            self.columns[self.column(items).filter(|&column| cells[column] == wrong)?].0
        };
        Some(if present {
            format!("is present, but no {kind} may carry it")
        } else {
            format!("is missing, but every {kind} must carry it")
        })
    }
}

impl When {
    fn holds(&self, items: &[Node]) -> bool {
        match self {
            Self::Always => true,
            Self::HasAny(paths) => paths.iter().any(|path| has(items, path)),
            Self::HasNone(paths) => !paths.iter().any(|path| has(items, path)),
        }
    }
}

/// `parent` is what lies between the category and the items in a path.
pub(crate) fn apply(rules: &[Rule], items: &[Node], category: u8, parent: &str) -> Vec<Finding> {
    let mut findings = Vec::new();
    for rule in rules.iter().filter(|rule| rule.when.holds(items)) {
        rule.apply(items, &mut |trail, message| {
            let item = format!("I{category:03}{parent}{trail}");
            findings.push(Finding::new(rule.severity, Some(item), message));
        });
    }
    findings
}

fn raws(items: &[Node], paths: &[&str]) -> Option<Vec<i128>> {
    paths.iter().map(|path| raw(items, path)).collect()
}

fn shown(content: &Content) -> String {
    match content {
        Content::Integer(value) => value.to_string(),
        Content::Quantity { value, .. } => value.to_string(),
        Content::Text(text) => format!("{text:?}"),
        Content::Hex(digits) => format!("0x{digits}"),
        Content::Object(_) | Content::List(_) | Content::RandomFields(_) => String::new(),
    }
}
