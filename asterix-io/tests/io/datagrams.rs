use asterix_io::{Cause, Options, Remedy};

use crate::make::*;
use crate::read::*;

const CUT: Cause = Cause::BlockCut { declared: 7, present: 5 };

#[test]
fn other_traffic_is_passed_over_and_counted() {
    // An NTP request reads as a 6-octet block of CAT035.
    let ntp = [&[0x23, 0, 6, 0xEC][..], &[0; 44]].concat();
    let mut tcp = ipv4(5000, A);
    tcp[9] = 6;
    let outcome = read(&pcap(RAW_IP, &[ipv4(123, &ntp), ipv4(5000, A), ipv4(7000, b"hello"), tcp]));
    outcome.assert_clean(&[A]);
    assert!(outcome.notes()[0].contains("3 packets of other traffic (UDP to port 123, 7000)"));
}

#[test]
fn a_damaged_datagram_shows_wherever_it_is_in_its_flow() {
    let damage = [(CUT, &A[..5]), (Cause::LengthBelowThree(0), &[9, 0, 0, 1])];
    read(&feed(&[&A[..5], B, &[9, 0, 0, 1], B])).assert_gives(&[B, B], &damage);
    read(&feed(&[&A[..5]])).assert_gives(&[], &[(CUT, &A[..5])]);
    read(&feed(&[&[A, &A[..5]].concat()])).assert_gives(&[A], &[(CUT, &A[..5])]);
}

#[test]
fn port_selects_and_takes_whatever_it_selects_for_asterix() {
    let file = pcap(RAW_IP, &[ipv4(5000, A), ipv4(53, B), ipv4(7000, &[0; 3])]);
    let outcome = read_with(Options::new().port(53).port(7000), &file[..]);
    outcome.assert_gives(&[B], &[(Cause::LengthBelowThree(0), &[0; 3])]);
    assert_eq!(outcome.summary.passed_over(), 1);
}

#[test]
fn a_trailer_gives_one_note_and_no_phantom_block() {
    let trailers =
        [[64, 9, 9, 9, 9, 9, 9, 9], [64, 0, 8, 9, 9, 9, 9, 9], [23, 9, 9, 9, 9, 9, 9, 9]];
    let datagrams = trailers.map(|trailer| [A, &trailer].concat());
    let file = feed(&datagrams.each_ref().map(Vec::as_slice));
    let outcome = read(&file);
    outcome.assert_gives(&[A; 3], &[]);
    assert_eq!(
        outcome.notes(),
        ["24 stray octets after the blocks of 3 datagrams (first in test, packet 1, offset 75): \
          the sender probably adds a trailer"]
    );
    assert_eq!(outcome.remedies(), [Remedy::Trailer(8)]);
    let with_trailer = |trailer| read_with(Options::new().trailer(trailer), &file[..]);
    with_trailer(8).assert_clean(&[A; 3]);
    assert_eq!(with_trailer(3).remedies(), [Remedy::Trailer(8)]);
}

#[test]
fn oradis_frames_in_datagrams_give_their_own_time() {
    let frames = [oradis(1000, A), oradis(2000, B)].concat();
    let outcome = read(&feed(&[&frames, &frames[..11], &frames]));
    outcome.assert_gives(&[A, B, A, B], &[(Cause::FrameCut, &A[..5])]);
    assert_eq!(outcome.seconds(), ["1", "2", "1", "2"]);
    assert_eq!(outcome.offsets[..2], [74, 87]);
}

#[test]
fn a_counter_that_starts_low_is_a_trailer_and_no_block_of_cat000() {
    let datagrams = [3, 4, 5].map(|counter| [A, &[0, 0, counter, 1, 2, 3, 4, 5]].concat());
    let outcome = read(&feed(&datagrams.each_ref().map(Vec::as_slice)));
    outcome.assert_gives(&[A; 3], &[]);
    assert_eq!(outcome.remedies(), [Remedy::Trailer(8)]);
}

#[test]
fn other_traffic_that_once_reads_as_a_block_stays_other_traffic() {
    let mut payloads = vec![&b"some other protocol"[..]; 20];
    (payloads[10], payloads[15]) = (A, B);
    let outcome = read(&feed(&payloads));
    outcome.assert_clean(&[]);
    assert!(outcome.notes()[0].starts_with("found no ASTERIX: passed over 20 packets"));
}

#[test]
fn a_feed_that_begins_with_much_damage_loses_no_block() {
    let junk = &[9, 0, 0, 1][..];
    let outcome = read(&feed(&[&[junk; 10][..], &[A, B, A]].concat()));
    outcome.assert_gives(&[A, B, A], &[(Cause::LengthBelowThree(0), junk); 10]);
}

#[test]
fn voice_is_other_traffic_whatever_its_sequence_number() {
    let rtp = |sequence: u16| [&[0x80, 0][..], &sequence.to_be_bytes(), &[0x7E; 168]].concat();
    let packets: Vec<_> = (0xABFE..0xAC04).map(|sequence| ipv4(16_384, &rtp(sequence))).collect();
    let outcome = read(&pcap(RAW_IP, &packets));
    outcome.assert_clean(&[]);
    assert_eq!(outcome.summary.passed_over(), 6);
}

#[test]
fn only_the_last_256_datagrams_wait_for_their_destination_to_have_asterix() {
    let mut payloads = vec![&b"hello"[..]; 300];
    // The first of these waits too.
    payloads.extend([A, A]);
    let outcome = read(&feed(&payloads));
    assert_eq!(outcome.damage.len(), 255);
    assert!(outcome.notes()[0].contains("45 packets of other traffic"));
}

#[test]
fn a_named_port_that_got_no_datagram_is_a_fault() {
    let file = pcap(RAW_IP, &[ipv4(5000, A), with_protocol(6, ipv4(7000, A))]);
    let notes =
        read_with(Options::new().port(5000).port(6000).port(7000), &file[..]).summary.notes();
    let faults = Vec::from_iter(notes.iter().filter(|it| it.is_fault()).map(|it| it.to_string()));
    assert_eq!(faults[0], "port 6000 got nothing");
    assert!(faults[1].starts_with("port 7000 has only 1 TCP packet") && faults.len() == 2);
}

#[test]
fn a_prefix_is_suggested_on_any_port_and_dropped() {
    for (port, prefix) in
        [(8600, &[1, 2, 3, 4][..]), (5000, &[0xFF, 0xFF, 3, 4]), (5000, &[9, 0, 4, 1, 0xFF])]
    {
        let file = pcap(RAW_IP, &[A, B].map(|block| ipv4(port, &[prefix, block].concat())));
        let length = prefix.len() as u16;
        assert_eq!(read(&file).remedies().last(), Some(&Remedy::Prefix(length)));
        let outcome = read_with(Options::new().prefix(length), &file[..]);
        outcome.assert_clean(&[A, B]);
        assert!(file[outcome.offsets[1] as usize..].starts_with(B));
    }
}
