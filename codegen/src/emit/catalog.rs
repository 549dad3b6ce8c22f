//! The catalog's manifest, and its list of what is built in.

use asterix_spec::catalog::{expansion_item, layout_digest, starts_with_sender};
use asterix_spec::category::{Category, RULES_FILE};
use asterix_spec::errata::Action;
use asterix_spec::layout::Layout;
use asterix_spec::wording::printable;
use quote::quote;

use super::package::{VERSION, crate_name, manifest_head, notice};
use super::print;
use super::tokens::ident;
use crate::module::Module;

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
load = ["std", "dep:asterix-spec", "asterix-core/interpreter"]
serde = [
    "dep:serde",
    "asterix-core/serde",
{features}]

[dependencies]
asterix-core.workspace = true
asterix-spec = {{ workspace = true, optional = true }}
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
        let mut details = String::new();
        if !spec.is_expansion() {
            let (digest, sender) = (layout_digest(layout), starts_with_sender(layout));
            details += &format!(",\n        layout: {digest:#018x}, starts_with_sender: {sender}");
        }
        if let Some(field) = expansion_item(layout).map(|index| &module.root.items[index]) {
            details += &format!(",\n        ({:?}, {})", field.key, field.name);
        }
        if !spec.errata.is_empty() {
            let each = spec.errata.iter().map(|it| {
                let row = (it.reference(), it.action == Action::Correct, it.to_string());
                format!("            {row:?},\n")
            });
            details += &format!(",\n        errata: [\n{}        ]", String::from_iter(each));
        }
        let number = format!("{:03}", spec.category);
        let variant = format!("Cat{number}V{}_{}", spec.edition.major, spec.edition.minor);
        let (labels, title, date) = (name.to_uppercase(), printable(&spec.title), spec.date);
        let text = format!(
            "    /// {}.\n    {variant}(\n        asterix_cat{number}::{name}, cat{number}::{labels},\n        \
             {title:?}, \"{date}\"{details}\n    ),\n",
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
        quote!(
            #[cfg(feature = "load")]
            pub(crate) mod texts;
        ),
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

/// The files that loading needs of the built-in categories, wherever the program is installed.
pub fn catalog_texts(categories: &[Category], origin: &str) -> String {
    let mut rows = String::new();
    for Category { number, specs, rules, .. } in categories {
        let corrected =
            specs.iter().filter(|it| it.spec.errata.iter().any(|it| it.action == Action::Correct));
        let files = (rules.iter().map(|it| (RULES_FILE.to_owned(), &it.source.text)))
            .chain(corrected.map(|it| (it.name(), &it.source.text)));
        for (name, text) in files {
            let lines: Vec<_> = text.lines().map(|line| line.escape_debug().to_string()).collect();
            rows += &format!("({number}, {name:?}, \"{}\"),\n", lines.join("\n"));
        }
    }
    format!(
        "{}\n/// A category, a name and a text: each `rules.json`, which further editions inherit, and each\n\
         /// spec that is built in with corrections, as it was published.\n\
         pub(crate) static TEXTS: &[(u8, &str, &str)] = &[\n{rows}];\n",
        notice("//", origin)
    )
}
