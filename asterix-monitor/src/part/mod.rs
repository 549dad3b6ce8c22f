//! What is known of one ground station, service or component, and how a status or silence changes it.

mod precedence;
mod receipt;

use std::sync::Arc;

use asterix_core::Icao;

pub(crate) use self::receipt::Receipt;
use crate::alerts::{Alerts, ConflictCheck, PeriodCheck, Settings};
use crate::counters::CounterState;
use crate::event::EventLog;
use crate::history::Recorder;
use crate::period::{Schedule, Series};
use crate::reading::worst;
use crate::report::{Heading, Status};
use crate::time::{Moment, ROUND, SECOND, Ticks, duration};
use crate::{
    AddedField, Change, ChangeKind, Condition, EventKind, Part, PartId, Reading, Severity,
};

#[derive(Clone, Debug)]
pub(crate) struct PartState {
    pub id: PartId,
    /// `id.rank()`, stored because every lookup of a part compares it.
    pub rank: u128,
    pub condition: Condition,
    /// The last status, whole: what it left out is no longer known.
    readings: Arc<[Reading]>,
    /// How the status in `readings` came, and the heading of its report.
    taken: Option<(Receipt, Heading)>,
    /// How the last status came, whether or not it was taken.
    pub heard: Option<Receipt>,
    /// Whether the status in `heard` was held back.
    has_held_back: bool,
    changed_at: Ticks,
    /// How its last improvement came, and from what severity.
    improvement: Option<(Receipt, Severity)>,
    /// When it was last in a report that was not sent for an event.
    pub last_periodic: Option<Ticks>,
    pub deadline: Option<Ticks>,
    pub schedule: Schedule,
    pub history: Recorder,
    longest_gap: Ticks,
    period_check: PeriodCheck,
    pub conflict_check: ConflictCheck,
    pub settings: Settings,
    pub designator: Option<Icao<8>>,
    /// Sorted by type and reference.
    pub counters: Vec<CounterState>,
    pub added_fields: Vec<AddedField>,
}

impl PartState {
    pub fn new(id: PartId, expected_period: Option<Ticks>, now: Ticks) -> Self {
        let mut schedule = Schedule::default();
        schedule.expected = expected_period;
        Self {
            id,
            rank: id.rank(),
            condition: Condition::Unknown,
            readings: Arc::default(),
            taken: None,
            heard: None,
            has_held_back: false,
            changed_at: now,
            improvement: None,
            last_periodic: None,
            deadline: None,
            schedule,
            history: Recorder::new(now, Severity::Ok),
            longest_gap: 0,
            period_check: PeriodCheck::default(),
            conflict_check: ConflictCheck::default(),
            settings: Settings::default(),
            designator: None,
            counters: Vec::new(),
            added_fields: Vec::new(),
        }
    }

    pub fn severity(&self) -> Severity {
        self.history.severity()
    }

    /// The severity of its last status, however old that is.
    pub fn stated_severity(&self) -> Severity {
        worst(&self.readings)
    }

    pub fn has_status(&self) -> bool {
        self.taken.is_some()
    }

    /// Whether it has a status that is still current, so that the next one is awaited.
    pub fn is_awaited(&self) -> bool {
        matches!(self.condition, Condition::Normal | Condition::Abnormal)
    }

    /// Whether a status comes over a link that lags so far that it cannot know of the last change.
    pub fn is_behind(&self, new: Receipt) -> bool {
        new.lag > SECOND && new.moment.at - new.lag < self.changed_at + ROUND
    }

    /// Whether its present status says that the station's clock is invalid.
    pub fn calls_time_invalid(&self) -> bool {
        self.condition == Condition::Abnormal
            && self.taken.is_some_and(|(_, heading)| heading.calls_time_invalid)
    }

    /// Takes a status. False if it was held back, because a newer or a worse one stands.
    pub fn receive(
        &mut self,
        (status, readings, heading): (&Status, &[Reading], &Heading),
        receipt: Receipt,
        is_in_conflict: bool,
        alerts: &mut Alerts,
        log: &mut EventLog<'_>,
    ) -> bool {
        let severity = worst(readings);
        let is_doubtful = heading.doubt.is_some() || !status.is_whole;
        if is_doubtful && (severity == Severity::Ok || severity < self.severity()) {
            return true;
        }
        let is_same = *self.readings == *readings;
        let is_held_back = self.outranks(severity, receipt, is_in_conflict);
        if is_held_back && self.condition.is_silent() {
            return false;
        }
        self.has_held_back = is_held_back;
        if !is_held_back && !is_doubtful {
            self.schedule.announced = status.period.or(self.schedule.announced);
        }
        // A CAT023 report does not say why it was sent, but an event brings a change.
        let is_periodic = heading.is_periodic.unwrap_or(is_same || !self.has_status());
        // One that is held back still shows the rhythm of its own sender.
        if is_periodic && (!is_held_back || receipt.sender.is_some()) {
            self.last_periodic = Some(log.now);
            let series = Series { service: heading.service, sender: receipt.sender };
            self.schedule.learn(receipt.is_dated.then_some(log.now), series);
        }
        if is_held_back {
            self.period_check = PeriodCheck::default();
        } else {
            self.measure_interval(receipt, alerts, log);
            if severity < self.stated_severity() {
                self.improvement = Some((receipt, self.stated_severity()));
            }
            if !is_same || self.condition.is_silent() {
                self.change(readings, severity, log);
            }
            self.taken = Some((receipt, *heading));
        }
        self.heard = Some(receipt);
        self.deadline = receipt.is_dated.then(|| log.now + self.schedule.allowed() + receipt.grace);
        !is_held_back
    }

    /// Lets its period start again. False if this is still the same round of reports.
    pub fn renew(&mut self, now: Moment) -> bool {
        let (Some(heard), Some(deadline)) = (&mut self.heard, &mut self.deadline) else {
            return false;
        };
        let since = now.at - heard.moment.at;
        if since >= ROUND {
            (heard.moment, *deadline) = (now, *deadline + since);
        }
        since >= ROUND
    }

    fn measure_interval(&mut self, receipt: Receipt, alerts: &mut Alerts, log: &mut EventLog<'_>) {
        let Some(before) = self.heard.filter(|before| before.is_dated && receipt.is_dated) else {
            return;
        };
        let interval = log.now - before.moment.at;
        self.longest_gap = self.longest_gap.max(interval);
        if let Some(period) = self.schedule.promised() {
            self.period_check.observe(self.id, [interval, period, receipt.grace], alerts, log);
        }
    }

    fn change(&mut self, readings: &[Reading], severity: Severity, log: &mut EventLog<'_>) {
        let kind = match self.condition {
            Condition::Overdue | Condition::Stale if self.has_status() => ChangeKind::Recovered,
            Condition::Normal | Condition::Abnormal => ChangeKind::Changed,
            _ => ChangeKind::First,
        };
        let condition =
            if severity == Severity::Ok { Condition::Normal } else { Condition::Abnormal };
        let is_first = !self.has_status() && !self.condition.is_silent();
        self.enter(kind, condition, readings.into(), log);
        if is_first {
            self.history = Recorder::new(log.now, severity);
        }
    }

    /// Its status is due and has not come.
    pub fn fall_silent(&mut self, condition: Condition, log: &mut EventLog<'_>) {
        self.enter(ChangeKind::Overdue, condition, Arc::clone(&self.readings), log);
    }

    /// It has no status any more, and none is due.
    pub fn become_unknown(&mut self, kind: ChangeKind, log: &mut EventLog<'_>) {
        self.enter(kind, Condition::Unknown, Arc::default(), log);
    }

    fn enter(
        &mut self,
        kind: ChangeKind,
        condition: Condition,
        after: Arc<[Reading]>,
        log: &mut EventLog<'_>,
    ) {
        let severity = if condition.is_silent() { Severity::Critical } else { worst(&after) };
        let previous = self.heard.map(|receipt| receipt.moment);
        let change = Change {
            part: self.id,
            kind,
            condition,
            previous_severity: self.severity(),
            previous_report: previous.and_then(Moment::time),
            silence: previous.map(|previous| duration(log.now - previous.at)),
            period: self.schedule.period(),
            before: std::mem::replace(&mut self.readings, Arc::clone(&after)),
            after,
        };
        (self.condition, self.deadline, self.changed_at) = (condition, None, log.now);
        self.history.set(log.now, severity);
        log.push(severity, EventKind::Change(change));
    }

    pub fn snapshot(&self, now: Ticks) -> Part {
        let reported =
            self.taken.map(|(receipt, _)| receipt.moment).filter(|it| it.shown.is_some());
        let awaited = self.heard.filter(|_| self.condition != Condition::Unknown);
        Part {
            id: self.id,
            condition: self.condition,
            severity: self.severity(),
            readings: self.readings.to_vec(),
            last_report: reported.and_then(Moment::time),
            age: reported.map(|moment| duration(now - moment.at)),
            time_of_day: self.taken.and_then(|(_, heading)| heading.time_of_day).map(duration),
            period: self.schedule.period(),
            longest_gap: duration(self.longest_gap.max(awaited.map_or(0, |it| now - it.moment.at))),
            designator: self.designator.map(|designator| designator.to_string()),
            counters: self.counters.iter().map(CounterState::snapshot).collect(),
            added_fields: self.added_fields.clone(),
            history: self.history.history(now),
        }
    }
}
