//! Measures the generated code against hand-written code and rasterix, and the program against its
//! first release and tshark. It prints the tables of `docs/performance.md`.

mod agreement;
mod by_hand;
mod commands;
mod live;
mod loops;
mod program;
mod race;
#[cfg(recordings)]
mod recordings;
mod rival;
mod tables;
mod traffic;
mod tshark;
mod usage;

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};
use asterix_cat023::v1_3::Record as Cat023;
use asterix_cat025::v1_6::Record as Cat025;
use asterix_cat032::v1_2::Record as Cat032;

use crate::program::Program;
use crate::race::Times;

/// Too many for the branch predictor to learn their order.
const RECORDS: usize = 100_000;

const USAGE: &str = "usage: cargo run --release --manifest-path benches/Cargo.toml [-- MODE]

With no mode it checks, measures and prints every table.
  check     only check that the contenders agree
  library   only measure the libraries, with and without LTO
  times     only time the libraries, in this build: category, contender, nanoseconds a record
  program   only measure the program: the next two
  commands  only measure the commands against the first release
  tshark    only measure `asterix decode` against tshark, with built-in and loaded specs
  live      only measure `asterix decode` on a fast feed, on Linux";

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => everything()?,
        ["check"] => check()?,
        ["times"] => {
            for ((category, contender), time) in times()? {
                println!("{category}\t{contender}\t{time:.2}");
            }
        }
        ["library"] => library()?,
        ["program"] => program()?,
        ["commands"] => commands::measure(&Program::current()?)?,
        ["tshark"] => tshark::measure(&Program::current()?, reference())?,
        ["live"] => live::measure(&Program::current()?)?,
        _ => bail!(USAGE),
    }
    Ok(())
}

fn everything() -> Result<()> {
    program()?;
    live::measure(&Program::current()?)?;
    library()
}

fn program() -> Result<()> {
    let current = Program::current()?;
    commands::measure(&current)?;
    tshark::measure(&current, reference())
}

/// The folder of published specs and real recordings, if one is named.
fn reference() -> Option<&'static Path> {
    option_env!("ASTERIX_REFERENCE").map(Path::new)
}

fn library() -> Result<()> {
    check()?;
    let builds = [times()?, times_with_lto()?];
    tables::against_hand_written(&builds);
    tables::against_rasterix(&builds);
    #[cfg(recordings)]
    recordings::print_table(&builds)?;
    #[cfg(not(recordings))]
    eprintln!("CAT048 and CAT062 are left out: ASTERIX_REFERENCE is not set");
    Ok(())
}

fn check() -> Result<()> {
    agreement::check()?;
    eprintln!("the contenders agree on {RECORDS} records of each category");
    Ok(())
}

fn times() -> Result<Times> {
    let mut times = Times::new();
    race::built_in(&mut times)?;
    #[cfg(recordings)]
    recordings::race(&mut times)?;
    Ok(times)
}

fn times_with_lto() -> Result<Times> {
    let printed = program::output(cargo().args(["run", "--profile", "lto", "--", "times"]))?;
    let parse = |line: &str| {
        let mut cells = line.split('\t');
        let key = (cells.next()?.parse().ok()?, cells.next()?.to_owned());
        Some((key, cells.next()?.parse().ok()?))
    };
    printed.lines().map(|line| parse(line).with_context(|| format!("no time: {line}"))).collect()
}

/// Cargo, in this package's folder.
fn cargo() -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR"));
    cargo
}
