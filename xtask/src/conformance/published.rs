//! Compiling every published spec, in a scratch copy of the workspace.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};
use asterix_codegen::Generator;
use asterix_spec::SpecFile;
use asterix_spec::category::Files;

use super::conversions::{DRIVER, write_driver};
use crate::files::write_file;
use crate::generate::spec_files;
use crate::import;
use crate::program::Program;
use crate::scratch::{cargo, copy_workspace, run, target_folder};

pub const AST: &str = "asterix-specs/ast";

pub fn specs(reference: &Path) -> Result<Vec<PathBuf>> {
    Ok(Files::at(Some(reference.join(AST)).filter(|folder| folder.exists()))?.specs)
}

pub fn same_as_json(reference: &Path, ast: &Path) -> Result<usize> {
    let json = reference.join("asterix-specs/json").join(ast.strip_prefix(reference.join(AST))?);
    let json = json.with_extension("json");
    ensure!(SpecFile::read(ast)?.spec == SpecFile::read(&json)?.spec, "{} differs", json.display());
    Ok(1)
}

/// The folder with the copy of the workspace, and its `target`.
pub fn scratch(root: &Path) -> PathBuf {
    target_folder(root).join("conformance")
}

/// Imports the specs, checks the result with clippy and rustdoc, and builds `asterix` with it.
pub fn compile(root: &Path, specs: &[PathBuf]) -> Result<Program> {
    let scratch = scratch(root);
    let (copy, target) = (scratch.join("workspace"), scratch.join("target"));
    copy_workspace(root, &copy)?;
    generate_twins(&copy, specs)?;
    timed("import", || import::run(&copy, specs, false, &mut String::new()))?;
    println!("generated lines: {}", generated_lines(&copy)?);
    write_driver(&copy)?;

    let cargo = |arguments: &str| {
        let mut command = cargo(&copy, &target, arguments);
        // Neither is of use for code that is thrown away, and both cost time.
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
        command.env("RUSTFLAGS", "-D warnings");
        command
    };
    // This is all that `cargo clippy` does. Set for `cargo doc` too, it lets that reuse the checked
    // crates where it would check every one again.
    let linted = |command: &str| {
        let generated = "--package asterix-cat* --package asterix-twins --all-features";
        run(cargo(&format!("{command} --quiet {generated}"))
            .env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver")
            .env("RUSTDOCFLAGS", "-D warnings"))
    };
    timed("clippy", || linted("check"))?;
    timed("rustdoc", || linted("doc --no-deps"))?;
    timed("build", || Program::build(cargo(&format!("build --package {DRIVER}")), &target))
}

/// `import` skips the editions that we have our own spec of, so those get a crate to themselves.
fn generate_twins(copy: &Path, specs: &[PathBuf]) -> Result<()> {
    let ours = spec_files(copy)?.read_specs()?;
    let folder = copy.join("asterix-twins");
    let mut library = "//! The published twins of our own specs.\n".to_owned();
    for (index, path) in specs.iter().enumerate() {
        let key = SpecFile::read(path)?.key();
        if ours.iter().any(|own| own.key() == key) {
            Generator::new()
                .spec(path)
                .serde(true)
                .write_to(folder.join(format!("src/{index}")))?;
            writeln!(
                library,
                "pub mod twin_{index} {{ include!(\"{index}/cat{:03}.rs\"); }}",
                key.0
            )?;
        }
    }
    write_file(&folder.join("src/lib.rs"), &library)?;
    let manifest = "[package]\nname = \"asterix-twins\"\nedition.workspace = true\n\n\
        [dependencies]\nasterix-core = { workspace = true, features = [\"serde\"] }\n";
    write_file(&folder.join("Cargo.toml"), manifest)
}

fn generated_lines(copy: &Path) -> Result<usize> {
    let files = crate::generate::files_in_generated_places(copy)?;
    let rust =
        files.iter().filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
    rust.map(|path| Ok(std::fs::read_to_string(copy.join(path))?.lines().count())).sum()
}

fn timed<T>(step: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let start = Instant::now();
    let outcome = work()?;
    println!("{step} of all published specs: {:.1} s", start.elapsed().as_secs_f64());
    Ok(outcome)
}
