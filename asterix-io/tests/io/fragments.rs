use asterix_io::Cause;

use crate::make::*;
use crate::read::*;

/// A block, and the three fragments of its datagram.
fn split(id: u16, category: u8) -> (Vec<u8>, [Vec<u8>; 3]) {
    let block = block(category, 61);
    let data = udp(5000, &block);
    let part = |start, end: usize| ipv4_fragment(id, start, end < data.len(), &data[start..end]);
    let parts = [part(0, 24), part(24, 48), part(48, 69)];
    (block, parts)
}

#[test]
fn fragments_join_in_any_order_and_with_copies() {
    let (block, parts) = split(1, 62);
    for order in [
        &[0, 1, 2][..],
        &[0, 2, 1],
        &[1, 0, 2],
        &[1, 2, 0],
        &[2, 0, 1],
        &[2, 1, 0],
        &[0, 0, 1, 1, 2, 2],
    ] {
        let frames: Vec<_> = order.iter().map(|&part| parts[part].clone()).collect();
        let file = pcap(RAW_IP, &frames);
        let outcome = read(&file);
        outcome.assert_clean(&[&block]);
        assert!(file[outcome.offsets[0] as usize..].starts_with(&block[..16]));
    }
}

#[test]
fn an_identification_can_be_used_again() {
    let ((first, parts), (second, others)) = (split(1, 62), split(1, 48));
    read(&pcap(RAW_IP, &[parts.clone(), parts, others].concat()))
        .assert_clean(&[&first, &first, &second]);
}

#[test]
fn ipv6_fragments_join() {
    let block = block(62, 3000);
    let data = udp(5000, &block);
    let part = |field: u16, data: &[u8]| {
        ipv6(44, &[&[17, 0][..], &field.to_be_bytes(), &[0, 0, 0, 9], data].concat())
    };
    read(&pcap(RAW_IP, &[part(1448, &data[1448..]), part(1, &data[..1448])]))
        .assert_clean(&[&block]);
}

#[test]
fn fragments_never_completed_are_damage_with_what_came() {
    let (block, [first, second, third]) = split(1, 62);
    let came = [&block[..16], &block[40..]].concat();
    read(&pcap(RAW_IP, &[first, third.clone()]))
        .assert_gives(&[], &[(Cause::FragmentsMissing, &came)]);
    read(&pcap(RAW_IP, &[second, third, ipv4(5000, A)]))
        .assert_gives(&[A], &[(Cause::FragmentsMissing, &block[16..])]);
}

#[test]
fn a_stale_fragment_joins_no_later_datagram() {
    let (_, parts) = split(1, 62);
    let records =
        [0, 0, 31].into_iter().zip(&parts).flat_map(|(time, part)| LITTLE.record(time, part, 0));
    let outcome = read(&[feed(&[]), records.collect()].concat());
    assert_eq!((outcome.blocks.len(), outcome.summary.damage()), (0, 2));
}

#[test]
fn the_oldest_datagram_gives_way_beyond_64_pending() {
    for (pending, whole) in [(64, 1), (65, 0)] {
        let mut frames: Vec<_> = (0..pending).map(|id| split(id, 62).1[0].clone()).collect();
        frames.extend_from_slice(&split(0, 62).1[1..]);
        assert_eq!(read(&pcap(RAW_IP, &frames)).blocks.len(), whole);
    }
}

#[test]
fn an_identification_can_be_used_again_by_a_datagram_that_begins_alike() {
    let (first, parts) = split(1, 62);
    let (mut second, mut others) = (first.clone(), parts.clone());
    for octets in [&mut second, &mut others[2]] {
        *octets.last_mut().unwrap() ^= 1;
    }
    read(&pcap(RAW_IP, &[parts, others].concat())).assert_clean(&[&first, &second]);
}

#[test]
fn a_late_copy_of_a_fragment_joins_no_later_datagram() {
    let (first, parts) = split(1, 62);
    let (_, [other_start, other_middle, _]) = split(1, 48);
    let frames = [&parts[..], &parts[2..], &[other_start, other_middle]].concat();
    let outcome = read(&pcap(RAW_IP, &frames));
    assert_eq!((outcome.blocks, outcome.damage[0].0), (vec![first], Cause::FragmentsMissing));
}

#[test]
fn ipv6_options_may_follow_the_fragment_header() {
    let block = block(62, 100);
    let data = [&[17, 0, 1, 4, 0, 0, 0, 0], &udp(5000, &block)[..]].concat();
    let part = |field: u8, data: &[u8]| ipv6(44, &[&[60, 0, 0, field, 0, 0, 0, 9], data].concat());
    read(&pcap(RAW_IP, &[part(1, &data[..48]), part(48, &data[48..])])).assert_clean(&[&block]);
}

#[test]
fn a_stray_fragment_between_other_hosts_is_other_traffic() {
    let mut stray = split(1, 62).1[1].clone();
    stray[15] = 99;
    let outcome = read(&pcap(RAW_IP, &[stray, ipv4(5000, A)]));
    outcome.assert_clean(&[A]);
    assert_eq!(outcome.summary.passed_over(), 1);
}

#[test]
fn a_port_filter_or_a_snapshot_length_is_named_only_where_it_explains_missing_fragments() {
    let (_, parts) = split(1, 62);
    assert!(read(&pcap(RAW_IP, &parts[..1])).notes()[0].contains("port filter"));
    assert_eq!(read(&pcap(RAW_IP, &parts[..2])).notes(), [""; 0]);
    let snapped = parts.iter().flat_map(|part| LITTLE.record(0, part, 4));
    let notes = read(&[feed(&[]), snapped.collect()].concat()).notes();
    assert!(matches!(&notes[..], [note] if note.contains("snapshot length")), "{notes:?}");
}
