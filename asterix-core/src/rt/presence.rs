//! The M/O/X table: which type a record has, and what that type demands.

use tinyvec::TinyVec;

use super::search::Searchable;

/// The columns of an M/O/X table.
pub struct Types {
    /// Its place among the tables of its edition.
    pub number: usize,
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
        if let Some((_, known)) = record.known_type.filter(|(table, _)| *table == self.number) {
            return known;
        }
        let (first, others) = self.by.split_first()?;
        let first = record.raw(first)?;
        let has = |row: &&[i128]| {
            row[0] == first
                && others.iter().zip(&row[1..]).all(|(path, &it)| record.raw(path) == Some(it))
        };
        self.columns
            .iter()
            .enumerate()
            .find_map(|(column, (_, rows))| Some(Type { column, row: rows.iter().position(has)? }))
    }

    /// What to call the records that have the same letter in this row as those of `column`.
    pub(crate) fn name(&self, cells: &str, column: Option<usize>) -> &'static str {
        column.filter(|_| agreed(cells).is_none()).map_or("record", |column| self.columns[column].0)
    }
}

/// Whether a row of the table demands its item (`true`) or forbids it (`false`).
pub(crate) const fn demand(cells: &str, column: Option<usize>) -> Option<bool> {
    let letter = match column {
        Some(column) if cells.as_bytes()[column] != b'?' => Some(cells.as_bytes()[column]),
        // Without a letter of its own, a record is held to what all columns agree on.
        _ => agreed(cells),
    };
    match letter {
        Some(b'M') => Some(true),
        Some(b'X') => Some(false),
        _ => None,
    }
}

const fn agreed(cells: &str) -> Option<u8> {
    let (mut rest, mut letter) = (cells.as_bytes(), None);
    while let [cell, after @ ..] = rest {
        match (*cell, letter) {
            (b'?', _) => {}
            (cell, Some(earlier)) if cell != earlier => return None,
            (cell, _) => letter = Some(cell),
        }
        rest = after;
    }
    letter
}

/// The raw values of some fields, if the record has them all.
pub(crate) fn raws(record: &Searchable<'_>, paths: &[&str]) -> Option<TinyVec<[i128; 4]>> {
    let mut values = TinyVec::new();
    for path in paths {
        values.push(record.raw(path)?);
    }
    Some(values)
}
