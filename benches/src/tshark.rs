//! A capture to JSON against tshark, which prints only its ASTERIX fields, and a loaded spec against
//! a built-in one.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use crate::program::{Program, scratch};
use crate::tables::{head, row};
use crate::traffic::network;
use crate::usage::{self, Usage};

const RECORDS: usize = 1_000_000;
/// tshark reads only the start of the capture, or it would take minutes.
const TSHARK_RECORDS: usize = 50_000;
const JSON: &str = "decode --format json";

/// `reference` is the folder with the published specs and the real recordings.
pub fn measure(current: &Program, reference: Option<&Path>) -> Result<()> {
    let spec = reference.map(|it| it.join("asterix-specs/ast/cat048/cat-1.32.ast"));
    let imported = spec.as_deref().map(Program::with_imported).transpose()?;
    let columns = ["capture", "program", "records a second", "rate ÷ tshark's", "peak memory"];
    head("Against tshark", &columns);

    let reports = network::json_lines(&[23], RECORDS)?;
    let capture = current.write("encode --output pcap", &reports, "cat023.pcap")?;
    compare("CAT023", &capture, [("`asterix`", current.command(JSON))])?;

    if let (Some(reference), Some(spec), Some(imported)) = (reference, spec, imported) {
        let capture = real_cat048(&imported, reference)?;
        let mut loading = current.command(JSON);
        loading.arg("--specs").arg(spec);
        let ours =
            [("`asterix`, built in", imported.command(JSON)), ("`asterix`, loaded", loading)];
        let [built_in, loaded] = compare("CAT048", &capture, ours)?;
        let ratio = loaded.seconds / built_in.seconds;
        println!("\nThe loaded spec takes {ratio:.2} times as long as the built-in one.");
    }
    Ok(())
}

/// Prints a row for each of our commands, and one for tshark.
fn compare<const N: usize>(
    category: &str,
    capture: &Path,
    mut ours: [(&str, Command); N],
) -> Result<[Usage; N]> {
    let mut tshark = Command::new("tshark");
    tshark.args(["-n", "-T", "ek", "-J", "asterix", "-c", &TSHARK_RECORDS.to_string(), "-r"]);
    expect_records(tshark.arg(capture), "010_SAC", TSHARK_RECORDS)?;
    for (_, command) in &mut ours {
        expect_records(command.arg(capture), "\"SAC\"", RECORDS)?;
    }
    let commands = Vec::from_iter(ours.iter().map(|(_, command)| command).chain([&tshark]));
    let usages = usage::compare(&commands)?;
    let (theirs, usages) = (usages[N], std::array::from_fn(|index| usages[index]));

    let tshark_rate = TSHARK_RECORDS as f64 / theirs.seconds;
    let rows = ours.iter().zip(usages).map(|((name, _), usage)| (*name, usage, RECORDS));
    for (name, usage, records) in rows.chain([("tshark", theirs, TSHARK_RECORDS)]) {
        let rate = records as f64 / usage.seconds;
        let (ratio, memory) = (rate / tshark_rate, format!("{:.0} MB", usage.megabytes));
        row(&[category, name, &format!("{rate:.0}"), &format!("{ratio:.0}"), &memory]);
    }
    Ok(usages)
}

/// A capture of records that are drawn at random from a radar's recording, one to a datagram.
fn real_cat048(imported: &Program, reference: &Path) -> Result<PathBuf> {
    let recording = reference.join("recordings/radar.pcap");
    let lines = imported.write(&format!("{JSON} --cat 48"), &recording, "radar.jsonl")?;
    let lines = fs::read_to_string(lines)?;
    let items = Vec::from_iter(lines.lines().filter_map(|line| line.split_once("\"items\":")));
    let (mut rng, path) = (Rng::with_seed(48), scratch("reports.jsonl")?);
    let mut out = BufWriter::new(File::create(&path)?);
    for number in 0..RECORDS {
        let time = network::START + (number as f64 + rng.f64()) / 1000.0;
        let (_, items) = items[rng.usize(..items.len())];
        writeln!(out, r#"{{"cat":48,"time":{time:.6},"source":"192.0.2.48:8600","items":{items}"#)?;
    }
    out.flush()?;
    imported.write("encode --output pcap", &path, "cat048.pcap")
}

/// Each program prints `mark` on one line for each record that it has really decoded.
fn expect_records(command: &mut Command, mark: &str, records: usize) -> Result<()> {
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = child.with_context(|| format!("{command:?} cannot be run"))?;
    let mut found = 0;
    for line in BufReader::new(child.stdout.take().context("no output")?).lines() {
        found += usize::from(line?.contains(mark));
    }
    ensure!(child.wait()?.success(), "{command:?} failed");
    ensure!(found == records, "{command:?} decodes {found} of {records} records");
    Ok(())
}
