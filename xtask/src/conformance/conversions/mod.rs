//! Checks the conversions between all neighbouring editions against what `diff` says of them.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use asterix_codegen::tooling::module_name;
use asterix_spec::SpecFile;
use asterix_spec::category::Category;
use serde_json::Value;

use crate::files::{json_lines, write_file};
use crate::generate::spec_files;

/// The program that converts, which is built together with `asterix`.
pub const DRIVER: &str = "asterix-conversions";

/// Adds the driver to a workspace that has the published specs.
pub fn write_driver(workspace: &Path) -> Result<()> {
    let categories = spec_files(workspace)?.load()?;
    let mut manifest = format!(
        "[package]\nname = \"{DRIVER}\"\nedition.workspace = true\n\n[dependencies]\n\
         arbitrary = \"1\"\nfastrand = \"2\"\nserde.workspace = true\nserde_json.workspace = true\n\
         asterix-core.workspace = true\n"
    );
    let (mut source, mut calls) = (include_str!("driver.rs").to_owned(), String::new());
    for category in &categories {
        let name = format!("asterix-cat{:03}", category.number);
        writeln!(
            manifest,
            r#"{name} = {{ path = "../{name}", features = ["arbitrary", "serde"] }}"#
        )?;
        for file in &category.specs {
            let kind = if file.spec.is_expansion() { "expansion" } else { "record" };
            writeln!(source, "{kind}!({});", root_type(file))?;
        }
        for (from, to) in pairs(category).flat_map(|[old, new]| [(old, new), (new, old)]) {
            writeln!(
                calls,
                "run::<{}, {}>({:?});",
                root_type(from),
                root_type(to),
                label(from, to)
            )?;
        }
    }
    write_file(&workspace.join(DRIVER).join("Cargo.toml"), &manifest)?;
    write_file(
        &workspace.join(DRIVER).join("src/main.rs"),
        &format!("{source}fn main() {{\n{calls}}}\n"),
    )
}

/// Returns how many conversions were tried, once the driver is built in `scratch`.
pub fn check(scratch: &Path) -> Result<usize> {
    let (workspace, driver) =
        (&scratch.join("workspace"), scratch.join("target/debug").join(DRIVER));
    let output = Command::new(driver).output().context("running the conversions")?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = json_lines(&output.stdout)?;
    let mut attempts: HashMap<_, Vec<_>> = HashMap::new();
    for line in &lines {
        attempts.entry(line[0].as_str().unwrap_or_default()).or_default().push(&line[1]);
    }
    for category in spec_files(workspace)?.load()? {
        for [old, new] in pairs(&category) {
            let [down, up] = verdicts(&old.diff(new).to_string())?;
            for (label, verdict, reverse) in
                [(label(old, new), &up, &down), (label(new, old), &down, &up)]
            {
                let attempts = attempts.get(label.as_str()).map_or(&[][..], Vec::as_slice);
                judge(attempts, verdict, reverse).context(label)?;
            }
        }
    }
    Ok(lines.len())
}

/// A new major edition need not convert.
fn pairs(category: &Category) -> impl Iterator<Item = [&SpecFile; 2]> {
    let series = |file: &SpecFile| (file.spec.is_expansion(), file.spec.edition.major);
    let neighbours = category.specs.iter().zip(category.specs.iter().skip(1));
    neighbours.filter(move |(old, new)| series(old) == series(new)).map(<[_; 2]>::from)
}

fn root_type(SpecFile { spec, .. }: &SpecFile) -> String {
    let root = if spec.is_expansion() { "Expansion" } else { "Record" };
    format!("asterix_cat{:03}::{}::{root}", spec.category, module_name(spec))
}

fn label(from: &SpecFile, to: &SpecFile) -> String {
    format!("{} to {}", from.name(), to.spec.edition)
}

/// What `diff` says of one edition's reader and the other's data, by item.
#[derive(Default)]
struct Verdict {
    /// The reader does not read these correctly.
    doubted: BTreeSet<String>,
    /// The reader has no slot for these.
    rejected: BTreeSet<String>,
}

/// For a reader of the older edition, and then of the newer.
fn verdicts(report: &str) -> Result<[Verdict; 2]> {
    let verdict = |paragraph: &str| {
        let (mut verdict, mut heading) = (Verdict::default(), "");
        for line in paragraph.lines().skip(1) {
            match line.strip_prefix("    ").map(item_of) {
                None => heading = line.trim(),
                Some(_) if heading == "Notes:" => {}
                Some(item) => {
                    verdict.rejected.extend((heading == "Rejects:").then(|| item.clone()));
                    verdict.doubted.insert(item);
                }
            }
        }
        verdict
    };
    let verdicts: Vec<_> = report.split("\n\nGiven data").skip(1).map(verdict).collect();
    verdicts.try_into().ok().context("the diff has no verdict for each direction")
}

/// `040` for a text that begins with `I021/040/TBC`, and `STA` for `I021/RE/STA`.
fn item_of(text: &str) -> String {
    text.replace("/RE/", "/").split(['/', '[', ':', ' ']).nth(1).unwrap_or_default().to_owned()
}

fn judge(attempts: &[&Value], verdict: &Verdict, reverse: &Verdict) -> Result<()> {
    // What the target added shows in the reverse verdict: the source may have used its spare bits.
    let differs = |item: &String| verdict.doubted.contains(item) || reverse.doubted.contains(item);
    let (mut refused, mut converted) = (BTreeSet::new(), 0);
    for attempt in attempts {
        let Some(items) = attempt["items"].as_object() else {
            let item = item_of(attempt["refused"].as_str().unwrap_or_default());
            ensure!(differs(&item), "diff finds no difference, but: {}", attempt["why"]);
            refused.insert(item);
            continue;
        };
        converted += 1;
        ensure!(attempt["encodes"] == true, "the result does not encode: {attempt}");
        ensure!(attempt["comes_back"] == true, "something was lost: {attempt}");
        ensure!(agree(&attempt["items"], &attempt["converted"]), "a value changed: {attempt}");
        ensure!(
            attempt["same_octets"] == true || items.keys().any(differs),
            "diff finds no difference, but the octets changed: {attempt}"
        );
    }
    let passed: Vec<_> = verdict.rejected.difference(&refused).collect();
    ensure!(passed.is_empty(), "diff has {passed:?} rejected, but they always converted");
    ensure!(converted > 0, "no record converted");
    Ok(())
}

/// Whether every field that both have has the same value, in its unit.
fn agree(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Object(one), Value::Object(other)) => {
            // Spare bits are numbered within their edition.
            let mut named = one.iter().filter(|(key, _)| !key.starts_with("_spare"));
            named.all(|(key, value)| other.get(key).is_none_or(|it| agree(value, it)))
        }
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(one, other)| agree(one, other))
        }
        _ => one == other,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    const REPORT: &str = "Changes:\n  I001/020: added\n\n\
        Given data of 1.1, a reader of 1.0 rejects some records.\n  Rejects:\n    I001/020: no FRN\n  \
        Notes:\n    I001/010/A: may break the range\n\n\
        Given data of 1.0, a reader of 1.1 reads it correctly.";

    #[test]
    fn an_attempt_that_contradicts_the_diff_fails() {
        let [down, up] = verdicts(REPORT).unwrap();
        let refused = json!({"refused": "I001/020", "why": ""});
        let sound = json!({
            "items": {"010": {"A": 1}}, "converted": {"010": {"A": 1}},
            "encodes": true, "same_octets": true, "comes_back": true,
        });
        judge(&[&sound, &refused], &down, &up).unwrap();
        assert!(judge(&[&sound], &down, &up).is_err());
        assert!(judge(&[&refused], &down, &up).is_err());
        assert!(judge(&[&sound, &refused, &json!({"refused": "I001/010/A"})], &down, &up).is_err());
        for (key, value) in [
            ("converted", json!({"010": {"A": 2}})),
            ("encodes", json!(false)),
            ("same_octets", json!(false)),
            ("comes_back", json!(false)),
        ] {
            let mut faulty = sound.clone();
            faulty[key] = value;
            assert!(judge(&[&faulty, &refused], &down, &up).is_err(), "{key}");
        }
    }
}
