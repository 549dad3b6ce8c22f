//! The sources of a release, and crates that use them.
//!
//! Each is a workspace of its own. Cargo therefore tells the release's crates from ours, which
//! have the same names, and still shares the builds of their dependencies in one target folder.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::files::write_file;
use crate::program::Program;
use crate::scratch::{Package, cargo, packages, run, target_folder};

/// `generator FROM TO FROM TO...` generates the specs of each `FROM` into its `TO`.
const GENERATOR: &str = "fn main() -> Result<(), asterix_codegen::Error> {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    paths.chunks(2).try_for_each(|it| asterix_codegen::Generator::new().spec(&it[0]).write_to(&it[1]))
}
";

pub struct Release {
    /// The crate that builds the release's program and generator.
    user: PathBuf,
    pub sources: PathBuf,
    pub packages: Vec<Package>,
    /// Starts the names of the binaries, which all releases build into one folder.
    name: String,
    target: PathBuf,
}

impl Release {
    pub fn check_out(root: &Path, commit: &str) -> Result<Self> {
        let (target, name) = (target_folder(root), format!("release-{commit:.7}"));
        let user = target.join("guard").join(&name);
        let sources = user.join("sources");
        if !sources.exists() {
            fs::create_dir_all(&user)?;
            let unpacked = tempfile::tempdir_in(&user)?;
            let archive = user.join("sources.tar");
            run(Command::new("git")
                .args(["archive", commit, "-o"])
                .arg(&archive)
                .current_dir(root))
            .context("the guard needs the history of the repository: `git fetch --unshallow`")?;
            run(Command::new("tar").arg("-xf").arg(archive).current_dir(&unpacked))?;
            fs::rename(unpacked, &sources)?;
        }
        let release = Self { packages: packages(&sources)?, user, sources, name, target };
        release.write_user(root)?;
        Ok(release)
    }

    fn write_user(&self, root: &Path) -> Result<()> {
        let name = &self.name;
        let mut manifest = format!(
            "[workspace]\nexclude = [\"sources\"]\n\
            [package]\nname = \"{name}\"\nedition = \"2024\"\n\
            [[bin]]\nname = \"{name}-asterix\"\npath = \"sources/asterix-cli/src/main.rs\"\n\
            [[bin]]\nname = \"{name}-generator\"\npath = \"generator.rs\"\n\
            [dependencies]\n"
        );
        for Package { name, folder, .. } in &self.packages {
            writeln!(manifest, "{name} = {{ path = {folder:?} }}")?;
        }
        // With other profiles than ours, Cargo would build every dependency again.
        let ours = fs::read_to_string(root.join("Cargo.toml"))?;
        manifest += ours.find("[profile").map_or("", |start| &ours[start..]);
        write_file(&self.user.join("Cargo.toml"), &manifest)?;
        if !self.user.join("generator.rs").exists() {
            fs::copy(self.sources.join("Cargo.lock"), self.user.join("Cargo.lock"))?;
            write_file(&self.user.join("generator.rs"), GENERATOR)?;
        }
        Ok(())
    }

    /// A crate that depends on every library, with these features alone.
    pub fn library_user(&self, features: &[&str]) -> Result<PathBuf> {
        let user = self.user.join("libraries");
        let mut manifest =
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n"
                .to_owned();
        for library in self.packages.iter().filter(|it| !it.is_program) {
            let Package { name, folder, .. } = library;
            let own: Vec<_> =
                features.iter().filter(|it| library.features.contains_key(**it)).collect();
            writeln!(
                manifest,
                "{name} = {{ path = {folder:?}, default-features = false, features = {own:?} }}"
            )?;
        }
        write_file(&user.join("Cargo.toml"), &manifest)?;
        write_file(&user.join("src/lib.rs"), "")?;
        fs::copy(self.sources.join("Cargo.lock"), user.join("Cargo.lock"))?;
        Ok(user)
    }

    pub fn program(&self) -> Result<Program> {
        self.build("asterix").map(Program::at)
    }

    /// Generates code from each folder of specs into the folder that is paired with it.
    pub fn generator(&self, folders: &[[PathBuf; 2]]) -> Result<Command> {
        let mut command = Command::new(self.build("generator")?);
        command.args(folders.as_flattened());
        Ok(command)
    }

    fn build(&self, binary: &str) -> Result<PathBuf> {
        let name = format!("{}-{binary}", self.name);
        run(&mut cargo(&self.user, &self.target, &format!("build --quiet --bin {name}")))?;
        Ok(self.target.join("debug").join(name + std::env::consts::EXE_SUFFIX))
    }
}
