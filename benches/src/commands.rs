//! Each command against the first release, on the reports of a ground network.

use std::fs;

use anyhow::{Result, ensure};

use crate::program::{BASELINE, Program};
use crate::tables::{head, row};
use crate::traffic::network;
use crate::usage;

const REPORTS: usize = 1_000_000;

pub fn measure(current: &Program) -> Result<()> {
    let baseline = Program::baseline()?;
    let reports = network::json_lines(&[23, 25], REPORTS)?;
    let raw = current.write("encode", &reports, "network.raw")?;
    let pcap = current.write("encode --output pcap", &reports, "network.pcap")?;
    let lines = current.write("decode --format json", &raw, "network.jsonl")?;

    for (arguments, input, ours) in
        [("decode --format json", &raw, &lines), ("encode", &lines, &raw)]
    {
        let theirs = baseline.write(arguments, input, "baseline.out")?;
        ensure!(fs::read(theirs)? == fs::read(ours)?, "`{arguments}` differs from {BASELINE}");
    }

    let then = format!("seconds at `{BASELINE}`");
    head("The commands", &["command", "input", "seconds", &then, "times as fast", "peak memory"]);
    for (arguments, form, input) in [
        ("decode --cat 1", "pcap", &pcap),
        ("decode --format json", "raw", &raw),
        ("decode --format json", "pcap", &pcap),
        ("check", "raw", &raw),
        ("decode", "raw", &raw),
        ("decode", "pcap", &pcap),
        ("status", "pcap", &pcap),
        ("encode", "JSON Lines", &lines),
    ] {
        let mut commands = [current, &baseline].map(|program| program.command(arguments));
        commands.iter_mut().for_each(|command| _ = command.arg(input));
        let usages = usage::compare(&commands.each_ref())?;
        let (now, then) = (usages[0], usages[1]);
        row(&[
            &format!("`{arguments}`"),
            form,
            &format!("{:.2}", now.seconds),
            &format!("{:.2}", then.seconds),
            &format!("{:.1}", then.seconds / now.seconds),
            &format!("{:.0} MB", now.megabytes),
        ]);
    }
    Ok(())
}
