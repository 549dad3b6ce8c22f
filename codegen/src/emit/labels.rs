//! The titles, units and meanings that the catalog shows to people.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tokens::{ident, number};
use super::{package, print};
use crate::module::Module;
use asterix_spec::layout::{Layout, Member, Shape, Value, form_of};
use asterix_spec::spec::{Content, Number};

/// One static for each edition. An item that editions have alike is written once.
pub fn labels(editions: &[(&Layout<'_>, &Module<'_>)], origin: &str) -> String {
    let mut known: Vec<String> = Vec::new();
    let mut items = vec![quote! { use crate::label::Label; }];
    for (layout, module) in editions {
        let mut names = Vec::new();
        for label in layout.items.iter().flat_map(|item| forms(item, &item.value)) {
            let text = label.to_string();
            let index = known.iter().position(|it| *it == text).unwrap_or(known.len());
            let name = format_ident!("ITEM_{index}");
            if index == known.len() {
                known.push(text);
                items.push(quote!(const #name: Label = #label;));
            }
            names.push(name);
        }
        let edition = ident(&module.name.to_uppercase());
        items.push(quote!(pub(crate) static #edition: &[Label] = &[#(#names),*];));
    }
    format!("{}\n{}", package::notice("//", origin), print(items))
}

/// A label for the value, or for each form of a `case`.
fn forms(member: &Member<'_>, value: &Value<'_>) -> Vec<TokenStream> {
    let (name, title) = (format!("{}{}", member.name, form_of(&value.path)), member.title);
    vec![match value.entry_shape() {
        Shape::Case { forms: each, .. } => {
            return each.iter().flat_map(|form| forms(member, &form.value)).collect();
        }
        Shape::Table(table) => {
            let single = table.values.iter().map(|&(value, text)| (value, value, text));
            let meanings = single.chain(table.runs.iter().copied()).map(|(first, last, text)| {
                let (first, last) = (number(first), number(last));
                quote!((#first, #last, #text))
            });
            quote!(Label::table(#name, #title, &[#(#meanings),*]))
        }
        Shape::Number { bits, content } if is_clock(*bits, content) => {
            quote!(Label::time(#name, #title))
        }
        Shape::Number { content: Content::Quantity { unit, .. }, .. } => {
            quote!(Label::quantity(#name, #title, #unit))
        }
        shape @ (Shape::Group(_) | Shape::Extended(_) | Shape::Compound(_)) => {
            let members =
                shape.members().filter(|it| !it.spare).flat_map(|it| forms(it, &it.value));
            quote!(Label::fields(#name, #title, &[#(#members),*]))
        }
        _ => quote!(Label::plain(#name, #title)),
    }]
}

/// ASTERIX writes a time of day as 24 bits of 1/128 s; the language has no other mark for one.
fn is_clock(bits: usize, content: &Content) -> bool {
    matches!(content, Content::Quantity { signed: false, lsb, unit, .. }
        if bits == 24 && unit == "s" && lsb.recip() == Number::from_integer(128.into()))
}
