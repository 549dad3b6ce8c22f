use asterix_io::Cause;

use crate::make::*;
use crate::read::*;

#[test]
fn every_tunnel_gives_the_block_its_true_offset_and_its_inner_source() {
    for frame in tunnels(A) {
        let file = pcap(1, &[frame]);
        let outcome = read(&file);
        outcome.assert_clean(&[A]);
        assert!(file[outcome.offsets[0] as usize..].starts_with(A));
        assert_eq!(outcome.origins[0].source, "192.0.2.1:4000".parse().ok());
    }
}

#[test]
fn a_tunnel_may_be_fragmented_outside_or_inside() {
    let halves = |protocol, data: &[u8]| {
        [ipv4_fragment(1, 0, true, &data[..40]), ipv4_fragment(1, 40, false, &data[40..])]
            .map(|packet| with_protocol(protocol, packet))
    };
    let long = block(62, 100);
    let outside = halves(47, &[&[0, 0, 8, 0], &ipv4(8600, &long)[..]].concat());
    let inside = halves(17, &udp(8600, &long)).map(|packet| gre(&[0, 0, 8, 0], &packet));
    for packets in [outside, inside] {
        read(&pcap(RAW_IP, &packets)).assert_clean(&[&long]);
        assert_eq!(read(&pcap(RAW_IP, &packets[..1])).damage[0].0, Cause::FragmentsMissing);
    }
}

#[test]
fn tunnels_without_end_are_other_traffic() {
    let packet = (0..100).fold(ipv4(8600, A), |inner, _| gre(&[0, 0, 8, 0], &inner));
    let outcome = read(&pcap(RAW_IP, &[packet]));
    outcome.assert_clean(&[]);
    assert_eq!(outcome.summary.passed_over(), 1);
}

#[test]
fn asterix_on_the_port_of_vxlan_is_still_asterix() {
    read(&pcap(RAW_IP, &[ipv4(4789, &block(8, 40))])).assert_clean(&[&block(8, 40)]);
}

#[test]
fn a_pseudowire_is_read_whatever_its_address_begins_with() {
    for first in [0x00, 0x40, 0x48, 0x6C] {
        let mut frame = ethernet(&[8, 0], &ipv4(8600, A));
        frame[0] = first;
        let labelled = ethernet(&[0x88, 0x47], &[&[0, 1, 1, 64], &frame[..]].concat());
        read(&pcap(1, &[labelled])).assert_clean(&[A]);
    }
}
