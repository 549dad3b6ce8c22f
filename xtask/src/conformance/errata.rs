//! Every erratum finds its fault in every edition that it lists, and mends its block there.
//!
//! Cautions are mended too, for this test alone. The specs are cut down to the items that the blocks
//! have, so that their code compiles in seconds.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use asterix_codegen::tooling::{Features, included_file, module_name};
use asterix_spec::SpecFile;
use asterix_spec::category::Category;
use asterix_spec::errata::{self, Action, Erratum};
use asterix_spec::spec::{Kind, Rule, Slot, Spec};

use crate::files::{json_lines, write_file};
use crate::scratch::{cargo, target_folder};

/// Beside a faulty item, a block may have its source and the field that holds an expansion.
const OTHER_ITEMS: [&str; 2] = ["010", "RE"];

const PRELUDE: &str = "
fn decode<R: asterix_core::AsterixRecord>(block: &[u8]) -> R {
    asterix_core::blocks(block).next().unwrap().unwrap().records().next().unwrap().unwrap()
}
";

/// Returns how many blocks were decoded.
pub fn check(root: &Path, specs: &[PathBuf]) -> Result<usize> {
    let mut categories =
        Category::gather(specs.iter().map(SpecFile::read).collect::<Result<_, _>>()?)?;
    categories.retain(|category| errata::all().iter().any(|it| it.category == category.number));
    let (mut modules, mut statements, mut cases) = (String::new(), String::new(), Vec::new());
    for category in &mut categories {
        category.specs.iter_mut().try_for_each(|file| mend(&mut file.spec))?;
        let code = included_file(category, Features { serde: true, arbitrary: false })?;
        writeln!(modules, "mod cat{:03} {{\n{code}}}", category.number)?;
        for spec in category.specs.iter().map(|file| &file.spec) {
            for &erratum in &spec.errata {
                writeln!(
                    statements,
                    "println!(\"{{}}\", {});",
                    decoding(erratum, spec, category)?
                )?;
                cases.push((erratum, spec.name()));
            }
        }
    }
    let output = run(root, &format!("{modules}{PRELUDE}fn main() {{\n{statements}}}\n"))?;
    let records = json_lines(&output)?;
    ensure!(records.len() == cases.len(), "{} of {} blocks were read", records.len(), cases.len());
    for ((erratum, edition), record) in cases.iter().zip(&records) {
        for (path, expected) in &erratum.expect {
            let found = record.pointer(&format!("/{path}")).and_then(|it| it.as_f64());
            ensure!(found == Some(*expected), "{path} is not {expected} in {edition}: {record}");
        }
    }
    Ok(cases.len())
}

fn mend(spec: &mut Spec) -> Result<()> {
    errata::apply(spec);
    let due: Vec<_> = errata::all().iter().filter(|it| it.lists(spec)).collect();
    for erratum in &due {
        let (reference, name) = (erratum.reference(), spec.name());
        ensure!(spec.errata.contains(erratum), "{reference} does not have its fault in {name}");
        if erratum.action == Action::Caution {
            let item = erratum.faulty_item(spec).context("a caution has changed its item")?;
            item.structure = Rule::Always(erratum.right());
        }
    }
    let is_needed = |name: &str| {
        OTHER_ITEMS.contains(&name) || due.iter().any(|it| it.path.split('/').next() == Some(name))
    };
    if let Kind::Category { uaps, .. } = &mut spec.kind {
        let slots = uaps.iter_mut().flat_map(|uap| &mut uap.slots);
        let needless = slots.filter(|slot| !matches!(slot, Slot::Item(name, _) if is_needed(name)));
        needless.for_each(|slot| *slot = Slot::Spare);
    }
    Ok(())
}

/// A Rust expression for the JSON of an erratum's block.
fn decoding(erratum: &Erratum, spec: &Spec, category: &Category) -> Result<String> {
    let module = |spec: &Spec| format!("cat{:03}::{}", spec.category, module_name(spec));
    let block = hex::decode(&erratum.hex)?;
    let record = |spec| format!("decode::<{}::Record>(&{block:?})", module(spec));
    if !spec.is_expansion() {
        return Ok(format!("serde_json::json!({})", record(spec)));
    }
    let newest = category.specs.iter().rfind(|file| !file.spec.is_expansion());
    let record = record(&newest.context("an expansion has no category")?.spec);
    let content = format!("&{record}.reserved_expansion_field.unwrap()");
    let expansion = format!("{}::Expansion::decode({content}).unwrap()", module(spec));
    Ok(format!("serde_json::json!({{\"RE\": {expansion}}})"))
}

fn run(root: &Path, program: &str) -> Result<Vec<u8>> {
    let target = target_folder(root);
    let folder = target.join("conformance/errata");
    let core = root.join("asterix-core");
    let manifest = format!(
        "[workspace]\n[package]\nname = \"errata\"\nedition = \"2024\"\n[dependencies]\n\
        asterix-core = {{ path = {core:?}, features = [\"serde\"] }}\nserde_json = \"1\"\n"
    );
    write_file(&folder.join("Cargo.toml"), &manifest)?;
    write_file(&folder.join("src/main.rs"), program)?;
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let output = cargo(&folder, &target, "run --quiet").output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(output.stdout)
}
