//! Checks that every contender reads the values that were packed, and writes the same octets.

use std::fmt::Debug;

use anyhow::{Context, Result, ensure};
use asterix_core::AsterixRecord;
use asterix_core::rt::{View, view_items};
use rasterix::{Decode, Encode};

use crate::loops::{self, collect};
use crate::traffic::{self, Sample, Traffic};
use crate::{Cat023, Cat025, Cat032, RECORDS, rival};

/// How many blocks are damaged in every way, to compare what the decoders refuse.
const DAMAGED: usize = 500;

pub fn check() -> Result<()> {
    each(traffic::CAT023, by_hand)?;
    each(traffic::CAT023, generated::<Cat023, rival::cat023::Record>)?;
    each(traffic::CAT025, generated::<Cat025, rival::cat025::Record>)?;
    each(traffic::CAT032, generated::<Cat032, rival::cat032::Record>)?;
    traffic::CAT023.samples(DAMAGED).try_for_each(|sample| same_refusals(&sample.block))
}

fn each(traffic: Traffic, check: fn(&Sample) -> Result<()>) -> Result<()> {
    traffic.samples(RECORDS).try_for_each(|sample| {
        check(&sample).with_context(|| format!("in the block {:02x?}", sample.block))
    })
}

fn generated<Ours: AsterixRecord, Theirs: Decode + Encode + Clone + Debug>(
    sample: &Sample,
) -> Result<()> {
    let records = round_trip::<Ours>(&sample.block)?;
    let mut values = Vec::new();
    view_items(&records[0], &mut |_, view| flatten(view, &mut values));
    let packed = sample.fields.iter().map(|field| &field.meaning);
    ensure!(packed.eq(&values), "the generated code reads {values:?}");

    let records = collect(|visit| loops::decode_rasterix::<Theirs>(&sample.block, visit))?;
    ensure!(holds_the_fields(&records, sample), "rasterix reads {records:?}");
    let mut out = Vec::new();
    loops::encode_rasterix(Ours::CATEGORY, &records, &mut out)?;
    ensure!(out == sample.block, "rasterix writes {out:02x?}");
    Ok(())
}

/// Decodes and encodes blocks of one record in both of our ways, which must give `data` back.
pub fn round_trip<R: AsterixRecord>(data: &[u8]) -> Result<Vec<R>> {
    let records = collect(|visit| loops::decode_iterator::<R>(data, visit))?;
    let reused = collect(|visit| loops::decode_reused::<R>(data, visit))?;
    ensure!(records == reused, "`next` and `next_into` read different values");
    let (mut appended, mut filled) = (Vec::new(), vec![0; data.len()]);
    loops::encode_vec::<R>(&records, &mut appended)?;
    let len = loops::encode_slice::<R>(&records, &mut filled)?;
    ensure!(appended == data && filled[..len] == *data, "the generated code writes other octets");
    Ok(records)
}

fn by_hand(sample: &Sample) -> Result<()> {
    let reports = collect(|visit| loops::decode_by_hand(&sample.block, visit))?;
    ensure!(holds_the_fields(&reports, sample), "the hand-written code reads {reports:?}");
    let mut out = vec![0; sample.block.len()];
    let len = loops::encode_by_hand(&reports, &mut out)?;
    ensure!(out[..len] == sample.block, "the hand-written code writes {out:02x?}");
    Ok(())
}

/// The hand-written code must not owe its speed to a check that it leaves out, or to data it drops.
fn same_refusals(block: &[u8]) -> Result<()> {
    let flipped = (8..8 * block.len()).map(|bit| {
        let mut block = block.to_vec();
        block[bit / 8] ^= 0x80 >> (bit % 8);
        block
    });
    let cut = (3..block.len()).map(|len| [&[block[0], 0, len as u8], &block[3..len]].concat());
    for damaged in flipped.chain(cut) {
        let ours = collect(|visit| loops::decode_reused::<Cat023>(&damaged, visit));
        // Only our loop takes a block of another category for a fault.
        if asterix_core::blocks(&damaged)
            .flatten()
            .any(|block| block.category() != Cat023::CATEGORY)
        {
            continue;
        }
        let theirs = collect(|visit| loops::decode_by_hand(&damaged, visit));
        ensure!(ours.is_ok() == theirs.is_ok(), "only one decoder refuses {damaged:02x?}");
        if let (Ok(records), Ok(reports)) = (ours, theirs) {
            let (mut ours, mut theirs) = (Vec::new(), vec![0; 4 * damaged.len()]);
            loops::encode_vec::<Cat023>(&records, &mut ours)?;
            let len = loops::encode_by_hand(&reports, &mut theirs)?;
            ensure!(ours == theirs[..len], "the encoders differ on {damaged:02x?}");
        }
    }
    Ok(())
}

fn flatten(view: &View<'_>, values: &mut Vec<String>) {
    match *view {
        View::Integer(raw) | View::Quantity { raw, .. } => values.push(raw.to_string()),
        View::Text(text) => values.push(String::from_utf8_lossy(text).into_owned()),
        View::Hex(digits) => values.push(digits.to_string()),
        View::Object(members) | View::List(members) | View::RandomFields(members) => {
            members(&mut |_, view| flatten(view, values));
        }
    }
}

/// A derived `Debug` shows every field in order, which spares a list of them for each contender.
fn holds_the_fields(record: &impl Debug, sample: &Sample) -> bool {
    let shown = format!("{record:?}");
    let words: Vec<_> = shown.split([' ', ',', '(', ')', '[', ']']).collect();
    let values = words.windows(2).filter_map(|pair| match pair {
        ["spare:" | "has_counters:", _] => None,
        [_, "false"] => Some(0),
        [_, "true"] => Some(1),
        _ => pair[1].parse().ok(),
    });
    values.eq(sample.fields.iter().map(|field| field.bits))
}
