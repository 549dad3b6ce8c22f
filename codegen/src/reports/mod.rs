//! From an edition's M/O/X table to a struct for each type of record.

mod demands;
mod members;

use asterix_spec::rules::{PresenceTable, Rules};

use self::demands::Demands;
use self::members::Builder;
use crate::module::{Body, Doc, Module, Type};
use crate::name::{Namespace, RESERVED_TYPES, Words};

/// The `report` module of an edition.
pub struct Reports {
    /// One for each column of the table.
    pub list: Vec<Report>,
    pub choices: Vec<Choice>,
}

pub struct Report {
    /// As the table has it: `service status report`.
    pub title: String,
    /// In the enum `Report`.
    pub variant: String,
    pub name: String,
    pub fields: Vec<ReportField>,
    /// How each field of the `Record` follows from `fields`.
    pub record: Vec<(String, Source)>,
    pub kinds: Option<Kinds>,
}

/// The enum of a report whose column of the table stands for several message types.
pub struct Kinds {
    pub name: String,
    pub variants: Vec<Kind>,
}

pub struct Kind {
    pub variant: String,
    pub values: Vec<u64>,
}

pub struct ReportField {
    pub name: String,
    pub ty: FieldType,
    pub optional: bool,
    /// Whether `new` asks for it.
    pub is_argument: bool,
    /// The item or field of the spec, if it is one.
    pub doc: Option<Doc>,
    /// Why a row that the table demands is optional here.
    pub leniency: Option<String>,
}

#[derive(Clone)]
pub enum FieldType {
    Value(Type),
    UnknownExtents,
    Uap,
    /// The index of an enum in [`Reports::choices`].
    Choice(usize),
    /// The report's [`kinds`](Report::kinds).
    Kind,
}

/// Where a member of a record, or of one of its items, is in a report. Fields are indices.
pub enum Source {
    /// In this field, as it is.
    Field(usize),
    /// In this field, without its `Option`.
    Mandatory(usize),
    Forbidden,
    /// In this field, if its enum has the variant with this index.
    Alternative(usize, usize),
    /// In no field, because it tells the type. It has one code for each of the report's kinds.
    Fixed {
        codes: Vec<Code>,
        optional: bool,
    },
    /// It is always present, and the table decides about its members too.
    Opened {
        ty: Type,
        members: Vec<(String, Source)>,
        optional: bool,
    },
}

#[derive(PartialEq)]
pub struct Code {
    /// The enums and variants around it, outermost first, if it is the form of a `case`.
    pub forms: Vec<(Type, String)>,
    pub ty: Type,
    pub raw: u64,
}

/// An enum of the items of which a report carries exactly one.
pub struct Choice {
    pub name: String,
    pub variants: Vec<Variant>,
}

#[derive(PartialEq)]
pub struct Variant {
    pub name: String,
    pub ty: Type,
    pub doc: Doc,
}

/// `None` without a table, or if the fields that tell the type cannot be given a fixed value.
pub fn reports(module: &Module<'_>, rules: &Rules) -> Option<Reports> {
    let table = rules.tables.first().filter(|_| !module.spec.is_expansion())?;
    let mut types = Namespace::with(RESERVED_TYPES.split_whitespace().chain(["Report"]));
    let (mut variants, mut choices) = (Namespace::default(), Vec::new());
    let list = table.columns.iter().enumerate().map(|(column, (title, rows))| {
        let variant = variants.claim(&Words::of(without_noun(title)).or_after("type").camel());
        let stem = variant.trim_end_matches('_');
        let name = types.claim(&format!("{stem}Report"));
        let demands = Demands::new(table, column, &rules.alternatives);
        let (fields, record) = Builder::record(module, &demands, &mut types, &mut choices)?;
        let kinds = (rows.len() > 1).then(|| Kinds {
            name: types.claim(&format!("{stem}Kind")),
            variants: kinds(module, table, rows),
        });
        Some(Report { title: title.clone(), variant, name, fields, record, kinds })
    });
    let list: Vec<_> = list.collect::<Option<_>>()?;
    (!list.is_empty()).then_some(Reports { list, choices })
}

/// `Report::ServiceStatus` need not say "report" twice.
fn without_noun(title: &str) -> &str {
    match title.trim().rsplit_once(' ') {
        Some((start, noun)) if noun.eq_ignore_ascii_case("report") => start,
        _ => title,
    }
}

/// A kind is named after the values in which it differs from the others.
fn kinds(module: &Module<'_>, table: &PresenceTable, rows: &[Vec<u64>]) -> Vec<Kind> {
    let mut variants = Namespace::default();
    let kind = |values: &Vec<u64>| {
        let differs = |index: &usize| rows.iter().any(|row| row[*index] != values[*index]);
        let names = (0..values.len()).filter(differs).map(|index| {
            let selector = module.members.get(&table.by[index]);
            let named = match selector.and_then(|it| module.body(&it.ty)) {
                Some(Body::Enum { values, .. } | Body::Newtype { values, .. }) => &values[..],
                _ => &[],
            };
            let name = named.iter().find(|it| it.value == values[index]);
            Words::of(&name.map_or_else(|| values[index].to_string(), |it| it.name.clone()))
        });
        let words = names.fold(Words::of(""), |all, next| all.then(&next));
        Kind { variant: variants.claim(&words.or_after("type").camel()), values: values.clone() }
    };
    rows.iter().map(kind).collect()
}
