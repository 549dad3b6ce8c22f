//! The conversions between an edition and its neighbour.

use asterix_spec::layout::Selector;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::doc::{self, Text};
use super::members::{descend, pattern};
use super::tokens::{format_in, ident, number, size, tuple, type_in};
use crate::convert::{Arm, Conversion, Function, Member, Name, Plan, Refusal, Step, Subject};
use crate::module::{Module, Type};

/// The `From` or `TryFrom` in the module `home`, and a private module of the functions behind it.
pub(super) fn items(
    modules: &[Module<'_>],
    home: &Module<'_>,
    plan: &Conversion,
) -> [TokenStream; 2] {
    let printer = Printer { from: &modules[plan.from], to: &modules[plan.to], plan };
    let (from, to) = (ident(&printer.from.name), ident(&printer.to.name));
    let (root, function) = (ident(home.root_name()), ident(&home.root_name().to_lowercase()));
    let (inner, source, target) = match printer.to.name == home.name {
        true => (format_ident!("from_{from}"), quote!(super::#from::#root), quote!(#root)),
        false => (format_ident!("to_{to}"), quote!(#root), quote!(super::#to::#root)),
    };
    let call = quote!(#inner::#function(#function));
    let implementation = if plan.can_fail() {
        let (doc, category) = (failures(plan), number(home.spec.category));
        let parent = if home.spec.is_expansion() { quote!(Some("RE")) } else { quote!(None) };
        let named = quote!(rt::convert::root(#call, #category, #parent));
        let result = match (plan.checks_uap, plan.root().can_fail) {
            (false, _) => named,
            (true, true) => quote!(rt::convert::placed(#named?)),
            (true, false) => quote!(rt::convert::placed(#call)),
        };
        quote! {
            #doc
            impl TryFrom<#source> for #target {
                type Error = ::asterix_core::Error;

                #[inline]
                fn try_from(#function: #source) -> Result<Self, Self::Error> {
                    #result
                }
            }
        }
    } else {
        quote! {
            impl From<#source> for #target {
                #[inline]
                fn from(#function: #source) -> Self { #call }
            }
        }
    };
    let functions = plan.functions.iter().rev().map(|function| printer.function(function));
    let runtime = plan.functions.iter().any(uses_runtime).then(|| {
        quote!(
            use ::asterix_core::rt::convert::prelude::*;
        )
    });
    let private = quote! {
        mod #inner {
            use super::super::{#from, #to};
            #runtime
            #(#functions)*
        }
    };
    [implementation, private]
}

fn uses_runtime(function: &Function) -> bool {
    let names_runtime_type = |subject: &Subject| matches!(subject, Subject::Value(ty) if !matches!(ty, Type::Defined(_) | Type::Int { .. } | Type::Hex { .. }));
    function.can_fail
        || matches!(function.body, Plan::Scale(..) | Plan::Codes { .. })
        || [&function.from, &function.to].into_iter().any(names_runtime_type)
}

fn reads_source(plan: &Plan) -> bool {
    match plan {
        Plan::Struct { members, unused } => {
            !unused.is_empty() || members.iter().any(|it| it.from.is_some())
        }
        _ => !matches!(plan, Plan::Refuse(..)),
    }
}

fn failures(plan: &Conversion) -> TokenStream {
    let items = plan.doubtful_items.iter().map(|item| format!("`{item}`"));
    let places: Vec<_> = items.chain(plan.checks_uap.then(|| "the UAP".to_owned())).collect();
    let text = Text::new("Fails for what the target edition cannot hold with the same meaning.");
    doc::outer(match &places[..] {
        [] => text,
        _ => text.line(format!("That can happen in {}.", places.join(", "))),
    })
}

struct Printer<'p> {
    from: &'p Module<'p>,
    to: &'p Module<'p>,
    plan: &'p Conversion,
}

/// The tokens for the value of a selector that lies beside a member.
type Sibling<'s> = &'s dyn Fn(&[String]) -> TokenStream;

impl Printer<'_> {
    fn function(&self, function: &Function) -> TokenStream {
        let (from, to) = (subject(self.from, &function.from), subject(self.to, &function.to));
        let body = self.body(&function.body, function, &from, &to);
        let result = if function.can_fail { quote!(rt::Result<#to>) } else { to };
        let name = ident(&function.name);
        if matches!(function.from, Subject::Root) {
            let selected = match &self.plan.selectors[..] {
                [] => quote!(),
                paths => {
                    quote!(let selected = &convert::Selected::in_record(&from, &[#(#paths),*])?;)
                }
            };
            return quote!(#[inline] pub(super) fn #name(from: #from) -> #result { #selected #body });
        }
        let value = if reads_source(&function.body) { quote!(from) } else { quote!(_) };
        let siblings = siblings(function).map(|names| parameter(function, names));
        let selected = needs_record(function).then(|| quote!(selected: &convert::Selected));
        quote!(#[inline] fn #name(#value: #from, #(#siblings: u64,)* #selected) -> #result { #body })
    }

    fn body(
        &self,
        plan: &Plan,
        function: &Function,
        from: &TokenStream,
        to: &TokenStream,
    ) -> TokenStream {
        let finish = |value| if function.can_fail { quote!(Ok(#value)) } else { value };
        let passed_on = |names: &[String]| {
            let parameter = parameter(function, names);
            quote!(#parameter)
        };
        let arm = |arm| self.arm(arm, function, [from, to], &passed_on);
        match plan {
            Plan::Scale(numerator, denominator) => {
                self.scaled(function, None, (*numerator, *denominator))
            }
            Plan::Codes { moved, refused } if moved.is_empty() && refused.is_empty() => {
                self.scaled(function, None, (1, 1))
            }
            Plan::Codes { moved, refused } => {
                let (old, new): (Vec<_>, Vec<_>) =
                    moved.iter().map(|it| (number(it.0), number(it.1))).unzip();
                let runs = refused.iter().map(|&(first, last)| run(first.into(), last.into()));
                let refusal = (!refused.is_empty())
                    .then(|| quote!(#(#runs)|* => return convert::other_code(from.raw()),));
                let result = self.scaled(function, Some(quote!(code)), (1, 1));
                quote! {
                    let code = match u64::from(from.raw()) { #refusal #(#old => #new,)* code => code, };
                    #result
                }
            }
            Plan::Except(runs, otherwise) => {
                let runs = runs.iter().map(|&(first, last)| run(first, last));
                let (raw, otherwise) =
                    (raw_value(function), self.body(otherwise, function, from, to));
                quote! {
                    if matches!(i128::from(#raw), #(#runs)|*) {
                        return convert::other_meaning();
                    }
                    #otherwise
                }
            }
            Plan::Text if function.can_fail => quote!(convert::text(from)),
            Plan::Text => quote!(convert::pad(from)),
            Plan::List { entry, counts } => {
                let list = counts.map(|(min, max)| (size(min), number(max)));
                let list = list.map(|(min, max)| quote!(convert::counted(from, #min, #max)));
                let Some(entry) = entry.map(|entry| &self.plan.functions[entry]) else {
                    return list.unwrap_or(quote!(from));
                };
                let (list, each) =
                    (list.map_or(quote!(from), |it| quote!(#it?)), closure(entry, &passed_on));
                match entry.can_fail {
                    true => quote!(convert::entries(#list, #each)),
                    false => finish(quote!(#list.into_iter().map(#each).collect())),
                }
            }
            Plan::Struct { members, unused } => {
                let checks = unused.iter().map(|name| {
                    let (field, at) = (ident(&name.field), at(name.key.as_ref()));
                    quote!(convert::unused(&from.#field) #at?;)
                });
                let members = members.iter().map(|member| self.member(member, function));
                let value = finish(quote!(#to { #(#members),* }));
                quote!(#(#checks)* #value)
            }
            Plan::Variants(arms) => {
                let (patterns, values): (Vec<_>, Vec<_>) = arms.iter().map(arm).unzip();
                quote!(match from { #(#patterns => #values,)* })
            }
            Plan::Selected(selectors, arms) => {
                let selected = tuple(selectors.iter().map(|selector| match selector {
                    Selector::Sibling(names) => passed_on(names),
                    Selector::Elsewhere(path) => quote!(selected.selector(#path)),
                }));
                let arms = arms.iter().map(|(values, it)| {
                    let (picked, (form, value)) = (pattern(selectors, values), arm(it));
                    match it.from {
                        Some(_) => quote!(#picked => match from { #form => #value, _ => convert::wrong_form(), },),
                        None => quote!(#picked => #value,),
                    }
                });
                quote!(match #selected { #(#arms)* })
            }
            Plan::Refuse(refusal, key) => refuse(*refusal, key.as_ref()),
        }
    }

    /// The target's value for `raw`, or else for the source's raw value, times a fraction.
    fn scaled(
        &self,
        function: &Function,
        given: Option<TokenStream>,
        by: (i64, i64),
    ) -> TokenStream {
        let Subject::Value(to) = &function.to else { unreachable!("only an element is scaled") };
        let raw = given.unwrap_or_else(|| raw_value(function));
        let format = format_in(self.to, to, 0, &prefix(self.to));
        let (numerator, denominator) = (number(by.0), number(by.1));
        match (function.can_fail, by) {
            (false, _) => quote!(convert::widen::<#format>(#raw, #numerator)),
            (true, (1, 1)) => quote!(convert::number::<#format>(#raw)),
            (true, _) => quote!(convert::rescale::<#format>(#raw, #numerator, #denominator)),
        }
    }

    fn member(&self, Member { name, from, optional }: &Member, parent: &Function) -> TokenStream {
        let name = ident(name);
        let Some((Name { field, key }, step)) = from else {
            return if *optional { quote!(#name: None) } else { quote!(#name: Default::default()) };
        };
        let field = ident(field);
        let sibling = |names: &[String]| {
            let Subject::Value(ty) = &parent.from else { unreachable!("an item has no siblings") };
            let value = descend(self.from, quote!(from), ty, names);
            quote!(#value.into())
        };
        let (value, at) = (quote!(from.#field), at(key.as_ref()));
        let value = match step.map(|step| &self.plan.functions[step]) {
            Some(function) if *optional => match (function.can_fail, closure(function, &sibling)) {
                (true, convert) => quote!(convert::optional(#value, #convert) #at?),
                (false, convert) => quote!(#value.map(#convert)),
            },
            _ => self.apply(*step, value, key.as_ref(), &sibling),
        };
        quote!(#name: #value)
    }

    /// The converted value, with a `?` if need be.
    fn apply(
        &self,
        step: Step,
        value: TokenStream,
        key: Option<&String>,
        sibling: Sibling<'_>,
    ) -> TokenStream {
        let Some(function) = step.map(|step| &self.plan.functions[step]) else { return value };
        let (call, at) = (call(function, value, sibling), at(key));
        if function.can_fail { quote!(#call #at?) } else { call }
    }

    /// The pattern for the source's variant, and the function's result for it.
    fn arm(
        &self,
        arm: &Arm,
        parent: &Function,
        [from, to]: [&TokenStream; 2],
        sibling: Sibling<'_>,
    ) -> (TokenStream, TokenStream) {
        let variant = |ty, name: &String, value: TokenStream| {
            let name = ident(name);
            if matches!(parent.from, Subject::Uap) {
                quote!(#ty::#name)
            } else {
                quote!(#ty::#name(#value))
            }
        };
        let function = arm.step.map(|step| &self.plan.functions[step]);
        let result = match (&arm.to, function) {
            (Err(refusal), _) => refuse(*refusal, arm.key.as_ref()),
            (Ok(None), Some(function)) if function.can_fail => {
                call(function, quote!(from), sibling)
            }
            (Ok(target), _) => {
                let value = self.apply(arm.step, quote!(from), arm.key.as_ref(), sibling);
                let value = target.as_ref().map_or(value.clone(), |name| variant(to, name, value));
                if parent.can_fail { quote!(Ok(#value)) } else { value }
            }
        };
        let binding = if arm.to.is_ok() { quote!(from) } else { quote!(_) };
        (arm.from.as_ref().map_or(quote!(_), |name| variant(from, name, binding)), result)
    }
}

/// The source's value as the integer on the wire.
fn raw_value(function: &Function) -> TokenStream {
    match function.from {
        Subject::Value(Type::Defined(_)) => quote!(convert::raw(from)),
        _ => quote!(from),
    }
}

/// A pattern for these numbers.
fn run(first: i128, last: i128) -> TokenStream {
    match [first, last].map(number) {
        [only, _] if first == last => quote!(#only),
        [first, last] => quote!(#first..=#last),
    }
}

fn prefix(module: &Module<'_>) -> TokenStream {
    let name = ident(&module.name);
    quote!(#name::)
}

fn subject(module: &Module<'_>, subject: &Subject) -> TokenStream {
    let (prefix, name) = match subject {
        Subject::Value(ty) => return type_in(module, ty, &prefix(module)),
        Subject::Root => (prefix(module), ident(module.root_name())),
        Subject::Uap => (prefix(module), ident("Uap")),
        Subject::RandomField => (prefix(module), ident("RandomField")),
    };
    quote!(#prefix #name)
}

fn siblings(function: &Function) -> impl Iterator<Item = &[String]> {
    function.selectors.iter().filter_map(|selector| match selector {
        Selector::Sibling(names) => Some(&names[..]),
        Selector::Elsewhere(_) => None,
    })
}

fn needs_record(function: &Function) -> bool {
    siblings(function).count() < function.selectors.len()
}

fn parameter(function: &Function, names: &[String]) -> Ident {
    let index = siblings(function).position(|own| own == names);
    format_ident!(
        "selector{}",
        index.expect("a function takes the selectors that it passes on") + 1
    )
}

fn call(function: &Function, value: TokenStream, sibling: Sibling<'_>) -> TokenStream {
    let (name, siblings) = (ident(&function.name), siblings(function).map(sibling));
    let selected = needs_record(function).then(|| quote!(, selected));
    quote!(#name(#value #(, #siblings)* #selected))
}

/// The function as something that takes the value alone.
fn closure(function: &Function, sibling: Sibling<'_>) -> TokenStream {
    let (name, call) = (ident(&function.name), call(function, quote!(value), sibling));
    if function.selectors.is_empty() { quote!(#name) } else { quote!(|value| #call) }
}

fn at(key: Option<&String>) -> Option<TokenStream> {
    key.map(|key| quote!(.at(#key)))
}

fn refuse(refusal: Refusal, key: Option<&String>) -> TokenStream {
    let function = ident(match refusal {
        Refusal::NoPlace => "no_place",
        Refusal::NoSource => "no_source",
        Refusal::OtherMeaning => "other_meaning",
    });
    let at = at(key);
    quote!(convert::#function() #at)
}
