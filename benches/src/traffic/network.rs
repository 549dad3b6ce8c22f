//! The reports of a healthy ground network, which keep the encoding rules.
//!
//! Every ten seconds each station sends one report of each of its category's three types.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::Result;
use fastrand::Rng;

use crate::program::scratch;

const STATIONS: usize = 100;
const PERIOD: f64 = 10.0;
/// The start of 2025, in seconds since 1970.
pub const START: f64 = 1_735_689_600.0;

/// Writes `count` reports as JSON Lines. The stations are shared out among `categories`.
pub fn json_lines(categories: &[u8], count: usize) -> Result<PathBuf> {
    let path = scratch("reports.jsonl")?;
    let (mut out, mut rng) = (BufWriter::new(File::create(&path)?), Rng::with_seed(0));
    for number in 0..count {
        let (turn, report_type) = (number / 3, number % 3 + 1);
        let (round, sic) = (turn / STATIONS, turn % STATIONS);
        let elapsed =
            (turn as f64 + rng.f64() / 4.0 + report_type as f64 / 4.0) * PERIOD / STATIONS as f64;
        let category = categories[sic % categories.len()];
        let items =
            if category == 23 { cat023(report_type, round) } else { cat025(report_type, round) };
        let (time, time_of_day) = (START + elapsed, elapsed % 86_400.0);
        write!(out, r#"{{"cat":{category},"time":{time:.6},"source":"192.0.2.{sic}:8600","#)?;
        writeln!(
            out,
            r#""items":{{"010":{{"SAC":25,"SIC":{sic}}},"070":{time_of_day:.3},{items}}}}}"#
        )?;
    }
    out.flush()?;
    Ok(path)
}

fn cat023(report_type: usize, round: usize) -> String {
    const SERVICE: &str = r#""015":{"SID":1,"STYP":2}"#;
    const STATUS: &str = r#"{"NOGO":0,"ODP":0,"OXT":0,"MSC":1,"TSV":0,"SPO":0,"RN":0,"GSSP":10}"#;
    let counter = |kind, count| format!(r#"{{"TYPE":{kind},"REF":1,"CV":{count}}}"#);
    match report_type {
        1 => format!(r#""000":1,"100":{STATUS}"#),
        2 => format!(r#""000":2,{SERVICE},"101":{{"RP":1,"SC":1,"SSRP":10}},"110":{{"STAT":4}}"#),
        _ => format!(
            r#""000":3,{SERVICE},"120":[{},{}]"#,
            counter(3, 500 * round),
            counter(4, round)
        ),
    }
}

fn cat025(report_type: usize, round: usize) -> String {
    let component = |id| format!(r#"{{"CID":{id},"ERRC":0,"CS":0}}"#);
    let rest = match report_type {
        1 => r#""015":1,"100":{"NOGO":0,"OPS":0,"SSTAT":0}"#.to_owned(),
        2 => format!(r#""120":[{}]"#, [1, 2, 3].map(component).join(",")),
        _ => format!(r#""015":1,"140":[{{"TYPE":3,"REF":1,"COUNT":{}}}]"#, 500 * round),
    };
    format!(r#""000":{{"RTYP":{report_type},"RG":0}},"200":{},{rest}"#, 3 * round + report_type)
}
