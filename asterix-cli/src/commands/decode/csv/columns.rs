//! Which columns a table has, and which of them each field goes to.

use asterix_catalog::Codec;

use crate::Failure;

/// What a row says about its record beside the fields. Each is named as in JSON.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Cat,
    Edition,
    Ref,
    Uap,
    Block,
    Offset,
    Time,
    Source,
    Suspect,
    /// The fields that have no column, as a JSON object.
    Extra,
}

const KEYS: [(&str, Key); 10] = [
    ("cat", Key::Cat),
    ("edition", Key::Edition),
    ("ref", Key::Ref),
    ("uap", Key::Uap),
    ("block", Key::Block),
    ("offset", Key::Offset),
    ("time", Key::Time),
    ("source", Key::Source),
    ("suspect", Key::Suspect),
    ("extra", Key::Extra),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Key(Key),
    /// An index into the cells of the fields.
    Field(usize),
}

#[derive(Default)]
pub(super) struct Columns {
    pub list: Vec<(String, Content)>,
    pub items: Place,
    pub cells: usize,
    /// The items and fields that `--fields` names, and that no edition read so far has.
    pub lacking: Vec<String>,
}

/// A record, or an item or field that has columns. A `case` can have both a cell and members.
#[derive(Default)]
pub(super) struct Place {
    pub cell: Option<usize>,
    pub members: Vec<(String, Place)>,
}

impl Columns {
    /// The columns that `--fields` names, or else all that one of the `editions` has, oldest first.
    pub(super) fn new(editions: &[Codec], wanted: &[String]) -> Result<Self, Failure> {
        let paths = union(editions);
        let mut columns = Self::default();
        if wanted.is_empty() {
            let [keys @ .., extra] = KEYS;
            keys.into_iter().for_each(|key| columns.add_key(key));
            paths.iter().for_each(|path| columns.add_field(path));
            columns.add_key(extra);
        }
        let category = editions[0].edition().category();
        for name in wanted.iter().map(|name| name.trim()) {
            let path = name.strip_prefix(&format!("I{category:03}/")).unwrap_or(name);
            let mut below = paths.iter().filter(|it| is_within(it, path)).peekable();
            match KEYS.into_iter().find(|(own, _)| *own == name) {
                Some(key) => columns.add_key(key),
                None if below.peek().is_some() => {
                    below.for_each(|it| columns.add_field(it));
                    columns.lacking.push(path.to_owned());
                }
                None => return Err(Failure::Usage(unknown(category, path, &paths))),
            }
        }
        Ok(columns)
    }

    pub(super) fn note_edition(&mut self, codec: Codec) {
        let paths = codec.field_paths();
        self.lacking.retain(|name| !paths.iter().any(|it| is_within(it, name)));
    }

    pub(super) fn has(&self, key: Key) -> bool {
        self.list.iter().any(|(_, content)| *content == Content::Key(key))
    }

    fn add_key(&mut self, (name, key): (&str, Key)) {
        self.list.push((name.to_owned(), Content::Key(key)));
    }

    fn add_field(&mut self, path: &str) {
        let place = path.split('/').fold(&mut self.items, |parent, name| {
            let known = parent.members.iter().position(|(own, _)| own == name);
            let index = known.unwrap_or_else(|| {
                parent.members.push((name.to_owned(), Place::default()));
                parent.members.len() - 1
            });
            &mut parent.members[index].1
        });
        let cell = *place.cell.get_or_insert(self.cells);
        self.cells = self.cells.max(cell + 1);
        self.list.push((path.to_owned(), Content::Field(cell)));
    }
}

/// The newest edition's paths, with those of older ones at the end of their items.
fn union(editions: &[Codec]) -> Vec<String> {
    let mut paths: Vec<String> = Vec::new();
    for path in editions.iter().rev().flat_map(Codec::field_paths) {
        if !paths.contains(&path) {
            let last_of_item = paths.iter().rposition(|other| is_within(other, item(&path)));
            paths.insert(last_of_item.map_or(paths.len(), |last| last + 1), path);
        }
    }
    paths
}

fn item(path: &str) -> &str {
    path.split_once('/').map_or(path, |(item, _)| item)
}

/// Whether `path` is `parent` or lies below it.
fn is_within(path: &str, parent: &str) -> bool {
    path.strip_prefix(parent).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn unknown(category: u8, path: &str, paths: &[String]) -> String {
    let (keys, mut items) =
        (KEYS.map(|(name, _)| name), Vec::from_iter(paths.iter().map(|it| item(it))));
    items.dedup();
    let beside: Vec<_> =
        paths.iter().filter(|it| item(it) == item(path)).map(|it| &it[..]).collect();
    let hint = match beside.iter().find(|it| is_within(path, it)) {
        Some(whole) => format!("{whole} is one column"),
        None if beside.is_empty() => {
            format!("the items are {}, and the other columns {}", items.join(", "), keys.join(", "))
        }
        None => format!("item {} has {}", item(path), beside.join(", ")),
    };
    format!("--fields names {path:?}, which CAT{category:03} does not have: {hint}")
}
