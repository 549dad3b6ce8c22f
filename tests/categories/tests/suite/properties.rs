//! What holds for any input, in every edition that is built in.

use std::collections::BTreeSet;

use asterix_catalog::{Codec, Record, blocks};
use category_tests::{USUAL_RECORDS, block, octets, same_but_for_padding};
use serde_json::Value;

use crate::random::{all_codecs, valid_blocks};
use crate::reports;
use crate::support::{EDITIONS, codec};

const ROUND_TRIPS: usize = 300;
const DAMAGED: usize = 12;

/// Asserts that each record that decodes gives its octets back, and that each error has a place.
/// Returns the records, and whether there was no error.
fn decode_and_encode(codec: Codec, data: &[u8]) -> (Vec<Record>, bool) {
    let (mut decoded, mut errors) = (Vec::new(), Vec::new());
    for block in blocks(data) {
        let Ok(block) = block.map_err(|error| errors.push(error)) else { continue };
        let mut records = codec.records(&block);
        let mut start = records.offset();
        while let Some(record) = records.next() {
            let Ok(record) = record.map_err(|error| errors.push(error)) else { continue };
            let (input, mut output) = (&data[start..records.offset()], Vec::new());
            record.encode(&mut output).unwrap_or_else(|error| panic!("{input:02x?}: {error}"));
            assert!(
                same_but_for_padding(input, &output),
                "{codec:?}: {input:02x?} became {output:02x?}"
            );
            decoded.push(record);
            start = records.offset();
        }
    }
    for error in &errors {
        let placed = error.offset().is_some_and(|offset| offset <= data.len());
        assert!(placed && error.category().is_some(), "{codec:?}: {data:02x?}: {error}");
    }
    (decoded, errors.is_empty())
}

fn blocks_to_damage(codec: Codec) -> impl Iterator<Item = Vec<u8>> {
    let edition = codec.edition();
    let ours = EDITIONS.contains(&(edition.category(), edition.number()));
    let usual = USUAL_RECORDS.into_iter().filter(move |it| ours && it.0 == edition.category());
    valid_blocks(codec).take(DAMAGED).chain(usual.map(|(category, record)| block(category, record)))
}

#[test]
fn the_comparison_forgives_padding_and_nothing_else() {
    let same = |input, output| same_but_for_padding(&octets(input), &octets(output));
    assert!(same("a0 07", "a0 07") && same("a1 01 00 07", "a0 07"));
    assert!(!same("a1 07", "a0 07") && !same("a1 02 07", "a0 07") && !same("a0 07", "a0 06"));
    assert!(!same("a0 07 00", "a0 07") && !same("a0", "a0 00"));
}

#[test]
fn valid_blocks_come_back_through_octets_and_through_json() {
    for codec in all_codecs() {
        for data in valid_blocks(codec).take(ROUND_TRIPS) {
            let (records, sound) = decode_and_encode(codec, &data);
            assert!(sound && !records.is_empty(), "{codec:?}: {data:02x?}");
            for record in records {
                let text = serde_json::to_string(&record).unwrap();
                let parsed = codec.deserialize(&mut serde_json::Deserializer::from_str(&text));
                assert_eq!(parsed.as_ref().ok(), Some(&record), "{codec:?}: {text}: {parsed:?}");
                assert!(!record.fields().is_empty(), "{codec:?}: {text}");
                assert!(
                    record.validate().iter().all(|it| it.item().is_some()),
                    "{codec:?}: {text}"
                );
            }
        }
    }
}

#[test]
fn a_truncated_block_gives_its_whole_records_and_no_other() {
    for codec in all_codecs() {
        for data in blocks_to_damage(codec) {
            let (all, _) = decode_and_encode(codec, &data);
            let mut clean_cuts = 0;
            for len in 1..data.len() {
                let mut cut = data[..len].to_vec();
                assert_eq!(decode_and_encode(codec, &cut), (vec![], false), "{cut:02x?}");
                // With LEN mended, the cut reaches the items.
                let Some(field) = cut.get_mut(1..3) else { continue };
                field.copy_from_slice(&u16::try_from(len).unwrap().to_be_bytes());
                let (records, sound) = decode_and_encode(codec, &cut);
                assert!(records.len() < all.len() && all.starts_with(&records), "{cut:02x?}");
                clean_cuts += usize::from(sound);
            }
            assert_eq!(
                clean_cuts,
                all.len(),
                "only a cut before a record is no error: {data:02x?}"
            );
        }
    }
}

#[test]
fn a_flipped_bit_gives_an_error_or_records_that_come_back() {
    for codec in all_codecs() {
        let mut outcomes = BTreeSet::new();
        for data in blocks_to_damage(codec) {
            for bit in 0..8 * data.len() {
                let mut flipped = data.clone();
                flipped[bit / 8] ^= 1 << (bit % 8);
                outcomes.insert(decode_and_encode(codec, &flipped).1);
            }
        }
        assert_eq!(outcomes.len(), 2, "{codec:?}: some flips must decode, and some must not");
    }
}

fn collect_paths(value: &Value, path: String, paths: &mut BTreeSet<String>) {
    match value {
        Value::Object(members) => {
            members.iter().for_each(|(key, it)| collect_paths(it, format!("{path}/{key}"), paths));
        }
        Value::Array(entries) => {
            entries.iter().for_each(|it| collect_paths(it, path.clone(), paths))
        }
        _ => drop(paths.insert(path)),
    }
}

#[test]
fn the_random_blocks_reach_every_field_of_our_editions() {
    for (category, edition) in EDITIONS {
        let (every_item, extras): (_, &[_]) = match category {
            23 => (reports::all_of_cat023(1), &["/100/_extents", "/101/_extents", "/110/_extents"]),
            25 => (reports::all_of_cat025(1), &["/100/_extents", "/100/_spare", "/140/_spare"]),
            _ => (reports::all_of_cat032(0x11), &["/460/_spare", "/500/TOD/_spare3"]),
        };
        let mut wanted: BTreeSet<_> = extras.iter().map(|path| path.to_string()).collect();
        collect_paths(&every_item, String::new(), &mut wanted);

        let (codec, mut reached) = (codec(category, edition), BTreeSet::new());
        for data in valid_blocks(codec).take(ROUND_TRIPS) {
            let records = serde_json::to_value(decode_and_encode(codec, &data).0).unwrap();
            collect_paths(&records, String::new(), &mut reached);
        }
        assert_eq!(&wanted - &reached, BTreeSet::new(), "{codec:?}");
    }
}
