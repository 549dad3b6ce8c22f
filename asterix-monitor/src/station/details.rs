//! What a report says beside its statuses: counts, settings, and the fields of a later edition.

use super::receiving::Outcome;
use super::{Quota, StationState};
use crate::alerts::Topic;
use crate::counters::CounterState;
use crate::event::EventLog;
use crate::part::Receipt;
use crate::period::ASSUMED;
use crate::report::{Count, Report};

impl StationState {
    pub(super) fn take_details(
        &mut self,
        report: &Report,
        receipt: Receipt,
        [parts, counters]: [&mut Quota; 2],
        outcome: &mut Outcome,
        log: &mut EventLog<'_>,
    ) {
        let heading = &report.heading;
        let is_trusted =
            !outcome.is_late && heading.doubt.is_none() && !self.alerts.is_open(Topic::Conflict);
        if let Some(service) = heading.service
            && (heading.designator.is_some() || !report.counts.is_empty())
            && let Some(index) = self.part(service, parts, outcome)
        {
            self.parts[index].designator = heading.designator.or(self.parts[index].designator);
            self.take_counts(index, &report.counts, receipt, counters, outcome, log);
        }
        let Ok(index) = self.find(report.subject()) else { return };
        let part = &mut self.parts[index];
        for &setting in report.settings.iter().filter(|_| is_trusted) {
            part.settings.observe(part.id, setting, &mut self.alerts, log);
        }
        for added in &report.added_fields {
            match part.added_fields.binary_search_by(|own| own.path.cmp(&added.path)) {
                Ok(index) => part.added_fields[index].text.clone_from(&added.text),
                Err(index) => part.added_fields.insert(index, added.clone()),
            }
        }
    }

    fn take_counts(
        &mut self,
        index: usize,
        counts: &[Count],
        receipt: Receipt,
        quota: &mut Quota,
        outcome: &mut Outcome,
        log: &mut EventLog<'_>,
    ) {
        let part = &mut self.parts[index];
        let (topic, key) = (Topic::Counter(part.id), |count: &Count| (count.kind, count.reference));
        for &count in counts {
            match part.counters.binary_search_by_key(&key(&count), |counter| key(&counter.latest)) {
                Ok(index) => {
                    let counter = &mut part.counters[index];
                    let before = counter.latest.count;
                    if !counter.update(count, receipt) {
                        outcome.is_late = true;
                    } else if counter.fell {
                        let (id, Count { kind, count, .. }) = (part.id, count);
                        let message = || {
                            format!(
                                "{id}: the count from midnight of \"{kind}\" fell from {before} to {count}"
                            )
                        };
                        self.alerts.raise(topic, Some(ASSUMED), message, log);
                    }
                }
                Err(index) if quota.take() => {
                    part.counters.reserve_exact(1);
                    part.counters.insert(index, CounterState::new(count, receipt));
                }
                Err(_) => outcome.is_over_limit = true,
            }
        }
        if self.alerts.is_open(topic) && !part.counters.iter().any(|counter| counter.fell) {
            self.alerts.clear(topic, log);
        }
    }
}
