//! Lists the public names of generated code, so that two versions of it can be compared.
//!
//! It reads the text, and so works on the output of any release. What the runtime's macros add is
//! the same for every type of a kind, and is left out.

use std::collections::BTreeMap;

use syn::punctuated::Punctuated;
use syn::{
    Attribute, Expr, Fields, FnArg, GenericArgument, ImplItem, Item, ItemImpl, Lit, Path,
    PathArguments, ReceiverKind, ReturnType, Signature, Token, Type, UseTree, Visibility,
};

/// What a program can name.
#[derive(Debug, Default)]
pub struct Api {
    /// By a path such as `v1_5::Counter`, `v1_5::Counter.cv`, `v1_5::Rg::Periodic` or
    /// `v1_5::Rg: Copy`. A type and its members are listed once, at the type's home.
    pub names: BTreeMap<String, Declaration>,
    /// Every path of a type, with its home: the path that defines it. Signatures use the home.
    pub homes: BTreeMap<String, String>,
}

#[derive(Debug, PartialEq)]
pub struct Declaration {
    /// Such as `Option<v1_5::Counter>`, `enum { A, B }` or `const fn(self) -> u8`.
    pub signature: String,
    /// The number of a variant or a constant.
    pub value: Option<String>,
}

/// The API of the modules in `code`.
pub fn list_api(code: &str) -> syn::Result<Api> {
    let file = syn::parse_file(code)?;
    let mut items = Vec::new();
    gather(&file.items, "", &mut items);
    let mut api = Api { names: BTreeMap::new(), homes: homes(&items) };
    for (module, item) in &items {
        Lister { api: &mut api, module }.item(item);
    }
    Ok(api)
}

/// Each item of the public modules, after its module's path.
fn gather<'a>(items: &'a [Item], module: &str, found: &mut Vec<(String, &'a Item)>) {
    for item in items {
        match item {
            Item::Mod(inner) if is_public(&inner.vis) => {
                let items = inner.content.as_ref().map_or(&[][..], |(_, items)| items);
                gather(items, &join(module, &inner.ident), found);
            }
            _ => found.push((module.to_owned(), item)),
        }
    }
}

fn homes(items: &[(String, &Item)]) -> BTreeMap<String, String> {
    let mut links = BTreeMap::new();
    for (module, item) in items {
        let (name, target) = match item {
            Item::Struct(it) if is_public(&it.vis) => (&it.ident, join(module, &it.ident)),
            Item::Enum(it) if is_public(&it.vis) => (&it.ident, join(module, &it.ident)),
            Item::Type(it) if is_public(&it.vis) => match &*it.ty {
                Type::Path(ty) => (&it.ident, follow(module, &ty.path)),
                _ => continue,
            },
            Item::Use(it) if is_public(&it.vis) => {
                reexports(&it.tree, module, module, &mut links);
                continue;
            }
            _ => continue,
        };
        links.insert(join(module, name), target);
    }
    let home = |path: &String| {
        let steps = std::iter::successors(links.get(path), |step| links.get(*step));
        steps.take(links.len()).find(|step| links.get(*step) == Some(step)).cloned()
    };
    links.keys().filter_map(|path| Some((path.clone(), home(path)?))).collect()
}

fn reexports(tree: &UseTree, from: &str, module: &str, links: &mut BTreeMap<String, String>) {
    match tree {
        UseTree::Path(it) => reexports(&it.tree, &join(from, &it.ident), module, links),
        UseTree::Group(it) => it.items.iter().for_each(|it| reexports(it, from, module, links)),
        UseTree::Name(it) => links.extend([(join(module, &it.ident), join(from, &it.ident))]),
        UseTree::Rename(it) => links.extend([(join(module, &it.rename), join(from, &it.ident))]),
        UseTree::Glob(_) => {}
    }
}

/// Takes one step of a path.
fn join(module: &str, name: &syn::Ident) -> String {
    match module {
        _ if name == "super" => parent(module).unwrap_or_default().to_owned(),
        _ if name == "self" => module.to_owned(),
        "" => name.to_string(),
        _ => format!("{module}::{name}"),
    }
}

fn parent(module: &str) -> Option<&str> {
    (!module.is_empty()).then(|| module.rsplit_once("::").map_or("", |(parent, _)| parent))
}

fn follow(module: &str, path: &Path) -> String {
    path.segments.iter().fold(module.to_owned(), |way, segment| join(&way, &segment.ident))
}

struct Lister<'a> {
    api: &'a mut Api,
    module: &'a str,
}

impl Lister<'_> {
    fn add(&mut self, path: String, signature: String, value: Option<&Expr>) {
        self.api.names.insert(path, Declaration { signature, value: value.and_then(number) });
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Struct(it) if is_public(&it.vis) => {
                let path = join(self.module, &it.ident);
                let fields = self.fields(&path, &it.fields);
                self.definition(path, "struct", &it.attrs, fields);
            }
            Item::Enum(it) if is_public(&it.vis) => {
                let path = join(self.module, &it.ident);
                for variant in &it.variants {
                    let held = self.list(variant.fields.iter().map(|field| &field.ty));
                    let value = variant.discriminant.as_ref().map(|(_, value)| value);
                    self.add(join(&path, &variant.ident), format!("variant({held})"), value);
                }
                let variants = it.variants.iter().map(|it| it.ident.to_string()).collect();
                self.definition(path, "enum", &it.attrs, Some(variants));
            }
            Item::Fn(it) if is_public(&it.vis) => {
                self.add(join(self.module, &it.sig.ident), self.function(&it.sig), None);
            }
            Item::Impl(it) if !is_hidden(&it.attrs) => self.implementation(it),
            _ => {}
        }
    }

    /// A program can list all `members` in a pattern or a literal, so they are part of the type.
    fn definition(
        &mut self,
        path: String,
        keyword: &str,
        attributes: &[Attribute],
        members: Option<Vec<String>>,
    ) {
        let named = |name| attributes.iter().filter(move |it| it.path().is_ident(name));
        let derived = named("derive").filter_map(|it| {
            it.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated).ok()
        });
        for name in derived.flatten() {
            self.add(format!("{path}: {}", self.path(&name)), "impl".to_owned(), None);
        }
        let members = members.filter(|_| named("non_exhaustive").next().is_none());
        let mut members = members.unwrap_or_else(|| vec!["..".to_owned()]);
        members.sort();
        self.add(path, format!("{keyword} {{ {} }}", members.join(", ")), None);
    }

    /// Lists the fields, and returns their names if all are public.
    fn fields(&mut self, owner: &str, fields: &Fields) -> Option<Vec<String>> {
        let mut names = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let ty = self.ty(&field.ty);
            if is_public(&field.vis) {
                let name = field.ident.as_ref().map_or(index.to_string(), ToString::to_string);
                self.add(format!("{owner}.{name}"), ty, None);
                names.push(name);
            } else if field.ident.is_none() {
                // A quantity's private integer decides the signatures that its macro writes.
                self.add(format!("{owner}::raw"), format!("const fn(self) -> {ty}"), None);
            }
        }
        (names.len() == fields.len()).then_some(names)
    }

    fn implementation(&mut self, block: &ItemImpl) {
        let owner = self.ty(&block.self_ty);
        if let Some((name, _)) = &block.trait_ {
            return self.add(format!("{owner}: {}", self.path(name)), "impl".to_owned(), None);
        }
        for item in &block.items {
            match item {
                ImplItem::Fn(it) if is_public(&it.vis) && !is_hidden(&it.attrs) => {
                    self.add(join(&owner, &it.sig.ident), self.function(&it.sig), None);
                }
                ImplItem::Const(it) if is_public(&it.vis) && !is_hidden(&it.attrs) => {
                    self.add(join(&owner, &it.ident), self.ty(&it.ty), Some(&it.expr));
                }
                _ => {}
            }
        }
    }

    fn function(&self, signature: &Signature) -> String {
        let inputs = signature.inputs.iter().map(|input| match input {
            FnArg::Typed(it) => self.ty(&it.ty),
            FnArg::Receiver(it) => match it.kind {
                ReceiverKind::Reference(_, _, None) => "&self".to_owned(),
                ReceiverKind::Reference(..) => "&mut self".to_owned(),
                _ => "self".to_owned(),
            },
        });
        let output = match &signature.output {
            ReturnType::Type(_, ty) => format!(" -> {}", self.ty(ty)),
            ReturnType::Default => String::new(),
        };
        let constness = if signature.constness.is_some() { "const " } else { "" };
        format!("{constness}fn({}){output}", inputs.collect::<Vec<_>>().join(", "))
    }

    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Path(it) => self.path(&it.path),
            Type::Reference(it) if it.mutability.is_some() => format!("&mut {}", self.ty(&it.elem)),
            Type::Reference(it) => format!("&{}", self.ty(&it.elem)),
            Type::Slice(it) => format!("[{}]", self.ty(&it.elem)),
            Type::Tuple(it) => format!("({})", self.list(it.elems.iter())),
            _ => "_".to_owned(),
        }
    }

    fn list<'t>(&self, types: impl Iterator<Item = &'t Type>) -> String {
        types.map(|ty| self.ty(ty)).collect::<Vec<_>>().join(", ")
    }

    /// A generated type by its home, and any other by its last word: `rt::List` is `List`.
    fn path(&self, path: &Path) -> String {
        let Some(last) = path.segments.last() else { return String::new() };
        let mut scopes = std::iter::successors(Some(self.module), |module| parent(module));
        let home = scopes.find_map(|scope| self.api.homes.get(&follow(scope, path)));
        let name = home.cloned().unwrap_or_else(|| last.ident.to_string());
        let PathArguments::AngleBracketed(generics) = &last.arguments else { return name };
        let arguments = generics.args.iter().filter_map(|argument| match argument {
            GenericArgument::Type(ty) => Some(self.ty(ty)),
            GenericArgument::Const(length) => number(length),
            _ => None,
        });
        format!("{name}<{}>", arguments.collect::<Vec<_>>().join(", "))
    }
}

/// The number in `7` or `Self(7)`.
fn number(expression: &Expr) -> Option<String> {
    match expression {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(it), .. }) => Some(it.base10_digits().to_owned()),
        Expr::Call(call) => number(call.args.first()?),
        _ => None,
    }
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn is_hidden(attributes: &[Attribute]) -> bool {
    let mut docs = attributes.iter().filter(|it| it.path().is_ident("doc"));
    docs.any(|it| it.parse_args::<syn::Ident>().is_ok_and(|word| word == "hidden"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_are_listed_once_and_types_are_spelled_by_their_home() {
        let api = list_api(
            "pub mod v1 {
                #[derive(Copy)] pub struct Fl(u16);
                pub struct Stat(pub u8);
                impl Stat { pub const OK: Self = Self(3); fn private() {} }
                #[doc(hidden)] impl rt::Fields for Stat {}
            }
            pub mod v2 {
                pub use super::v1::{Fl as Level};
                pub struct Record { pub levels: Option<rt::List<Level>> }
                pub mod report { #[non_exhaustive] pub enum Report { Plot(super::Level) } }
            }",
        );
        let Api { names, homes } = api.unwrap();
        let lines = names.iter().map(|(path, it)| format!("{path} is {}", it.signature));
        let expected = [
            "v1::Fl is struct { .. }",
            "v1::Fl: Copy is impl",
            "v1::Fl::raw is const fn(self) -> u16",
            "v1::Stat is struct { 0 }",
            "v1::Stat.0 is u8",
            "v1::Stat::OK is Self",
            "v2::Record is struct { levels }",
            "v2::Record.levels is Option<List<v1::Fl>>",
            "v2::report::Report is enum { .. }",
            "v2::report::Report::Plot is variant(v1::Fl)",
        ];
        assert_eq!(lines.collect::<Vec<_>>(), expected);
        assert_eq!(names["v1::Stat::OK"].value.as_deref(), Some("3"));
        assert_eq!(homes["v2::Level"], "v1::Fl");
    }
}
