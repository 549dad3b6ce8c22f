//! 35 % ground station status, 45 % service status and 20 % statistics.

use super::Draft;

pub(super) fn fill(draft: &mut Draft) {
    let (report_type, chances) = match draft.rng.u8(..100) {
        0..35 => (1, [100, 100, 0, 100, 100, 0, 50, 0, 0]),
        35..80 => (2, [100, 100, 100, 100, 0, 100, 50, 100, 0]),
        _ => (3, [100, 100, 100, 100, 0, 0, 0, 0, 100]),
    };
    for frn in draft.fspec(&chances) {
        match frn {
            1 => draft.any(&[8, 8]),
            2 => draft.number(8, report_type..=report_type),
            3 => draft.any(&[4, 4]),
            4 => draft.time_of_day(),
            5 => {
                draft.any(&[1; 7]);
                reporting_period(draft);
            }
            6 => {
                draft.any(&[8, 3]);
                draft.spare(4);
                reporting_period(draft);
            }
            7 => draft.any(&[8]),
            8 => {
                draft.spare(4);
                draft.number(3, 0..=5);
                draft.fx(0);
            }
            9 => draft.counters(),
            _ => unreachable!("FRN {frn} has no chance"),
        }
    }
}

fn reporting_period(draft: &mut Draft) {
    if draft.fx(70) {
        draft.number(7, 1..=127);
        draft.fx(0);
    }
}
