//! The fixture specs, through their generated types.

use std::fmt::Debug;
use std::hint::black_box;
use std::marker::PhantomData;

use asterix_core::{AsterixRecord, Block, Records, rt};
use construct_tests::expansion::{ref_v1_0, ref_v1_1};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Subject;
use crate::padding::assert_same_but_for_padding;

trait Json: Serialize + DeserializeOwned + Debug + PartialEq + 'static {}

impl<T: Serialize + DeserializeOwned + Debug + PartialEq + 'static> Json for T {}

pub fn all() -> Vec<Box<dyn Subject>> {
    fn add<R: AsterixRecord + Json>(all: &mut Vec<Box<dyn Subject>>) {
        for uap in 0..R::NAMED_UAPS.len().max(1) {
            all.push(Box::new(Record::<R> { uap, record: PhantomData }));
        }
    }
    let mut all: Vec<Box<dyn Subject>> = vec![
        Box::new(Expansion::<ref_v1_0::Expansion>(PhantomData)),
        Box::new(Expansion::<ref_v1_1::Expansion>(PhantomData)),
    ];
    construct_tests::for_each_record!(add(&mut all));
    all
}

struct Record<R> {
    /// An index into the UAPs that the caller can name, if there are any.
    uap: usize,
    record: PhantomData<fn() -> R>,
}

impl<R: AsterixRecord + Json> Record<R> {
    fn uap(&self) -> Option<R::NamedUap> {
        R::NAMED_UAPS.get(self.uap).map(|&(_, uap)| uap)
    }

    fn records<'a>(&self, octets: &'a [u8]) -> Option<Records<'a, R>> {
        let records = Block::new(R::CATEGORY, octets).ok()?.records();
        Some(self.uap().into_iter().fold(records, Records::in_uap))
    }

    fn parse(&self, text: &[u8]) -> serde_json::Result<R> {
        let mut record: R = serde_json::from_slice(text)?;
        record.set_uap(self.uap());
        Ok(record)
    }
}

impl<R: AsterixRecord + Json> Subject for Record<R> {
    fn read_octets(&self, octets: &[u8]) -> Option<String> {
        let mut records = self.records(octets)?;
        // One record is used again, so that anything left over from the last would show.
        let (mut record, mut rest, mut first) = (R::default(), octets, None);
        while let Some(Ok(())) = records.next_into(&mut record) {
            let read = rest.split_off(..rest.len() - records.remaining().len()).unwrap();
            let mut written = Vec::new();
            record.encode(&mut written).unwrap();
            assert_same_but_for_padding(read, &written);
            let json = serde_json::to_string(&record).unwrap();
            assert_eq!(self.parse(json.as_bytes()).unwrap(), record, "{json}");
            black_box(record.validate());
            first.get_or_insert(json);
        }
        first
    }

    fn read_json(&self, text: &[u8]) -> Option<Vec<u8>> {
        let (record, mut octets) = (self.parse(text).ok()?, Vec::new());
        black_box(record.validate());
        record.encode(&mut octets).ok()?;
        assert_eq!(self.records(&octets)?.collect::<Vec<_>>(), [Ok(record)]);
        Some(octets)
    }
}

struct Expansion<E>(PhantomData<fn() -> E>);

impl<E: rt::Expansion + Json> Subject for Expansion<E> {
    fn read_octets(&self, octets: &[u8]) -> Option<String> {
        // No explicit item holds more.
        let expansion = E::decode(octets).ok().filter(|_| octets.len() < 255)?;
        assert_same_but_for_padding(octets, &expansion.encode().unwrap());
        let json = serde_json::to_string(&expansion).unwrap();
        assert_eq!(serde_json::from_str::<E>(&json).unwrap(), expansion, "{json}");
        black_box(expansion.validate());
        Some(json)
    }

    fn read_json(&self, text: &[u8]) -> Option<Vec<u8>> {
        let expansion: E = serde_json::from_slice(text).ok()?;
        black_box(expansion.validate());
        let octets = expansion.encode().ok()?;
        assert_eq!(E::decode(&octets), Ok(expansion));
        Some(octets.to_vec())
    }
}
