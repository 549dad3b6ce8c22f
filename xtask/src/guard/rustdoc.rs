//! Lists the API of crates from rustdoc's JSON, which has what macros write and nothing hidden.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use asterix_codegen::tooling::{Api, Declaration};
use serde_json::Value;

/// The traits that the compiler implements and that a program on stable Rust can ask for.
const AUTO_TRAITS: [&str; 5] = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"];

pub fn list_api(crates: &[Value]) -> Result<Api> {
    let mut lister = Lister::default();
    for json in crates {
        let own = json["paths"].as_object().into_iter().flatten();
        let own = own.filter(|(id, _)| json["index"].get(id).is_some());
        let own = own.map(|(id, path)| (definition(path), Item { json, data: &json["index"][id] }));
        lister.definitions.extend(own);
    }
    let mut found = Vec::new();
    for json in crates {
        let root = Item { json, data: &json["index"][json["root"].to_string()] };
        ensure!(root.kind() == "module", "rustdoc's JSON has changed its format");
        lister.walk(root, root.name(), &mut found);
    }
    // The shortest path of an item is its home.
    found.sort_by_key(|(path, _)| (path.matches("::").count(), path.clone()));
    for (path, item) in &found {
        let home = lister.homes.entry(item.definition_of(&item.data["id"])).or_insert(path.clone());
        lister.api.homes.insert(path.clone(), home.clone());
    }
    found.retain(|(path, _)| lister.api.homes[path] == *path);
    found.iter().for_each(|(path, item)| lister.declare(path, *item));
    Ok(lister.api)
}

/// Names an item alike in the JSON of its own crate and of others.
fn definition(summary: &Value) -> String {
    format!("{} {}", summary["kind"], summary["path"])
}

/// An entry of the index, and the JSON of its crate.
#[derive(Clone, Copy)]
struct Item<'a> {
    json: &'a Value,
    data: &'a Value,
}

impl<'a> Item<'a> {
    fn name(self) -> &'a str {
        self.data["name"].as_str().unwrap_or_default()
    }

    fn kind(self) -> &'a str {
        self.data["inner"].as_object().and_then(|it| it.keys().next()).map_or("", String::as_str)
    }

    fn inner(self) -> &'a Value {
        &self.data["inner"][self.kind()]
    }

    fn get(self, id: &Value) -> Option<Self> {
        Some(Self { data: self.json["index"].get(id.to_string())?, ..self })
    }

    fn all(self, ids: &'a Value) -> impl Iterator<Item = Self> {
        list(ids).iter().filter_map(move |id| self.get(id))
    }

    fn definition_of(self, id: &Value) -> String {
        definition(&self.json["paths"][id.to_string()])
    }
}

#[derive(Default)]
struct Lister<'a> {
    definitions: HashMap<String, Item<'a>>,
    /// By definition.
    homes: HashMap<String, String>,
    api: Api,
}

impl<'a> Lister<'a> {
    /// Finds every path below a module.
    fn walk(&self, module: Item<'a>, path: &str, found: &mut Vec<(String, Item<'a>)>) {
        for child in module.all(&module.inner()["items"]) {
            let (name, item) = match (child.kind(), child.inner()) {
                ("use", import) => {
                    let elsewhere = || self.definitions.get(&child.definition_of(&import["id"]));
                    let target = child.get(&import["id"]).or_else(|| elsewhere().copied());
                    let Some(target) = target else { continue };
                    (import["name"].as_str().filter(|_| import["is_glob"] == false), target)
                }
                _ => (Some(child.name()), child),
            };
            let path = name.map_or_else(|| path.to_owned(), |name| format!("{path}::{name}"));
            match item.kind() {
                "module" => self.walk(item, &path, found),
                _ => found.push((path, item)),
            }
        }
    }

    fn add(&mut self, path: String, signature: String) {
        self.api.names.insert(path, Declaration { signature, value: None });
    }

    fn declare(&mut self, path: &str, item: Item<'a>) {
        let inner = item.inner();
        let signature = match item.kind() {
            "struct" | "variant" => self.fields(path, item),
            "enum" => {
                let variants: Vec<_> = item.all(&inner["variants"]).collect();
                variants.iter().for_each(|it| self.declare(&format!("{path}::{}", it.name()), *it));
                members(item, &variants, inner["has_stripped_variants"] == true)
            }
            "trait" => {
                self.declare_all(path, item, &inner["items"]);
                for bound in list(&inner["bounds"]) {
                    if !self.is_hidden(item, bound) {
                        self.add(
                            format!("{path}: {}", self.spell(item, bound)),
                            "bound".to_owned(),
                        );
                    }
                }
                format!("trait {}", self.spell(item, &inner["generics"]))
            }
            "function" => self.function(item),
            "constant" | "assoc_const" => self.spell(item, &inner["type"]).replace("'static ", ""),
            _ => self.spell(item, inner),
        };
        self.add(path.to_owned(), signature);
        item.all(&inner["impls"]).for_each(|block| self.implementation(path, block));
    }

    fn declare_all(&mut self, owner: &str, item: Item<'a>, ids: &'a Value) {
        item.all(ids).for_each(|it| self.declare(&format!("{owner}::{}", it.name()), it));
    }

    /// Lists the fields of a struct or a variant, and returns its signature.
    fn fields(&mut self, path: &str, item: Item<'a>) -> String {
        let kind = &item.inner()["kind"];
        let named = kind.get("plain").unwrap_or(&kind["struct"]);
        let ids = named.get("fields").unwrap_or(&kind["tuple"]);
        let fields: Vec<_> = item.all(ids).collect();
        fields.iter().for_each(|field| self.declare(&format!("{path}.{}", field.name()), *field));
        let has_private = named["has_stripped_fields"] == true || fields.len() < list(ids).len();
        members(item, &fields, has_private)
    }

    fn implementation(&mut self, owner: &str, block: Item<'a>) {
        let inner = block.inner();
        if inner["trait"].is_null() {
            return self.declare_all(owner, block, &inner["items"]);
        }
        let name = self.spell(block, &inner["trait"]);
        if inner["is_synthetic"] == true {
            if inner["is_negative"] == false && AUTO_TRAITS.contains(&name.as_str()) {
                self.add(format!("{owner}: {name}"), "impl".to_owned());
            }
        } else if inner["blanket_impl"].is_null() {
            let ty = self.spell(block, &inner["for"]);
            let path = format!("{ty}: {name}");
            for it in block.all(&inner["items"]).filter(|it| it.kind() == "assoc_type") {
                self.declare(&format!("{path}::{}", it.name()), it);
            }
            let generics = self.spell(block, &inner["generics"]);
            self.add(path, format!("impl {generics}").trim_end().to_owned());
        }
    }

    fn function(&self, item: Item<'a>) -> String {
        let inner = item.inner();
        let inputs = list(&inner["sig"]["inputs"]).iter().map(|input| self.spell(item, &input[1]));
        let inputs = inputs.collect::<Vec<_>>().join(", ");
        let constness = if inner["header"]["is_const"] == true { "const " } else { "" };
        let part = |before: &str, value| match self.spell(item, value) {
            text if text.is_empty() => text,
            text => format!("{before}{text}"),
        };
        let (output, generics) =
            (part(" -> ", &inner["sig"]["output"]), part(" where ", &inner["generics"]));
        format!("{constness}fn({inputs}){output}{generics}")
    }

    /// Whether a bound is a trait of ours that has no public path.
    fn is_hidden(&self, item: Item<'a>, bound: &Value) -> bool {
        let id = &bound["trait_bound"]["trait"]["id"];
        let summary = &item.json["paths"][id.to_string()];
        let is_ours = id.is_number() && (summary.is_null() || summary["crate_id"] == 0);
        is_ours && !self.homes.contains_key(&definition(summary))
    }

    /// A type, a bound or generics. What has no case here is the words in it, which is enough to
    /// tell it from another.
    fn spell(&self, item: Item<'a>, value: &Value) -> String {
        let spell = |value| self.spell(item, value);
        let join = |mut parts: Vec<String>, separator| {
            parts.retain(|part| !part.is_empty());
            parts.join(separator)
        };
        match value {
            Value::String(word) if word != "none" && word != "'_" => word.clone(),
            Value::Array(values) => join(values.iter().map(spell).collect(), ", "),
            // The parameter that stands for an `impl Trait` argument.
            _ if value["kind"]["type"]["is_synthetic"] == true => String::new(),
            Value::Object(path) if path.contains_key("id") => {
                let written = value["path"].as_str().and_then(|it| it.rsplit("::").next());
                let home = self.homes.get(&item.definition_of(&value["id"]));
                let name = home.map(String::as_str).or(written).unwrap_or_default();
                format!("{name}<{}>", spell(&value["args"])).replace("<>", "")
            }
            Value::Object(parts) => {
                let parts = parts.iter().map(|(key, value)| match key.as_str() {
                    "borrowed_ref" => format!("&{}", spell(value)),
                    "tuple" => format!("({})", spell(value)),
                    "slice" | "array" => format!("[{}]", spell(value)),
                    "impl_trait" => format!("impl {}", spell(value)),
                    "dyn_trait" => format!("dyn {}", spell(value)),
                    _ if *value == true => key.replace("is_mutable", "mut"),
                    _ => spell(value),
                });
                join(parts.collect(), " ")
            }
            _ => String::new(),
        }
    }
}

/// A program can list all members in a pattern or a literal, unless the type says there are more.
fn members(item: Item<'_>, members: &[Item<'_>], has_private: bool) -> String {
    let mut names: Vec<_> = members.iter().map(|it| it.name()).collect();
    names.sort_unstable();
    let is_open = has_private || item.data["attrs"].to_string().contains("non_exhaustive");
    format!("{} {{ {} }}", item.kind(), if is_open { "..".to_owned() } else { names.join(", ") })
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
