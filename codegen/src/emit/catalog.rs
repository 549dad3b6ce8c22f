//! The catalog's manifest, and its list of what is built in.

use quote::quote;

use super::markdown::printable;
use super::package::{VERSION, crate_name, manifest_head, notice};
use super::print;
use super::tokens::ident;
use crate::module::Module;
use asterix_spec::layout::{Layout, Shape};
use asterix_spec::spec::Explicit;

pub fn catalog_manifest(categories: &[u8], origin: &str) -> String {
    let names: Vec<_> = categories.iter().map(|&category| crate_name(category)).collect();
    let each = |line: &dyn Fn(&String) -> String| names.iter().map(line).collect::<String>();
    let features = each(&|name| format!("    \"{name}/serde\",\n"));
    let dependencies = each(&|name| {
        format!(
            "{name} = {{ path = \"../{name}\", version = \"={VERSION}\", default-features = false }}\n"
        )
    });
    let description = "Decodes a mixed EUROCONTROL ASTERIX stream under a choice of editions";
    manifest_head("asterix-catalog", description, origin)
        + &format!(
            r#"
[features]
default = ["std"]
std = ["asterix-core/std"]
describe = []
serde = [
    "dep:serde",
    "asterix-core/serde",
{features}]

[dependencies]
asterix-core.workspace = true
{dependencies}serde = {{ workspace = true, optional = true }}
"#
        )
}

/// An edition's line in the list. It is text, because formatters leave a macro's own syntax alone.
#[derive(Clone)]
pub struct CatalogEntry {
    is_expansion: bool,
    text: String,
}

impl CatalogEntry {
    pub fn new(layout: &Layout<'_>, module: &Module<'_>) -> Self {
        let (spec, name) = (module.spec, &module.name);
        let carrier = (layout.items.iter().zip(&module.root.items))
            .find(|(item, _)| {
                matches!(*item.value.shape, Shape::Explicit(Explicit::ReservedExpansion))
            })
            .filter(|_| !spec.is_expansion())
            .map_or(String::new(), |(_, field)| {
                format!(",\n        ({:?}, {})", field.key, field.name)
            });
        let number = format!("{:03}", spec.category);
        let variant = format!("Cat{number}V{}_{}", spec.edition.major, spec.edition.minor);
        let (labels, title, date) = (name.to_uppercase(), printable(&spec.title), spec.date);
        let text = format!(
            "    /// {}.\n    {variant}(\n        asterix_cat{number}::{name}, cat{number}::{labels},\n        \
             {title:?}, \"{date}\"{carrier}\n    ),\n",
            spec.name()
        );
        Self { is_expansion: spec.is_expansion(), text }
    }
}

/// `entries` are ordered by category, oldest first.
pub fn catalog_list(categories: &[u8], entries: &[CatalogEntry], origin: &str) -> String {
    let short: Vec<_> = categories.iter().map(|number| ident(&format!("cat{number:03}"))).collect();
    let crates = short.iter().map(|short| ident(&format!("asterix_{short}")));
    let head = print([
        quote!(#(#[cfg(feature = "describe")] mod #short;)*),
        quote!(pub(crate) mod crates { #(pub use #crates as #short;)* }),
    ]);
    let [records, expansions] = [false, true].map(|wanted| -> String {
        entries.iter().filter(|it| it.is_expansion == wanted).map(|it| it.text.as_str()).collect()
    });
    format!(
        "{}\n{head}\ncrate::record::records! {{\n{records}}}\n\n\
         crate::expansion::expansions! {{\n{expansions}}}\n",
        notice("//", origin)
    )
}
