//! A period that is not kept.

use super::{Alerts, Topic};
use crate::PartId;
use crate::event::EventLog;
use crate::time::{ROUND, SECOND, TOLERANCE, Ticks, seconds};

/// How many intervals in a row raise or clear the alert. Fewer may be lost reports, or events.
const INTERVALS: i64 = 4;

/// Counts intervals in a row: upwards those that were too long, downwards those that were not.
#[derive(Clone, Debug, Default)]
pub(crate) struct PeriodCheck(i64);

impl PeriodCheck {
    /// Within `grace`, a slower link may still bring the reports that seem to be left out.
    pub fn observe(
        &mut self,
        part: PartId,
        [interval, period, grace]: [Ticks; 3],
        alerts: &mut Alerts,
        log: &mut EventLog<'_>,
    ) {
        // Several reports of one round may name the same part.
        if interval < ROUND {
            return;
        }
        let is_slow = interval > period + (period / 10 + SECOND / 4).min(TOLERANCE);
        self.0 = if is_slow { self.0.max(0) + 1 } else { self.0.min(0) - 1 };
        if self.0 == -INTERVALS {
            alerts.clear(Topic::Period(part), log);
        } else if self.0 >= INTERVALS + grace / interval {
            let [interval, period] = [interval, period].map(seconds);
            let message =
                || format!("{part} reports every {interval} s, but is due every {period} s");
            alerts.raise(Topic::Period(part), None, message, log);
        }
    }
}
