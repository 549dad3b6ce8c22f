//! Reads and judges CAT023.

use asterix_catalog::cat023::v1_3::{
    CounterReference, GroundStationStatus, Nogo, Odp, Oxt, Record, ReportType, Spo, Stat, Tsv,
};

use super::Presence::{M, O, X};
use super::{Count, Doubt, Heading, Report, bad, code, doubt};
use crate::Severity::{self, Critical, Warning};
use crate::alerts::Setting;
use crate::time::ticks;
use crate::{PartId, SacSic};

impl Report {
    pub(super) fn read_cat023(&mut self, record: &Record) {
        let named = record.service_type_and_identification;
        let (id, kind) = named.map(|named| (named.sid, code!(named.styp))).unzip();
        let service = PartId::Service { category: 23, id, kind };
        let ground_station = record.ground_station_status.as_ref();
        self.heading = Heading {
            station: record.data_source_identifier.map(SacSic::from),
            time_of_day: record.time_of_day.map(|time| ticks(time.into())),
            calls_time_invalid: ground_station.is_some_and(|status| status.tsv == Tsv::Invalid),
            is_periodic: None,
            doubt: doubt_about(record),
            service: Some(service),
            designator: None,
        };
        if let Some(status) = ground_station {
            self.add_ground_station(status);
        }
        if let Some(status) = &record.service_status {
            let period = record.service_configuration.as_ref().and_then(|it| it.ssrp());
            self.add_reading("STAT", code!(status.stat), judge(status.stat));
            self.add_status(service, period.map(|period| ticks(period.into())), true);
        }
        self.settings.extend(record.operational_range.map(Setting::Range));
        self.settings
            .extend(record.service_configuration.as_ref().map(|it| Setting::TargetPeriod(it.rp)));
        let counters = record.service_statistics.as_deref().unwrap_or_default();
        self.counts.extend(counters.iter().map(|counter| Count {
            kind: code!(counter.type_),
            reference: code!(counter.ref_),
            is_from_midnight: counter.ref_ == CounterReference::FromMidnight,
            count: counter.cv,
        }));
    }

    fn add_ground_station(&mut self, status: &GroundStationStatus) {
        let GroundStationStatus { nogo, odp, oxt, msc, tsv, spo, rn, .. } = *status;
        self.add_reading("NOGO", code!(nogo), bad(nogo == Nogo::NotReleased, Critical));
        self.add_reading("ODP", code!(odp), bad(odp == Odp::Overload, Warning));
        self.add_reading("OXT", code!(oxt), bad(oxt == Oxt::Overload, Warning));
        self.add_reading("MSC", code!(msc), Severity::Ok);
        self.add_reading("TSV", code!(tsv), bad(tsv == Tsv::Invalid, Warning));
        self.add_reading("SPO", code!(spo), bad(spo == Spo::PotentialAttack, Warning));
        self.add_reading("RN", code!(rn), Severity::Ok);
        let period = status.gssp().map(|period| ticks(period.into()));
        self.add_status(PartId::GroundStation, period, true);
    }
}

fn judge(state: Stat) -> Severity {
    match state {
        Stat::NORMAL => Severity::Ok,
        Stat::FAILED => Critical,
        _ => Warning,
    }
}

fn doubt_about(record: &Record) -> Option<Doubt> {
    let items = [
        ("I023/100", record.ground_station_status.is_some()),
        ("I023/110", record.service_status.is_some()),
        ("I023/015", record.service_type_and_identification.is_some()),
    ];
    match record.report_type {
        // I023/015 tells of status only by naming the service that has one.
        Some(ReportType::GROUND_STATION_STATUS) => doubt("ground station status", [M, X, O], items),
        Some(ReportType::SERVICE_STATUS) => doubt("service status", [X, M, M], items),
        Some(ReportType::SERVICE_STATISTICS) => doubt("service statistics", [X, X, O], items),
        Some(other) => Some(Doubt::UnknownType { category: 23, number: other.into() }),
        None => Some(Doubt::NoType { category: 23 }),
    }
}
