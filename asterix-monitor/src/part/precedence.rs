//! Which of two statuses stands. Arrival order rules, and bad news always counts, so this is only
//! about news that may be older than what we have.

use super::{PartState, Receipt};
use crate::Severity;
use crate::copies::RecentReports;
use crate::time::{DISORDER, ROUND, SECOND, TOLERANCE};

impl PartState {
    /// Whether the present status, or its being overdue, stands against a new one.
    pub(super) fn outranks(&self, severity: Severity, new: Receipt, is_in_conflict: bool) -> bool {
        let Some((old, _)) = self.taken else { return false };
        let (ahead, since) = (new.ahead_of(old), new.moment.at - old.moment.at);
        let is_as_fast = new.link == old.link || new.lag + SECOND < old.lag;
        // A link may lag for as long as its copies are known, also before a copy has shown that.
        let is_delayed = new.has_arrival_time
            && !new.is_on_time
            && (-RecentReports::WINDOW..0).contains(&ahead)
            && since <= RecentReports::WINDOW;
        if self.condition.is_silent() {
            return is_delayed && !is_as_fast;
        }
        if severity > self.severity() {
            // A slow link may still be telling of a failure that we have seen end.
            let is_over = |(end, from): (Receipt, Severity)| {
                severity <= from && new.trails(end) && new.ahead_of(end) <= 0
            };
            return !is_in_conflict && self.improvement.is_some_and(is_over);
        }
        let is_better = severity < self.severity();
        if is_as_fast {
            // Either datagrams were reordered or the clock was set back. The next report settles it.
            let is_next = self.follows_held_back(new) || since >= self.schedule.length() * 9 / 10;
            let may_be_earlier = is_delayed
                || (-DISORDER..0).contains(&ahead)
                || (1..ROUND).contains(&since) && !(1..=TOLERANCE).contains(&ahead);
            is_better && may_be_earlier && !is_next
        } else {
            let is_in_doubt =
                ahead < 0 || new.trails(old) || is_better && (ahead == 0 || is_in_conflict);
            is_better && is_delayed || is_in_doubt && since <= self.schedule.allowed() + new.grace
        }
    }

    /// Whether it is the report after one that was held back: not its copy, nor of the same burst.
    fn follows_held_back(&self, new: Receipt) -> bool {
        self.heard.filter(|_| self.has_held_back).is_some_and(|held| {
            let is_same_burst = new.has_arrival_time && new.moment.at - held.moment.at < ROUND;
            new.ahead_of(held) > 0 && !is_same_burst
        })
    }
}
