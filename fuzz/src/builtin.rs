//! The built-in editions, through the catalog and the `asterix` program.

use std::hint::black_box;

use asterix_catalog::{Block, Catalog, Codec, Record, blocks};
use asterix_cli::{ChoiceArgs, memory};

use crate::Subject;
use crate::padding::assert_same_but_for_padding;

pub fn all() -> impl Iterator<Item = Box<dyn Subject>> {
    Catalog::editions().map(|edition| {
        let codec = Codec::new(edition.category()).unwrap().with_edition(edition.number()).unwrap();
        Box::new(codec.uaps().next().map_or(codec, |uap| codec.with_uap(uap).unwrap())) as _
    })
}

impl Subject for Codec {
    fn read_octets(&self, octets: &[u8]) -> Option<String> {
        let category = self.edition().category();
        let mut records = self.records(&Block::new(category, octets).ok()?);
        let (mut rest, mut first) = (octets, None);
        while let Some(Ok(record)) = records.next() {
            let read = rest.split_off(..rest.len() - records.remaining().len()).unwrap();
            assert_same_but_for_padding(read, &encode(&record));
            let items = serde_json::to_string(&record).unwrap();
            let parsed = self.deserialize(&mut serde_json::Deserializer::from_str(&items));
            assert_eq!(parsed.unwrap(), record, "{items}");
            black_box((record.validate(), record.fields()));
            first.get_or_insert_with(|| format!(r#"{{"cat":{category},"items":{items}}}"#));
        }
        first
    }

    /// The text is whole lines, as `asterix encode` takes them.
    fn read_json(&self, text: &[u8]) -> Option<Vec<u8>> {
        let (category, number) = (self.edition().category(), self.edition().number());
        let editions = vec![(category, number.to_owned())];
        let choices = ChoiceArgs { editions, ..ChoiceArgs::default() };
        let octets = memory::encode(text, &choices, false).ok()?;
        if let Ok(strict) = memory::encode(text, &choices, true) {
            assert_eq!(strict, octets);
        }
        if let Some(record) = only_record(*self, text) {
            let blocks: Vec<_> = blocks(&octets).map(Result::unwrap).collect();
            let decoded: Vec<_> = blocks.iter().flat_map(|block| self.records(block)).collect();
            assert_eq!(decoded, [Ok(record)]);
        }
        Some(octets)
    }
}

fn encode(record: &Record) -> Vec<u8> {
    let mut octets = Vec::new();
    record.encode(&mut octets).unwrap();
    octets
}

/// The record in a text of one line, if that is in the codec's edition.
fn only_record(codec: Codec, text: &[u8]) -> Option<Record> {
    let line: serde_json::Value = serde_json::from_slice(text).ok()?;
    let edition = codec.edition();
    let is_ours = line["cat"] == edition.category()
        && (line["edition"].is_null() || line["edition"] == edition.number());
    (is_ours && !line["items"].is_null()).then(|| codec.deserialize(&line["items"]).ok())?
}
