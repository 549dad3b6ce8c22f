//! Formats generated code as `cargo fmt --check` expects it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::{env, thread};

use anyhow::{Context, Result, ensure};

/// Formats the Rust files among `files` in place, on all cores.
pub fn format_all(root: &Path, files: &mut [(PathBuf, String)]) -> Result<()> {
    let is_rust = |path: &Path| path.extension().is_some_and(|extension| extension == "rs");
    let queue = Mutex::new(files.iter_mut().filter(|(path, _)| is_rust(path)));
    let next = || queue.lock().ok()?.next();
    let rustfmt = rustfmt(root);
    let work = || -> Result<()> {
        while let Some((path, code)) = next() {
            *code = format(&rustfmt, root, code)
                .with_context(|| format!("formatting {}", path.display()))?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("a worker does not panic"))
    })
}

/// The toolchain's own binary if Cargo has one beside it, which spares a rustup start for each file.
fn rustfmt(root: &Path) -> PathBuf {
    let name = format!("rustfmt{}", env::consts::EXE_SUFFIX);
    let beside_cargo = env::var_os("CARGO").map(|cargo| root.join(cargo).with_file_name(&name));
    beside_cargo.filter(|path| path.is_file()).unwrap_or_else(|| name.into())
}

fn format(rustfmt: &Path, root: &Path, code: &str) -> Result<String> {
    let mut child = Command::new(rustfmt)
        .args(["--edition", "2024", "--config", "newline_style=Unix"])
        .current_dir(root)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .context("cannot run rustfmt; `rustup component add rustfmt` installs it")?;
    // rustfmt reads all its input before it writes, so this cannot block on a full pipe.
    child.stdin.take().context("rustfmt has no input")?.write_all(code.as_bytes())?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "rustfmt failed");
    Ok(String::from_utf8(output.stdout)?)
}
