//! The builder that build scripts use.

use std::path::{Path, PathBuf};
use std::{env, fs};

use asterix_spec::category::{Category, Files};
use asterix_spec::rules::Coverage;
use asterix_spec::{Diagnostic, SpecFile};

use crate::emit::{self, Features};
use crate::error::Error;
use crate::pipeline::compile;

/// Generates Rust from specs: one file for each category, named like `cat048.rs`.
///
/// The file has a module for each edition (`v1_32`) and expansion (`ref_v1_13`), and re-exports
/// `asterix-core`.
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is generated before `write_to`"]
pub struct Generator {
    specs: Vec<PathBuf>,
    rules: Vec<PathBuf>,
    features: Features,
    as_published: bool,
    naming: Option<u32>,
}

impl Generator {
    /// A generator with no specs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a spec, or every spec and `rules.json` in and below a folder.
    pub fn spec(mut self, path: impl AsRef<Path>) -> Self {
        self.specs.push(path.as_ref().to_owned());
        self
    }

    /// Adds a category's encoding rules and names. Without any, `validate` checks ranges alone.
    pub fn rules(mut self, path: impl AsRef<Path>) -> Self {
        self.rules.push(path.as_ref().to_owned());
        self
    }

    /// How Rust names are made, whatever `rules.json` says. The default is what it says, or else 1.
    ///
    /// Use 2 for new code. An edition then inherits its names from the one before, so a new title or
    /// wording breaks no program; give the generator the older specs too. Under 1, each edition is
    /// named by itself.
    pub fn naming(mut self, naming: u32) -> Self {
        self.naming = Some(naming);
        self
    }

    /// Whether the types implement `Serialize` and `Deserialize`, which needs the `serde` feature
    /// of `asterix-core`. The default is not to.
    pub fn serde(mut self, serde: bool) -> Self {
        self.features.serde = serde;
        self
    }

    /// Whether the types implement `arbitrary::Arbitrary`, which needs the `arbitrary` feature of
    /// `asterix-core`. The default is not to.
    pub fn arbitrary(mut self, arbitrary: bool) -> Self {
        self.features.arbitrary = arbitrary;
        self
    }

    /// Whether the known faults of the published specs are corrected. The default is to correct
    /// them, unless the category's `rules.json` has `"errata": false`.
    ///
    /// A correction changes values, but no name or type. The field's documentation describes it.
    pub fn errata(mut self, errata: bool) -> Self {
        self.as_published = !errata;
        self
    }

    /// Writes the files into `folder`, and in a build script tells Cargo what they depend on and
    /// shows the warnings of the lint, such as a range that a field's LSB cannot reach.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or written, or a spec or a rule is at fault.
    pub fn write_to(self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.write(folder.as_ref()).map_err(Error)
    }

    fn write(self, folder: &Path) -> Result<(), asterix_spec::Error> {
        // Cargo sets both for a build script, and `OUT_DIR` alone for a program that it runs.
        let in_build_script = env::var_os("OUT_DIR").is_some() && env::var_os("TARGET").is_some();
        if in_build_script {
            for path in self.specs.iter().chain(&self.rules) {
                println!("cargo::rerun-if-changed={}", path.display());
            }
        }
        let mut files = Files { specs: Vec::new(), rules: self.rules };
        self.specs.iter().try_for_each(|path| files.add(path))?;
        if files.specs.is_empty() {
            let place = self.specs.first().map_or(folder, PathBuf::as_path);
            return Err(Diagnostic::in_file(place, "there is no spec to generate code from").into());
        }

        let mut outputs = Vec::new();
        let categories = if self.as_published { files.load_as_published() } else { files.load() };
        for category in categories? {
            let category = Category { naming: self.naming, ..category };
            let path = folder.join(format!("cat{:03}.rs", category.number));
            let compiled = compile(&category, Coverage::SomeEditions)?;
            if in_build_script {
                warn(&category, &compiled.warnings);
            }
            outputs.push((path, emit::included_file(&compiled.editions(), self.features)));
        }
        for (path, code) in outputs {
            // An untouched file is not compiled again.
            if fs::read(&path).is_ok_and(|old| old == code.as_bytes()) {
                continue;
            }
            let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, code));
            written.map_err(|error| {
                Diagnostic::in_file(&path, format!("cannot be written: {error}"))
            })?;
        }
        Ok(())
    }
}

/// A spec with a wrong LSB compiles, and then gives wrong values.
fn warn(category: &Category, of_rules: &[Diagnostic]) {
    let of_specs = category.specs.iter().flat_map(SpecFile::warnings);
    for warning in of_specs.chain(of_rules.iter().cloned()) {
        for line in warning.to_string().trim_start_matches("warning: ").lines() {
            println!("cargo::warning={line}");
        }
    }
}
