use std::io::Write;

use asterix_io::{Cause, Form, Options};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::make::*;
use crate::read::*;

fn gzip(octets: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(octets).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn any_form_is_read_through_gzip_detected_or_named() {
    let text = hex(&[A, B].concat());
    for (form, file) in [
        (Form::Raw, [A, B].concat()),
        (Form::Pcap, feed(&[A, B])),
        (Form::Hex, utf16(&text, u16::to_le_bytes)),
    ] {
        let file = gzip(&file);
        read_with(Options::new(), Trickle(&file)).assert_clean(&[A, B]);
        read_with(Options::new().form(form), &file[..]).assert_clean(&[A, B]);
    }
    read(&gzip(&[])).assert_clean(&[]);
}

#[test]
fn joined_gzip_files_are_one_input() {
    read(&[gzip(A), gzip(B)].concat()).assert_clean(&[A, B]);
}

#[test]
fn damaged_gzip_gives_what_it_holds_and_then_damage() {
    let mut file = gzip(&[A, B].concat());
    read(&file[..file.len() - 1]).assert_gives(&[A, B], &[(Cause::GzipCut, &[])]);
    read(&file[..5]).assert_gives(&[], &[(Cause::GzipCut, &[])]);
    let checksum = file.len() - 8;
    file[checksum] ^= 1;
    read(&file).assert_gives(&[A, B], &[(Cause::BadGzip, &[])]);
}
