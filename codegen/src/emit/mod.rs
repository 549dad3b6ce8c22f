//! Prints what the earlier stages have decided.

mod catalog;
mod doc;
mod labels;
mod markdown;
mod members;
mod package;
mod root;
mod rules;
mod summary;
mod tokens;
mod types;

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

pub use self::catalog::{CatalogEntry, catalog_list, catalog_manifest};
pub use self::labels::labels;
pub use self::package::{crate_manifest, crate_readme, crate_root, included_file};
pub use self::summary::summary;
use self::tokens::ident;
use crate::module::{Body, Module, TypeDef};
use asterix_spec::rules::Rules;

/// When generated types implement serde's traits.
#[derive(Clone, Copy, PartialEq)]
pub enum Serde {
    Never,
    Always,
    /// With the `serde` feature of the crate that holds them.
    Feature,
}

/// The items of an edition's module.
fn module_items(module: &Module<'_>, rules: &Rules, serde: Serde) -> Vec<TokenStream> {
    let mut items = vec![quote! { use ::asterix_core::rt; }];
    items.extend(reexports(module));
    items.extend(root::items(module, rules));
    items.extend(rules::derivations(module, rules));
    for def in module.types.iter().filter(|def| def.home.is_none()) {
        items.extend(types::definition(module, def));
    }
    items.extend(rules::tables(rules));
    items.extend(serde_impls(module, serde));
    items
}

fn reexports(module: &Module<'_>) -> Vec<TokenStream> {
    let mut by_home: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for def in &module.types {
        let Some((home, name_there)) = &def.home else { continue };
        let (there, here) = (ident(name_there), ident(&def.name));
        let import = if there == here { quote!(#here) } else { quote!(#there as #here) };
        by_home.entry(home).or_default().push(import);
    }
    let reexport = |(home, imports): (&String, Vec<_>)| {
        let home = ident(home);
        quote! {
            #[doc(inline)]
            pub use super::#home::{#(#imports),*};
        }
    };
    by_home.into_iter().map(reexport).collect()
}

/// A form or an extent has no JSON of its own, nor has anything that needs another item's selector.
fn serde_impls(module: &Module<'_>, serde: Serde) -> Option<TokenStream> {
    let gate = match serde {
        Serde::Never => return None,
        Serde::Always => quote!(),
        Serde::Feature => quote!(#[cfg(feature = "serde")]),
    };
    let needs_record = |def: &TypeDef| def.body.outside_selectors().next().is_some();
    let mut by_kind: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for def in module.types.iter().filter(|def| def.home.is_none() && def.id.part == 0) {
        let kind = match def.body {
            Body::Case { .. } => continue,
            _ if module.any_within(def, &needs_record) => continue,
            Body::Fields { .. } => "groups",
            Body::Compound(_) => "compounds",
            _ => "scalars",
        };
        by_kind.entry(kind).or_default().push(ident(&def.name));
    }
    let (kinds, names): (Vec<_>, Vec<_>) =
        by_kind.into_iter().map(|(kind, names)| (ident(kind), quote!([#(#names),*]))).unzip();
    let root = if module.spec.is_expansion() {
        quote!(expansion, Expansion)
    } else {
        quote!(record, Record)
    };
    Some(quote! {
        #gate
        rt::serde!(#root);
        #(#gate rt::serde!(#kinds, #names);)*
    })
}

/// The text of an edition's own file.
pub fn module_file(module: &Module<'_>, rules: &Rules, spec_file: &str) -> String {
    let header = package::notice("//", spec_file);
    let doc = doc::inner(doc::module(module).line(format!("Start at [`{}`].", module.root_name())));
    format!(
        "{header}\n{}",
        print([doc].into_iter().chain(module_items(module, rules, Serde::Feature)))
    )
}

/// Lays the items out, with an empty line between them.
fn print(items: impl IntoIterator<Item = TokenStream>) -> String {
    let print = |item| prettyplease::unparse(&syn::parse2(item).expect("the emitter writes Rust"));
    items.into_iter().map(|item| space_methods(&print(item))).collect::<Vec<_>>().join("\n")
}

/// Tokens carry no empty lines, so put one before each method that follows something.
fn space_methods(item: &str) -> String {
    let mut spaced = String::with_capacity(item.len());
    let mut previous = "";
    for line in item.lines() {
        let starts_method = line.starts_with("    #[inline") || line.starts_with("    fn ");
        let follows_constant = previous.ends_with(';') && !previous.starts_with("    ///");
        if previous == "    }" && line != "}" || starts_method && follows_constant {
            spaced.push('\n');
        }
        spaced.extend([line, "\n"]);
        previous = line;
    }
    spaced
}
