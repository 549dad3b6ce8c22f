//! 25 % correlations with a full miniplan, 50 % updates, and 25 % messages that end one.

use super::Draft;

pub(super) fn fill(draft: &mut Draft) {
    let (natures, plan) = match draft.rng.u8(..100) {
        0..25 => (1..=1, [100, 100, 100, 90, 100, 100, 80, 70, 100, 100, 50, 60]),
        25..75 => (2..=2, [30, 60, 100, 10, 10, 10, 70, 50, 10, 10, 15, 25]),
        _ => (3..=5, [0; 12]),
    };
    let from_fpps = if draft.chance(70) { 100 } else { 0 };
    let header = [100, 50, 100, 100, 100, from_fpps, 100 - from_fpps];
    for frn in draft.fspec(&[&header[..], &plan].concat()) {
        match frn {
            1 | 3 | 15 => draft.any(&[8, 8]),
            2 | 6 | 10 => draft.any(&[16]),
            4 => {
                draft.number(4, 1..=1);
                draft.number(4, natures.clone());
            }
            5 => draft.time_of_day(),
            7 => {
                draft.any(&[8, 15]);
                draft.fx(0);
            }
            8 => {
                draft.spare(4);
                draft.text(4, 3, '0'..='7');
            }
            9 => draft.letters(7),
            11 => {
                draft.any(&[2, 2, 1, 1, 1]);
                draft.spare(1);
            }
            12 | 13 | 16 => draft.letters(4),
            14 => draft.number(16, 0..=1800),
            17 => draft.number(8, 76..=77),
            18 => draft.repeat(1..=3, |draft| {
                draft.spare(4);
                draft.any(&[3; 4]);
            }),
            19 => supplementary_flight_data(draft),
            _ => unreachable!("FRN {frn} has no chance"),
        }
    }
}

fn supplementary_flight_data(draft: &mut Draft) {
    for subitem in draft.fspec(&[80, 80, 40, 60, 30, 20, 40, 40]) {
        match subitem {
            1 => {
                draft.any(&[2]);
                draft.spare(3);
                draft.number(27, 0..=99_999_999);
            }
            2 => {
                draft.spare(5);
                draft.any(&[2, 1]);
            }
            3 => (0..3).for_each(|_| draft.letters(1)),
            4 => draft.repeat(1..=3, flight_time),
            5 => draft.letters(6),
            6 => {
                draft.any(&[2, 2]);
                draft.spare(4);
            }
            _ => draft.letters(7),
        }
    }
}

fn flight_time(draft: &mut Draft) {
    draft.number(5, 0..=13);
    draft.number(2, 0..=2);
    draft.spare(4);
    draft.number(5, 0..=23);
    draft.spare(2);
    draft.number(6, 0..=59);
    draft.any(&[1]);
    draft.spare(1);
    draft.number(6, 0..=59);
}
