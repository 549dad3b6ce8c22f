//! Release builds of `asterix`: today's, the first release, and today's with CAT048 built in.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::cargo;

/// The commit that the commands are compared with.
pub const BASELINE: &str = "f907c1f";

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Each tree has its own target folder, whatever the environment says.
const TARGET: &str = "--target-dir";

pub struct Program {
    path: PathBuf,
}

impl Program {
    /// The working tree.
    pub fn current() -> Result<Self> {
        Self::build(Path::new(WORKSPACE), &Path::new(WORKSPACE).join("target"))
    }

    pub fn baseline() -> Result<Self> {
        let tree = scratch(BASELINE)?;
        fs::create_dir_all(&tree)?;
        let archive = scratch("baseline.tar")?;
        output(git().args(["archive", BASELINE, "-o"]).arg(&archive))?;
        output(Command::new("tar").arg("-xf").arg(archive).arg("-C").arg(&tree))?;
        Self::build(&tree, &scratch("baseline-target")?)
    }

    /// A copy of the working tree into which `spec` is imported.
    pub fn with_imported(spec: &Path) -> Result<Self> {
        let tree = scratch("imported")?;
        if tree.exists() {
            fs::remove_dir_all(&tree)?;
        }
        for name in output(git().args(["ls-files", "-co", "--exclude-standard"]))?.lines() {
            copy_with_time(&Path::new(WORKSPACE).join(name), &tree.join(name))?;
        }
        let manifest = Path::new(WORKSPACE).join("xtask/Cargo.toml");
        let target = Path::new(WORKSPACE).join("target");
        output(cargo().args(["build", "--manifest-path"]).arg(manifest).arg(TARGET).arg(&target))?;
        let mut xtask = Command::new(target.join("debug/xtask"));
        // That is how it finds the workspace to change.
        xtask.env("CARGO_MANIFEST_DIR", tree.join("xtask"));
        output(xtask.current_dir(&tree).arg("import").arg(spec))?;
        Self::build(&tree, &scratch("imported-target")?)
    }

    fn build(tree: &Path, target: &Path) -> Result<Self> {
        let build = ["build", "--release", "--package", "asterix-cli"];
        output(cargo().current_dir(tree).args(build).arg(TARGET).arg(target))?;
        Ok(Self { path: target.join("release/asterix") })
    }

    /// The program with these arguments, which are parted by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.path);
        command.args(arguments.split_whitespace());
        command
    }

    /// Runs it on `input`, and returns a file of this name with what it printed.
    pub fn write(&self, arguments: &str, input: &Path, name: &str) -> Result<PathBuf> {
        let path = scratch(name)?;
        let ended = self.command(arguments).arg(input).stdout(File::create(&path)?).output()?;
        ensure!(ended.status.success(), "{}", String::from_utf8_lossy(&ended.stderr));
        Ok(path)
    }
}

/// A path for a file or folder that the benchmark makes.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/program");
    fs::create_dir_all(&folder)?;
    Ok(folder.join(name))
}

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("{command:?} cannot be run"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.current_dir(WORKSPACE);
    git
}

/// The copy has the time of the original, so that Cargo builds only what has changed.
fn copy_with_time(from: &Path, to: &Path) -> Result<()> {
    // Git also lists a file that has been deleted since the last commit.
    if let Ok(time) = fs::metadata(from).and_then(|file| file.modified()) {
        fs::create_dir_all(to.parent().context("a file has a folder")?)?;
        fs::copy(from, to)?;
        File::options().write(true).open(to)?.set_modified(time)?;
    }
    Ok(())
}
