//! The `Record` or `Expansion` of a module, with its UAPs and random fields.

use proc_macro2::TokenStream;
use quote::quote;

use super::doc::{self, Text};
use super::markdown::inline;
use super::members::{Member, descend, open_slot};
use super::rules::severity;
use super::tokens::{ident, number, rust_type, size};
use super::types::{items_impl, slot};
use crate::module::{Field, Module, RandomVariant, Uap};
use asterix_spec::rules::Rules;
use asterix_spec::spec::{Kind, UapSelector};

pub(super) fn items(module: &Module<'_>, rules: &Rules) -> Vec<TokenStream> {
    let name = module.root_name();
    let (doc, root) = (doc::root(module, rules), ident(name));
    let slots = module.root.items.iter().map(|field| slot(module, field));
    let choice = UapChoice::of(module);
    let uap_field = matches!(choice, UapChoice::Caller).then(|| {
        let doc = doc::outer(Text::new(doc::UAP));
        quote!(#doc pub uap: Option<Uap>,)
    });
    let mut items = vec![quote! {
        #doc
        #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
        pub struct #root { #uap_field #(#slots)* }
    }];
    items.extend(uap_items(module, choice));
    items.extend(identity(module, rules, choice));

    let reads = in_frn_order(module, choice, quote!(source), &Member::read_item);
    let writes = in_frn_order(module, choice, quote!(sink), &Member::write_item);
    items.push(items_impl(name, constants(module), reads, writes));
    items.extend(random_field(module));
    items
}

/// Who says which UAP a record has.
#[derive(Clone, Copy)]
enum UapChoice<'a> {
    OnlyOne,
    Selector(&'a UapSelector),
    Caller,
}

impl<'a> UapChoice<'a> {
    fn of(module: &Module<'a>) -> Self {
        match &module.spec.kind {
            _ if module.root.uaps.len() == 1 => Self::OnlyOne,
            Kind::Category { selector: Some(selector), .. } => Self::Selector(selector),
            _ => Self::Caller,
        }
    }
}

fn item<'m>(module: &'m Module<'_>, key: &str) -> &'m Field {
    module.root.items.iter().find(|item| item.key == key).expect("a UAP's items are in the record")
}

fn constants(module: &Module<'_>) -> TokenStream {
    let mut constants = TokenStream::new();
    if let Kind::Expansion { fspec_octets: Some(octets), .. } = module.spec.kind {
        let octets = size(octets);
        constants.extend(quote!(const FSPEC_OCTETS: Option<usize> = Some(#octets);));
    }
    if let selectors @ [_, ..] = &module.root.selectors[..] {
        constants.extend(quote!(const SELECTORS: &[&str] = &[#(#selectors),*];));
    }
    constants
}

/// Every branch lists every item, so that none keeps an old value or is silently left out.
fn in_frn_order<'m>(
    module: &'m Module<'m>,
    choice: UapChoice<'_>,
    peer: TokenStream,
    statement: &dyn Fn(&Member<'m>, &TokenStream) -> TokenStream,
) -> TokenStream {
    let uaps = &module.root.uaps;
    let slotted = |uap: usize, frns: std::ops::Range<usize>| -> TokenStream {
        let slots = (1..).zip(&uaps[uap].slots).skip(frns.start).take(frns.len());
        let each = slots.filter_map(|(frn, key)| {
            let frn = size(frn);
            Some(statement(&Member::item(module, item(module, key.as_ref()?), uap), &quote!(#frn)))
        });
        each.collect()
    };
    let unslotted = |slots: &[Option<String>]| -> TokenStream {
        let rest =
            module.root.items.iter().filter(|it| !slots.iter().flatten().any(|key| *key == it.key));
        rest.map(|field| statement(&Member::item(module, field, 0), &quote!(rt::NO_SLOT))).collect()
    };
    let (common, selected, path) = match choice {
        UapChoice::OnlyOne => return slotted(0, 0..usize::MAX),
        UapChoice::Caller => (0, quote!(self.uap), String::new()),
        UapChoice::Selector(UapSelector { path, .. }) => {
            let slot = uaps[0].slots.iter().position(|slot| slot.as_ref() == path.names.first());
            (
                slot.expect("a checked selector is in every UAP") + 1,
                quote!(self.uap()),
                path.to_string(),
            )
        }
    };
    let branches = uaps.iter().enumerate().map(|(index, uap)| {
        let (variant, own, others) =
            (ident(&uap.variant), slotted(index, common..usize::MAX), unslotted(&uap.slots));
        quote!(Some(Uap::#variant) => { #own #others })
    });
    let (start, undecided) = (slotted(0, 0..common), unslotted(&uaps[0].slots[..common]));
    quote! {
        #start
        match #selected {
            #(#branches)*
            None => {
                #peer.no_uap(#path)?;
                #undecided
            }
        }
    }
}

fn uap_items(module: &Module<'_>, choice: UapChoice<'_>) -> Vec<TokenStream> {
    if matches!(choice, UapChoice::OnlyOne) {
        return Vec::new();
    }
    let variants = module.root.uaps.iter().map(|uap| {
        let keys: Vec<_> = uap.slots.iter().flatten().map(String::as_str).collect();
        let text =
            format!("The {} UAP, with items {}.", inline(&uap.name), inline(&keys.join(", ")));
        let (doc, variant) = (doc::outer(Text::new(text)), ident(&uap.variant));
        quote!(#doc #variant,)
    });
    let mut items = vec![quote! {
        #[doc = " A User Application Profile: which items a record can have, and in what order."]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Uap { #(#variants)* }
    }];
    if let UapChoice::Selector(UapSelector { path, cases }) = choice {
        let first = item(module, &path.names[0]);
        let (name, open) = (ident(&first.name), open_slot(module, first));
        let selected = descend(module, quote!(self.#name #open), &first.ty, &path.names[1..]);
        let arms = cases.iter().flat_map(|(value, name, _)| {
            module.root.uaps.iter().filter(move |uap| uap.name == *name).map(|uap| {
                let (value, variant) = (number(*value), ident(&uap.variant));
                quote!(#value => Some(Uap::#variant),)
            })
        });
        let text = format!("The UAP that `I{:03}/{path}` selects.", module.spec.category);
        let doc = doc::outer(Text::new(text));
        items.push(quote! {
            impl Record {
                #doc
                #[inline]
                pub fn uap(&self) -> Option<Uap> {
                    match #selected { #(#arms)* _ => None, }
                }
            }
        });
    }
    items
}

fn identity(module: &Module<'_>, rules: &Rules, choice: UapChoice<'_>) -> [TokenStream; 2] {
    let (category, edition) = (number(module.spec.category), module.spec.edition.to_string());
    let constants = quote! {
        const CATEGORY: u8 = #category;
        const EDITION: &str = #edition;
        const RULES: &[rt::Rule] = RULES;
    };
    if module.spec.is_expansion() {
        return [
            quote!(rt::expansion!(Expansion);),
            quote!(#[doc(hidden)] impl rt::Expansion for Expansion { #constants }),
        ];
    }
    let one_per_block = rules.one_record_per_block.as_ref().map(|(level, message)| {
        let level = severity(*level);
        quote!(const ONE_PER_BLOCK: Option<(rt::Severity, &str)> = Some((#level, #message));)
    });
    let names: Vec<_> = module.root.uaps.iter().map(|uap| &uap.name).collect();
    let variants: Vec<_> = module.root.uaps.iter().map(|uap| ident(&uap.variant)).collect();
    let uap_name = |uap| {
        quote! {
            fn uap_name(&self) -> Option<&'static str> {
                Some(match #uap? { #(Uap::#variants => #names,)* })
            }
        }
    };
    let unnamed = quote!(
        type NamedUap = ::core::convert::Infallible;
    );
    let uap = match choice {
        UapChoice::OnlyOne => unnamed,
        UapChoice::Selector(_) => [unnamed, uap_name(quote!(self.uap()))].into_iter().collect(),
        UapChoice::Caller => {
            let uap_name = uap_name(quote!(self.uap));
            quote! {
                const NAMED_UAPS: &[(&str, Uap)] = &[#((#names, Uap::#variants)),*];
                type NamedUap = Uap;
                fn set_uap(&mut self, uap: Option<Uap>) {
                    self.uap = uap;
                }
                #uap_name
            }
        }
    };
    [
        quote!(rt::record!(Record);),
        quote!(impl rt::AsterixRecord for Record { #constants #one_per_block #uap }),
    ]
}

fn random_field(module: &Module<'_>) -> Vec<TokenStream> {
    if module.root.random_variants.is_empty() {
        return Vec::new();
    }
    let (mut variants, mut reads, mut writes) = (Vec::new(), Vec::new(), Vec::new());
    for RandomVariant { key, variant } in &module.root.random_variants {
        let (field, variant, frn) = (item(module, key), ident(variant), quote!(rt::NO_SLOT));
        let member = Member::item(module, field, 0);
        let (take, put) = (member.take_item(&frn), member.put_item(&frn));
        let (doc, ty) =
            (doc::outer(Text::new(doc::heading(&field.doc))), rust_type(module, &field.ty));
        variants.push(quote!(#doc #variant(#ty),));
        reads.push(quote!(#key => #take.map(Self::#variant),));
        writes.push(quote!(Self::#variant(value) => { #put }));
    }
    let slots = |Uap { slots, .. }: &Uap| {
        let keys = slots.iter().map(|slot| slot.as_deref().unwrap_or("-"));
        quote!(&[#(#keys),*])
    };
    let uaps = module.root.uaps.iter().map(slots);
    vec![
        quote! {
            #[doc = " An item that is sent by random field sequencing."]
            #[derive(Clone, Debug, PartialEq, Eq, Hash)]
            pub enum RandomField { #(#variants)* }
        },
        quote! {
            #[doc(hidden)]
            impl rt::RandomField for RandomField {
                const UAPS: &[&[&str]] = &[#(#uaps),*];

                fn read(name: &str, source: &mut impl rt::ItemSource) -> rt::Result<Option<Self>> {
                    Ok(match name { #(#reads)* _ => None, })
                }

                fn write(&self, sink: &mut impl rt::ItemSink) -> rt::Result {
                    match self { #(#writes)* }
                    Ok(())
                }
            }
        },
    ]
}
