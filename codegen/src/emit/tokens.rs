//! The tokens for names, numbers and types.

use asterix_spec::spec::{Alphabet, Count};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::module::{Body, Module, Type, primitive_bits};

pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub(super) fn size(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}

pub(super) fn number(number: impl Into<i128>) -> Literal {
    Literal::i128_unsuffixed(number.into())
}

/// The smallest primitive that holds `bits`.
pub(super) fn primitive(signed: bool, bits: usize) -> Ident {
    ident(&format!("{}{}", if signed { 'i' } else { 'u' }, primitive_bits(bits)))
}

/// The type that a field has.
pub(super) fn rust_type(module: &Module<'_>, ty: &Type) -> TokenStream {
    type_in(module, ty, &quote!())
}

/// The same from outside the module, which `prefix` leads to.
pub(super) fn type_in(module: &Module<'_>, ty: &Type, prefix: &TokenStream) -> TokenStream {
    match ty {
        Type::Int { signed, bits } => {
            let primitive = primitive(*signed, *bits);
            quote!(#primitive)
        }
        Type::Hex { .. } => quote!(u64),
        Type::Wide { bits } => {
            let octets = size(bits.div_ceil(8));
            quote!(rt::Wide<#octets>)
        }
        Type::Text { alphabet, len } => {
            let len = size(*len);
            match alphabet {
                Alphabet::Ascii => quote!(rt::Ascii<#len>),
                Alphabet::Icao => quote!(rt::Icao<#len>),
                Alphabet::Octal => quote!(rt::Octal<#len>),
            }
        }
        Type::Octets => quote!(rt::Octets),
        Type::List { entry, .. } => {
            let entry = type_in(module, entry, prefix);
            quote!(rt::List<#entry>)
        }
        Type::RandomFields => quote!(rt::Vec<#prefix RandomField>),
        Type::Defined(id) => {
            let name = ident(&module.get(id).name);
            quote!(#prefix #name)
        }
    }
}

/// The runtime's `Format` for a field. Random fields need the index of the `uap` in use.
pub(super) fn format(module: &Module<'_>, ty: &Type, uap: usize) -> TokenStream {
    format_in(module, ty, uap, &quote!())
}

pub(super) fn format_in(
    module: &Module<'_>,
    ty: &Type,
    uap: usize,
    prefix: &TokenStream,
) -> TokenStream {
    let rust = type_in(module, ty, prefix);
    match ty {
        Type::Int { bits, .. } => {
            let bits = size(*bits);
            quote!(rt::Int<#rust, #bits>)
        }
        Type::Hex { bits } => {
            let bits = size(*bits);
            quote!(rt::Hex<#bits>)
        }
        Type::Wide { bits } => {
            let (octets, bits) = (size(bits.div_ceil(8)), size(*bits));
            quote!(rt::WideHex<#octets, #bits>)
        }
        Type::Text { .. } => rust,
        Type::Octets => quote!(rt::Explicit),
        Type::List { count, entry } => {
            let entry = format_in(module, entry, uap, prefix);
            match count {
                Count::Fx => quote!(rt::RepFx<#entry>),
                Count::Rep(octets) => {
                    let octets = size(*octets);
                    quote!(rt::Rep<#octets, #entry>)
                }
            }
        }
        Type::RandomFields => {
            let uap = size(uap);
            quote!(rt::Rfs<#prefix RandomField, #uap>)
        }
        Type::Defined(id) => match module.get(id).body {
            Body::Fields { extended: false, .. } => quote!(rt::Group<#rust>),
            Body::Fields { extended: true, .. } => quote!(rt::Extended<#rust>),
            Body::Compound { .. } => quote!(rt::Compound<#rust>),
            _ => rust,
        },
    }
}

/// The integer in `value`, which is of a table or of an integer type.
pub(super) fn raw(value: TokenStream, ty: &Type) -> TokenStream {
    if matches!(ty, Type::Defined(_)) { quote!(#value.raw()) } else { value }
}

/// One thing as it is, and several as a tuple.
pub(super) fn tuple(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    match &parts.into_iter().collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        parts => quote!((#(#parts),*)),
    }
}
