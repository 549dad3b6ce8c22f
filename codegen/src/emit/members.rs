//! The statements by which a struct reads and writes its members.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{format, ident, number, raw, rust_type, size, tuple};
use crate::module::{Body, CaseVariant, Field, Module, Type};
use asterix_spec::layout::Selector;

/// One member of a struct, in its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Member<'m> {
    pub module: &'m Module<'m>,
    pub field: &'m Field,
    /// The fields of its group or part; none for an item.
    pub siblings: &'m [Field],
    /// The index of the UAP in use.
    pub uap: usize,
}

/// What to do with the one form that a value turns out to have, given that form's format.
type Leaf<'l> = &'l dyn Fn(TokenStream) -> TokenStream;

impl<'m> Member<'m> {
    pub(super) fn item(module: &'m Module<'m>, field: &'m Field, uap: usize) -> Self {
        Self { module, field, siblings: &[], uap }
    }

    fn case(&self, ty: &Type) -> Option<(&'m [Selector], &'m [CaseVariant])> {
        match self.module.body(ty)? {
            Body::Case { selectors, forms, .. } => Some((selectors, forms)),
            _ => None,
        }
    }

    fn format(&self) -> TokenStream {
        format(self.module, &self.field.ty, self.uap)
    }

    /// An expression for a field of a group or part.
    pub(super) fn read_field(&self) -> TokenStream {
        let (key, at) = (&self.field.key, size(self.field.first_bit));
        let method = ident(if self.field.spare { "spare" } else { "read" });
        let leaf = |format| quote!(source.#method::<#format>(#key, #at)?);
        self.read(&self.field.ty, &leaf, &|variant, value| quote!(#variant(#value)))
    }

    pub(super) fn write_field(&self) -> TokenStream {
        let (key, name) = (&self.field.key, ident(&self.field.name));
        let method = ident(if self.field.spare { "spare" } else { "write" });
        if self.case(&self.field.ty).is_none() {
            let format = self.format();
            return quote!(sink.#method::<#format>(#key, &self.#name)?;);
        }
        self.write(
            &self.field.ty,
            quote!(&self.#name),
            &|format| quote!(sink.write::<#format>(#key, value)?;),
        )
    }

    /// An expression for an item that may be absent.
    pub(super) fn take_item(&self, frn: &TokenStream) -> TokenStream {
        let key = &self.field.key;
        let leaf = |format| quote!(source.take::<#format>(#frn, #key)?);
        self.read(&self.field.ty, &leaf, &|variant, value| quote!(#value.map(#variant)))
    }

    pub(super) fn read_item(&self, frn: &TokenStream) -> TokenStream {
        let (key, name) = (&self.field.key, ident(&self.field.name));
        if self.case(&self.field.ty).is_some() {
            let item = self.take_item(frn);
            return quote!(self.#name = #item;);
        }
        let format = self.format();
        quote!(source.read::<#format>(#frn, #key, &mut self.#name)?;)
    }

    /// Statements for an item that is present as `value`.
    pub(super) fn put_item(&self, frn: &TokenStream) -> TokenStream {
        let key = &self.field.key;
        self.write(
            &self.field.ty,
            quote!(value),
            &|format| quote!(sink.put::<#format>(#frn, #key, value)?;),
        )
    }

    pub(super) fn write_item(&self, frn: &TokenStream) -> TokenStream {
        let (key, name) = (&self.field.key, ident(&self.field.name));
        if self.case(&self.field.ty).is_some() {
            let put = self.put_item(frn);
            return quote!(if let Some(value) = &self.#name { #put });
        }
        let format = self.format();
        quote!(sink.write::<#format>(#frn, #key, &self.#name)?;)
    }

    fn read(
        &self,
        ty: &Type,
        leaf: Leaf<'_>,
        wrap: &dyn Fn(TokenStream, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let Some((selectors, forms)) = self.case(ty) else {
            return leaf(format(self.module, ty, self.uap));
        };
        let name = rust_type(self.module, ty);
        let selected = self.selected(selectors, quote!(source), &|sibling| {
            Self { field: sibling, ..*self }.read_field()
        });
        let arms = forms.iter().map(|form| {
            let (pattern, variant) = (pattern(selectors, &form.values), ident(&form.variant));
            let value = wrap(quote!(#name::#variant), self.read(&form.ty, leaf, wrap));
            quote!(#pattern => #value,)
        });
        quote!(match #selected { #(#arms)* })
    }

    fn write(&self, ty: &Type, value: TokenStream, leaf: Leaf<'_>) -> TokenStream {
        let Some((selectors, forms)) = self.case(ty) else {
            return leaf(format(self.module, ty, self.uap));
        };
        let (key, name) = (&self.field.key, rust_type(self.module, ty));
        let selected = self.selected(selectors, quote!(sink), &|sibling| {
            let sibling = ident(&sibling.name);
            quote!(self.#sibling)
        });
        let arms = forms.iter().map(|form| {
            let picked = if form.values.is_empty() {
                let listed = forms
                    .iter()
                    .filter(|it| !it.values.is_empty())
                    .map(|it| pattern(selectors, &it.values));
                quote!(!matches!(selected, #(#listed)|*))
            } else {
                let pattern = pattern(selectors, &form.values);
                quote!(selected == #pattern)
            };
            let (variant, label) = (ident(&form.variant), &form.label);
            let write = self.write(&form.ty, quote!(value), leaf);
            quote! {
                #name::#variant(value) => {
                    sink.case(#key, #label, #picked)?;
                    #write
                }
            }
        });
        quote! {
            let selected = #selected;
            match #value { #(#arms)* }
        }
    }

    /// An expression for the values of the selectors.
    fn selected(
        &self,
        selectors: &[Selector],
        peer: TokenStream,
        sibling: &dyn Fn(&'m Field) -> TokenStream,
    ) -> TokenStream {
        tuple(selectors.iter().map(|selector| match selector {
            Selector::Elsewhere(path) => quote!(#peer.selector(#path)),
            Selector::Sibling(names) => {
                let first = self.siblings.iter().find(|it| it.key == names[0]);
                let first = first.expect("lowering found this sibling");
                descend(self.module, sibling(first), &first.ty, &names[1..])
            }
        }))
    }
}

/// What the selectors match if they have these values. The default has none.
pub(super) fn pattern(selectors: &[Selector], values: &[u64]) -> TokenStream {
    if values.is_empty() {
        return quote!(_);
    }
    tuple(selectors.iter().zip(values).map(|(selector, &value)| {
        let value = number(value);
        match selector {
            Selector::Sibling(_) => quote!(#value),
            Selector::Elsewhere(_) => quote!(Some(#value)),
        }
    }))
}

/// The integer that `names` lead to from `value`. What may be absent on the way takes a `?`.
pub(super) fn descend(
    module: &Module<'_>,
    value: TokenStream,
    ty: &Type,
    names: &[String],
) -> TokenStream {
    let [key, below @ ..] = names else { return raw(value, ty) };
    let step = match module.body(ty) {
        Some(Body::Compound { subitems, .. }) => {
            subitems.iter().find(|it| it.key == *key).map(|field| (field, open_slot(module, field)))
        }
        Some(Body::Fields { fields, tail, .. }) => {
            let own = fields.iter().map(|field| (field, quote!()));
            let later =
                module.later_fields(tail).into_iter().map(|(_, field)| (field, quote!(()?)));
            own.chain(later).find(|(field, _)| field.key == *key)
        }
        _ => None,
    };
    let (field, suffix) = step.expect("a checked selector names a field");
    let name = ident(&field.name);
    descend(module, quote!(#value.#name #suffix), &field.ty, below)
}

/// What follows the name of an optional item to reach its value.
pub(super) fn open_slot(module: &Module<'_>, item: &Field) -> TokenStream {
    if module.is_copy(&item.ty) { quote!(?) } else { quote!(.as_ref()?) }
}
