//! Divides the entries of a table into values that get a name, and runs that do not.

use crate::layout::{Run, Table};
use crate::spec::TableEntry;
use crate::wording::is_placeholder;

/// This many neighbours with one text describe a range, whatever the text is.
const ALIKE_RUN: usize = 4;

pub(super) fn lower(bits: usize, entries: &[TableEntry]) -> Table<'_> {
    let mut entries: Vec<_> =
        entries.iter().map(|entry| (entry.value, entry.text.trim())).collect();
    entries.sort_unstable();
    let mut table = Table { bits, values: Vec::new(), runs: Vec::new() };
    for alike in entries.chunk_by(|a, b| a.0 + 1 == b.0 && a.1 == b.1) {
        let (first, text) = alike[0];
        if alike.len() >= if is_placeholder(text) { 2 } else { ALIKE_RUN } {
            table.runs.push(Run { first, last: alike[alike.len() - 1].0, text });
        } else {
            table.values.extend(alike);
        }
    }
    table
}
