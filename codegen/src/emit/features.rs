//! The impls of other crates' traits, which users ask for: serde's and `Arbitrary`.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::ident;
use crate::module::{Body, Module, TypeDef};
use crate::reports::Reports;

/// What a build script has asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub serde: bool,
    pub arbitrary: bool,
}

/// What decides whether the impls are there.
#[derive(Clone, Copy)]
pub(super) enum Gate {
    Chosen(Features),
    /// The features of the crate that holds the module.
    Cargo,
}

impl Gate {
    /// The start of a call to the runtime's macro for a feature, unless that is off.
    fn call(self, feature: &str) -> Option<TokenStream> {
        let name = ident(feature);
        match self {
            Self::Cargo => Some(quote!(#[cfg(feature = #feature)] rt::#name!)),
            Self::Chosen(Features { serde, arbitrary }) => {
                (if feature == "serde" { serde } else { arbitrary }).then(|| quote!(rt::#name!))
            }
        }
    }

    /// The impls for a module's types. A `case`, an extent and whatever needs a selector in another
    /// item get none, because they cannot be read on their own.
    pub(super) fn of_module(self, module: &Module<'_>) -> impl Iterator<Item = TokenStream> {
        let needs_record = |def: &TypeDef| def.body.outside_selectors().next().is_some();
        let mut by_kind: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for def in module.types.iter().filter(|def| def.home.is_none() && def.id.part == 0) {
            let kind = match def.body {
                Body::Case { .. } => continue,
                _ if module.any_within(def, &needs_record) => continue,
                Body::Fields { .. } => "groups",
                Body::Compound { .. } => "compounds",
                _ => "scalars",
            };
            by_kind.entry(kind).or_default().push(ident(&def.name));
        }
        let (kinds, names): (Vec<_>, Vec<_>) =
            by_kind.into_iter().map(|(kind, names)| (ident(kind), quote!([#(#names),*]))).unzip();
        let (kind, root) = (ident(&module.root_name().to_lowercase()), ident(module.root_name()));
        let calls =
            ["serde", "arbitrary"].into_iter().filter_map(move |feature| self.call(feature));
        calls.map(move |call| quote!(#call(#kind, #root); #(#call(#kinds, #names);)*))
    }

    pub(super) fn of_reports(self, reports: &Reports) -> TokenStream {
        let names = reports.list.iter().map(|report| ident(&report.name));
        self.call("arbitrary").map_or(quote!(), |call| quote!(#call(reports, [#(#names),*]);))
    }
}
