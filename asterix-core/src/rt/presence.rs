//! The M/O/X table: which type a record has, and what that type demands.

use tinyvec::TinyVec;

use super::search::Searchable;

/// The columns of an M/O/X table.
pub struct Types {
    /// The fields that say a record's type.
    pub by: &'static [&'static str],
    /// The name of each type, and the values of those fields that stand for it.
    pub columns: &'static [(&'static str, &'static [&'static [i128]])],
}

/// A column of the table, and which of its rows of values a record has.
#[derive(Clone, Copy, PartialEq)]
pub struct Type {
    pub column: usize,
    pub row: usize,
}

impl Types {
    pub(crate) fn of(&self, record: &Searchable<'_>) -> Option<Type> {
        let values = raws(record, self.by)?;
        self.columns.iter().enumerate().find_map(|(column, (_, rows))| {
            Some(Type { column, row: rows.iter().position(|row| **row == values[..])? })
        })
    }

    /// What to call the records that an item's row gives the letter `cell`, if one of `column` is
    /// among them.
    pub(crate) fn having(
        &self,
        cell: u8,
        cells: &str,
        column: impl FnOnce() -> Option<usize>,
    ) -> Option<&'static str> {
        let cells = cells.as_bytes();
        if cells.iter().all(|&other| other != cell) {
            return None;
        }
        // Without a column of its own, a record is held to what all columns agree on.
        if cells.iter().all(|&other| other == cell || other == b'?') {
            return Some("record");
        }
        column().filter(|&column| cells[column] == cell).map(|column| self.columns[column].0)
    }
}

/// The raw values of some fields, if the record has them all.
pub(crate) fn raws(record: &Searchable<'_>, paths: &[&str]) -> Option<TinyVec<[i128; 4]>> {
    let mut values = TinyVec::new();
    for path in paths {
        values.push(record.raw(path)?);
    }
    Some(values)
}
