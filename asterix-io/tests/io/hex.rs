use asterix_io::{Cause, Options, Unit};

use crate::make::*;
use crate::read::*;

#[test]
fn hex_reads_the_same_however_it_was_pasted_or_saved() {
    for text in [
        "170007c0010201\n190006800304\n",
        "170007C0010201190006800304",
        "\r\n17 00 07 c0\r\n01\u{A0}02 01 19\r\n\r\n\t00 06 80 03 04\r\n",
        "17:00:07:c0:01:02:01\r19:00:06:80:03:04",
        "0x17, 0x0, 0X07, 0xC0, 0x1, 0x02, 0x01,\n0x190006800304",
    ] {
        let marked = format!("\u{FEFF}{text}");
        for text in [text, &marked] {
            for input in [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]
            {
                read(&input).assert_clean(&[A, B]);
                read_with(Options::new(), Trickle(&input)).assert_clean(&[A, B]);
            }
        }
    }
}

#[test]
fn a_block_has_its_first_line_and_its_offset_in_octets() {
    let outcome = read(b"\r\n170007c0\r\n010201 190006800304\r\n170007c0010201");
    assert_eq!(outcome.units, [2, 3, 4].map(|line| Some(Unit::Line(line))));
    assert_eq!(outcome.offsets, [0, 7, 13]);
}

#[test]
fn bad_hex_names_line_and_column_and_spares_the_next_line() {
    let cause = Cause::NotHex { line: 1, column: 9, found: 'g' };
    read(b"170007c0g10201\n190006800304\n").assert_gives(&[B], &[(cause, &A[..4])]);
}

#[test]
fn a_digit_too_many_gives_no_shifted_block() {
    let cause = Cause::OddHex { line: 1, column: 15 };
    read(b"170007c00010201\n190006800304\n")
        .assert_gives(&[B], &[(cause, &[23, 0, 7, 0xC0, 0, 0x10, 0x20])]);
}

#[test]
fn a_line_that_continues_a_damaged_block_gives_no_phantom() {
    let damage = [
        (Cause::NotHex { line: 1, column: 7, found: '?' }, &[23, 0, 9][..]),
        (Cause::Continued, &[1, 0, 4, 0x80, 5]),
    ];
    read(b"170009??\n0100048005\n190006800304\n").assert_gives(&[B], &damage);
}

#[test]
fn a_length_below_three_costs_one_line() {
    read(b"170002 aabb\n190006800304")
        .assert_gives(&[B], &[(Cause::LengthBelowThree(2), &[23, 0, 2, 0xAA, 0xBB])]);
}

#[test]
fn one_long_line_is_read_piece_by_piece() {
    read(hex(A).repeat(50_000).as_bytes()).assert_clean(&vec![A; 50_000]);
    let lost = read(&vec![b'0'; 1_000_000]);
    assert!(lost.damage.iter().all(|(_, octets)| octets.len() < 1 << 17));
    assert_eq!(lost.damage.iter().map(|(_, octets)| octets.len()).sum::<usize>(), 500_000);
}

#[test]
fn a_short_line_borrows_nothing_from_a_whole_one() {
    let outcome = read(b"170007c00102\n\n19 00 06 80 03 04\n170007c0010201\n");
    outcome.assert_gives(&[B, A], &[(Cause::BlockCut { declared: 7, present: 6 }, &A[..6])]);
    assert_eq!(outcome.units[0], Some(Unit::Line(3)));
}

#[test]
fn a_short_line_borrows_nothing_from_another_short_one() {
    let cut = (Cause::BlockCut { declared: 7, present: 6 }, &A[..6]);
    read(b"170007c00102\n170007c00102\n190006800304\n").assert_gives(&[B], &[cut, cut]);
}

#[test]
fn a_trailer_on_each_line_costs_no_block() {
    let trailer = (Cause::HeaderCut, &[0xAB, 0xCD][..]);
    read("170007c0010201abcd\n".repeat(3).as_bytes()).assert_gives(&[A; 3], &[trailer; 3]);
}

#[test]
fn a_wrapped_line_may_begin_like_a_block() {
    let block = [23, 0, 9, 0x80, 23, 0, 99, 0x80, 1];
    read(b"17000980\n1700638001 170007c0\n010201").assert_clean(&[&block, A]);
}
