//! A spec with its wire layout worked out: bit positions, paths, and where each selector lies.

use std::collections::BTreeMap;

use crate::spec::{Alphabet, Content, Count, Explicit, Spec};
use crate::wording::{is_for_manufacturers, is_reserved};

pub struct Layout<'a> {
    pub spec: &'a Spec,
    /// The items that some UAP has, in the order in which the UAPs first name them.
    pub items: Vec<Member<'a>>,
    /// An expansion has one, with an empty name.
    pub uaps: Vec<Uap<'a>>,
}

pub struct Uap<'a> {
    pub name: &'a str,
    /// The name of the item at each FRN. Random field sequencing is `RFS`, `RFS2` and so on.
    pub slots: Vec<Option<String>>,
}

/// An item, a subitem, a field or a run of spare bits.
pub struct Member<'a> {
    /// The name in the spec, which is the key in JSON.
    pub name: String,
    pub title: &'a str,
    pub prose: Vec<&'a str>,
    /// Counted from the start of its group or part; 0 elsewhere.
    pub first_bit: usize,
    pub spare: bool,
    pub value: Value<'a>,
}

pub struct Value<'a> {
    /// As in `rules.json`, such as `035/NATURE`. A list's entries have the path of the list. The
    /// form that a `case` takes when its selector is 1 has the path `035/NATURE(1)`.
    pub path: String,
    pub shape: Box<Shape<'a>>,
}

pub enum Shape<'a> {
    /// Raw bits, a BDS register, an integer or a quantity.
    Number {
        bits: usize,
        content: &'a Content,
    },
    Table(Table<'a>),
    Text {
        alphabet: Alphabet,
        len: usize,
    },
    Explicit(Explicit),
    Group(Part<'a>),
    Extended(Vec<Part<'a>>),
    List {
        count: Count,
        entry: Value<'a>,
    },
    Compound(Vec<Option<Member<'a>>>),
    /// The last form is the default.
    Case {
        selectors: Vec<Selector>,
        forms: Vec<CaseForm<'a>>,
    },
    RandomFields,
}

pub struct Table<'a> {
    pub bits: usize,
    /// The values that get a name, in rising order.
    pub values: Vec<(u64, &'a str)>,
    pub runs: Vec<Run<&'a str>>,
}

/// Consecutive values of a table that have one text, such as "Reserved", and get no names.
#[derive(Clone, Copy, PartialEq)]
pub struct Run<Text> {
    pub first: u64,
    pub last: u64,
    pub text: Text,
}

pub struct Part<'a> {
    /// With the FX bit, if there is one.
    pub bits: usize,
    pub fx: bool,
    pub members: Vec<Member<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    /// A field of the same group or part, then the names down from it.
    Sibling(Vec<String>),
    /// The path from the record.
    Elsewhere(String),
}

/// What a case holds for certain values of its selectors.
pub struct CaseForm<'a> {
    /// One for each selector; none for the default.
    pub values: Vec<u64>,
    pub value: Value<'a>,
}

/// An item, a field or one form of a `case`: anything that a path can name.
#[derive(Clone, Copy)]
pub struct Place<'l, 'a> {
    pub member: &'l Member<'a>,
    pub value: &'l Value<'a>,
    pub in_list: bool,
}

impl<'a> Layout<'a> {
    /// Every item, field and form, parents first.
    pub fn places(&self) -> Vec<Place<'_, 'a>> {
        let mut places = Vec::new();
        for member in &self.items {
            Place { member, value: &member.value, in_list: false }.collect(&mut places);
        }
        places
    }

    pub fn has_random_fields(&self) -> bool {
        self.items.iter().any(|item| matches!(*item.value.shape, Shape::RandomFields))
    }

    pub fn item(&self, name: &str) -> Option<&Member<'a>> {
        self.items.iter().find(|item| item.name == name)
    }
}

impl<'l, 'a> Place<'l, 'a> {
    fn collect(self, places: &mut Vec<Self>) {
        places.push(self);
        let in_list = self.in_list || matches!(*self.value.shape, Shape::List { .. });
        if let Shape::Case { forms, .. } = self.value.entry_shape() {
            for form in forms {
                Self { value: &form.value, ..self }.collect(places);
            }
        }
        for member in self.value.entry_shape().members().filter(|member| !member.spare) {
            Self { member, value: &member.value, in_list }.collect(places);
        }
    }

    /// What to call it in a sentence.
    pub fn label(&self) -> &'l str {
        if self.member.title.is_empty() { &self.member.name } else { self.member.title }
    }
}

impl<'a> Value<'a> {
    /// The shape of a list's entries, however deep, or else the value's own.
    pub fn entry_shape(&self) -> &Shape<'a> {
        match &*self.shape {
            Shape::List { entry, .. } => entry.entry_shape(),
            shape => shape,
        }
    }
}

impl<'a> Shape<'a> {
    /// The members of a group, of all parts of an extended item, or of a compound.
    pub fn members(&self) -> Box<dyn Iterator<Item = &Member<'a>> + '_> {
        match self {
            Self::Group(part) => Box::new(part.members.iter()),
            Self::Extended(parts) => Box::new(parts.iter().flat_map(|part| &part.members)),
            Self::Compound(slots) => Box::new(slots.iter().flatten()),
            _ => Box::new(std::iter::empty()),
        }
    }

    /// What a number holds.
    pub fn content(&self) -> Option<&'a Content> {
        if let Self::Number { content, .. } = self { Some(content) } else { None }
    }

    /// Whether it is a number, a table or a text.
    pub fn is_element(&self) -> bool {
        matches!(self, Self::Number { .. } | Self::Table(_) | Self::Text { .. })
    }

    /// Whether it needs a Rust type of its own, where the runtime and the language have none.
    pub fn defines_type(&self) -> bool {
        match self {
            Self::Number { content, .. } => matches!(content, Content::Quantity { .. }),
            Self::Text { .. } | Self::Explicit(_) | Self::List { .. } | Self::RandomFields => false,
            _ => true,
        }
    }

    /// The size of what can be a member of a group.
    pub fn bits(&self) -> Option<usize> {
        match self {
            Self::Number { bits, .. } => Some(*bits),
            Self::Table(table) => Some(table.bits),
            Self::Text { alphabet, len } => Some(alphabet.bits_per_character() * len),
            Self::Group(part) => Some(part.bits),
            Self::Case { forms, .. } => forms.last()?.value.shape.bits(),
            _ => None,
        }
    }
}

impl<'a> Table<'a> {
    /// The text of every value that the spec lists.
    pub fn entries(&self) -> BTreeMap<u64, &'a str> {
        let in_runs =
            self.runs.iter().flat_map(|run| (run.first..=run.last).map(|it| (it, run.text)));
        self.values.iter().copied().chain(in_runs).collect()
    }

    /// The entries that mean something: not those that only keep a value free.
    pub fn meanings(&self) -> BTreeMap<u64, &'a str> {
        let mut entries = self.entries();
        entries.retain(|_, text| !is_reserved(text));
        entries
    }

    /// The entries that a sender may use: those that mean something, and the manufacturers'.
    pub fn defined(&self) -> BTreeMap<u64, &'a str> {
        let mut entries = self.entries();
        entries.retain(|_, text| !is_reserved(text) || is_for_manufacturers(text));
        entries
    }

    pub fn names_every_pattern(&self) -> bool {
        self.values.len() as u128 == 1 << self.bits
    }
}

/// The suffix by which a path names a form of a `case`: `(1)` for `035/NATURE(1)`. Else it is
/// empty.
pub fn form_of(path: &str) -> &str {
    let last = path.rsplit('/').next().unwrap_or(path);
    last.find('(').map_or("", |start| &last[start..])
}
