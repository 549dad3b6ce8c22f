//! New crates that depend on ours.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;

use anyhow::{Context, Result, bail, ensure};

use super::{Origin, VERSION};
use crate::files::write_file;
use crate::scratch::{Package, packages};

const DOWNSTREAM_FILES: [&str; 3] = ["build.rs", "specs/cat-1.0.ast", "src/main.rs"];

/// If anything links std, its panic handler clashes with this one.
const NO_STD_LIBRARY: &str = r#"#![no_std]

pub use asterix_catalog::{Catalog, Field};
pub mod cat250 {
    include!(concat!(env!("OUT_DIR"), "/cat250.rs"));
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
"#;

pub(super) struct Consumer<'a> {
    pub root: &'a Path,
    pub folder: PathBuf,
    pub target: &'a Path,
    pub origin: &'a Origin,
}

impl Consumer<'_> {
    pub fn runs_the_readme_example(&self) -> Result<()> {
        let readme = fs::read_to_string(self.root.join("README.md"))?;
        let example = readme.split_once("```rust\n").and_then(|(_, rest)| rest.split_once("```"));
        write_file(
            &self.folder.join("readme/src/main.rs"),
            example.context("the README has no example")?.0,
        )?;
        let output = succeeded(self.cargo("readme", "run", &[("asterix-cat023", "")])?)?;
        ensure!(!output.is_empty(), "the README's example prints nothing");
        Ok(())
    }

    /// Depends on every library with all its features, and tests the examples in their READMEs.
    pub fn uses_every_library(&self) -> Result<()> {
        let libraries = packages(self.root)?.into_iter().filter(|package| !package.is_program);
        let (mut dependencies, mut code) = (Vec::new(), String::new());
        for Package { name, folder, features, .. } in libraries {
            let (readme, module) = (folder.join("README.md"), name.replace('-', "_"));
            code += &format!("#[doc = include_str!({readme:?})]\npub mod {module}_readme {{}}\n");
            dependencies
                .push((name, format!(", features = {:?}", Vec::from_iter(features.keys()))));
        }
        write_file(&self.folder.join("libraries/src/lib.rs"), &code)?;
        let dependencies: Vec<_> =
            dependencies.iter().map(|(name, rest)| (&**name, &**rest)).collect();
        succeeded(self.cargo("libraries", "test --doc", &dependencies)?).map(drop)
    }

    pub fn runs_the_build_script_example(&self) -> Result<()> {
        self.copy_downstream("build-script")?;
        let output = succeeded(self.cargo("build-script", "run", &[("asterix-core", "")])?)?;
        ensure!(output.trim() == "[-2.5]", "the build script example prints {output:?}");
        Ok(())
    }

    pub fn builds_without_std(&self) -> Result<()> {
        self.copy_downstream("no-std")?;
        fs::remove_file(self.folder.join("no-std/src/main.rs"))?;
        write_file(&self.folder.join("no-std/src/lib.rs"), NO_STD_LIBRARY)?;
        let check = |features: &str| {
            let catalog = format!(", default-features = false, features = [{features}]");
            self.cargo(
                "no-std",
                "check",
                &[("asterix-core", ", default-features = false"), ("asterix-catalog", &catalog)],
            )
        };
        succeeded(check(r#""serde", "describe""#)?)?;
        failed_with(check(r#""serde", "describe", "std""#)?, "duplicate lang item")
    }

    /// Leaves the unpacked `asterix-core` with a wrong version, so it must come last.
    pub fn refuses_another_runtime(&self) -> Result<()> {
        let Origin::Packages(unpacked, _) = self.origin else { bail!("this needs the packages") };
        let manifest = unpacked.join(format!("asterix-core-{VERSION}/Cargo.toml"));
        // Cargo ignores build metadata when it matches versions; the generated check does not.
        let (ours, other) =
            (format!("\nversion = \"{VERSION}\""), format!("\nversion = \"{VERSION}+other\""));
        write_file(&manifest, &fs::read_to_string(&manifest)?.replacen(&ours, &other, 1))?;
        self.copy_downstream("build-script")?;
        let output = self.cargo("build-script", "check", &[("asterix-core", "")])?;
        failed_with(output, "needs the same version of asterix-core")
    }

    fn copy_downstream(&self, name: &str) -> Result<()> {
        DOWNSTREAM_FILES.iter().try_for_each(|file| {
            let text = fs::read_to_string(self.root.join("tests/downstream").join(file))?;
            write_file(&self.folder.join(name).join(file), &text)
        })
    }

    /// Writes the manifest of the crate `name`, and runs Cargo there.
    fn cargo(&self, name: &str, command: &str, dependencies: &[(&str, &str)]) -> Result<Output> {
        let (folder, source) = (self.folder.join(name), self.origin.source());
        let mut manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n[lints.rust]\nwarnings = \"deny\"\n[dependencies]\n"
        );
        manifest.extend(
            dependencies.iter().map(|(name, rest)| format!("{name} = {{ {source}{rest} }}\n")),
        );
        if folder.join("build.rs").exists() {
            manifest += &format!("[build-dependencies]\nasterix-codegen = {{ {source} }}\n");
        }
        write_file(&folder.join("Cargo.toml"), &manifest)?;
        Ok(self.origin.cargo(&folder, self.target, &format!("{command} --quiet")).output()?)
    }
}

fn succeeded(output: Output) -> Result<String> {
    let printed = String::from_utf8(output.stdout)?;
    ensure!(output.status.success(), "{printed}{}", String::from_utf8_lossy(&output.stderr));
    Ok(printed)
}

fn failed_with(output: Output, message: &str) -> Result<()> {
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(
        !output.status.success() && errors.contains(message),
        "expected {message:?}, got:\n{errors}"
    );
    Ok(())
}
