//! Each construct of the spec language, from its fixture to running code.

mod cases;
mod containers;
mod conversions;
mod elements;
mod errata;
mod generator;
mod inheritance;
mod interpreter;
mod names;
mod properties;
mod reports;
mod rules;
mod rules_file;
mod snapshots;
mod uaps;

use asterix_core::{AsterixRecord, Block, Error};
use serde::Serialize;
use serde::de::DeserializeOwned;

trait Fixture: AsterixRecord + Serialize + DeserializeOwned {}

impl<R: AsterixRecord + Serialize + DeserializeOwned> Fixture for R {}

fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace(' ', "")).unwrap()
}

/// Decodes a block that has this one record.
fn decode<R: Fixture>(hex: &str) -> Result<R, Error> {
    let body = octets(hex);
    let mut records = Block::new(R::CATEGORY, &body)?.records::<R>();
    let record = records.next().unwrap()?;
    assert_eq!(records.remaining(), b"");
    Ok(record)
}

fn encode(record: &impl Fixture) -> Result<Vec<u8>, Error> {
    let mut out = Vec::new();
    record.encode(&mut out).map(|()| out)
}

/// Asserts that the octets and the JSON are one record, in all four directions.
#[track_caller]
fn same<R: Fixture>(hex: &str, json: &str) -> R {
    let record: R = decode(hex).unwrap();
    assert_eq!(serde_json::to_string(&record).unwrap(), json);
    assert_eq!(serde_json::from_str::<R>(json).unwrap(), record);
    assert_eq!(encode(&record).unwrap(), octets(hex));
    record
}

fn decode_error<R: Fixture>(hex: &str) -> String {
    decode::<R>(hex).unwrap_err().to_string()
}

/// Why JSON cannot be read, or else why it cannot be encoded.
fn json_error<R: Fixture>(json: &str) -> String {
    match serde_json::from_str::<R>(json) {
        Ok(record) => encode(&record).unwrap_err().to_string(),
        Err(error) => error.to_string(),
    }
}

fn findings(record: &impl Fixture) -> Vec<String> {
    record.validate().iter().map(ToString::to_string).collect()
}

/// Values made from seeded bytes: none at first, and then more and more.
fn made_up<T: for<'a> arbitrary::Arbitrary<'a>>(count: usize) -> impl Iterator<Item = T> {
    let mut random = fastrand::Rng::with_seed(200);
    (0..count).map(move |len| {
        let bytes: Vec<_> = (0..len.min(1000)).map(|_| random.u8(..)).collect();
        arbitrary::Unstructured::new(&bytes).arbitrary().unwrap()
    })
}
