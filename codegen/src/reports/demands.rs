//! What the rules demand of one type of record, by path.

use asterix_spec::rules::{Alternatives, PresenceTable};

pub(super) struct Demands<'r> {
    table: &'r PresenceTable,
    column: usize,
    present: Vec<&'r str>,
    absent: Vec<&'r str>,
    pub choices: Vec<OpenChoice<'r>>,
}

/// An `exactly_one` rule of which the M/O/X table leaves several alternatives.
pub(super) struct OpenChoice<'r> {
    /// The rule's name, unless the table forbids some of its alternatives.
    pub name: Option<&'r str>,
    pub paths: Vec<&'r str>,
}

impl<'r> Demands<'r> {
    pub(super) fn new(table: &'r PresenceTable, column: usize, rules: &'r [Alternatives]) -> Self {
        let demanded = |present| {
            let rows =
                table.rows.iter().filter(move |it| table.demand(it, column) == Some(present));
            rows.map(|row| row.path.as_str())
        };
        let present = table.by.iter().map(String::as_str).chain(demanded(true)).collect();
        let absent = demanded(false).collect();
        let mut demands = Self { table, column, present, absent, choices: Vec::new() };
        rules.iter().for_each(|rule| demands.choose(rule));
        demands
    }

    /// The table may have made the choice already.
    fn choose(&mut self, Alternatives { paths, name }: &'r Alternatives) {
        let mut open: Vec<_> =
            paths.iter().map(String::as_str).filter(|path| !self.absent.contains(path)).collect();
        if let Some(chosen) = open.iter().position(|path| self.requires(path)) {
            open.remove(chosen);
            self.absent.extend(open);
        } else if let [only] = open[..] {
            self.present.push(only);
        } else if !open.is_empty() {
            let name = name.as_deref().filter(|_| open.len() == paths.len());
            self.choices.push(OpenChoice { name, paths: open });
        }
    }

    /// Whether this, or anything in it, must be present.
    pub(super) fn requires(&self, path: &str) -> bool {
        self.present.iter().any(|demanded| lies_in(demanded, path))
            || self.choices.iter().any(|choice| choice.paths.iter().all(|it| lies_in(it, path)))
    }

    pub(super) fn forbids(&self, path: &str) -> bool {
        self.absent.contains(&path)
    }

    /// How many fields tell the type of a record.
    pub(super) fn type_fields(&self) -> usize {
        self.table.by.len()
    }

    /// If this field tells the type of a record, its value in each kind of this type.
    pub(super) fn codes(&self, path: &str) -> Option<Vec<u64>> {
        let is_it = |by: &String| lies_in(by, path) && !by[path.len()..].contains('/');
        let index = self.table.by.iter().position(is_it)?;
        Some(self.table.columns[self.column].1.iter().map(|row| row[index]).collect())
    }

    /// Why breaking this row is only a warning, if it demands anything of this type.
    pub(super) fn leniency(&self, path: &str) -> Option<String> {
        let row = self.table.rows.iter().find(|row| row.path == path)?;
        row.leniency.clone().filter(|_| b"MX".contains(&row.cells.as_bytes()[self.column]))
    }
}

/// Whether `path` is `parent`, one of its forms, or anything below those.
fn lies_in(path: &str, parent: &str) -> bool {
    path.strip_prefix(parent).is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '(']))
}
