//! Prints what the earlier stages have decided.

mod catalog;
mod conversions;
mod doc;
mod features;
mod labels;
mod markdown;
mod members;
mod package;
mod reports;
mod root;
mod rules;
mod tokens;
mod types;

use std::collections::BTreeMap;

use asterix_spec::rules::Rules;
use proc_macro2::TokenStream;
use quote::quote;

pub use self::catalog::{CatalogEntry, catalog_list, catalog_manifest, catalog_texts};
pub use self::features::Features;
use self::features::Gate;
pub use self::labels::labels;
pub use self::package::{crate_manifest, crate_readme, crate_root, included_file};
use self::tokens::ident;
use crate::conveniences::Convenience;
use crate::convert::Conversion;
use crate::module::{Home, Module};
use crate::reports::Reports;

/// All that one module is printed from.
pub struct Edition<'e> {
    pub module: &'e Module<'e>,
    pub rules: &'e Rules,
    pub conveniences: Vec<Convenience>,
    pub reports: Option<Reports>,
    pub conversions: Vec<Conversion>,
    /// Of the whole category, which conversions refer to.
    pub modules: &'e [Module<'e>],
}

/// The items of an edition's module.
fn module_items(edition: &Edition<'_>, gate: Gate) -> Vec<TokenStream> {
    let Edition { module, rules, reports, .. } = edition;
    let mut items = vec![quote! { use ::asterix_core::rt; }];
    items.extend(reexports(module));
    items.extend(root::items(module, rules));
    items.extend(rules::derivations(module, rules));
    for def in module.types.iter().filter(|def| def.home.is_none()) {
        items.extend(types::definition(module, def));
    }
    items.push(edition.conveniences.iter().map(|it| types::convenience(module, it)).collect());
    items.extend(reports.iter().map(|it| reports::module(module, it, gate.of_reports(it))));
    for conversion in &edition.conversions {
        items.extend(conversions::items(edition.modules, module, conversion));
    }
    items.extend(rules::tables(rules));
    items.extend(gate.of_module(module));
    items.retain(|item| !item.is_empty());
    items
}

fn reexports(module: &Module<'_>) -> Vec<TokenStream> {
    let mut by_home: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for def in &module.types {
        let Some(Home { module: home, name: name_there }) = &def.home else { continue };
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

/// The text of an edition's own file.
pub fn module_file(edition: &Edition<'_>, spec_file: &str) -> String {
    let (header, module) = (package::notice("//", spec_file), edition.module);
    let start = match edition.reports {
        Some(_) => {
            "Start at [`report`] for what the M/O/X table allows, or at [`Record`] for any record."
                .to_owned()
        }
        None => format!("Start at [`{}`].", module.root_name()),
    };
    let doc = doc::inner(doc::module(module).line(start));
    format!("{header}\n{}", print([doc].into_iter().chain(module_items(edition, Gate::Cargo))))
}

/// Lays the items out, with an empty line between them.
fn print(items: impl IntoIterator<Item = TokenStream>) -> String {
    let print = |item| print_file(syn::parse2(item).expect("the emitter writes Rust"));
    items.into_iter().map(print).collect::<Vec<_>>().join("\n")
}

/// The items in a module get their empty lines too.
fn print_file(mut file: syn::File) -> String {
    let inner = match &mut file.items[..] {
        [syn::Item::Mod(syn::ItemMod { content: Some((_, items)), .. })] => std::mem::take(items),
        _ => Vec::new(),
    };
    let text = space_methods(&prettyplease::unparse(&file));
    if inner.is_empty() {
        return text;
    }
    let inner = inner.into_iter().map(|item| {
        let mut alone: syn::File = syn::parse2(quote!()).expect("a file can be empty");
        alone.items.push(item);
        print_file(alone)
    });
    let indent =
        |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
    let body: String = inner.collect::<Vec<_>>().join("\n").lines().map(indent).collect();
    format!("{}\n{body}}}\n", text.trim_end().trim_end_matches('}'))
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
