//! What a simulated station sends.

use asterix_catalog::Record;
use asterix_catalog::cat023::v1_3 as cat023;
use asterix_catalog::cat025::v1_6 as cat025;

use crate::world::{Incident, Station};

pub struct Moment {
    pub incident: Incident,
    pub is_periodic: bool,
    /// As the station's clock has it.
    pub time_of_day: f64,
    /// As its counters have it.
    pub since_midnight: f64,
    pub message: u32,
}

impl Moment {
    fn has_failed(&self) -> bool {
        matches!(self.incident, Incident::Failure | Incident::FailureWithClockStep { .. })
    }

    fn admits_a_bad_clock(&self) -> bool {
        matches!(self.incident, Incident::FailureWithClockStep { is_admitted: true, .. })
    }
}

pub fn of(station: &Station, moment: &Moment) -> Vec<Record> {
    if station.is_cat023 { cat023(station, moment) } else { cat025(station, moment) }
}

fn cat023(station: &Station, moment: &Moment) -> Vec<Record> {
    use cat023::*;

    let record = |kind| Record {
        data_source_identifier: Some(DataSourceIdentifier { sac: 1, sic: station.sic }),
        report_type: Some(kind),
        time_of_day: TimeOfDay::new(moment.time_of_day).ok(),
        service_type_and_identification: (kind != ReportType::GROUND_STATION_STATUS)
            .then_some(ServiceTypeAndIdentification { sid: 1, styp: Styp::MLT }),
        ..Record::default()
    };
    let ground_station = GroundStationStatus {
        tsv: if moment.admits_a_bad_clock() { Tsv::Invalid } else { Tsv::Valid },
        ext1: Gssp::new(station.period).ok().map(GroundStationStatusExt1::new),
        ..GroundStationStatus::default()
    };
    let configuration = ServiceConfiguration {
        ext1: Ssrp::new(station.period).ok().map(ServiceConfigurationExt1::new),
        ..ServiceConfiguration::default()
    };
    let state = match moment.incident {
        _ if moment.has_failed() => Stat::FAILED,
        Incident::Degradation => Stat::DEGRADED,
        _ => Stat::NORMAL,
    };
    let count = (moment.since_midnight * 100.0) as u32;
    let counter = Counter::new(CounterType(3), CounterReference::FromMidnight, count);
    let records = [
        Record {
            ground_station_status: Some(ground_station),
            ..record(ReportType::GROUND_STATION_STATUS)
        },
        Record {
            service_configuration: Some(configuration),
            service_status: Some(ServiceStatus::new(state)),
            ..record(ReportType::SERVICE_STATUS)
        },
        Record {
            service_statistics: Some([counter].into()),
            ..record(ReportType::SERVICE_STATISTICS)
        },
    ];
    records.map(Into::into).into()
}

fn cat025(station: &Station, moment: &Moment) -> Vec<Record> {
    use cat025::*;

    let state = match moment.incident {
        _ if moment.has_failed() => Sstat::FAILED,
        Incident::Degradation => Sstat::DEGRADED,
        _ => Sstat::RUNNING,
    };
    let rg = if moment.is_periodic { Rg::Periodic } else { Rg::EventDriven };
    let record = Record {
        data_source_identifier: Some(DataSourceIdentifier { sac: 1, sic: station.sic }),
        report_type: Some(ReportType { rtyp: Rtyp::SERVICE_AND_SYSTEM_STATUS, rg }),
        message_identification: station.sic.is_multiple_of(2).then_some(moment.message),
        service_identification: Some(1),
        time_of_day: TimeOfDay::new(moment.time_of_day).ok(),
        system_and_service_status: Some(SystemAndServiceStatus::new(
            Nogo::Released,
            Ops::Operational,
            state,
        )),
        system_and_service_error_codes: moment
            .admits_a_bad_clock()
            .then(|| [ErrorCode::TIME_SOURCE_INVALID].into()),
        component_status: Some([Component { cid: u16::MAX, ..Component::default() }].into()),
        ..Record::default()
    };
    vec![record.into()]
}
