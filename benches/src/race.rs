//! Times the contenders in turn, round after round, so that noise hits all alike.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::hint::black_box;

use anyhow::Result;
use asterix_core::AsterixRecord;
use cpu_time::ThreadTime;
use rasterix::{Decode, Encode};

use crate::loops::{self, collect};
use crate::{Cat023, Cat025, Cat032, RECORDS, rival, traffic};

const ROUNDS: usize = 60;

pub const ITERATOR: &str = "decode, iterator";
pub const REUSED: &str = "decode, `next_into`";
pub const VEC: &str = "encode, `Vec`";
pub const SLICE: &str = "encode, slice";
pub const HAND_DECODE: &str = "decode, hand-written";
pub const HAND_ENCODE: &str = "encode, hand-written";
pub const RASTERIX_DECODE: &str = "decode, rasterix";
pub const RASTERIX_ENCODE: &str = "encode, rasterix";

/// By category and contender, the nanoseconds that a record takes in the best round.
pub type Times = BTreeMap<(u8, String), f64>;

type Lap<'a> = Box<dyn FnMut() -> Result<()> + 'a>;

/// Contenders that each handle the same `RECORDS` records of one category.
pub struct Race<'a> {
    category: u8,
    data: &'a [u8],
    laps: Vec<(&'static str, Lap<'a>)>,
}

pub fn built_in(times: &mut Times) -> Result<()> {
    let data = traffic::CAT023.blocks(RECORDS);
    let race = Race::against_rasterix::<Cat023, rival::cat023::Record>(&data)?;
    race.with_hand_written()?.run(times)?;
    let data = traffic::CAT025.blocks(RECORDS);
    Race::against_rasterix::<Cat025, rival::cat025::Record>(&data)?.run(times)?;
    let data = traffic::CAT032.blocks(RECORDS);
    Race::against_rasterix::<Cat032, rival::cat032::Record>(&data)?.run(times)
}

impl<'a> Race<'a> {
    /// Our four loops. `records` are those of `data`.
    pub fn new<R: AsterixRecord>(
        data: &'a [u8],
        records: Vec<impl Borrow<R> + Clone + 'a>,
    ) -> Self {
        let mut race = Self { category: R::CATEGORY, data, laps: Vec::new() };
        race.decoder(ITERATOR, |data| loops::decode_iterator::<R>(data, materialise));
        race.decoder(REUSED, |data| loops::decode_reused::<R>(data, materialise));
        // With a copy each, neither finds the cache warmed by the other.
        let copy = records.clone();
        race.appender(VEC, move |out| loops::encode_vec(&copy, out));
        race.filler(SLICE, move |out| loops::encode_slice(&records, out));
        race
    }

    fn against_rasterix<Ours: AsterixRecord + 'a, Theirs: Decode + Encode + Clone + 'a>(
        data: &'a [u8],
    ) -> Result<Self> {
        let ours = collect(|visit| loops::decode_reused::<Ours>(data, visit))?;
        let theirs = collect(|visit| loops::decode_rasterix::<Theirs>(data, visit))?;
        let mut race = Self::new::<Ours>(data, ours);
        race.decoder(RASTERIX_DECODE, |data| loops::decode_rasterix::<Theirs>(data, materialise));
        race.appender(RASTERIX_ENCODE, move |out| {
            loops::encode_rasterix(Ours::CATEGORY, &theirs, out)
        });
        Ok(race)
    }

    fn with_hand_written(mut self) -> Result<Self> {
        let reports = collect(|visit| loops::decode_by_hand(self.data, visit))?;
        self.decoder(HAND_DECODE, |data| loops::decode_by_hand(data, materialise));
        self.filler(HAND_ENCODE, move |out| loops::encode_by_hand(&reports, out));
        Ok(self)
    }

    fn decoder(&mut self, name: &'static str, decode: impl Fn(&[u8]) -> Result<()> + 'a) {
        let data = self.data;
        self.laps.push((name, Box::new(move || decode(black_box(data)))));
    }

    fn appender(&mut self, name: &'static str, encode: impl Fn(&mut Vec<u8>) -> Result<()> + 'a) {
        let mut out = Vec::new();
        let lap = move || {
            out.clear();
            encode(black_box(&mut out))
        };
        self.laps.push((name, Box::new(lap)));
    }

    fn filler(&mut self, name: &'static str, encode: impl Fn(&mut [u8]) -> Result<usize> + 'a) {
        let mut out = vec![0; self.data.len()];
        self.laps.push((name, Box::new(move || encode(black_box(&mut out)).map(drop))));
    }

    pub fn run(mut self, times: &mut Times) -> Result<()> {
        for _ in 0..ROUNDS {
            for (name, lap) in &mut self.laps {
                // By the wall clock, a busy machine would interrupt the slower contenders more.
                let start = ThreadTime::now();
                lap()?;
                let time = start.elapsed().as_secs_f64() * 1e9 / RECORDS as f64;
                let best = times.entry((self.category, (*name).to_owned())).or_insert(time);
                *best = best.min(time);
            }
        }
        Ok(())
    }
}

/// The optimiser must assume that this reads every field.
#[inline(always)]
fn materialise<R>(record: &R) {
    black_box(record);
}
