use asterix_io::{Cause, Form, Options, Time, Unit};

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

#[test]
fn a_replay_file_adds_up_the_times_between_its_frames() {
    let long = block(62, 0x0117);
    let file = [replay_frame(0, &long), replay_frame(1500, &[A, B].concat()), replay_frame(250, A)];
    // The first length also reads as the start of a block.
    let outcome = read_with(Options::new(), Trickle(&file.concat()));
    outcome.assert_clean(&[&long, A, B, A]);
    assert_eq!(outcome.seconds(), ["0", "1.5", "1.5", "1.75"]);
    assert!(matches!(outcome.origins[0].time, Some(Time::SinceStart(_))));
}

#[test]
fn rff_counts_from_the_start_time_in_each_way_of_writing_it() {
    for start in [" 03/01/24 12:00:00", "01/03/24 12:00:00", "2024-03-01 12:00:00"] {
        // Long enough to pass for GPS somewhere.
        let file = rff(start, &[A; 400]);
        for outcome in [read(&file), read_with(Options::new(), Trickle(&file))] {
            outcome.assert_clean(&[A; 400]);
            assert_eq!(outcome.seconds()[..2], ["1709294400", "1709294401.25"]);
        }
    }
}

#[test]
fn rff_without_a_start_time_gives_no_false_time() {
    let file = rff("31/02/24 12:00:00", &[A]);
    let outcome = read_with(Options::new().form(Form::Rff), &file[..]);
    outcome.assert_gives(&[A], &[(Cause::BadRffHeader, &file[..128])]);
    assert_eq!(outcome.seconds(), [""]);
}

#[test]
fn rff_and_replay_files_resume_after_a_wrong_length() {
    let mut file = rff("2024-03-01 12:00:00", &[A, B, A]);
    file[128 + 13 + 4] = 9;
    read(&file).assert_gives(&[A, A], &[(Cause::BadRffFrame, &file[141..153])]);
    let mut file = [replay_frame(1, A), replay_frame(1, B), replay_frame(1, A)].concat();
    file[15 + 3] = 0x80;
    read(&file).assert_gives(&[A, A], &[(Cause::BadReplayFrame, &file[15..29])]);
}

#[test]
fn a_prefix_is_dropped_before_each_raw_block() {
    let outcome = read_with(Options::new().prefix(2), &[&[0, 7], A, &[0, 6], B].concat()[..]);
    outcome.assert_clean(&[A, B]);
    assert_eq!(outcome.offsets, [2, 11]);
}

#[test]
fn zeros_in_place_of_frames_are_damage() {
    let (zeros, rff) = ([0; 48], rff("2024-03-01 12:00:00", &[A]));
    read(&[&rff[..], &zeros, &rff[128..]].concat())
        .assert_gives(&[A, A], &[(Cause::BadRffFrame, &zeros)]);
    read(&[&replay_frame(5, A)[..], &zeros, &replay_frame(5, B)].concat())
        .assert_gives(&[A, B], &[(Cause::BadReplayFrame, &zeros)]);
}

#[test]
fn joined_rff_files_each_keep_their_own_start() {
    let starts = ["2024-03-01 12:00:00", "2024-03-01 13:00:00"];
    let outcome = read(&starts.map(|start| rff(start, &[A])).concat());
    outcome.assert_clean(&[A, A]);
    assert_eq!(outcome.seconds(), ["1709294400", "1709298000"]);
}
