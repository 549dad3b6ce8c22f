//! First inputs for the targets of `asterix-io`.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::make::*;

/// Each target's name and its inputs.
pub fn seeds() -> [(&'static str, Vec<Vec<u8>>); 4] {
    let after_options = |inputs: Vec<Vec<u8>>| {
        let each = inputs.iter().flat_map(|input| [0, 0x90].map(|it| [&[it], &input[..]].concat()));
        each.collect()
    };
    let recordings = vec![
        replay_frame(1, A).repeat(3),
        rff("2024-03-01 12:00:00", &[A, B]),
        rff(" 03/01/24 12:00:00", &[A, B]),
        rff("01/03/24 12:00:00", &[A, B]),
    ];
    [
        ("hex_text", after_options(texts())),
        ("captures", after_options(captures())),
        ("recordings", after_options(recordings)),
        ("gzip", vec![final_frame(1, A)[1..].to_vec(), gzip(&feed(&[A, B]))[3..].to_vec()]),
    ]
}

fn texts() -> Vec<Vec<u8>> {
    let texts = [
        "00000000  17 00 04 80  |....|\n*\n0000000c  19 00 06 80  |....|\n00000010  03 04  |..|\n",
        "12:00:00.5\n\t0x0000:  1700 07c0 0102 01  .......\r\n",
        "2024-03-01T12:00:01.25+01:00 170007c0010201\n[Mar  1, 2024 12:00:01 UTC] 1900",
        "20240301:120000.250 1c00170007c0010201\n1709294401250,1c00190006800304\n0.0\t17",
        "const uint8_t a[] = { 0x17, 0, 7, /* é */ 0xC0U,\n 1, 2, 1 }; // 17\nint n = 7;",
        "# 17\nbytes.fromhex('17-00-04-80').hex()?\nb'\\x17\\0\\a\\300T\\\n  `1'",
    ];
    let frames = [final_frame(1, A), oradis(1, A), feed(&[A])].map(|file| hex(&file).into());
    let utf16 = utf16(texts[0], u16::to_be_bytes);
    texts.map(Vec::from).into_iter().chain(frames).chain([utf16]).collect()
}

fn captures() -> Vec<Vec<u8>> {
    let tunnelled = [&[0, 0, 8, 0], &ipv4(5000, A)[..]].concat();
    let with_options = [&[17, 0, 1, 4, 0, 0, 0, 0], &udp(8600, A)[..]].concat();
    let fragments = [
        with_protocol(47, ipv4_fragment(1, 0, true, &tunnelled[..32])),
        with_protocol(47, ipv4_fragment(1, 32, false, &tunnelled[32..])),
        ipv6(44, &[&[60, 0, 0, 1, 0, 0, 0, 1], &with_options[..16]].concat()),
        ipv6(44, &[&[60, 0, 0, 16, 0, 0, 0, 1], &with_options[16..]].concat()),
    ];
    let statistics = [BIG.words(&[0, 0, 0]), BIG.halves(&[5, 8]), BIG.words(&[0, 9])].concat();
    let pcapng = [
        BIG.section(),
        BIG.interface(101, &[]),
        BIG.packet(0, 1, &ipv4(5000, A)),
        BIG.pcapng_block(5, &statistics),
    ];
    let others = [pcap(RAW_IP, &[fragments.clone(), fragments].concat()), pcapng.concat()];
    tunnels(A).into_iter().map(|frame| pcap(1, &[frame])).chain(others).collect()
}

fn gzip(octets: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(octets).unwrap();
    encoder.finish().unwrap()
}
