//! What a report says beside its statuses: counts, settings, and the fields of a later edition.

use super::receiving::Fate;
use super::{Room, StationState};
use crate::alerts::Topic;
use crate::counters::Tally;
use crate::event::Log;
use crate::part::Receipt;
use crate::period::ASSUMED;
use crate::report::{Count, Report};

impl StationState {
    pub(super) fn take_details(
        &mut self,
        report: &Report,
        receipt: Receipt,
        [parts, counters]: [&mut Room; 2],
        fate: &mut Fate,
        log: &mut Log<'_>,
    ) {
        let heading = &report.heading;
        let is_trusted =
            !fate.is_late && heading.doubt.is_none() && !self.alerts.is_open(Topic::Conflict);
        if let Some(service) = heading.service
            && (heading.designator.is_some() || !report.counts.is_empty())
            && let Some(index) = self.part(service, parts, fate)
        {
            self.parts[index].designator = heading.designator.or(self.parts[index].designator);
            self.take_counts(index, &report.counts, receipt, counters, fate, log);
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
        room: &mut Room,
        fate: &mut Fate,
        log: &mut Log<'_>,
    ) {
        let part = &mut self.parts[index];
        let (topic, key) = (Topic::Counter(part.id), |count: &Count| (count.kind, count.reference));
        for &count in counts {
            match part.tallies.binary_search_by_key(&key(&count), |tally| key(&tally.latest)) {
                Ok(index) => {
                    let tally = &mut part.tallies[index];
                    let before = tally.latest.count;
                    if !tally.update(count, receipt) {
                        fate.is_late = true;
                    } else if tally.fell {
                        let (id, Count { kind, count, .. }) = (part.id, count);
                        let message = || {
                            format!(
                                "{id}: the count from midnight of \"{kind}\" fell from {before} to {count}"
                            )
                        };
                        self.alerts.raise(topic, Some(ASSUMED), message, log);
                    }
                }
                Err(index) if room.take() => {
                    part.tallies.reserve_exact(1);
                    part.tallies.insert(index, Tally::new(count, receipt));
                }
                Err(_) => fate.is_over_limit = true,
            }
        }
        if self.alerts.is_open(topic) && !part.tallies.iter().any(|tally| tally.fell) {
            self.alerts.clear(topic, log);
        }
    }
}
