//! `asterix decode --format json` against `tshark -T ek`, on a capture of CAT023.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::{RECORDS, cargo, traffic};

const ROUNDS: usize = 3;

/// A release build of `asterix`, and a folder for its files.
pub struct Program {
    path: PathBuf,
    folder: PathBuf,
}

/// The best time and the highest peak of memory in any round.
pub struct Usage {
    pub seconds: f64,
    pub megabytes: f64,
}

pub struct Comparison {
    pub ours: Usage,
    pub ours_tenfold: Usage,
    pub tshark: Usage,
}

impl Program {
    pub fn build() -> Result<Self> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/program");
        let build = ["build", "--release", "--manifest-path", "../asterix-cli/Cargo.toml"];
        output(cargo().args(build).arg("--target-dir").arg(&folder))?;
        Ok(Self { path: folder.join("release/asterix"), folder })
    }

    pub fn command(&self) -> Command {
        Command::new(&self.path)
    }

    pub fn measure(&self) -> Result<Comparison> {
        let (small, large) = (self.capture(RECORDS)?, self.capture(10 * RECORDS)?);
        let decode = |capture: &Path| {
            let mut command = self.command();
            command.args(["decode", "--format", "json"]).arg(capture);
            command
        };
        let mut tshark = Command::new("tshark");
        tshark.args(["-n", "-T", "ek", "-r"]).arg(&small);

        // Each prints SAC once for each record that it has really decoded.
        let mut runs = [
            (decode(&small), "\"SAC\"", RECORDS),
            (decode(&large), "\"SAC\"", 10 * RECORDS),
            (tshark, "010_SAC", RECORDS),
        ];
        for (command, mark, records) in &mut runs {
            let found = lines_with(mark, command)?;
            ensure!(found == *records, "{command:?} decodes {found} of {records} records");
        }
        let mut usages = [(); 3].map(|()| Usage { seconds: f64::INFINITY, megabytes: 0.0 });
        for _ in 0..ROUNDS {
            for ((command, ..), usage) in runs.iter().zip(&mut usages) {
                let round = self.usage(command)?;
                usage.seconds = usage.seconds.min(round.seconds);
                usage.megabytes = usage.megabytes.max(round.megabytes);
            }
        }
        let [ours, ours_tenfold, tshark] = usages;
        Ok(Comparison { ours, ours_tenfold, tshark })
    }

    /// Rewrites a recording in another form, and returns the new file.
    pub fn convert(&self, input: &Path, form: &str) -> Result<PathBuf> {
        let lines = self.folder.join("records.jsonl");
        let name = input.file_name().map(OsStr::to_string_lossy).unwrap_or_default();
        let converted = self.folder.join(format!("{name}.{form}"));
        let mut decode = self.command();
        decode.args(["decode", "--format", "json"]).arg(input).stdout(File::create(&lines)?);
        let decoded = decode.output()?;
        ensure!(decoded.status.success(), "{}", String::from_utf8_lossy(&decoded.stderr));
        let mut encode = self.command();
        output(encode.args(["encode", "--output", form, "-o"]).arg(&converted).arg(&lines))?;
        fs::remove_file(lines)?;
        Ok(converted)
    }

    fn capture(&self, records: usize) -> Result<PathBuf> {
        let blocks = self.folder.join(format!("cat023-{records}"));
        fs::write(&blocks, traffic::CAT023.blocks(records))?;
        self.convert(&blocks, "pcap")
    }

    fn usage(&self, command: &Command) -> Result<Usage> {
        let report = self.folder.join("peak");
        let mut time = Command::new("time");
        time.args(["-f", "%M", "-o"]).arg(&report);
        time.arg(command.get_program()).args(command.get_args());
        time.stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        let status = time.status().context("GNU time cannot be run")?;
        let seconds = start.elapsed().as_secs_f64();
        ensure!(status.success(), "{time:?} failed");
        let kibibytes: f64 = fs::read_to_string(report)?.trim().parse()?;
        Ok(Usage { seconds, megabytes: kibibytes * 1024.0 / 1e6 })
    }
}

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("{command:?} cannot be run"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

fn lines_with(mark: &str, command: &mut Command) -> Result<usize> {
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = child.with_context(|| format!("{command:?} cannot be run"))?;
    let mut count = 0;
    for line in BufReader::new(child.stdout.take().context("no output")?).lines() {
        count += usize::from(line?.contains(mark));
    }
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(count)
}
