//! The time and the memory that programs take.

use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use crate::program::scratch;

const ROUNDS: u32 = 10;

/// The mean CPU time, user and system, and the highest peak of memory in any round.
///
/// The least time would favour the faster program, whose short runs more often meet a quiet moment.
#[derive(Clone, Copy)]
pub struct Usage {
    pub seconds: f64,
    pub megabytes: f64,
}

/// Runs the commands in turn, round after round, so that noise hits all alike.
pub fn compare(commands: &[&Command]) -> Result<Vec<Usage>> {
    let mut usages = vec![Usage { seconds: 0.0, megabytes: 0.0 }; commands.len()];
    for _ in 0..ROUNDS {
        for (command, usage) in commands.iter().zip(&mut usages) {
            let round = once(command)?;
            usage.seconds += round.seconds / f64::from(ROUNDS);
            usage.megabytes = usage.megabytes.max(round.megabytes);
        }
    }
    Ok(usages)
}

fn once(command: &Command) -> Result<Usage> {
    let report = scratch("usage")?;
    let mut time = Command::new("time");
    time.args(["-f", "%U %S %M", "-o"]).arg(&report);
    time.arg(command.get_program()).args(command.get_args());
    let ended = time.stdout(Stdio::null()).output().context("GNU time cannot be run")?;
    ensure!(ended.status.success(), "{time:?}: {}", String::from_utf8_lossy(&ended.stderr));
    let report = fs::read_to_string(report)?;
    let figures: Result<Vec<f64>, _> = report.split_whitespace().map(str::parse).collect();
    let [user, system, kibibytes] = figures?[..] else { bail!("GNU time reports {report}") };
    Ok(Usage { seconds: user + system, megabytes: kibibytes * 1024.0 / 1e6 })
}
