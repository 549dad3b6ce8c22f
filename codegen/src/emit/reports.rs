//! The `report` module: a struct for each type of record, and an enum of them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::doc::{self, Text};
use super::markdown::inline;
use super::rules::{types_name, value};
use super::tokens::{ident, size, type_in};
use crate::module::{Module, Type};
use crate::reports::{Choice, Code, FieldType, Kinds, Report, ReportField, Reports, Source};

/// `extra` goes at the end of the module.
pub(super) fn module(module: &Module<'_>, reports: &Reports, extra: TokenStream) -> TokenStream {
    let text = Text::new("A type for each kind of record, which can hold only what the M/O/X table allows.")
        .line("A mandatory item is a plain field, an optional one is an `Option`, and a forbidden one has no field.");
    let module_doc = doc::outer(text);
    let enum_doc = doc::outer(
        Text::new(format!("A record of {} that keeps the M/O/X table.", module.spec.name())).line(
            "`Report::try_from` refuses any other, and `Record::from` gives the same record back.",
        ),
    );
    let docs = reports.list.iter().map(|it| doc::outer(Text::new(sentence(&it.title))));
    let variants: Vec<_> = reports.list.iter().map(|it| ident(&it.variant)).collect();
    let names: Vec<_> = reports.list.iter().map(|it| ident(&it.name)).collect();
    let structs = reports.list.iter().enumerate().map(|(column, report)| {
        Printer { module, choices: &reports.choices, report }.items(column)
    });
    let choices = reports.choices.iter().map(|it| choice(module, it));
    let types = types_name(0);
    quote! {
        #module_doc
        pub mod report {
            use ::asterix_core::rt;

            #enum_doc
            #[derive(Clone, Debug, PartialEq, Eq, Hash)]
            pub enum Report { #(#docs #variants(#names),)* }

            rt::reports!(super::Record, super::#types, [#((#variants, #names)),*]);
            #(#structs)*
            #(#choices)*
            #extra
        }
    }
}

fn sentence(title: &str) -> String {
    let mut characters = title.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    inline(&first.chain(characters).chain(['.']).collect::<String>())
}

fn outer_type(module: &Module<'_>, ty: &Type) -> TokenStream {
    type_in(module, ty, &quote!(super::))
}

fn choice(module: &Module<'_>, Choice { name, variants }: &Choice) -> TokenStream {
    let references: Vec<_> = variants.iter().map(|it| format!("`{}`", it.doc.reference)).collect();
    let doc = doc::outer(Text::new(format!("Exactly one of {}.", references.join(" and "))));
    let docs = variants.iter().map(|it| doc::outer(Text::new(doc::heading(&it.doc))));
    let names: Vec<_> = variants.iter().map(|it| ident(&it.name)).collect();
    let types: Vec<_> = variants.iter().map(|it| outer_type(module, &it.ty)).collect();
    let items: Vec<_> = (0..variants.len())
        .map(|chosen| {
            let slots = (0..variants.len())
                .map(|index| if index == chosen { quote!(Some(item)) } else { quote!(None) });
            quote!((#(#slots),*))
        })
        .collect();
    let name = ident(name);
    quote! {
        #doc
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum #name { #(#docs #names(#types),)* }

        impl #name {
            #[inline]
            fn from_items(items: (#(Option<#types>),*)) -> Option<Self> {
                match items { #(#items => Some(Self::#names(item)),)* _ => None, }
            }

            #[inline]
            fn into_items(self) -> (#(Option<#types>),*) {
                match self { #(Self::#names(item) => #items,)* }
            }
        }
    }
}

struct Printer<'p> {
    module: &'p Module<'p>,
    choices: &'p [Choice],
    report: &'p Report,
}

/// How a report's fields are taken out of a record.
struct Extraction {
    statements: Vec<TokenStream>,
    /// An expression for each field; for a choice, one for each alternative.
    values: Vec<Vec<TokenStream>>,
}

impl Printer<'_> {
    fn items(&self, column: usize) -> TokenStream {
        let Report { title, name, fields, .. } = self.report;
        let (doc, name) = (doc::outer(Text::new(sentence(title))), ident(name));
        let fields = fields.iter().map(|field| {
            let (doc, name, ty) = (self.doc(field), ident(&field.name), self.ty(field));
            quote!(#doc pub #name: #ty,)
        });
        let (new, kinds) = (self.constructor(), self.kinds());
        let (from, take) = (self.conversion_to_record(), self.take());
        let (types, column) = (types_name(0), size(column));
        quote! {
            #doc
            #[derive(Clone, Debug, PartialEq, Eq, Hash)]
            pub struct #name { #(#fields)* }

            #kinds

            impl #name { #new }

            impl From<#name> for super::Record { #from }

            #[doc(hidden)]
            impl rt::report::Report for #name {
                type Record = super::Record;
                const TYPES: &rt::Types = &super::#types;
                const COLUMN: usize = #column;
                #take
            }
        }
    }

    fn doc(&self, field: &ReportField) -> TokenStream {
        let text = Text::new(match (&field.doc, &field.ty) {
            (Some(doc), _) => doc::heading(doc),
            (None, FieldType::Value(Type::Defined(_))) => "A further extent.".to_owned(),
            (None, FieldType::Value(_)) => doc::SPARE.to_owned(),
            (None, FieldType::UnknownExtents) => doc::UNKNOWN_EXTENTS.to_owned(),
            (None, FieldType::Uap) => doc::UAP.to_owned(),
            (None, FieldType::Kind) => "Which of the ways to say this type is sent.".to_owned(),
            (None, FieldType::Choice(index)) => {
                let headings = self.choices[*index].variants.iter().map(|it| doc::heading(&it.doc));
                headings.collect::<Vec<_>>().join(", or ")
            }
        });
        let lenient = |why: &String| {
            format!("Optional here, since `validate` only warns about it: {}.", inline(why))
        };
        doc::outer(text.line(field.leniency.as_ref().map(lenient).unwrap_or_default()))
    }

    fn ty(&self, field: &ReportField) -> TokenStream {
        let own = |name: &String| {
            let name = ident(name);
            quote!(#name)
        };
        let ty = match &field.ty {
            FieldType::Value(ty) => outer_type(self.module, ty),
            FieldType::UnknownExtents => quote!(rt::Extents),
            FieldType::Uap => quote!(super::Uap),
            FieldType::Choice(index) => own(&self.choices[*index].name),
            FieldType::Kind => self.report.kinds.iter().map(|kinds| own(&kinds.name)).collect(),
        };
        if field.optional { quote!(Option<#ty>) } else { ty }
    }

    fn kinds(&self) -> Option<TokenStream> {
        let Kinds { name, variants } = self.report.kinds.as_ref()?;
        let doc = doc::outer(Text::new(format!("The kinds of [`{}`].", self.report.name)));
        let variants = variants.iter().map(|kind| {
            let values: Vec<_> = kind.values.iter().map(u64::to_string).collect();
            let doc = doc::outer(Text::new(format!("Type {}.", values.join("/"))));
            let variant = ident(&kind.variant);
            quote!(#doc #variant,)
        });
        let name = ident(name);
        Some(quote! {
            #doc
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum #name { #(#variants)* }
        })
    }

    /// Each variant of the report's kinds, with its enum's name.
    fn kind_variants(&self) -> impl Iterator<Item = TokenStream> {
        self.report.kinds.iter().flat_map(|Kinds { name, variants }| {
            let variants = variants.iter().map(|kind| (ident(name), ident(&kind.variant)));
            variants.map(|(name, variant)| quote!(#name::#variant))
        })
    }

    fn constructor(&self) -> TokenStream {
        let fields = &self.report.fields;
        let arguments = fields.iter().filter(|field| field.is_argument).map(|field| {
            let (name, ty) = (ident(&field.name), self.ty(field));
            quote!(#name: #ty)
        });
        let values = fields.iter().map(|field| match ident(&field.name) {
            name if field.is_argument => quote!(#name),
            name if field.optional => quote!(#name: None),
            name => quote!(#name: Default::default()),
        });
        quote! {
            #[doc = " The mandatory items, and no others."]
            #[inline]
            pub fn new(#(#arguments),*) -> Self {
                Self { #(#values),* }
            }
        }
    }

    fn field(&self, index: usize) -> Ident {
        ident(&self.report.fields[index].name)
    }

    fn conversion_to_record(&self) -> TokenStream {
        let Report { name, fields, record, .. } = self.report;
        let choices = fields.iter().filter(|it| matches!(it.ty, FieldType::Choice(_))).map(|it| {
            let (field, items) = (ident(&it.name), items_of(&it.name));
            quote!(let #items = report.#field.into_items();)
        });
        let report = if fields.is_empty() { quote!(_) } else { quote!(report) };
        let (name, members) = (ident(name), self.members(record));
        quote! {
            #[inline]
            fn from(#report: #name) -> Self {
                #(#choices)*
                Self { #members }
            }
        }
    }

    fn members(&self, members: &[(String, Source)]) -> TokenStream {
        let member = |(name, source): &(String, Source)| {
            let some = |value, optional| if optional { quote!(Some(#value)) } else { value };
            let value = match source {
                Source::Forbidden => return None,
                Source::Field(index) | Source::Mandatory(index) => {
                    let field = self.field(*index);
                    some(quote!(report.#field), matches!(source, Source::Mandatory(_)))
                }
                Source::Alternative(index, variant) => {
                    let (items, variant) =
                        (items_of(&self.report.fields[*index].name), size(*variant));
                    quote!(#items.#variant)
                }
                Source::Fixed { codes, optional } => some(self.fixed(codes), *optional),
                Source::Opened { ty, members, optional } => {
                    let (ty, members) = (outer_type(self.module, ty), self.members(members));
                    some(quote!(#ty { #members }), *optional)
                }
            };
            let name = ident(name);
            Some(quote!(#name: #value,))
        };
        let given: Vec<_> = members.iter().filter_map(member).collect();
        let forbidden = (given.len() < members.len()).then(|| quote!(..Default::default()));
        quote!(#(#given)* #forbidden)
    }

    fn fixed(&self, codes: &[Code]) -> TokenStream {
        let values = codes.iter().map(|code| {
            let bare = value(self.module, &code.ty, code.raw, &quote!(super::));
            code.forms.iter().rfold(bare, |inner, (ty, variant)| {
                let (ty, variant) = (outer_type(self.module, ty), ident(variant));
                quote!(#ty::#variant(#inner))
            })
        });
        match self.report.fields.iter().find(|field| matches!(field.ty, FieldType::Kind)) {
            Some(field) if codes.iter().any(|code| *code != codes[0]) => {
                let (field, kinds) = (ident(&field.name), self.kind_variants());
                quote!(match report.#field { #(#kinds => #values,)* })
            }
            _ => values.take(1).collect(),
        }
    }

    fn take(&self) -> TokenStream {
        let Report { fields, record, kinds, .. } = self.report;
        let mut extraction =
            Extraction { statements: Vec::new(), values: vec![Vec::new(); fields.len()] };
        extraction.add(record, &ident("record"));
        let used =
            |name: &str, is_used| if is_used { ident(name) } else { format_ident!("_{name}") };
        let (record, row) =
            (used("record", record.iter().any(has_field)), used("row", kinds.is_some()));
        let values = fields.iter().zip(&extraction.values).map(|(field, values)| {
            let (name, ty, kinds) = (ident(&field.name), self.ty(field), self.kind_variants());
            match field.ty {
                FieldType::Kind => quote!(#name: [#(#kinds),*][row]),
                FieldType::Choice(_) => quote!(#name: #ty::from_items((#(#values),*))?),
                _ => quote!(#name: #(#values)*),
            }
        });
        let statements = &extraction.statements;
        quote! {
            #[inline]
            fn take(#record: super::Record, #row: usize) -> Option<Self> {
                #(#statements)*
                Some(Self { #(#values),* })
            }
        }
    }
}

impl Extraction {
    fn add(&mut self, members: &[(String, Source)], whole: &Ident) {
        for member @ (name, source) in members {
            let field = ident(name);
            match source {
                Source::Field(index) | Source::Alternative(index, _) => {
                    self.values[*index].push(quote!(#whole.#field));
                }
                Source::Mandatory(index) => self.values[*index].push(quote!(#whole.#field?)),
                Source::Opened { members, optional, .. } if has_field(member) => {
                    let local = format_ident!("item{}", self.statements.len() + 1);
                    let unwrap = optional.then(|| quote!(?));
                    self.statements.push(quote!(let #local = #whole.#field #unwrap;));
                    self.add(members, &local);
                }
                Source::Opened { .. } | Source::Fixed { .. } | Source::Forbidden => {}
            }
        }
    }
}

/// Whether any of a member is in a field of the report.
fn has_field((_, source): &(String, Source)) -> bool {
    match source {
        Source::Opened { members, .. } => members.iter().any(has_field),
        Source::Fixed { .. } | Source::Forbidden => false,
        Source::Field(_) | Source::Mandatory(_) | Source::Alternative(..) => true,
    }
}

/// The variable that holds a choice as one `Option` for each alternative.
fn items_of(field: &str) -> Ident {
    format_ident!("{}_items", field.trim_end_matches('_'))
}
