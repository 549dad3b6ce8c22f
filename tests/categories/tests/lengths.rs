//! Short and long records, and short and long lists, take different ways through the runtime.

use asterix_cat023::v1_3::Record;
use asterix_cat023::{Block, blocks};

/// A block with I023/120 of `entries` counters, and SP of `octets` octets.
fn block(entries: u8, octets: u8) -> Vec<u8> {
    let mut body = vec![0x01, 0x42, entries];
    body.extend((0..entries).flat_map(|entry| [entry, 0x80, 0, 0, 1, entry]));
    body.push(octets + 1);
    body.extend(0..octets);
    let mut block = Vec::new();
    Block::new(23, &body).unwrap().write_to(&mut block);
    block
}

fn every_length() -> impl Iterator<Item = (Vec<u8>, Record)> {
    (0..=6).flat_map(|entries| (0..=254).map(move |octets| block(entries, octets))).map(|data| {
        let record = blocks(&data).next().unwrap().unwrap().records().next().unwrap().unwrap();
        (data, record)
    })
}

#[test]
fn a_list_of_any_length_has_its_own_entries_and_no_more() {
    for (data, record) in every_length() {
        let values = record.service_statistics.unwrap().into_iter().map(|counter| counter.cv);
        assert!(values.eq(256..256 + u32::from(data[5])), "{data:?}");
    }
}

#[test]
fn a_record_of_any_length_touches_only_its_own_part_of_a_slice() {
    for (data, record) in every_length() {
        let mut buffer = [0xee; 400];
        assert_eq!(record.encode_block_into(&mut buffer), Ok(data.len()));
        let (written, rest) = buffer.split_at(data.len());
        assert_eq!(written, data);
        assert!(rest.iter().all(|&octet| octet == 0xee));
    }
}

#[test]
fn a_vec_that_can_hold_the_record_does_not_grow() {
    for (data, record) in every_length() {
        for spare in [0, 1, 400] {
            let mut out = Vec::with_capacity(1 + data.len() + spare);
            let capacity = out.capacity();
            out.push(0xee);
            record.encode_block(&mut out).unwrap();
            assert_eq!((out[0], &out[1..], out.capacity()), (0xee, &data[..], capacity));
        }
    }
}
