//! Uses the crates as someone outside the checkout would. Nothing is published.

mod consumer;
mod features;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use self::consumer::Consumer;
use crate::generate::LICENCES;
use crate::scratch::{cargo, copy_workspace, packages, program, run, target_folder};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Where a user's crate gets ours from.
enum Origin {
    Git(String),
    /// The folder of the unpacked `.crate` files, and their names.
    Packages(PathBuf, Vec<String>),
}

pub fn check(root: &Path) -> Result<()> {
    // Outside the checkout, or Cargo would take the new crates for members of our workspace.
    let scratch = tempfile::tempdir()?;
    let target = target_folder(root).join("release-check");
    let copy = scratch.path().join("checkout");
    copy_workspace(root, &copy)?;
    let git = commit(&copy)?;
    let packaged = package(&copy, &target, &scratch.path().join("packages"))?;

    let consumer = |name: &str, origin| Consumer {
        root,
        folder: scratch.path().join(name),
        target: &target,
        origin,
    };
    for (name, origin) in [("git", &git), ("packages", &packaged)] {
        let consumer = consumer(&format!("from-{name}"), origin);
        consumer.runs_the_readme_example()?;
        consumer.uses_every_library()?;
        consumer.runs_the_build_script_example()?;
        consumer.builds_without_std()?;
        install(origin, root, &consumer.folder, &target)?;
        println!("from {name}: the examples run, std stays out, and the program installs");
    }
    consumer("mismatch", &packaged).refuses_another_runtime()?;
    println!("a runtime of another version is refused");
    features::check(root)
}

fn commit(folder: &Path) -> Result<Origin> {
    let settings = "-c user.name=check -c user.email=check@example.org -c commit.gpgsign=false";
    for step in
        ["init --quiet --initial-branch main", "add --all", "commit --quiet --message Check"]
    {
        run(Command::new("git")
            .args(settings.split(' '))
            .args(step.split(' '))
            .current_dir(folder))?;
    }
    Ok(Origin::Git(format!("file://{}", folder.display())))
}

fn package(workspace: &Path, target: &Path, unpacked: &Path) -> Result<Origin> {
    let archives = target.join("package");
    if archives.exists() {
        fs::remove_dir_all(&archives)?;
    }
    let names: Vec<_> = packages(workspace)?.into_iter().map(|package| package.name).collect();
    // The consumers build every package from its archive, so Cargo's verification would repeat that.
    let mut command = cargo(workspace, target, "package --quiet --no-verify");
    run(command.args(names.iter().flat_map(|name| ["--package", name])))?;
    fs::create_dir_all(unpacked)?;
    for name in &names {
        let archive = archives.join(format!("{name}-{VERSION}.crate"));
        run(Command::new("tar").arg("-xzmf").arg(archive).current_dir(unpacked))?;
        let read = |file| fs::read_to_string(unpacked.join(format!("{name}-{VERSION}/{file}")));
        ensure!(read("README.md").is_ok(), "{name} has no README");
        for (file, text) in LICENCES {
            ensure!(
                read(file).is_ok_and(|packaged| packaged == text),
                "{name} does not carry {file}; in its folder, run `ln -s ../{file}`"
            );
        }
    }
    println!("packaged {} crates", names.len());
    Ok(Origin::Packages(unpacked.to_owned(), names))
}

impl Origin {
    /// The part of a dependency's table that says where it is.
    fn source(&self) -> String {
        match self {
            Self::Git(url) => format!("git = {url:?}"),
            Self::Packages(..) => format!("version = \"{VERSION}\""),
        }
    }

    /// Cargo, with the unpacked crates standing in for the registry's.
    fn cargo(&self, folder: &Path, target: &Path, arguments: &str) -> Command {
        let mut command = cargo(folder, target, arguments);
        if let Self::Packages(unpacked, names) = self {
            for name in names {
                let path = unpacked.join(format!("{name}-{VERSION}"));
                command.arg("--config").arg(format!("patch.crates-io.{name}.path={path:?}"));
            }
        }
        command
    }
}

fn install(origin: &Origin, root: &Path, folder: &Path, target: &Path) -> Result<()> {
    let mut install = origin.cargo(folder, target, "install --quiet --debug --root .");
    match origin {
        Origin::Git(url) => install.args(["--git", url, "asterix-cli"]),
        Origin::Packages(unpacked, _) => {
            install.arg("--path").arg(unpacked.join(format!("asterix-cli-{VERSION}")))
        }
    };
    run(&mut install)?;
    let mut decode = Command::new(program(&folder.join("bin")));
    let decoded = decode.arg("decode").arg(root.join("samples/station.raw")).output()?;
    let text = String::from_utf8_lossy(&decoded.stdout);
    ensure!(
        decoded.status.success() && text.contains("Time of Day"),
        "the installed program fails"
    );
    Ok(())
}
