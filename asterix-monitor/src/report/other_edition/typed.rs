//! Builds a typed record from the fields of the same names in another edition.
//!
//! A status that lacks the field which tells of failure is left out, so its report is doubtful.

use asterix_catalog::Value;
use asterix_catalog::cat023::v1_3 as cat023;
use asterix_catalog::cat025::v1_6 as cat025;

use super::fields::{Fields, code};
use crate::SacSic;

fn source<T: From<SacSic>>(items: Fields<'_>) -> Option<T> {
    let source = items.within("010");
    Some(SacSic { sac: source.number("SAC")?, sic: source.number("SIC")? }.into())
}

/// A value of a full table, or its first if the edition has no such field or value.
fn flag<T: TryFrom<u8> + Default>(fields: Fields<'_>, name: &str) -> T {
    fields.octet(name).and_then(|value| T::try_from(value).ok()).unwrap_or_default()
}

fn quantity<T, E>(fields: Fields<'_>, name: &str, new: fn(f64) -> Result<T, E>) -> Option<T> {
    new(fields.quantity(name)?).ok()
}

pub(super) fn cat023(items: Fields<'_>) -> cat023::Record {
    use cat023::*;

    let [service, station, configuration] = ["015", "100", "101"].map(|item| items.within(item));
    let station_status = |_| GroundStationStatus {
        nogo: flag(station, "NOGO"),
        odp: flag(station, "ODP"),
        oxt: flag(station, "OXT"),
        msc: flag(station, "MSC"),
        tsv: flag(station, "TSV"),
        spo: flag(station, "SPO"),
        rn: flag(station, "RN"),
        ext1: quantity(station, "GSSP", Gssp::new).map(GroundStationStatusExt1::new),
    };
    let counter = |entry: Fields<'_>| {
        let (kind, count) = (flag(entry, "TYPE"), entry.number("CV").unwrap_or(u32::MAX));
        Counter::new(kind, flag(entry, "REF"), count)
    };
    Record {
        data_source_identifier: source(items),
        report_type: items.octet("000").map(ReportType),
        service_type_and_identification: service
            .number("SID")
            .map(|sid| ServiceTypeAndIdentification { sid, styp: flag(service, "STYP") }),
        time_of_day: quantity(items, "070", TimeOfDay::new),
        ground_station_status: station.get("NOGO").map(station_status),
        service_configuration: quantity(configuration, "RP", Rp::new).map(|rp| {
            ServiceConfiguration {
                ext1: quantity(configuration, "SSRP", Ssrp::new).map(ServiceConfigurationExt1::new),
                ..ServiceConfiguration::new(rp, flag(configuration, "SC"))
            }
        }),
        operational_range: quantity(items, "200", OperationalRange::new),
        service_status: items.within("110").octet("STAT").map(|it| ServiceStatus::new(Stat(it))),
        service_statistics: Some(
            items.entries("120").iter().map(Fields::of).map(counter).collect(),
        ),
        ..Record::default()
    }
}

pub(super) fn cat025(items: Fields<'_>) -> cat025::Record {
    use cat025::*;

    let [kind, state, position] = ["000", "100", "600"].map(|item| items.within(item));
    let status = |sstat| SystemAndServiceStatus {
        ext1: (state.octet("SYSTAT").zip(state.octet("SESTAT"))).map(|(system, service)| {
            SystemAndServiceStatusExt1::new(Systat(system), Sestat(service))
        }),
        ..SystemAndServiceStatus::new(flag(state, "NOGO"), flag(state, "OPS"), Sstat(sstat))
    };
    let error = |entry| Some(ErrorCode(code(entry)?.value.try_into().unwrap_or(u8::MAX)));
    let component = |entry: Fields<'_>| {
        let cid = entry.get("CS").and(entry.number("CID"))?;
        Some(Component { cid, errc: flag(entry, "ERRC"), cs: flag(entry, "CS") })
    };
    let counter = |entry: Fields<'_>| {
        let (kind, count) = (flag(entry, "TYPE"), entry.number("COUNT").unwrap_or(u32::MAX));
        Counter::new(kind, flag(entry, "REF"), count)
    };
    let list = |item| items.get(item).map(|_| items.entries(item).iter());
    Record {
        data_source_identifier: source(items),
        report_type: kind
            .octet("RTYP")
            .map(|it| ReportType { rtyp: Rtyp(it), rg: flag(kind, "RG") }),
        service_identification: items.number("015"),
        service_designator: match items.get("020") {
            Some(Value::Text(text)) => text.parse().ok(),
            _ => None,
        },
        time_of_day: quantity(items, "070", TimeOfDay::new),
        system_and_service_status: state.get("NOGO").and(state.octet("SSTAT")).map(status),
        system_and_service_error_codes: list("105").map(|it| it.filter_map(error).collect()),
        component_status: list("120").and_then(|it| it.map(Fields::of).map(component).collect()),
        service_statistics: list("140").map(|it| it.map(Fields::of).map(counter).collect()),
        position_of_the_system_reference_point: quantity(position, "LAT", Lat::new)
            .zip(quantity(position, "LON", Lon::new))
            .map(|(lat, lon)| ReferencePoint { lat, lon }),
        height_of_the_system_reference_point: quantity(items, "610", ReferenceHeight::new),
        ..Record::default()
    }
}
