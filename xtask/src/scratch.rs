//! Copies of the workspace to experiment in, and running Cargo there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// Where the workspace at `root` is built.
pub fn target_folder(root: &Path) -> PathBuf {
    root.join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// Makes `copy` a fresh copy of the sources at `root`.
pub fn copy_workspace(root: &Path, copy: &Path) -> Result<()> {
    if copy.exists() {
        fs::remove_dir_all(copy).with_context(|| format!("removing {}", copy.display()))?;
    }
    copy_folder(root, copy, &target_folder(root))
}

fn copy_folder(from: &Path, to: &Path, target: &Path) -> Result<()> {
    fs::create_dir_all(to).with_context(|| format!("making {}", to.display()))?;
    for entry in from.read_dir()? {
        let entry = entry?;
        let (name, path) = (entry.file_name(), entry.path());
        if name == "target" || name == ".git" || path == target {
            continue;
        }
        if entry.file_type()?.is_dir() {
            copy_folder(&path, &to.join(name), target)?;
        } else {
            fs::copy(&path, to.join(name))
                .with_context(|| format!("copying {}", path.display()))?;
        }
    }
    Ok(())
}

/// Cargo with `arguments`, which are split at spaces, run in `folder` and building into `target`.
pub fn cargo(folder: &Path, target: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(arguments.split(' ')).current_dir(folder).env("CARGO_TARGET_DIR", target);
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("starting {command:?}"))?;
    ensure!(status.success(), "failed: {command:?}");
    Ok(())
}

/// The `asterix` program in a folder of binaries.
pub fn program(folder: &Path) -> PathBuf {
    folder.join(format!("asterix{}", env::consts::EXE_SUFFIX))
}

/// A crate that is published.
pub struct Package {
    pub name: String,
    pub folder: PathBuf,
    /// Each with what it turns on.
    pub features: BTreeMap<String, Vec<String>>,
    pub dependencies: Vec<String>,
    pub is_program: bool,
}

/// Every crate of a workspace that does not say `publish = false`.
pub fn packages(workspace: &Path) -> Result<Vec<Package>> {
    let metadata = "metadata --no-deps --format-version 1";
    let output = cargo(workspace, &target_folder(workspace), metadata).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout)?;
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default().into_iter();
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let published = list(&metadata["packages"]).filter(|package| package["publish"].is_null());
    let packages = published.map(|package| {
        Ok(Package {
            name: text(&package["name"]),
            folder: Path::new(&text(&package["manifest_path"])).with_file_name(""),
            features: serde_json::from_value(package["features"].clone())?,
            dependencies: list(&package["dependencies"]).map(|it| text(&it["name"])).collect(),
            is_program: list(&package["targets"]).any(|target| target["kind"][0] == "bin"),
        })
    });
    packages.collect()
}
