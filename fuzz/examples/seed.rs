//! Fills `corpus/` with a first input of each kind, for every target.

#[allow(dead_code)]
#[path = "../../asterix-io/tests/io/make.rs"]
mod make;
mod readers;

use std::fs;
use std::path::Path;

use asterix_fuzz::SUBJECTS;
use asterix_fuzz::specs::{SEPARATOR, compile};
use asterix_spec::category::Files;
use fastrand::Rng;

use self::make::*;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

fn main() {
    let (blocks, json) = records();
    save("blocks", blocks);
    save("json", json);
    save("interpreter", twins());
    save("containers", containers());
    for (target, inputs) in readers::seeds() {
        save(target, inputs);
    }

    let (fixtures, seeds) = (files("../tests/constructs/specs"), files("seeds"));
    save("ast_spec", specs(&fixtures, "\nedition "));
    save("json_spec", specs(&seeds, "\"major\":1,\"minor\":"));
    save("rules", fixtures.rules.iter().map(|path| fs::read(path).unwrap()).collect());
}

fn save(target: &str, inputs: Vec<Vec<u8>>) {
    let folder = Path::new(HERE).join("corpus").join(target);
    fs::create_dir_all(&folder).unwrap();
    println!("{target}: {} seeds", inputs.len());
    for (number, input) in inputs.into_iter().enumerate() {
        fs::write(folder.join(format!("seed-{number}")), input).unwrap();
    }
}

/// Random octets that happen to decode, and their JSON.
fn records() -> (Vec<Vec<u8>>, Vec<Vec<u8>>) {
    let mut rng = Rng::with_seed(1);
    let (mut blocks, mut lines) = (Vec::new(), Vec::new());
    for (index, subject) in (0..).zip(SUBJECTS.iter()) {
        for (json, octets) in decodable(&mut rng, |octets| subject.read_octets(octets)) {
            blocks.push([&[index], &octets[..]].concat());
            lines.push([&[index], json.as_bytes()].concat());
        }
    }
    let others = r#"{"cat":23,"edition":"1.2","block":0,"time":1.5,"source":"192.0.2.1:1","raw":"800102"}
{"cat":23,"block":0,"offset":6,"ref":null,"uap":null,"items":{"000":1}}
{"error":"","unframed":true,"raw":"17"}"#;
    lines.push([&[0], others.as_bytes()].concat());
    (blocks, lines)
}

/// The same, each for the first octet that picks its twins.
fn twins() -> Vec<Vec<u8>> {
    let (mut rng, mut inputs) = (Rng::with_seed(2), Vec::new());
    for (index, twins) in (0..).zip(construct_tests::twins::all()) {
        for (json, octets) in decodable(&mut rng, |octets| twins.read_octets(octets)) {
            inputs.extend([octets, json.into()].map(|input| [&[index], &input[..]].concat()));
        }
    }
    inputs
}

fn decodable(rng: &mut Rng, json: impl Fn(&[u8]) -> Option<String>) -> Vec<(String, Vec<u8>)> {
    let found = (0..20_000).filter_map(|_| {
        let octets: Vec<_> = (0..rng.usize(1..80)).map(|_| likely_octet(rng)).collect();
        Some((json(&octets)?, octets))
    });
    found.take(20).collect()
}

/// Small octets make counts and lengths that the data can satisfy.
fn likely_octet(rng: &mut Rng) -> u8 {
    if rng.bool() { rng.u8(..4) } else { rng.u8(..) }
}

/// Each form, after the options that detect it and after those that name it.
fn containers() -> Vec<Vec<u8>> {
    let both = [A, B].concat();
    let datagram = udp(5000, &both);
    let packets = [
        ipv4(5000, A),
        ipv4_fragment(1, 16, false, &datagram[16..]),
        ipv4_fragment(1, 0, true, &datagram[..16]),
        ipv6(17, &udp(8600, &oradis(1, B))),
        ipv6(44, &[&[17, 0, 0, 1, 0, 0, 0, 1], &datagram[..16]].concat()),
        ipv6(44, &[&[17, 0, 0, 16, 0, 0, 0, 1], &datagram[16..]].concat()),
    ];
    let frames = [
        ethernet(&[0x81, 0, 0, 1, 8, 0], &packets[0]),
        ethernet(&[0, 10], &[&[2, 2, 3], A].concat()),
    ];
    let mut pcapng = [BIG.section(), BIG.interface(101, &[0, 9, 0, 1, 9, 0, 0, 0])].concat();
    pcapng.extend(packets.iter().flat_map(|packet| BIG.packet(0, 1, packet)));
    let text = format!("{}\r\n0x17, 00:03 {}\n", hex(A), hex(&both));
    let forms = [
        (1, both.clone()),
        (0xC1, include_bytes!("../../samples/station.raw").to_vec()),
        (0x21, include_bytes!("../../samples/miniplan.raw").to_vec()),
        (2, utf16(&text, u16::to_le_bytes)),
        (2, text.into()),
        (3, pcap(RAW_IP, &packets)),
        (3, pcap(1, &frames)),
        (3, pcapng),
        (4, final_frame(1, &both).repeat(2)),
        (5, oradis(1, &both).repeat(2)),
        (6, gps(0xCD, &[A, B])),
    ];
    forms
        .iter()
        .flat_map(|(form, input)| [0, *form].map(|it| [&[it], &input[..]].concat()))
        .collect()
}

fn files(folder: &str) -> Files {
    let mut files = Files::default();
    files.add(&Path::new(HERE).join(folder)).unwrap();
    files
}

/// Each spec alone, and beside a copy in which the number after `edition` is higher.
fn specs(files: &Files, edition: &str) -> Vec<Vec<u8>> {
    let each = files.specs.iter().flat_map(|path| {
        let old = fs::read_to_string(path).unwrap();
        let new = old.replace(edition, &format!("{edition}2"));
        [[old.as_bytes(), &[SEPARATOR], new.as_bytes()].concat(), old.into()]
    });
    each.inspect(|input| compile(input).unwrap()).collect()
}
