//! Damaged input of every form: no panic, no hang, and nothing but whole blocks.

use asterix_io::{Form, Options};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::make::*;
use crate::read::*;

fn samples() -> Vec<(Form, Vec<u8>)> {
    let both = [A, B].concat();
    let data = udp(5000, &both);
    let frames = [
        ipv4(5000, A),
        ipv4_fragment(1, 16, false, &data[16..]),
        ipv4_fragment(1, 0, true, &data[..16]),
        ipv6(17, &udp(5001, &oradis(1, B))),
    ];
    let mut pcapng = [BIG.section(), BIG.interface(101, &[0, 9, 0, 1, 9, 0, 0, 0])].concat();
    pcapng.extend(frames.iter().flat_map(|frame| BIG.packet(0, 1, frame)));
    let text = format!("{}\n{}\n", hex(A), hex(&both));
    vec![
        (Form::Raw, both.repeat(2)),
        (Form::Hex, utf16(&text, u16::to_le_bytes)),
        (Form::Hex, text.into()),
        (Form::Final, final_frame(1, &both).repeat(2)),
        (Form::Oradis, oradis(1, &both).repeat(2)),
        (Form::Rply, replay_frame(1, &both).repeat(2)),
        (Form::Rff, rff("2024-03-01 12:00:00", &[A, B])),
        (Form::Pcap, pcap(1, &tunnels(A)[6..9])),
        (Form::Gps, gps(0xCD, &[A, B])),
        (Form::Pcap, pcap(RAW_IP, &frames)),
        (Form::Pcap, pcapng),
    ]
}

fn read_as(form: impl Into<Option<Form>>, input: &[u8]) -> Outcome {
    let outcome = read_with(form.into().into_iter().fold(Options::new(), Options::form), input);
    for block in &outcome.blocks {
        assert_eq!(usize::from(u16::from_be_bytes([block[1], block[2]])), block.len());
    }
    outcome
}

#[test]
fn every_truncation_gives_only_blocks_of_the_whole() {
    for (form, sample) in samples() {
        let whole = read_as(None, &sample);
        assert!(whole.blocks.len() >= 2 && whole.damage.is_empty(), "{whole:?}");
        for length in 0..sample.len() {
            let cut = read_as(form, &sample[..length]);
            assert!(whole.blocks.starts_with(&cut.blocks), "{form:?} cut to {length}: {cut:?}");
        }
    }
}

#[test]
fn every_bit_flip_gives_only_whole_blocks() {
    for (form, mut sample) in samples() {
        let start = if form == Form::Gps { 2200 } else { 0 };
        for bit in start * 8..sample.len() * 8 {
            sample[bit / 8] ^= 1 << (bit % 8);
            read_as(form, &sample);
            read_as(None, &sample);
            sample[bit / 8] ^= 1 << (bit % 8);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn scattered_damage_gives_only_whole_blocks(
        (form, mut sample) in select(samples()),
        edits in prop::collection::vec(any::<(Index, u8)>(), 1..12),
    ) {
        for (position, octet) in edits {
            *position.get_mut(&mut sample) = octet;
        }
        read_as(form, &sample);
        read_as(None, &sample);
    }

    #[test]
    fn raw_input_loses_nothing(input in prop::collection::vec(prop_oneof![Just(0), 0..16_u8], 0..200)) {
        let outcome = read_as(Form::Raw, &input);
        let damaged = outcome.damage.into_iter().flat_map(|(_, octets)| octets);
        prop_assert_eq!(outcome.blocks.into_iter().flatten().chain(damaged).collect::<Vec<_>>(), input);
    }
}
