//! The documentation of generated items.

use asterix_spec::layout::Run;
use asterix_spec::rules::{PresenceTable, Rules};
use proc_macro2::TokenStream;
use quote::quote;

use super::markdown::{block, inline};
use crate::module::{Body, Doc, Field, Integer, Module, Type, TypeDef, primitive_bits};

pub(super) const SPARE: &str = "Spare bits, kept as received. Leave them zero.";
pub(super) const UNKNOWN_EXTENTS: &str = "Extents that this edition does not define.";
pub(super) const UAP: &str = "The UAP, which nothing on the wire tells. Encoding needs it.";

/// Paragraphs, each of some lines of Markdown.
#[derive(Default)]
pub(super) struct Text(Vec<Vec<String>>);

impl Text {
    pub(super) fn new(line: impl Into<String>) -> Self {
        Self::default().line(line)
    }

    pub(super) fn line(self, line: impl Into<String>) -> Self {
        self.lines(vec![line.into()])
    }

    pub(super) fn lines(mut self, lines: Vec<String>) -> Self {
        self.0.extend(Some(lines).filter(|lines| lines.iter().any(|line| !line.is_empty())));
        self
    }

    fn prose(self, doc: &Doc) -> Self {
        doc.prose.iter().fold(self, |text, prose| text.lines(block(prose)))
    }

    pub(super) fn range(self, range: Option<&String>) -> Self {
        self.line(range.map(|range| format!("Range: {}.", inline(range))).unwrap_or_default())
    }

    pub(super) fn to_markdown(&self) -> String {
        self.0.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
    }

    fn comments(&self) -> Vec<String> {
        let indent = |line: &str| if line.is_empty() { String::new() } else { format!(" {line}") };
        self.to_markdown().lines().map(indent).collect()
    }
}

pub(super) fn outer(text: Text) -> TokenStream {
    let lines = text.comments();
    quote!(#(#[doc = #lines])*)
}

pub(super) fn inner(text: Text) -> TokenStream {
    let lines = text.comments();
    quote!(#(#![doc = #lines])*)
}

pub(super) fn heading(doc: &Doc) -> String {
    match inline(&doc.title) {
        title if title.is_empty() => format!("`{}`", doc.reference),
        title => format!("`{}` {title}", doc.reference),
    }
}

fn alias(doc: &Doc) -> TokenStream {
    let reference = &doc.reference;
    quote!(#[doc(alias = #reference)])
}

pub(super) fn module(module: &Module<'_>) -> Text {
    let spec = module.spec;
    Text::new(format!("{} of {}: {}", module.spec.name(), spec.date, inline(&spec.title)))
        .lines(block(spec.preamble.as_deref().unwrap_or_default()))
}

pub(super) fn root(module: &Module<'_>, rules: &Rules) -> TokenStream {
    let text = if module.spec.is_expansion() {
        Text::new(format!("The content of the Reserved Expansion Field: {}.", module.spec.name()))
    } else {
        Text::new(format!(
            "A record of {}. An item that is not sent is `None`.",
            module.spec.name()
        ))
    };
    let text = rules.tables.iter().fold(text, |text, table| presence(text, module, table));
    outer(match rules.one_record_per_block {
        Some(_) => text.line("Each record is sent in a data block of its own."),
        None => text,
    })
}

fn presence(text: Text, module: &Module<'_>, table: &PresenceTable) -> Text {
    let row = |first: String, cells: Vec<String>| format!("| {first} | {} |", cells.join(" | "));
    let reference = |path: &str| format!("`I{:03}/{path}`", module.spec.category);
    let mut lines = vec![
        row("item".to_owned(), table.columns.iter().map(|(name, _)| inline(name)).collect()),
        row("---".to_owned(), vec![":-:".to_owned(); table.columns.len()]),
    ];
    lines.extend(table.rows.iter().map(|it| {
        let first = format!("{} {}", reference(&it.path), inline(&it.label));
        row(first, it.cells.chars().map(String::from).collect())
    }));
    let unknown = table.rows.iter().any(|it| it.cells.contains('?'));
    let text = text.line("# Items by type").lines(lines).line(format!(
        "M is mandatory, O optional and X never present.{} [`validate`](Self::validate) checks this.",
        if unknown { " For ? no table is known." } else { "" }
    ));
    table.rows.iter().fold(text, |text, it| match &it.leniency {
        Some(why) => {
            text.line(format!("{} gives only a warning: {}.", reference(&it.path), inline(why)))
        }
        None => text,
    })
}

pub(super) fn field(field: &Field) -> TokenStream {
    if field.spare {
        return outer(Text::new(SPARE));
    }
    let width = match field.ty {
        Type::Int { bits, .. } | Type::Hex { bits } if bits != primitive_bits(bits) => {
            format!("Width: {bits} bit{}.", if bits == 1 { "" } else { "s" })
        }
        _ => String::new(),
    };
    let text = Text::new(heading(&field.doc)).prose(&field.doc).line(width);
    let (text, alias) = (outer(text.range(field.range.as_ref())), alias(&field.doc));
    quote!(#text #alias)
}

pub(super) fn getter(field: &Field) -> TokenStream {
    outer(Text::new(format!("{}, if its extent is present.", heading(&field.doc))))
}

pub(super) fn definition(def: &TypeDef) -> TokenStream {
    if def.id.part > 0 {
        return outer(Text::new(format!("Extent {} of {}", def.id.part, heading(&def.doc))));
    }
    let text = Text::new(heading(&def.doc)).prose(&def.doc);
    let text = match &def.body {
        Body::Quantity { raw: Integer { signed, bits }, lsb, unit, .. } => {
            let sign = if *signed { "Signed" } else { "Unsigned" };
            text.line(format!(
                "{sign}, {bits} bits, LSB {}.",
                inline(&format!("{} {unit}", lsb.text))
            ))
        }
        Body::Newtype { bits, runs, .. } => {
            let run = |Run { first, last, text }: &Run<String>| {
                format!("- {first} to {last}: {}", inline(text))
            };
            text.line(format!("A code of {bits} bits. A value with no constant is kept as it is."))
                .lines(runs.iter().map(run).collect())
        }
        Body::Case { .. } => text.line(
            "Other fields select the form. Encoding refuses any form but the one they select.",
        ),
        _ => text,
    };
    let (text, alias) = (outer(text), alias(&def.doc));
    quote!(#text #alias)
}

pub(super) fn table_value(value: u64, text: &str) -> TokenStream {
    outer(Text::new(format!("{value}: {}", inline(text)).trim_end()))
}
