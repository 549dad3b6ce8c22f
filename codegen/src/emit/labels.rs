//! The titles, units and meanings that the catalog shows to people.

use asterix_spec::catalog::{Kind, Label};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tokens::{ident, number};
use super::{package, print};

/// One static for each module's name. An item that editions have alike is written once.
pub fn labels(editions: &[(&str, Vec<Label>)], origin: &str) -> String {
    let mut known: Vec<String> = Vec::new();
    let mut items = vec![quote! { use crate::label::Label; }];
    for (module, labels) in editions {
        let mut names = Vec::new();
        for label in labels.iter().map(label) {
            let text = label.to_string();
            let index = known.iter().position(|it| *it == text).unwrap_or(known.len());
            let name = format_ident!("ITEM_{index}");
            if index == known.len() {
                known.push(text);
                items.push(quote!(const #name: Label = #label;));
            }
            names.push(name);
        }
        let edition = ident(&module.to_uppercase());
        items.push(quote!(pub(crate) static #edition: &[Label] = &[#(#names),*];));
    }
    format!("{}\n{}", package::notice("//", origin), print(items))
}

fn label(Label { name, title, kind, meanings, is_list }: &Label) -> TokenStream {
    let rows = meanings.iter().map(|(first, last, text)| {
        let (first, last) = (number(*first), number(*last));
        quote!((#first, #last, #text))
    });
    let rows = quote!(&[#(#rows),*]);
    let mut tokens = match kind {
        Kind::Plain => quote!(Label::plain(#name, #title)),
        Kind::Raw(bits) => {
            let bits = number(*bits);
            quote!(Label::raw(#name, #title, #bits))
        }
        Kind::Table => quote!(Label::table(#name, #title, #rows)),
        Kind::Quantity(unit) => quote!(Label::quantity(#name, #title, #unit)),
        Kind::Time => quote!(Label::time(#name, #title)),
        Kind::Fields(members) => {
            let members = members.iter().map(label);
            quote!(Label::fields(#name, #title, &[#(#members),*]))
        }
    };
    if !meanings.is_empty() && !matches!(kind, Kind::Table) {
        tokens.extend(quote!(.meanings(#rows)));
    }
    tokens.extend(is_list.then(|| quote!(.list())));
    tokens
}
