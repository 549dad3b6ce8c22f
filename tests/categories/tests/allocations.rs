//! What does not allocate. It is a program of its own because it replaces the allocator.

use std::hint::black_box;

use allocation_counter::measure;
use asterix_catalog::{Catalog, Codec};
use asterix_core::{AsterixRecord, blocks};
use category_tests::{USUAL_RECORDS, block};

fn allocations(work: impl FnOnce()) -> u64 {
    measure(work).count_total
}

fn decode<R: AsterixRecord>(data: &[u8]) -> Result<R, asterix_core::Error> {
    blocks(data).next().unwrap()?.records().next().unwrap()
}

fn usual_blocks<R: AsterixRecord>() -> impl Iterator<Item = Vec<u8>> {
    let own = USUAL_RECORDS.into_iter().filter(|(category, _)| *category == R::CATEGORY);
    own.map(|(category, record)| block(category, record))
}

macro_rules! in_every_edition {
    ($check:ident) => {
        $check::<asterix_cat023::v1_2::Record>();
        $check::<asterix_cat023::v1_3::Record>();
        $check::<asterix_cat025::v1_5::Record>();
        $check::<asterix_cat025::v1_6::Record>();
        $check::<asterix_cat032::v1_0::Record>();
        $check::<asterix_cat032::v1_1::Record>();
        $check::<asterix_cat032::v1_2::Record>();
    };
}

#[test]
fn the_counter_sees_a_long_list() {
    let data = block(25, &format!("0180 ff {}", "01".repeat(255)));
    assert!(allocations(|| drop(decode::<asterix_cat025::v1_6::Record>(&data).unwrap())) > 0);
}

#[test]
fn decoding_usual_records_does_not_allocate() {
    fn check<R: AsterixRecord>() {
        let mut reused = R::default();
        for data in usual_blocks::<R>() {
            let count = allocations(|| {
                let fresh: R = decode(black_box(&data)).unwrap();
                let block = blocks(&data).next().unwrap().unwrap();
                block.records().next_into(&mut reused).unwrap().unwrap();
                assert_eq!(fresh, reused);
            });
            assert_eq!(count, 0, "{reused:?}");
        }
    }
    in_every_edition!(check);
}

#[test]
fn encoding_into_a_slice_or_a_vec_with_room_does_not_allocate() {
    fn check<R: AsterixRecord>() {
        for data in usual_blocks::<R>() {
            let record: R = decode(&data).unwrap();
            // Room for the block and not an octet more.
            let mut slice = vec![0; data.len()];
            let [mut one, mut many] = [(); 2].map(|()| Vec::with_capacity(data.len()));
            let count = allocations(|| {
                record.encode_block_into(&mut slice).unwrap();
                record.encode_block(&mut one).unwrap();
                asterix_core::encode_records([&record], &mut many).unwrap();
            });
            assert_eq!(count, 0, "{record:?}");
            assert_eq!([&slice, &one, &many], [&data; 3]);
        }
    }
    in_every_edition!(check);
}

#[test]
fn the_catalog_decodes_and_encodes_a_mixed_stream_without_allocating() {
    let stream = USUAL_RECORDS.map(|(category, record)| block(category, record)).concat();
    let mut catalog = Catalog::new();
    for (category, edition) in [(23, "1.3"), (25, "1.6"), (32, "1.2")] {
        catalog.insert(Codec::new(category).unwrap().with_edition(edition).unwrap());
    }
    let mut out = Vec::with_capacity(stream.len());
    let count = allocations(|| {
        for block in blocks(&stream).map(Result::unwrap) {
            let chosen = catalog.get(block.category()).unwrap();
            for record in chosen.records(&block) {
                record.unwrap().encode_block(&mut out).unwrap();
            }
        }
    });
    assert_eq!((count, out), (0, stream));
}

#[test]
fn a_false_rep_count_reserves_nothing() {
    // The error itself allocates, but by the same amount however large the claim.
    fn check<R: AsterixRecord>(fspec: &str, entry: &str) {
        let bytes_for = |claim: u8| {
            let data = block(R::CATEGORY, &format!("{fspec} {claim:02x} {entry}"));
            measure(|| drop(decode::<R>(&data).unwrap_err())).bytes_total
        };
        assert_eq!(bytes_for(255), bytes_for(2), "CAT{:03} {fspec}", R::CATEGORY);
    }
    check::<asterix_cat023::v1_3::Record>("0140", "030000000001");
    check::<asterix_cat025::v1_6::Record>("0180", "02");
    check::<asterix_cat025::v1_6::Record>("0140", "010205");
    check::<asterix_cat025::v1_6::Record>("0120", "030000000001");
    check::<asterix_cat032::v1_2::Record>("010110", "029c");
    check::<asterix_cat032::v1_2::Record>("010108 10", "4c173a29");
}

#[test]
fn validating_a_record_that_keeps_the_rules_does_not_allocate() {
    fn check<R: AsterixRecord>() {
        for data in usual_blocks::<R>() {
            let record: R = decode(&data).unwrap();
            assert_eq!(allocations(|| assert_eq!(record.validate(), [])), 0, "{record:?}");
        }
    }
    in_every_edition!(check);
}
