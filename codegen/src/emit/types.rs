//! The definition of each type below the record.

use asterix_spec::layout::{Run, Selector};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::doc::{self, Text};
use super::members::Member;
use super::tokens::{ident, number, primitive, rust_type, size};
use crate::conveniences::Convenience;
use crate::module::{Body, CaseVariant, Field, Module, TableValue, Tail, TypeDef};

pub(super) fn definition(module: &Module<'_>, def: &TypeDef) -> Vec<TokenStream> {
    let (doc, name) = (doc::definition(def), ident(&def.name));
    let copy = module.is_copy_body(&def.body).then(|| quote!(Copy,));
    // Not for an extended item: `Ord::min` would hide a getter of that name.
    let ord = copy.is_some().then(|| quote!(PartialOrd, Ord,));
    let head = quote!(#doc #[derive(Clone, #copy Debug, Default, PartialEq, Eq, #ord Hash)]);
    match &def.body {
        Body::Enum { bits, values } => enum_table(head, def, *bits, values),
        Body::Newtype { bits, values, runs } => open_table(doc, def, *bits, values, runs),
        Body::Quantity { raw, lsb, unit, published } => {
            let corrected = published.map(|_| primitive(raw.signed, 64)).map(|it| quote!(as #it));
            let stored = published.unwrap_or(*raw);
            let (raw, bits) = (primitive(stored.signed, stored.bits), size(raw.bits));
            let [numerator, denominator] = [lsb.numerator, lsb.denominator].map(float);
            vec![
                quote! {
                    #doc
                    #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
                    pub struct #name(#raw);
                },
                quote!(rt::quantity!(#name, #raw #corrected, #bits, #numerator / #denominator, #unit);),
            ]
        }
        Body::Fields { bits, fields, tail, .. } => {
            let members = fields.iter().map(|field| {
                let (doc, name, ty) =
                    (doc::field(field), ident(&field.name), rust_type(module, &field.ty));
                quote!(#doc pub #name: #ty,)
            });
            let next = tail_field(module, tail);
            let mut items = vec![quote!(#head pub struct #name { #(#members)* #next })];
            let methods: Vec<_> = constructor(module, fields, tail)
                .into_iter()
                .chain(getters(module, def, tail))
                .collect();
            items.extend((!methods.is_empty()).then(|| quote!(impl #name { #(#methods)* })));
            items.push(fields_impl(module, def, *bits, fields, tail));
            items
        }
        Body::Compound { subitems, frns } => {
            let slots = subitems.iter().map(|field| slot(module, field));
            let members = || {
                subitems.iter().zip(frns).map(|(field, &frn)| {
                    let frn = size(frn);
                    (Member::item(module, field, 0), quote!(#frn))
                })
            };
            let reads = members().map(|(member, frn)| member.read_item(&frn));
            let writes = members().map(|(member, frn)| member.write_item(&frn));
            vec![
                quote!(#head pub struct #name { #(#slots)* }),
                items_impl(&def.name, quote!(), quote!(#(#reads)*), quote!(#(#writes)*)),
            ]
        }
        Body::Case { selectors, forms, initial } => {
            let variants = forms.iter().map(|form| variant(module, selectors, form));
            let initial = ident(&forms[*initial].variant);
            vec![
                quote! {
                    #doc
                    #[derive(Clone, #copy Debug, PartialEq, Eq, #ord Hash)]
                    pub enum #name { #(#variants)* }
                },
                quote! {
                    impl Default for #name {
                        fn default() -> Self {
                            Self::#initial(Default::default())
                        }
                    }
                },
            ]
        }
    }
}

pub(super) fn convenience(module: &Module<'_>, convenience: &Convenience) -> TokenStream {
    match convenience {
        Convenience::Duration { of, lsb: (numerator, denominator), can_fail } => {
            let (numerator, denominator) = (number(*numerator), number(*denominator));
            let (name, to) =
                (ident(&module.get(of).name), ident(if *can_fail { "TryFrom" } else { "From" }));
            quote!(rt::duration!(#name, #numerator / #denominator, #to);)
        }
        Convenience::SacSic { of, fields: [sac, sic], has_others } => {
            let one_way = has_others.then(|| quote!(, one_way));
            let (name, sac, sic) = (ident(&module.get(of).name), ident(sac), ident(sic));
            quote!(rt::sac_sic!(#name, #sac, #sic #one_way);)
        }
    }
}

/// `Debug` gives the shortest text that reads back the same, which is what clippy asks for.
fn float(number: f64) -> Literal {
    format!("{number:?}").parse().expect("a finite float is a literal")
}

fn enum_table(
    head: TokenStream,
    def: &TypeDef,
    bits: usize,
    values: &[TableValue],
) -> Vec<TokenStream> {
    let (name, raw, bits) = (ident(&def.name), primitive(false, bits), size(bits));
    let names: Vec<_> = values.iter().map(|it| ident(&it.name)).collect();
    let variants = values.iter().zip(&names).map(|(it, name)| {
        let (doc, value) = (doc::table_value(it.value, &it.text), number(it.value));
        let default = (it.value == 0).then(|| quote!(#[default]));
        quote!(#doc #default #name = #value,)
    });
    let texts = values.iter().map(|it| &it.text);
    vec![
        quote!(#head pub enum #name { #(#variants)* }),
        quote!(rt::enum_table!(#name, #raw, #bits, [#((#names, #texts)),*]);),
    ]
}

fn open_table(
    doc: TokenStream,
    def: &TypeDef,
    bits: usize,
    values: &[TableValue],
    runs: &[Run<String>],
) -> Vec<TokenStream> {
    let (name, raw, bits) = (ident(&def.name), primitive(false, bits), size(bits));
    let names: Vec<_> = values.iter().map(|it| ident(&it.name)).collect();
    let constants = values.iter().zip(&names).map(|(it, name)| {
        let (doc, value) = (doc::table_value(it.value, &it.text), number(it.value));
        quote!(#doc pub const #name: Self = Self(#value);)
    });
    let mut items = vec![quote! {
        #doc
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct #name(pub #raw);
    }];
    let was_enum = values.iter().any(|it| it.name.contains(char::is_lowercase));
    let allow = was_enum.then(|| quote!(#[allow(non_upper_case_globals)]));
    items.extend((!values.is_empty()).then(|| quote!(#allow impl #name { #(#constants)* })));
    let texts = values.iter().map(|it| &it.text);
    let runs = runs.iter().map(|Run { first, last, text }| {
        let (first, last) = (number(*first), number(*last));
        quote!((#first, #last, #text))
    });
    items.push(quote!(rt::open_table!(#name, #raw, #bits, [#((#names, #texts)),*] #(, #runs)*);));
    items
}

fn tail_field(module: &Module<'_>, tail: &Tail) -> TokenStream {
    match tail {
        Tail::NoFx => quote!(),
        Tail::Extent { name, part } => {
            let (name, part) = (ident(name), ident(&module.get(part).name));
            quote! {
                #[doc = " The next extent, if it is sent."]
                pub #name: Option<#part>,
            }
        }
        Tail::UnknownExtents => {
            let doc = doc::outer(Text::new(doc::UNKNOWN_EXTENTS));
            quote!(#doc pub unknown_extents: rt::Extents,)
        }
    }
}

/// A `new` that takes every named field. With `..Default::default()` in its place, a caller could
/// forget a field unnoticed.
fn constructor(module: &Module<'_>, fields: &[Field], tail: &Tail) -> Option<TokenStream> {
    let given: Vec<_> = fields.iter().filter(|field| !field.spare).collect();
    let text = match (given.len() < fields.len(), *tail != Tail::NoFx) {
        _ if given.is_empty() => return None,
        (false, false) => return None,
        (true, false) => "These fields, with zero spare bits.",
        (false, true) => "These fields, with no further extent.",
        (true, true) => "These fields, with zero spare bits and no further extent.",
    };
    let doc = doc::outer(Text::new(text));
    let names: Vec<_> = given.iter().map(|field| ident(&field.name)).collect();
    let types = given.iter().map(|field| rust_type(module, &field.ty));
    Some(quote! {
        #doc
        #[inline]
        pub fn new(#(#names: #types),*) -> Self {
            Self { #(#names,)* ..Default::default() }
        }
    })
}

/// The first part has a getter for each field of the later ones.
fn getters(module: &Module<'_>, def: &TypeDef, tail: &Tail) -> Vec<TokenStream> {
    let later = module.later_fields(tail).into_iter().filter(|_| def.id.part == 0);
    let getters = later.map(|(way, field)| {
        let (doc, name, ty) =
            (doc::getter(field), ident(&field.name), rust_type(module, &field.ty));
        let way = way.iter().map(|extent| ident(extent));
        quote! {
            #doc
            #[inline]
            pub fn #name(&self) -> Option<#ty> {
                Some(self #(.#way.as_ref()?)*.#name)
            }
        }
    });
    getters.collect()
}

fn fields_impl(
    module: &Module<'_>,
    def: &TypeDef,
    bits: usize,
    fields: &[Field],
    tail: &Tail,
) -> TokenStream {
    let members = || fields.iter().map(|field| Member { module, field, siblings: fields, uap: 0 });
    let names = fields.iter().map(|field| ident(&field.name));
    let (reads, writes) =
        (members().map(|it| it.read_field()), members().map(|it| it.write_field()));
    let (read_tail, write_tail) = match tail {
        Tail::NoFx => (quote!(), quote!(Ok(()))),
        Tail::Extent { name, .. } => {
            let name = ident(name);
            (quote!(#name: source.extent()?,), quote!(sink.extent(&self.#name)))
        }
        Tail::UnknownExtents => (
            quote!(unknown_extents: source.unknown_extents()?,),
            quote!(sink.unknown_extents(&self.unknown_extents)),
        ),
    };
    let (name, bits) = (ident(&def.name), size(bits));
    quote! {
        #[doc(hidden)]
        impl rt::Fields for #name {
            const BITS: usize = #bits;

            #[inline(always)]
            fn read(source: &mut impl rt::FieldSource) -> rt::Result<Self> {
                Ok(Self { #(#names: #reads,)* #read_tail })
            }

            #[inline(always)]
            fn write(&self, sink: &mut impl rt::FieldSink) -> rt::Result {
                #(#writes)*
                #write_tail
            }
        }
    }
}

/// The struct field for an item that may be absent.
pub(super) fn slot(module: &Module<'_>, field: &Field) -> TokenStream {
    let (doc, name, ty) = (doc::field(field), ident(&field.name), rust_type(module, &field.ty));
    quote!(#doc pub #name: Option<#ty>,)
}

pub(super) fn items_impl(
    name: &str,
    constants: TokenStream,
    reads: TokenStream,
    writes: TokenStream,
) -> TokenStream {
    let name = ident(name);
    // A compound may have no subitems yet, and its parameters would then be unused.
    let [source, sink] =
        if reads.is_empty() { [quote!(_), quote!(_)] } else { [quote!(source), quote!(sink)] };
    quote! {
        #[doc(hidden)]
        impl rt::Items for #name {
            #constants

            #[inline(always)]
            fn read(&mut self, #source: &mut impl rt::ItemSource) -> rt::Result {
                #reads
                Ok(())
            }

            #[inline(always)]
            fn write(&self, #sink: &mut impl rt::ItemSink) -> rt::Result {
                #writes
                Ok(())
            }
        }
    }
}

fn variant(module: &Module<'_>, selectors: &[Selector], form: &CaseVariant) -> TokenStream {
    let condition = |(selector, value): (&Selector, &u64)| match selector {
        Selector::Sibling(names) => format!("`{}` is {value}", names.join("/")),
        Selector::Elsewhere(path) => format!("`I{:03}/{path}` is {value}", module.spec.category),
    };
    let conditions: Vec<_> = selectors.iter().zip(&form.values).map(condition).collect();
    let text = if conditions.is_empty() {
        "When no other form is selected.".to_owned()
    } else {
        format!("When {}.", conditions.join(" and "))
    };
    let doc = doc::outer(Text::new(text).range(form.range.as_ref()));
    let (name, ty) = (ident(&form.variant), rust_type(module, &form.ty));
    quote!(#doc #name(#ty),)
}
