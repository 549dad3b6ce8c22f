//! An edition's public API in a line for each name, so that a change to it is a short diff.

use proc_macro2::TokenStream;

use super::rules::signatures;
use super::tokens::{primitive, rust_type};
use crate::module::{Body, Field, Module, Tail, Type, TypeDef};
use asterix_spec::rules::Rules;

pub fn summary(module: &Module<'_>, rules: &Rules) -> String {
    let root = &module.root;
    let mut lines = vec![format!("struct {}", module.root_name())];
    lines.extend(root.items.iter().map(|item| slot(module, item)));
    if root.uaps.len() > 1 {
        lines.push("enum Uap".to_owned());
        lines.extend(root.uaps.iter().map(|uap| format!("    {}", uap.variant)));
    }
    if !root.random_variants.is_empty() {
        lines.push("enum RandomField".to_owned());
        lines.extend(
            root.random_variants.iter().map(|(key, variant)| format!("    {variant}  // {key}")),
        );
    }
    for signature in signatures(module, rules) {
        let inputs: Vec<_> = signature.inputs.iter().map(|(_, ty)| spell(module, ty)).collect();
        let output = spell(module, signature.output);
        lines.push(format!("fn {}({}) -> Option<{output}>", signature.name, inputs.join(", ")));
    }
    for def in &module.types {
        match &def.home {
            Some((home, there)) => lines.push(format!("type {} = {home}::{there}", def.name)),
            None => lines.extend(definition(module, def)),
        }
    }
    lines.join("\n") + "\n"
}

fn definition(module: &Module<'_>, def: &TypeDef) -> Vec<String> {
    let name = &def.name;
    let (head, members): (_, Vec<_>) = match &def.body {
        Body::Enum { values, .. } => (
            format!("enum {name}"),
            values.iter().map(|it| format!("    {} = {}", it.name, it.value)).collect(),
        ),
        Body::Newtype { bits, values, .. } => (
            format!("struct {name}(pub {})", primitive(false, *bits)),
            values.iter().map(|it| format!("    const {} = {}", it.name, it.value)).collect(),
        ),
        Body::Quantity { signed, bits, lsb, unit, published } => {
            let (raw_signed, raw_bits) = published.unwrap_or((*signed, *bits));
            let raw = primitive(raw_signed, raw_bits);
            (
                format!("quantity {name}({raw})  // {bits} bits, LSB {} {unit:?}", lsb.text),
                Vec::new(),
            )
        }
        Body::Fields { fields, tail, .. } => {
            let tail = match tail {
                Tail::NoFx => None,
                Tail::Extent { name, part } => {
                    Some(format!("    {name}: Option<{}>", module.get(part).name))
                }
                Tail::UnknownExtents => Some("    unknown_extents: Extents".to_owned()),
            };
            let field = |it: &Field| format!("    {}: {}", it.name, spell(module, &it.ty));
            (format!("struct {name}"), fields.iter().map(field).chain(tail).collect())
        }
        Body::Compound(subitems) => {
            (format!("struct {name}"), subitems.iter().map(|it| slot(module, it)).collect())
        }
        Body::Case { forms, .. } => (
            format!("enum {name}"),
            forms
                .iter()
                .map(|it| format!("    {}({})  // {}", it.variant, spell(module, &it.ty), it.label))
                .collect(),
        ),
    };
    [head].into_iter().chain(members).collect()
}

fn slot(module: &Module<'_>, field: &Field) -> String {
    format!("    {}: Option<{}>  // {}", field.name, spell(module, &field.ty), field.key)
}

fn spell(module: &Module<'_>, ty: &Type) -> String {
    let tokens: TokenStream = rust_type(module, ty);
    tokens.to_string().replace(' ', "").replace("rt::", "")
}
