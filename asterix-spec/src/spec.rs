//! What a spec file says, whichever syntax it is written in.

use std::fmt;

pub use num_rational::BigRational as Number;

use crate::erratum::Erratum;

/// A range of bytes in a spec's text.
///
/// All spans compare equal, so that two specs are equal when they say the same thing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// One edition of a category, or of its Reserved Expansion Field.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    pub category: u8,
    pub title: String,
    pub edition: Edition,
    pub date: Date,
    pub preamble: Option<String>,
    pub items: Vec<Item>,
    pub kind: Kind,
    /// The errata that have been applied.
    pub errata: Vec<&'static Erratum>,
    /// The first line.
    pub span: Span,
}

/// Orders by number: 1.10 is after 1.9.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Edition {
    pub major: u32,
    pub minor: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Category {
        /// A plain `uap` section is one UAP with an empty name.
        uaps: Vec<Uap>,
        selector: Option<UapSelector>,
    },
    Expansion {
        /// `compound N`, or `None` for `compound fx`.
        fspec_octets: Option<usize>,
        slots: Vec<Slot>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Uap {
    pub name: String,
    /// FRN 1 comes first.
    pub slots: Vec<Slot>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Slot {
    Item(String, Span),
    Spare,
    /// Random field sequencing.
    Rfs,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UapSelector {
    pub path: Path,
    /// A value of the selector, and the name of the UAP that it picks.
    pub cases: Vec<(u64, String, Span)>,
}

/// Names from an item down to a field, as in `020/TYP`.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub names: Vec<String>,
    pub span: Span,
}

/// A data item, a subitem or a field.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub name: String,
    pub title: String,
    pub definition: Option<String>,
    pub description: Option<String>,
    pub remark: Option<String>,
    pub structure: Rule<Structure>,
    /// The name.
    pub span: Span,
}

/// One form, or a `case` that picks among several.
#[derive(Clone, Debug, PartialEq)]
pub enum Rule<T> {
    Always(T),
    Case(Box<Case<T>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case<T> {
    pub selectors: Vec<Path>,
    pub arms: Vec<Arm<T>>,
    pub default: T,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm<T> {
    /// One value for each selector.
    pub values: Vec<u64>,
    pub form: T,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Structure {
    Element {
        bits: usize,
        content: Rule<Content>,
    },
    Group(Vec<Member>),
    Extended(Vec<Part>),
    Repetitive {
        count: Count,
        entry: Box<Structure>,
    },
    Explicit(Explicit),
    /// `None` is an empty slot.
    Compound(Vec<Option<Item>>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Member {
    Field(Box<Item>),
    Spare(usize),
}

/// The first part or an extent of an extended item.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub members: Vec<Member>,
    /// Whether an FX bit ends the part. Only the last part can lack one.
    pub fx: bool,
}

/// How a list says where it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Count {
    /// A REP field of this many octets comes first.
    Rep(usize),
    /// An FX bit follows each entry.
    Fx,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Explicit {
    Plain,
    ReservedExpansion,
    SpecialPurpose,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Raw,
    Table(Vec<TableEntry>),
    String(Alphabet),
    Integer { signed: bool, bounds: Vec<Bound> },
    Quantity { signed: bool, lsb: Number, unit: String, bounds: Vec<Bound> },
    Bds(Bds),
}

#[derive(Clone, Debug, PartialEq)]
pub struct TableEntry {
    pub value: u64,
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alphabet {
    Ascii,
    Icao,
    Octal,
}

/// One side of a declared range, in the element's unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub relation: Relation,
    pub limit: Number,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Above,
    AtLeast,
    Below,
    AtMost,
}

/// A Mode S register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bds {
    /// 56 bits of data, then the register's address.
    WithAddress,
    /// 56 bits of data from this register, or from one that the spec leaves open.
    At(Option<u8>),
}

impl Spec {
    pub fn is_expansion(&self) -> bool {
        matches!(self.kind, Kind::Expansion { .. })
    }

    /// Such as `CAT023 edition 1.3` or `CAT048 expansion 1.13`.
    pub fn name(&self) -> String {
        let kind = if self.is_expansion() { "expansion" } else { "edition" };
        format!("CAT{:03} {kind} {}", self.category, self.edition)
    }

    /// How the standards refer to an item or field: `I025/600/LON`, or `I048/RE/MD5` in an
    /// expansion.
    pub fn reference(&self, names: &[&str]) -> String {
        let expansion = if self.is_expansion() { "/RE" } else { "" };
        let root = format!("I{:03}{expansion}", self.category);
        names.iter().fold(root, |path, name| path + "/" + name)
    }

    pub fn item(&self, name: &str) -> Option<&Item> {
        self.items.iter().find(|item| item.name == name)
    }
}

impl Alphabet {
    pub fn bits_per_character(self) -> usize {
        match self {
            Self::Ascii => 8,
            Self::Icao => 6,
            Self::Octal => 3,
        }
    }
}

impl TryFrom<String> for Edition {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let parse = |(major, minor): (&str, &str)| {
            Some(Self { major: major.parse().ok()?, minor: minor.parse().ok()? })
        };
        let edition = text.split_once('.').and_then(parse);
        edition.ok_or_else(|| format!("{text:?} is not an edition such as \"1.2\""))
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.names.join("/"))
    }
}
