//! The `report` modules.

use asterix_core::{AsterixRecord, Finding, Refused, Severity};
use category_tests::{
    END_OF_CORRELATION, SERVICE_STATISTICS, SERVICE_STATUS, STATION_STATUS, block,
};
use serde::de::DeserializeOwned;

use crate::reports::{all_of_cat023, all_of_cat025, all_of_cat032, only};
use crate::support::{decode, made_up};

fn first<R: AsterixRecord>(octets: &str) -> R {
    decode(&block(R::CATEGORY, octets)).unwrap().remove(0)
}

#[test]
fn a_receiver_unwraps_nothing_that_the_table_guarantees() -> Result<(), Box<dyn std::error::Error>>
{
    use asterix_cat023::v1_3::{Record, report::Report};

    let mut said = Vec::new();
    for octets in [STATION_STATUS, SERVICE_STATUS, SERVICE_STATISTICS] {
        let record: Record = first(octets);
        said.push(match Report::try_from(record)? {
            Report::GroundStationStatus(it) => format!("{:?}", it.ground_station_status.nogo),
            Report::ServiceStatus(it) => it.service_status.stat.to_string(),
            Report::ServiceStatistics(it) => it.service_statistics[3].cv.to_string(),
        });
    }
    assert_eq!(said, ["Released", "Normal", "131072"]);
    Ok(())
}

#[test]
fn a_sender_states_neither_the_type_nor_what_it_forbids() {
    use asterix_cat032::v1_2::report::{CorrelationEndReport, Track};
    use asterix_cat032::v1_2::*;

    let tracks = [(1, 1), (2, 2), (3, 3), (4, 4)].map(|(sui, stn)| UnitTrack { sui, stn });
    let report = CorrelationEndReport {
        server_identification_tag: ServerIdentificationTag { sac: 25, sic: 201 },
        user_number: None,
        data_source_identification_tag: Some(DataSourceIdentificationTag { sac: 26, sic: 7 }),
        time_of_report: TimeOfReport::from_raw(0x12_3456),
        track: Track::ComposedTrackNumber(tracks.into()),
        reserved_expansion_field: None,
    };
    let mut datagram = Vec::new();
    report.encode_block(&mut datagram).unwrap();
    assert_eq!(datagram, block(32, END_OF_CORRELATION));
    assert_eq!(report.validate(), []);
}

#[test]
fn a_softened_item_stays_optional_and_still_warns() {
    use asterix_cat023::v1_3::report::GroundStationStatusReport;

    let report = GroundStationStatusReport::new(Default::default(), Default::default());
    assert_eq!(report.time_of_day, None);
    let [finding] = &report.validate()[..] else { panic!() };
    assert_eq!((finding.severity(), finding.item()), (Severity::Warning, Some("I023/070")));
}

#[test]
fn a_report_of_another_type_is_refused_and_given_back() {
    use asterix_cat023::v1_3::{Record, report::ServiceStatusReport};

    let refused = ServiceStatusReport::try_from(first::<Record>(STATION_STATUS)).unwrap_err();
    assert_eq!(
        refused.to_string(),
        "I023/000: the type is ground station status report, not service status report"
    );
    assert_eq!(refused.findings()[0].rule(), "report_type");
    assert_eq!(refused.into_record(), first(STATION_STATUS));
}

#[test]
fn a_type_field_in_the_wrong_form_is_refused() {
    use asterix_cat032::v1_2::{Nature, Record, report::Report};

    let mut record: Record = first(END_OF_CORRELATION);
    record.type_of_message.as_mut().unwrap().nature = Nature::Other(3);
    assert_eq!(Report::try_from(record).unwrap_err().findings()[0].rule(), "encoding");
}

fn is_refusal(finding: &Finding) -> bool {
    let is_of_table = ["presence", "exactly_one"].contains(&finding.rule());
    finding.rule() == "report_type" || is_of_table && finding.severity() == Severity::Error
}

macro_rules! in_every_edition {
    ($check:ident) => {
        in_every_edition!($check: asterix_cat023 v1_2, asterix_cat023 v1_3, asterix_cat025 v1_5,
            asterix_cat025 v1_6, asterix_cat032 v1_0, asterix_cat032 v1_1, asterix_cat032 v1_2);
    };
    ($check:ident: $($library:ident $edition:ident),+) => {
        $($check::<$library::$edition::Record, $library::$edition::report::Report>();)+
    };
}

#[test]
fn a_record_is_refused_as_validate_would_and_else_loses_nothing() {
    fn check<R, T>()
    where
        R: AsterixRecord + DeserializeOwned + From<T> + for<'a> arbitrary::Arbitrary<'a>,
        T: TryFrom<R, Error = Refused<R>> + for<'a> arbitrary::Arbitrary<'a>,
    {
        // Sound values with any choice of items, and then records of any kind.
        let all = match R::CATEGORY {
            23 => all_of_cat023(1),
            25 => all_of_cat025(1),
            _ => all_of_cat032(0x11),
        };
        let keys: Vec<_> = all.as_object().unwrap().keys().map(String::as_str).collect();
        let mut random = fastrand::Rng::with_seed(11);
        let subsets = (0..2000).map(|_| {
            let kept: Vec<_> = keys.iter().copied().filter(|_| random.u8(..3) > 0).collect();
            R::deserialize(only(all.clone(), &kept)).unwrap()
        });
        let (mut passed, mut refused) = (0, 0);
        for record in subsets.chain(made_up::<R>(500)) {
            let mut reasons = record.validate();
            reasons.retain(is_refusal);
            match T::try_from(record.clone()) {
                Ok(report) => {
                    assert_eq!((R::from(report), reasons), (record, Vec::new()));
                    passed += 1;
                }
                Err(refusal) => {
                    assert_eq!((refusal.record(), refusal.findings()), (&record, &reasons[..]));
                    refused += 1;
                }
            }
        }
        assert!(passed > 0 && refused > 0, "{passed} and {refused} in {}", R::EDITION);
    }
    in_every_edition!(check);
}

#[test]
fn made_up_reports_are_of_every_type_and_keep_the_table() {
    fn check<R, T>()
    where
        R: AsterixRecord + From<T>,
        T: TryFrom<R, Error = Refused<R>> + for<'a> arbitrary::Arbitrary<'a>,
        T: Clone + PartialEq + std::fmt::Debug,
    {
        let mut types = std::collections::HashSet::new();
        for report in made_up::<T>(300) {
            types.insert(std::mem::discriminant(&report));
            let record = R::from(report.clone());
            assert!(!record.validate().iter().any(|it| is_refusal(it) || it.rule() == "encoding"));
            assert_eq!(T::try_from(record), Ok(report));
        }
        let expected = match (R::CATEGORY, R::EDITION) {
            (32, "1.2") => 8,
            (32, _) => 5,
            _ => 3,
        };
        assert_eq!(types.len(), expected);
    }
    in_every_edition!(check);
}
