//! Lays out the names and titles of a record. Records with the same fields share that work.

use std::hash::{Hash, Hasher};
use std::ptr;

use foldhash::HashMap;

use crate::output::Printer;

const INDENT: usize = 2;
/// Values line up within a record, and for most records in the first of these columns.
const VALUE_COLUMNS: (usize, usize) = (48, 64);
/// Templates are kept for so many rows in all.
const ROWS_KEPT: usize = 20_000;

/// A field, or with no name an entry of a list. Its members follow it, one level deeper.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub name: &'static str,
    pub title: &'static str,
    pub depth: usize,
}

/// By address, which is quick. Equal texts at two addresses only cost a second template.
impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.name, other.name)
            && ptr::eq(self.title, other.title)
            && self.depth == other.depth
    }
}

impl Eq for Row {}

impl Hash for Row {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.name.as_ptr().addr() ^ self.title.as_ptr().addr().rotate_left(32));
    }
}

#[derive(Default)]
pub(super) struct Templates {
    /// For each series of rows, the index of its template.
    indices: HashMap<Vec<Row>, usize>,
    all: Vec<Template>,
    rows: usize,
}

impl Templates {
    pub fn of(&mut self, rows: &[Row]) -> &Template {
        let index = self.indices.get(rows).copied().unwrap_or_else(|| {
            if self.rows > ROWS_KEPT {
                *self = Self::default();
            }
            self.rows += rows.len();
            self.indices.insert(rows.to_vec(), self.all.len());
            self.all.push(Template::new(rows));
            self.all.len() - 1
        });
        &self.all[index]
    }
}

/// The text of a record without its values, and where each of those goes.
pub(super) struct Template {
    text: Vec<u8>,
    blanks: Vec<usize>,
}

/// The start of a row.
struct Label {
    text: String,
    /// A row with members has none.
    has_value: bool,
}

impl Template {
    fn new(rows: &[Row]) -> Self {
        let mut labels = Vec::with_capacity(rows.len());
        add_labels(rows, INDENT, &mut labels);
        let width = |label: &Label| label.text.chars().count();
        let widest = labels.iter().filter(|label| label.has_value).map(width).max().unwrap_or(0);
        let column = (widest + 2).clamp(VALUE_COLUMNS.0, VALUE_COLUMNS.1);

        let (mut text, mut blanks) = (Vec::new(), Vec::new());
        for label in &labels {
            text.extend(label.text.as_bytes());
            if label.has_value {
                text.resize(text.len() + column.saturating_sub(width(label)).max(2), b' ');
                blanks.push(text.len());
            }
            text.push(b'\n');
        }
        Self { text, blanks }
    }

    /// Prints it with `values`, which follow each other and end at `value_ends`.
    pub fn fill(&self, values: &[u8], value_ends: &[usize], out: &mut Printer) {
        let (mut text_start, mut value_start, out) = (0, 0, out.buffer());
        for (&blank, &value_end) in self.blanks.iter().zip(value_ends) {
            out.extend(&self.text[text_start..blank]);
            out.extend(&values[value_start..value_end]);
            (text_start, value_start) = (blank, value_end);
        }
        out.extend(&self.text[text_start..]);
    }
}

/// Adds the labels of the members of one parent, which start at `column`, and of all below them.
fn add_labels(rows: &[Row], column: usize, labels: &mut Vec<Label>) {
    let Some(&Row { depth, .. }) = rows.first() else { return };
    let members = || rows.chunk_by(|_, next| next.depth > depth);
    let names = members().map(|member| member[0].name.len()).max().unwrap_or(0);
    for (index, member) in members().enumerate() {
        let (Row { name, title, .. }, below) = (member[0], &member[1..]);
        // A field's members start below its title.
        let (text, inner) = match (name, title, below) {
            ("", ..) => (format!("[{index}]"), INDENT),
            (_, "", [_, ..]) => (name.to_owned(), names + 2),
            _ => (format!("{name:names$}  {title}"), names + 2),
        };
        labels.push(Label { text: " ".repeat(column) + &text, has_value: below.is_empty() });
        add_labels(below, column + inner, labels);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(templates: &mut Templates, rows: &[Row], values: &str) -> String {
        let (mut out, ends) = (Printer::in_memory(), Vec::from_iter(1..=values.len()));
        templates.of(rows).fill(values.as_bytes(), &ends, &mut out);
        String::from_utf8(out.buffer().to_vec()).unwrap()
    }

    #[test]
    fn members_start_below_their_parents_title_and_values_line_up() {
        let rows = [
            ("120", "Counters", 0),
            ("", "", 1),
            ("TYPE", "Größe", 2),
            ("CV", "", 2),
            ("RE", "", 0),
            ("A", "Title", 1),
        ]
        .map(|(name, title, depth)| Row { name, title, depth });
        let expected = "  120  Counters
       [0]
         TYPE  Größe                            x
         CV                                     y
  RE
       A  Title                                 z
";
        assert_eq!(printed(&mut Templates::default(), &rows, "xyz"), expected);
    }

    #[test]
    fn lists_of_ever_new_lengths_do_not_fill_the_memory() {
        let (mut templates, entry) = (Templates::default(), Row { name: "", title: "", depth: 0 });
        for len in (1..=300).chain([1]) {
            let text = printed(&mut templates, &vec![entry; len], &"x".repeat(len));
            assert_eq!(text.lines().filter(|line| line.ends_with(" x")).count(), len);
            assert!(templates.indices.keys().map(Vec::len).sum::<usize>() <= ROWS_KEPT + len);
        }
    }
}
