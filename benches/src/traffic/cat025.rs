//! 55 % service and system status, 25 % component status and 20 % statistics.

use super::Draft;

pub(super) fn fill(draft: &mut Draft) {
    let (report_type, chances) = match draft.rng.u8(..100) {
        0..55 => (1, [100, 100, 80, 100, 60, 100, 100, 20, 20, 0, 0, 30]),
        55..80 => (2, [100, 100, 80, 0, 0, 100, 0, 0, 100, 0, 0, 10]),
        _ => (3, [100, 100, 80, 100, 60, 100, 0, 0, 0, 100, 0, 0]),
    };
    // The height goes with the position.
    let position = if draft.chance(chances[11]) { 100 } else { 0 };
    for frn in draft.fspec(&[&chances[..11], &[position, position]].concat()) {
        match frn {
            1 => draft.any(&[8, 8]),
            2 => {
                draft.number(7, report_type..=report_type);
                draft.any(&[1]);
            }
            3 => draft.any(&[24]),
            4 => draft.any(&[8]),
            5 => draft.text(8, 6, 'A'..='Z'),
            6 => draft.time_of_day(),
            7 => {
                draft.any(&[1, 2, 4]);
                if draft.fx(50) {
                    draft.spare(1);
                    draft.any(&[3, 3]);
                    draft.fx(0);
                }
            }
            8 => draft.repeat(1..=3, |draft| draft.number(8, 1..=5)),
            9 => draft.repeat(1..=4, |draft| draft.any(&[16, 6, 2])),
            10 => draft.counters(),
            12 => {
                draft.signed(32);
                draft.signed(32);
            }
            13 => draft.signed(16),
            _ => unreachable!("FRN {frn} has no chance"),
        }
    }
}
