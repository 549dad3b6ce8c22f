//! The M/O/X table: which items each type of record must, may and must not carry.

use std::collections::HashSet;

use super::applicability::{Mismatch, invalid};
use super::checks::Draft;
use super::file::{Presence, Severity};
use super::model::Check;
use super::places::{Places, check_fits};

/// The table as it stands in one edition.
pub struct PresenceTable {
    pub by: Vec<String>,
    /// The name of each type, and the values that stand for it.
    pub columns: Vec<(String, Vec<Vec<u64>>)>,
    pub rows: Vec<Row>,
    severity: Severity,
}

pub struct Row {
    pub path: String,
    pub label: String,
    /// A letter for each column.
    pub cells: String,
    /// Why breaking the row is only a warning.
    pub leniency: Option<String>,
}

impl PresenceTable {
    /// Also returns the rows that the edition has no item for.
    pub(super) fn new(
        presence: &Presence,
        severity: Severity,
        places: &Places<'_, '_>,
    ) -> Result<(Self, Vec<String>), Mismatch> {
        let Presence { by, types, items, warnings } = presence;
        let selectors =
            by.iter().map(|path| places.find_scalar(path)).collect::<Result<Vec<_>, _>>()?;
        if by.is_empty() || types.is_empty() {
            return invalid("`by` and `types` must not be empty");
        }
        let applies: Vec<_> =
            types.iter().map(|it| it.applies_to(places.layout.spec.edition)).collect();
        let columns: Vec<_> = (types.iter().zip(&applies).filter(|(_, applies)| **applies))
            .map(|(column, _)| (column.content.name.clone(), column.content.values.clone()))
            .collect();
        let mut seen = HashSet::new();
        for values in columns.iter().flat_map(|(_, rows)| rows) {
            if values.len() != by.len() || !seen.insert(values) {
                let message =
                    format!("{values:?} must have a value for each of `by`, and be in one type");
                return invalid(message);
            }
            selectors
                .iter()
                .zip(values)
                .try_for_each(|(place, &value)| check_fits(*place, value.into()))?;
        }
        if let Some((path, _)) =
            warnings.0.iter().find(|it| items.0.iter().all(|row| row.0 != it.0))
        {
            return invalid(format!("`{path}` is in `warnings` but not in `items`"));
        }

        let (mut rows, mut lacked) = (Vec::new(), Vec::new());
        for (path, cells) in &items.0 {
            let cells: Vec<_> = cells.split_whitespace().collect();
            if cells.len() != types.len()
                || cells.iter().any(|it| !["M", "O", "X", "?"].contains(it))
            {
                let message = format!(
                    "`{path}` needs one of M, O, X and ? for each of the {} types",
                    types.len()
                );
                return invalid(message);
            }
            match places.find_single(path) {
                Ok(place) => rows.push(Row {
                    path: place.value.path.clone(),
                    label: place.label().to_owned(),
                    cells: cells.iter().zip(&applies).filter(|it| *it.1).map(|it| *it.0).collect(),
                    leniency: warnings.0.iter().find(|it| it.0 == *path).map(|it| it.1.clone()),
                }),
                Err(Mismatch::Lacks(what)) => lacked.push(what),
                Err(fault) => return Err(fault),
            }
        }
        let by = selectors.iter().map(|place| place.value.path.clone()).collect();
        Ok((Self { by, columns, rows, severity }, lacked))
    }

    /// `Some(true)` if a type must carry the row's item, `Some(false)` if it must not, and `None`
    /// if neither is an error.
    pub fn demand(&self, row: &Row, column: usize) -> Option<bool> {
        if self.severity == Severity::Warning || row.leniency.is_some() {
            return None;
        }
        // A type with `?` is held to what all others agree on.
        let is = |letter| match row.cells.as_bytes()[column] {
            b'?' => row.cells.replace('?', "").bytes().map(|it| it == letter).min() == Some(true),
            own => own == letter,
        };
        is(b'M').then_some(true).or(is(b'X').then_some(false))
    }

    /// `index` is the table's place among the edition's tables.
    pub(super) fn drafts(&self, index: usize) -> Vec<Draft> {
        let unlisted = Draft {
            severity: Some(Severity::Warning),
            ..Draft::new(
                &common_parent(&self.by),
                Check::Listed(index),
                "type {value} is not standardised, so only the rules common to all types were checked",
            )
        };
        let binding = self.rows.iter().filter(|row| row.cells.contains(['M', 'X']));
        let rows = binding.map(|row| Draft {
            severity: row.leniency.as_ref().map(|_| Severity::Warning),
            note: row.leniency.clone(),
            ..Draft::new(
                &row.path,
                Check::Presence(index, row.cells.clone()),
                format!("{} {{verdict}}", row.label),
            )
        });
        [unlisted].into_iter().chain(rows).collect()
    }
}

/// `035` for `035/FAMILY` and `035/NATURE`; the first path if they are in different items.
fn common_parent(paths: &[String]) -> String {
    let mut parent = paths[0].as_str();
    while !paths.iter().all(|path| format!("{path}/").starts_with(&format!("{parent}/"))) {
        match parent.rsplit_once('/') {
            Some((shorter, _)) => parent = shorter,
            None => return paths[0].clone(),
        }
    }
    parent.to_owned()
}
