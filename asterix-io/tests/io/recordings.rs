use asterix_io::{Cause, Unit};

use crate::make::*;
use crate::read::*;

#[test]
fn raw_blocks_come_with_their_offsets_across_buffer_refills() {
    let long = block(62, 65_535);
    let blocks = [A, &long, &long, &long, B];
    let outcome = read(&blocks.concat());
    outcome.assert_clean(&blocks);
    assert_eq!(outcome.offsets, [0, 7, 65_542, 131_077, 196_612]);
}

#[test]
fn a_raw_block_cut_short_is_damage_with_its_octets() {
    let outcome = read(&[A, &B[..4]].concat());
    outcome.assert_gives(&[A], &[(Cause::BlockCut { declared: 6, present: 4 }, &B[..4])]);
    assert!(outcome.messages[0].starts_with("test, offset 7: the block is cut short"));
    read(&A[..2]).assert_gives(&[], &[(Cause::HeaderCut, &A[..2])]);
}

#[test]
fn all_that_follows_a_length_below_three_is_one_fault_and_is_kept() {
    let rest = [&[23, 0, 2], &A.repeat(40_000)[..]].concat();
    let outcome = read(&[A, &rest].concat());
    assert_eq!(outcome.blocks, [A]);
    assert_eq!((outcome.damage[0].0, outcome.summary.damage()), (Cause::LengthBelowThree(2), 1));
    assert!(outcome.damage.into_iter().flat_map(|(_, octets)| octets).eq(rest));
}

#[test]
fn final_frames_give_their_time() {
    let outcome = read(&[final_frame(360_001, &[A, B].concat()), final_frame(360_050, A)].concat());
    outcome.assert_clean(&[A, B, A]);
    assert_eq!(outcome.offsets, [8, 15, 33]);
    assert_eq!(outcome.seconds(), ["3600.01", "3600.01", "3600.5"]);
    assert_eq!(outcome.units[2], Some(Unit::Frame(2)));
}

#[test]
fn reading_resumes_after_a_frame_with_a_wrong_length() {
    for (frame, cause) in [
        (final_frame as fn(u32, &[u8]) -> Vec<u8>, Cause::BadFinalFrame),
        (oradis, Cause::BadOradisFrame),
    ] {
        for length in [0, 9, 20, 200] {
            let mut bad = frame(2, B);
            bad[1] = length;
            read(&[frame(1, A), bad.clone(), frame(3, A)].concat())
                .assert_gives(&[A, A], &[(cause, &bad)]);
        }
    }
}

#[test]
fn a_final_frame_with_a_wrong_end_still_gives_its_blocks() {
    let mut bad = final_frame(2, B);
    *bad.last_mut().unwrap() = 0;
    read(&[final_frame(1, A), bad, final_frame(3, A)].concat())
        .assert_gives(&[A, B, A], &[(Cause::BadFinalFrame, &[0xA5, 0xA5, 0xA5, 0])]);
}

#[test]
fn an_oradis_file_cut_short_gives_its_whole_blocks() {
    let file = [oradis(1500, A), oradis(86_399_999, &[B, A].concat())].concat();
    let outcome = read(&file[..file.len() - 2]);
    outcome.assert_gives(&[A, B], &[(Cause::FrameCut, &A[..5])]);
    assert_eq!(outcome.seconds(), ["1.5", "86399.999"]);
}

#[test]
fn gps_is_read_whatever_fills_its_header() {
    for filler in [0xCD, 0, b' '] {
        let outcome = read(&gps(filler, &[A, B]));
        outcome.assert_clean(&[A, B]);
        assert_eq!(outcome.offsets, [2200, 2217]);
        assert_eq!(outcome.seconds(), ["3600.0078125"; 2]);
    }
    read(&gps(0xCD, &[A])[..2209]).assert_gives(&[A], &[(Cause::FrameCut, &[0, 0])]);
}
