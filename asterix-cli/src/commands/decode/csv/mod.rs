//! The records of one category as a table, with a column for each field.

mod columns;

use asterix_catalog::{Codec, Expanded, FieldView, ValueView};

use self::columns::{Columns, Content, Key, Place};
use crate::Failure;
use crate::choices::Choices;
use crate::input::{Console, Summary};
use crate::output::Printer;
use crate::scan::{Consumer, Entry, Location, ScanArgs};
use crate::words::count;

pub(super) struct Csv {
    /// That of `--cat`.
    category: Option<u8>,
    fields: Vec<String>,
    /// The categories whose edition is named, so that their table needs no columns for others.
    named: Vec<u8>,
    /// Known from `--cat`, or else from the first record.
    table: Option<Table>,
    console: Console,
}

struct Table {
    category: u8,
    columns: Columns,
    has_header: bool,
    row: Row,
    unmarked_suspects: u64,
    /// Those that the rows are in, as long as a column is lacking in all of them.
    editions: Vec<&'static str>,
}

/// The fields of one record, on their way to their columns.
struct Row {
    text: Printer,
    /// Where each field's cell lies in `text`.
    cells: Vec<std::ops::Range<usize>>,
    /// The members of a JSON object, each followed by a comma; none if no column would show them.
    extra: Option<Printer>,
    /// The names down to the field at hand.
    path: Vec<&'static str>,
}

impl Csv {
    pub(super) fn new(
        args: &ScanArgs,
        fields: &[String],
        console: &Console,
    ) -> Result<Self, Failure> {
        let category = args.categories.first().copied();
        if let Some((one, &other)) =
            category.zip(args.categories.iter().find(|it| Some(**it) != category))
        {
            return Err(two_categories(one, other));
        }
        let named = args.choices.editions.iter().map(|(category, _)| *category).collect();
        Ok(Self { category, fields: fields.to_vec(), named, table: None, console: console.clone() })
    }

    fn table_of(&self, codec: Codec) -> Result<Table, Failure> {
        let category = codec.edition().category();
        let editions: Vec<_> = match self.named.contains(&category) {
            true => vec![codec],
            false => codec.editions().flat_map(|it| codec.with_edition(it.number())).collect(),
        };
        let columns = Columns::new(&editions, &self.fields)?;
        let row = Row {
            text: Printer::in_memory(),
            cells: vec![0..0; columns.cells],
            extra: columns.has(Key::Extra).then(Printer::in_memory),
            path: Vec::new(),
        };
        let editions = Vec::new();
        Ok(Table { category, columns, has_header: false, row, unmarked_suspects: 0, editions })
    }
}

fn two_categories(one: u8, other: u8) -> Failure {
    Failure::Usage(format!(
        "a CSV table holds one category, not both CAT{one:03} and CAT{other:03}: \
         give either --cat {one} or --cat {other}"
    ))
}

impl Consumer for Csv {
    fn prepare(&mut self, choices: &Choices<'_>) -> Result<(), Failure> {
        if let Some(category) = self.category {
            let codec = choices.codec(category, choices.of(category)).map_err(Failure::Usage)?;
            self.table = Some(self.table_of(codec)?);
        }
        Ok(())
    }

    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        let Entry::Record(&location, record, &codec) = entry else { return Ok(()) };
        let category = codec.edition().category();
        let table = match &mut self.table {
            Some(table) if table.category == category => table,
            Some(table) => return Err(two_categories(table.category, category)),
            None => self.table.insert(self.table_of(codec)?),
        };
        let edition = codec.edition().number();
        if !table.columns.lacking.is_empty() && !table.editions.contains(&edition) {
            table.editions.push(edition);
            table.columns.note_edition(codec);
        }
        table.write_header(out);
        table.write_row(location, record, codec, out);
        Ok(())
    }

    fn finish(&mut self, _: &Summary, out: &mut Printer) -> Result<(), Failure> {
        let Some(table) = &mut self.table else { return Ok(()) };
        table.write_header(out);
        if !table.columns.lacking.is_empty() && !table.editions.is_empty() {
            out.flush()?;
            self.console.say(format_args!(
                "warning: every row is in edition {}, which has no {}, so those cells are empty",
                table.editions.join(" or "),
                table.columns.lacking.join(" and no ")
            ));
        }
        if table.unmarked_suspects > 0 {
            out.flush()?;
            self.console.say(format_args!(
                "warning: the table has {} from blocks that fail later on; \
                 add `suspect` to --fields to mark them",
                count(table.unmarked_suspects, "row")
            ));
        }
        Ok(())
    }
}

impl Table {
    fn write_header(&mut self, out: &mut Printer) {
        if !std::mem::replace(&mut self.has_header, true) {
            // A checked spec's names need no quotes.
            let names: Vec<_> = self.columns.list.iter().map(|(name, _)| &name[..]).collect();
            writeln!(out, "{}", names.join(","));
        }
    }

    fn write_row(
        &mut self,
        location: Location<'_>,
        record: &Expanded<'_>,
        codec: Codec,
        out: &mut Printer,
    ) {
        let (row, start) = (&mut self.row, out.buffer().len());
        row.text.buffer().clear();
        row.cells.fill(0..0);
        row.extra.iter_mut().for_each(|extra| extra.buffer().clear());
        record.for_each_field(|item| row.add(item, &self.columns.items));
        self.unmarked_suspects += u64::from(location.is_suspect && !self.columns.has(Key::Suspect));

        for (_, content) in &self.columns.list {
            match *content {
                Content::Field(cell) => {
                    out.buffer().extend(&row.text.buffer()[row.cells[cell].clone()])
                }
                Content::Key(Key::Cat) => out.number(self.category),
                Content::Key(Key::Edition) => text(codec.edition().number().chars(), out),
                Content::Key(Key::Ref) => (record.expansion().and(codec.expansion()).into_iter())
                    .for_each(|it| text(it.number().chars(), out)),
                Content::Key(Key::Uap) => {
                    record.record().uap().into_iter().for_each(|it| text(it.chars(), out));
                }
                Content::Key(Key::Block) => {
                    location.block.into_iter().for_each(|it| out.number(it))
                }
                Content::Key(Key::Offset) => out.number(location.place.offset),
                Content::Key(Key::Time) => {
                    location.origin.time.into_iter().for_each(|it| out.seconds(it));
                }
                Content::Key(Key::Source) => {
                    location.origin.source.into_iter().for_each(|it| write!(out, "\"{it}\""));
                }
                Content::Key(Key::Suspect) => {
                    out.push(if location.is_suspect { "true" } else { "" })
                }
                Content::Key(Key::Extra) => {
                    if let Some([members @ .., b',']) =
                        row.extra.as_mut().map(|it| &it.buffer()[..])
                    {
                        quoted(&[b"{", members, b"}"].concat(), out);
                    }
                }
            }
            out.push(",");
        }
        let end = out.buffer().len() - 1;
        out.buffer().truncate(end);
        // Readers skip an empty line, which would lose the row.
        let is_empty = end == start;
        out.push(if is_empty { "\"\"\n" } else { "\n" });
    }
}

impl Row {
    fn add(&mut self, field: FieldView<'_>, parent: &Place) {
        let place = parent.members.iter().find(|(name, _)| name == field.name()).map(|(_, it)| it);
        self.path.push(field.name());
        match (place, &mut self.extra) {
            (Some(place), _)
                if !place.members.is_empty() && matches!(field.value(), ValueView::Fields) =>
            {
                field.for_each_member(|member| self.add(member, place));
            }
            (Some(&Place { cell: Some(cell), .. }), _) => {
                let start = self.text.buffer().len();
                write_cell(field, &mut self.text);
                self.cells[cell] = start..self.text.buffer().len();
            }
            (_, Some(extra)) => {
                write!(extra, "\"{}\":", self.path.join("/"));
                extra.json(&field);
                extra.push(",");
            }
            (_, None) => {}
        }
        self.path.pop();
    }
}

fn write_cell(field: FieldView<'_>, out: &mut Printer) {
    match field.value() {
        ValueView::Integer(number) => out.integer(number),
        ValueView::Raw(number, _) | ValueView::Code(number) => out.number(number),
        ValueView::Quantity(number, _) | ValueView::Time(number) => out.decimal(number),
        ValueView::Text(octets) => text(octets.iter().copied().map(char::from), out),
        ValueView::Hex(digits) => write!(out, "\"{digits}\""),
        _ => quoted(&serde_json::to_vec(&field).expect("all keys are strings"), out),
    }
}

/// With an apostrophe before what a spreadsheet would run as a formula, even after blanks.
fn text(characters: impl Iterator<Item = char>, out: &mut Printer) {
    let mut text: String = characters.collect();
    let visible = text.trim_start_matches(|it: char| it.is_whitespace() || it.is_control());
    if visible.starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r', '\n']) {
        text.insert(0, '\'');
    }
    quoted(text.as_bytes(), out);
}

fn quoted(text: &[u8], out: &mut Printer) {
    out.push("\"");
    for piece in text.split_inclusive(|octet| *octet == b'"') {
        out.buffer().extend(piece);
        out.push(if piece.ends_with(b"\"") { "\"" } else { "" });
    }
    out.push("\"");
}
