use std::any::type_name;
use std::cell::Cell;
use std::collections::HashSet;

use asterix_core::Block;
use category_tests::same_but_for_padding;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{Fixture, encode, made_up};

/// Small and sparse octets make counts, lengths and FSPECs that the data can satisfy.
fn likely_octet() -> impl Strategy<Value = u8> {
    prop_oneof![
        0..4u8,
        any::<u8>(),
        (3..8).prop_map(|bit| 1u8 << bit),
        any::<[u8; 2]>().prop_map(|[a, b]| a & b & 0xfe)
    ]
}

fn round_trips<R: Fixture>() {
    let config = Config {
        cases: 1500,
        rng_seed: RngSeed::Fixed(200),
        failure_persistence: None,
        ..Config::default()
    };
    let decoded = Cell::new(0);
    let outcome =
        TestRunner::new(config).run(&prop::collection::vec(likely_octet(), 1..48), |body| {
            let mut records = Block::new(200, &body).unwrap().records::<R>();
            if let Some(&(_, uap)) = R::NAMED_UAPS.last() {
                records = records.in_uap(uap);
            }
            let Some(Ok(record)) = records.next() else { return Ok(()) };
            decoded.set(decoded.get() + 1);

            let read = &body[..body.len() - records.remaining().len()];
            let written = encode(&record).unwrap();
            prop_assert!(
                same_but_for_padding(read, &written),
                "{read:02x?} came back as {written:02x?}"
            );
            let json = serde_json::to_string(&record).unwrap();
            let mut parsed: R = serde_json::from_str(&json).unwrap();
            parsed.set_uap(R::NAMED_UAPS.last().map(|&(_, uap)| uap));
            prop_assert_eq!(&parsed, &record);
            let mut again = Block::new(200, &written).unwrap().records::<R>();
            if let Some(&(_, uap)) = R::NAMED_UAPS.last() {
                again = again.in_uap(uap);
            }
            prop_assert_eq!(again.next(), Some(Ok(record)));
            Ok(())
        });
    outcome.unwrap();
    assert!(decoded.get() >= 10, "only {} inputs were a {}", decoded.get(), type_name::<R>());
}

#[test]
fn whatever_decodes_comes_back_through_octets_and_json() {
    construct_tests::for_each_record!(round_trips());
}

#[test]
fn made_up_records_encode_and_decode_to_themselves() {
    fn check<R: Fixture + for<'a> arbitrary::Arbitrary<'a>>() {
        let records: HashSet<R> = made_up(200).collect();
        assert!(records.len() > 50, "only {} kinds of {}", records.len(), type_name::<R>());
        for record in records {
            let octets = encode(&record).unwrap();
            let mut decoded = Block::new(200, &octets).unwrap().records::<R>();
            if let Some((_, uap)) = R::NAMED_UAPS.iter().find(|it| Some(it.0) == record.uap_name())
            {
                decoded = decoded.in_uap(*uap);
            }
            assert_eq!(decoded.next(), Some(Ok(record)));
        }
    }
    construct_tests::for_each_record!(check());
}

#[test]
fn made_up_expansions_encode() {
    use construct_tests::expansion::ref_v1_1::Expansion;

    for expansion in made_up::<Expansion>(100) {
        assert_eq!(Expansion::decode(&expansion.encode().unwrap()), Ok(expansion));
    }
}
