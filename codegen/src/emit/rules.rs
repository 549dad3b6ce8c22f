//! The tables that `validate` walks, and the functions that derive one field from others.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::doc::{self, Text};
use super::tokens::{ident, number, rust_type, tuple, type_in};
use crate::module::{Body, Module, Type};
use crate::name::Namespace;
use asterix_spec::rules::{Check, Derivation, Rule, Rules, Severity};

pub(super) fn severity(severity: Severity) -> TokenStream {
    match severity {
        Severity::Error => quote!(rt::Severity::Error),
        Severity::Warning => quote!(rt::Severity::Warning),
    }
}

pub(super) fn tables(rules: &Rules) -> Vec<TokenStream> {
    let types = rules.tables.iter().enumerate().map(|(index, table)| {
        let (name, by) = (types_name(index), &table.by);
        let columns = table.columns.iter().map(|(name, values)| {
            let values = rows(values);
            quote!((#name, #values))
        });
        let index = number(index as u64);
        quote! {
            static #name: rt::Types =
                rt::Types { number: #index, by: &[#(#by),*], columns: &[#(#columns),*] };
        }
    });
    let list = rules.list.iter().map(|it| rule(it, rules));
    types.chain([quote!(const RULES: &[rt::Rule] = &[#(#list),*];)]).collect()
}

pub(super) fn types_name(index: usize) -> Ident {
    if index == 0 { ident("RECORD_TYPES") } else { format_ident!("RECORD_TYPES_{}", index + 1) }
}

fn rows(rows: &[Vec<u64>]) -> TokenStream {
    let rows = rows.iter().map(|row| {
        let values = row.iter().map(|&value| number(value));
        quote!(&[#(#values),*])
    });
    quote!(&[#(#rows),*])
}

fn rule(Rule { severity, path, check, unless, message }: &Rule, rules: &Rules) -> TokenStream {
    let check = match check {
        Check::Presence(table, cells) => {
            let types = types_name(*table);
            quote!(Presence(&#types, #cells))
        }
        Check::Listed(table) => {
            let types = types_name(*table);
            quote!(Listed(&#types))
        }
        Check::Requires(other) => quote!(Requires(#other)),
        Check::AnyOf(paths) => quote!(AnyOf(&[#(#paths),*])),
        Check::OnlyOneOf(paths) => quote!(OnlyOneOf(&[#(#paths),*])),
        Check::Range(min, max) => {
            let (min, max) = (number(*min), number(*max));
            quote!(Range(#min, #max))
        }
        Check::Excluded(values) | Check::Never(values) => {
            let name = ident(if matches!(check, Check::Never(_)) { "Never" } else { "Excluded" });
            let values = values.iter().map(|&value| number(value));
            quote!(#name(&[#(#values),*]))
        }
        Check::Code(runs) => {
            let (firsts, lasts): (Vec<_>, Vec<_>) =
                runs.iter().map(|&(first, last)| (number(first), number(last))).unzip();
            quote!(Code(&[#((#firsts, #lasts)),*]))
        }
        Check::Count(min, max) => {
            let (min, max) = (number(*min), max.map(number));
            max.map_or(quote!(Count(#min, usize::MAX)), |max| quote!(Count(#min, #max)))
        }
        Check::Text(allowed, min) => {
            let min = number(*min);
            quote!(Text(#allowed, #min))
        }
        Check::Derived(index) => {
            let Derivation { from, table, .. } = &rules.derivations[*index];
            let table = rows(table);
            quote!(Derived(&[#(#from),*], #table))
        }
    };
    let unless = unless.as_ref().map(|(flag, value)| {
        let value = number(*value);
        quote!(.unless(#flag, #value))
    });
    let new = ident(if *severity == Severity::Error { "error" } else { "warning" });
    quote!(rt::Rule::#new(#path, rt::Check::#check, #message) #unless)
}

/// A derivation as a function: its name, its parameters and its result.
struct Signature<'m> {
    pub name: String,
    pub inputs: Vec<(String, &'m Type)>,
    pub output: &'m Type,
}

fn signatures<'m>(module: &'m Module<'_>, rules: &Rules) -> Vec<Signature<'m>> {
    let place = |path: &str| {
        let member = &module.members[path];
        (member.field.as_deref().unwrap_or("form"), &member.ty)
    };
    let mut functions = Namespace::default();
    let signature = |derivation: &Derivation| {
        let mut parameters = Namespace::default();
        let inputs = derivation.from.iter().map(|path| place(path));
        let (field, output) = place(&derivation.path);
        Signature {
            name: functions.claim(&format!("derive_{field}")),
            inputs: inputs.map(|(field, ty)| (parameters.claim(field), ty)).collect(),
            output,
        }
    };
    rules.derivations.iter().map(signature).collect()
}

pub(super) fn derivations(module: &Module<'_>, rules: &Rules) -> Vec<TokenStream> {
    let function = |(derivation, signature): (&Derivation, Signature<'_>)| {
        let names: Vec<_> = signature.inputs.iter().map(|(name, _)| ident(name)).collect();
        let types = signature.inputs.iter().map(|(_, ty)| rust_type(module, ty));
        let arms = derivation.table.iter().map(|row| {
            let pattern = tuple(
                signature
                    .inputs
                    .iter()
                    .zip(row)
                    .map(|((_, ty), &raw)| value(module, ty, raw, &quote!())),
            );
            let result = value(module, signature.output, row[row.len() - 1], &quote!());
            quote!(#pattern => Some(#result),)
        });
        let reference = |path: &String| format!("`I{:03}/{path}`", module.spec.category);
        let from: Vec<_> = derivation.from.iter().map(reference).collect();
        let text = format!(
            "The value that {} must have, given {}.",
            reference(&derivation.path),
            from.join(" and ")
        );
        let doc = doc::outer(
            Text::new(text).line("It is `None` for values that the standard has no row for."),
        );
        let (name, output) = (ident(&signature.name), rust_type(module, signature.output));
        let given = tuple(names.iter().map(|name| quote!(#name)));
        quote! {
            #doc
            pub const fn #name(#(#names: #types),*) -> Option<#output> {
                match #given { #(#arms)* _ => None, }
            }
        }
    };
    rules.derivations.iter().zip(signatures(module, rules)).map(function).collect()
}

/// A value of a table or an integer type, as both a pattern and an expression.
pub(super) fn value(module: &Module<'_>, ty: &Type, raw: u64, prefix: &TokenStream) -> TokenStream {
    let (rust, literal) = (type_in(module, ty, prefix), number(raw));
    let Some(Body::Enum { values, .. } | Body::Newtype { values, .. }) = module.body(ty) else {
        return quote!(#literal);
    };
    match values.iter().find(|it| it.value == raw).map(|it| ident(&it.name)) {
        Some(name) => quote!(#rust::#name),
        None => quote!(#rust(#literal)),
    }
}
