use asterix_io::{Cause, Unit};

use crate::make::*;
use crate::read::*;

#[test]
fn pcap_is_read_in_both_byte_orders_and_resolutions() {
    for order in [LITTLE, BIG] {
        for (magic, time) in [(0xA1B2_C3D4, "9.00025"), (0xA1B2_3C4D, "9.00000025")] {
            let record = order.record(9, &ipv4(5000, &[A, B].concat()), 0);
            let outcome = read(&[order.pcap_header(magic, RAW_IP), record].concat());
            outcome.assert_clean(&[A, B]);
            assert_eq!(outcome.seconds(), [time; 2]);
            assert_eq!(outcome.offsets, [68, 75]);
            assert_eq!(outcome.origins[0].source, "192.0.2.1:4000".parse().ok());
        }
    }
}

#[test]
fn every_link_layer_gives_the_block_and_its_true_offset() {
    let (v4, v6) = (ipv4(5000, A), ipv6(17, &udp(5000, A)));
    let hop_by_hop = ipv6(0, &[&[17, 0, 1, 4, 0, 0, 0, 0], &udp(5000, A)[..]].concat());
    let cases = [
        (1, ethernet(&[8, 0], &v4)),
        (1, ethernet(&[0x86, 0xDD], &v6)),
        (1, ethernet(&[0x81, 0, 0, 5, 8, 0], &v4)),
        (1, ethernet(&[0x88, 0xA8, 0, 5, 0x81, 0, 0, 6, 8, 0], &v4)),
        (1, ethernet(&[0, 10, 0x2A, 0xA0, 3], A)),
        (1, ethernet(&[0, 43, 0xAA, 0xAA, 3, 0, 0, 0, 8, 0], &v4)),
        (113, [&[0; 14][..], &[8, 0], &v4].concat()),
        (276, [&[8, 0][..], &[0; 18], &v4].concat()),
        (0, [&[2, 0, 0, 0], &v4[..]].concat()),
        (108, [&[0, 0, 0, 24], &v6[..]].concat()),
        (228, v4),
        (229, hop_by_hop),
    ];
    for (link, frame) in cases {
        let file = pcap(link, &[frame]);
        let outcome = read(&file);
        outcome.assert_clean(&[A]);
        assert!(file[outcome.offsets[0] as usize..].starts_with(A));
    }
    assert!(read(&pcap(105, &[])).error.unwrap().contains("link type 105"));
}

#[test]
fn pcapng_keeps_sections_and_interfaces_apart() {
    let resolution = |order: Order, value| [order.halves(&[9, 1]), vec![value, 0, 0, 0]].concat();
    let offset = [BIG.halves(&[14, 8]), 100_u64.to_be_bytes().into()].concat();
    let ip = ipv4(5000, A);
    let file = [
        LITTLE.section(),
        LITTLE.interface(1, &[]),
        LITTLE.interface(101, &resolution(LITTLE, 9)),
        LITTLE.interface(105, &[]),
        LITTLE.packet(1, 1_500_000_000, &ip),
        LITTLE.pcapng_block(0x0BAD, &[1, 2, 3, 4]),
        LITTLE.packet(2, 0, &ip),
        LITTLE.packet(0, 2_250_000, &ethernet(&[8, 0], &ip)),
        BIG.section(),
        BIG.interface(101, &[resolution(BIG, 0x83), offset].concat()),
        BIG.packet(0, 9, &ip),
        BIG.packet(1, 0, &ip),
        BIG.pcapng_block(3, &[BIG.words(&[35]), ip.clone()].concat()),
    ]
    .concat();
    let outcome = read(&file);
    outcome.assert_gives(&[A; 4], &[(Cause::UnknownInterface(1), &ip)]);
    assert_eq!(outcome.seconds(), ["1.5", "2.25", "101.125", ""]);
    assert_eq!(outcome.units, [1, 3, 4, 6].map(|number| Some(Unit::Packet(number))));
    assert!(outcome.offsets.iter().all(|&offset| file[offset as usize..].starts_with(A)));
    assert!(outcome.notes()[1].contains("link type 105"));
}

#[test]
fn a_capture_cut_short_gives_all_it_holds_and_one_error() {
    let both = [A, B].concat();
    let file = feed(&[A, &both]);
    read(&file[..file.len() - 2]).assert_gives(&[A, A], &[(Cause::CaptureCut, &B[..4])]);
    let file =
        [LITTLE.section(), LITTLE.interface(101, &[]), LITTLE.packet(0, 0, &ipv4(5000, &both))]
            .concat();
    read(&file[..file.len() - 9]).assert_gives(&[A], &[(Cause::CaptureCut, &B[..4])]);
    read(&file[..file.len() - 1]).assert_gives(&[A, B], &[(Cause::CaptureCut, &[])]);
}

#[test]
fn a_snapped_packet_is_damage_even_when_cut_between_blocks() {
    for (snapped, rest) in [(2, &B[..4]), (6, &[])] {
        let record = LITTLE.record(0, &ipv4(5000, &[A, B].concat()), snapped);
        read(&[feed(&[]), record].concat()).assert_gives(&[A], &[(Cause::Snapped, rest)]);
    }
}

#[test]
fn a_record_length_above_the_limit_is_refused() {
    let length = 0xFFFF_FFF0;
    let record = LITTLE.words(&[0, 0, length, length]);
    read(&[feed(&[A]), record.clone()].concat())
        .assert_gives(&[A], &[(Cause::BadRecordLength(length), &record)]);
    let block = LITTLE.words(&[6, length, 0]);
    read(&[LITTLE.section(), block.clone()].concat())
        .assert_gives(&[], &[(Cause::BadRecordLength(length), &block)]);
}

#[test]
fn an_interface_beyond_the_limits_is_refused() {
    let (interface, packet) = (BIG.interface(101, &[]), BIG.packet(4095, 0, &ipv4(5000, A)));
    read(&[BIG.section(), interface.repeat(4096), packet, interface.clone()].concat())
        .assert_gives(&[A], &[(Cause::InterfaceLimit, &interface)]);
    let long = read(&[BIG.section(), BIG.interface(101, &[0; 64 << 10])].concat());
    assert_eq!(long.damage[0].0, Cause::InterfaceLimit);
}

#[test]
fn a_capture_with_no_readable_interface_is_refused() {
    let file = [LITTLE.section(), LITTLE.interface(105, &[]), LITTLE.packet(0, 0, &[0; 30])];
    assert!(read(&file.concat()).error.unwrap().contains("link type 105"));
    assert!(read(&file[0]).error.unwrap().contains("no interface"));
    let with_idle_ethernet = read(&[file.concat(), LITTLE.interface(1, &[])].concat());
    assert!(with_idle_ethernet.summary.notes()[1].is_fault());
}

#[test]
fn the_drops_that_pcapng_records_are_mentioned_and_counted_once() {
    for order in [LITTLE, BIG] {
        let option = |code, count: u32| {
            let halves = if order.0(1)[0] == 1 { [count, 0] } else { [0, count] };
            [order.halves(&[code, 8]), order.words(&halves)].concat()
        };
        let statistics = |interface, options: &[Vec<u8>]| {
            order.pcapng_block(5, &[order.words(&[interface, 0, 0]), options.concat()].concat())
        };
        let packet = [order.words(&[1, 0, 0, 35, 35]), ipv4(5000, A), vec![0], option(4, 100)];
        let file = [
            order.section(),
            order.interface(101, &[]).repeat(2),
            order.pcapng_block(6, &packet.concat()),
            statistics(0, &[option(5, 3)]),
            statistics(0, &[option(4, 999), option(5, 4), option(7, 20)]),
        ];
        let outcome = read(&file.concat());
        outcome.assert_clean(&[A]);
        assert_eq!(outcome.notes(), ["124 packets dropped while capturing, as the file records"]);
    }
}

#[test]
fn an_empty_input_has_nothing_for_a_named_port() {
    let options = asterix_io::Options::new().port(8600);
    let mut reader = asterix_io::Reader::with_options(&[][..], &options);
    let error = reader.next_block().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "input: port 8600 got nothing");
}
