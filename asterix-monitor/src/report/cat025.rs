//! Reads and judges CAT025.

use asterix_catalog::cat025::v1_6::{
    Component, CounterReference, Cs, Errc, ErrorCode, Nogo, Ops, Record, Rg, Rtyp, Sestat, Sstat,
    Systat, SystemAndServiceStatus,
};
use asterix_core::List;

use super::Presence::{M, O, X};
use super::{Count, Doubt, Heading, Report, bad, code, doubt};
use crate::Severity::{self, Critical, Warning};
use crate::alerts::Setting;
use crate::time::ticks;
use crate::{PartId, Reading, SacSic};

impl Report {
    pub(super) fn read_cat025(&mut self, record: &Record) {
        let service =
            PartId::Service { category: 25, id: record.service_identification, kind: None };
        let errors = record.system_and_service_error_codes.as_deref().unwrap_or_default();
        self.heading = Heading {
            station: record.data_source_identifier.map(SacSic::from),
            time_of_day: record.time_of_day.map(|time| ticks(time.into())),
            calls_time_invalid: errors.contains(&ErrorCode::TIME_SOURCE_INVALID),
            is_periodic: record.report_type.map(|kind| kind.rg == Rg::Periodic),
            doubt: doubt_about(record),
            service: Some(service),
            designator: record.service_designator,
        };
        let state = record.system_and_service_status.as_ref();
        if state.is_some() || !errors.is_empty() {
            state.inspect(|state| self.add_state(state));
            for error in distinct(errors.iter().copied()) {
                self.add_reading(Reading::ERROR_CODES, code!(error), judge_error(error));
            }
            self.add_status(service, None, state.is_some());
        }
        self.add_components(record.component_status.as_deref().unwrap_or_default());
        self.settings.extend(record.position_of_the_system_reference_point.map(Setting::Position));
        self.settings.extend(record.height_of_the_system_reference_point.map(Setting::Height));
        let counters = record.service_statistics.as_deref().unwrap_or_default();
        self.counts.extend(counters.iter().map(|counter| Count {
            kind: code!(counter.type_),
            reference: code!(counter.ref_),
            is_from_midnight: counter.ref_ == CounterReference::FromMidnight,
            count: counter.count,
        }));
    }

    fn add_state(&mut self, status: &SystemAndServiceStatus) {
        let SystemAndServiceStatus { nogo, ops, sstat, .. } = *status;
        self.add_reading("NOGO", code!(nogo), bad(nogo == Nogo::NotReleased, Critical));
        self.add_reading("OPS", code!(ops), bad(ops != Ops::Operational, Warning));
        self.add_reading("SSTAT", code!(sstat), judge(sstat, Sstat::RUNNING, Sstat::FAILED));
        if let Some((system, service)) = status.systat().zip(status.sestat()) {
            self.add_reading(
                "SYSTAT",
                code!(system),
                judge(system, Systat::RUNNING, Systat::FAILED),
            );
            self.add_reading("SESTAT", code!(service), judge(service, Sestat::OK, Sestat::FAILED));
        }
    }

    fn add_components(&mut self, entries: &[Component]) {
        let mut entries = List::from(entries);
        entries.sort_unstable_by_key(|entry| entry.cid);
        // A component with several errors is listed once for each.
        for component in entries.chunk_by(|one, next| one.cid == next.cid) {
            for state in distinct(component.iter().map(|entry| entry.cs)) {
                self.add_reading("CS", code!(state), judge(state, Cs::Running, Cs::Failed));
            }
            for error in distinct(component.iter().map(|entry| entry.errc)) {
                self.add_reading(
                    "ERRC",
                    code!(error),
                    bad(error != Errc::NO_ERROR_DETECTED, Warning),
                );
            }
            self.add_status(PartId::Component(component[0].cid), None, true);
        }
    }
}

/// Each value once, in rising order.
fn distinct<T: Copy + Ord>(values: impl Iterator<Item = T> + Clone) -> impl Iterator<Item = T> {
    std::iter::successors(values.clone().min(), move |last| {
        values.clone().filter(|value| value > last).min()
    })
}

fn judge<T: PartialEq>(state: T, running: T, failed: T) -> Severity {
    if state == failed { Critical } else { bad(state != running, Warning) }
}

fn judge_error(error: ErrorCode) -> Severity {
    // Renumbering is no fault, as it is none in I023/100/RN.
    let is_harmless =
        matches!(error, ErrorCode::NO_ERROR_DETECTED | ErrorCode::TRACK_NUMBERING_RESTARTED);
    bad(!is_harmless, Warning)
}

fn doubt_about(record: &Record) -> Option<Doubt> {
    let has_state = record.system_and_service_status.is_some();
    let has_errors = record.system_and_service_error_codes.is_some();
    let items = [
        ("I025/100", has_state),
        ("I025/105", has_errors),
        ("I025/120", record.component_status.is_some()),
        ("I025/015", record.service_identification.is_some()),
    ];
    // I025/015 tells of status only by naming the service that has one.
    let naming = if has_state || has_errors { M } else { O };
    match record.report_type.map(|kind| kind.rtyp) {
        Some(Rtyp::SERVICE_AND_SYSTEM_STATUS) => {
            doubt("service and system status", [O, O, O, naming], items)
        }
        Some(Rtyp::COMPONENT_STATUS) => doubt("component status", [X, X, M, O], items),
        Some(Rtyp::SERVICE_STATISTICS) => doubt("service statistics", [X, X, X, O], items),
        Some(other) => Some(Doubt::UnknownType { category: 25, number: other.into() }),
        None => Some(Doubt::NoType { category: 25 }),
    }
}
