//! Imported CAT048 and CAT062, on the real records in `ASTERIX_REFERENCE`.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use asterix_core::{AsterixRecord, blocks};
use fastrand::Rng;

use crate::program::Program;
use crate::race::{Race, Times};
use crate::tables::{Builds, LOOPS, cell, head, row, time};
use crate::{RECORDS, agreement, traffic};

mod cat048 {
    include!(concat!(env!("OUT_DIR"), "/cat048.rs"));
}

mod cat062 {
    include!(concat!(env!("OUT_DIR"), "/cat062.rs"));
}

type Cat048 = cat048::v1_32::Record;
type Cat062 = cat062::v1_18::Record;

const FILES: [&str; 3] = ["radar.pcap", "mixed.gps", "tracker.ff"];

pub fn race(times: &mut Times) -> Result<()> {
    let data = recorded_blocks()?;
    race_of::<Cat048>(&data, times)?;
    race_of::<Cat062>(&data, times)
}

pub fn print_table(builds: &Builds) -> Result<()> {
    let data = recorded_blocks()?;
    let octets = [
        (23, traffic::CAT023.blocks(RECORDS).len()),
        (48, draw(&records_in::<Cat048>(&data)?)?.0.len()),
        (62, draw(&records_in::<Cat062>(&data)?)?.0.len()),
    ]
    .map(|(category, total)| (category, total as f64 / RECORDS as f64));

    head("Large records", &["MB a second", "CAT023", "CAT048", "CAT062"]);
    for (ours, ..) in LOOPS {
        let [cat023, cat048, cat062] = octets.map(|(category, octets)| {
            cell(builds, 0, |times| 1e3 * octets / time(times, category, ours))
        });
        row(&[ours, &cat023, &cat048, &cat062]);
    }
    let [cat023, cat048, cat062] = octets.map(|(_, octets)| format!("{octets:.0}"));
    row(&["octets in a block", &cat023, &cat048, &cat062]);
    let sizes = [size_of::<crate::Cat023>(), size_of::<Cat048>(), size_of::<Cat062>()];
    let [cat023, cat048, cat062] = sizes.map(|size| size.to_string());
    row(&["bytes in a `Record`", &cat023, &cat048, &cat062]);
    Ok(())
}

fn race_of<R: AsterixRecord>(recorded: &[u8], times: &mut Times) -> Result<()> {
    let records = records_in::<R>(recorded)?;
    let (data, drawn) = draw(&records)?;
    agreement::round_trip::<R>(&data)?;
    Race::new::<R>(&data, drawn).run(times)
}

fn recorded_blocks() -> Result<Vec<u8>> {
    let (program, mut data) = (Program::current()?, Vec::new());
    for file in FILES {
        let recording = Path::new(env!("ASTERIX_REFERENCE")).join("recordings").join(file);
        let lines = program.write("decode --format json", &recording, "recording.jsonl")?;
        data.extend(fs::read(program.write("encode", &lines, "recording.raw")?)?);
    }
    Ok(data)
}

fn records_in<R: AsterixRecord>(data: &[u8]) -> Result<Vec<R>> {
    let mut records = Vec::new();
    for block in blocks(data) {
        let block = block?;
        if block.category() == R::CATEGORY {
            records.extend(block.records().collect::<Result<Vec<R>, _>>()?);
        }
    }
    ensure!(!records.is_empty(), "the recordings hold no CAT{:03}", R::CATEGORY);
    Ok(records)
}

/// The recordings are short, and the branch predictor would learn a loop over them. It cannot learn
/// a long random draw.
fn draw<R: AsterixRecord>(records: &[R]) -> Result<(Vec<u8>, Vec<&R>)> {
    let mut rng = Rng::with_seed(R::CATEGORY.into());
    let drawn: Vec<_> = (0..RECORDS).map(|_| &records[rng.usize(..records.len())]).collect();
    let mut data = Vec::new();
    drawn.iter().try_for_each(|record| record.encode_block(&mut data))?;
    Ok((data, drawn))
}
