//! Typed reports of a table that reaches into items, and has a type with several codes.

use std::collections::HashSet;
use std::time::Duration;

use construct_tests::reports::v1_0::report::{
    EndKind, EndReport, PlotOrTrack, Report, StartReport, Target,
};
use construct_tests::reports::v1_0::{Age, HeaderExt1, Record};
use serde_json::{Value, json};

use crate::made_up;

fn record(items: Value) -> Record {
    serde_json::from_value(items).unwrap()
}

fn refusal(items: Value) -> String {
    let refused = Report::try_from(record(items.clone())).unwrap_err();
    assert_eq!(*refused.record(), record(items));
    refused.to_string()
}

#[test]
fn the_members_of_an_item_that_the_table_reaches_into_are_fields() {
    let start = StartReport::new(1, HeaderExt1::new(9), 0.into(), Target::Flight(7));
    let items = json!({"000": {"TYP": 1, "SIM": 1, "PRIO": 9}, "010": 0, "040": 7});
    assert_eq!(Record::from(start.clone()), record(items.clone()));
    assert_eq!(record(items).try_into(), Ok(start));

    let end = EndReport {
        kind: EndKind::Abort,
        sim: 0,
        spare: 5,
        report: None,
        plot_or_track: PlotOrTrack::Track(300),
        why: 4,
        note: Some(6),
        age: None,
        rfs: None,
    };
    let items =
        json!({"000": {"TYP": 3, "SIM": 0, "_spare": 5}, "030": 300, "050": {"WHY": 4, "NOTE": 6}});
    assert_eq!(Record::from(end.clone()), record(items.clone()));
    assert_eq!(record(items).try_into(), Ok(Report::End(end)));
}

#[test]
fn a_record_that_breaks_the_table_comes_back_with_why() {
    assert_eq!(
        refusal(json!({"000": {"TYP": 2, "SIM": 0, "PRIO": 1}, "020": 1, "050": {"WHO": 1}})),
        "I200/000/PRIO: PRIO is present, but no end may carry it; \
         I200/050/WHY: WHY is missing, but every end must carry it; \
         I200/050/WHO: WHO is present, but no end may carry it"
    );
    assert_eq!(refusal(json!({"020": 1})), "I200/000/TYP: the record does not say its type");
}

#[test]
fn a_mandatory_item_that_is_only_a_random_field_is_refused() {
    let items = json!({"000": {"TYP": 1, "SIM": 0, "PRIO": 1}, "020": 1, "RFS": [{"010": 0}]});
    assert!(refusal(items).starts_with("I200/010: Report is missing"));
}

#[test]
fn made_up_reports_keep_the_table_and_reach_every_choice() {
    let mut seen = HashSet::new();
    for report in made_up::<Report>(300) {
        let record = Record::from(report.clone());
        assert!(record.encoded_len().is_ok());
        seen.insert((
            record.header.as_ref().unwrap().typ,
            record.plot.is_some(),
            record.track.is_some(),
        ));
        assert_eq!(Report::try_from(record), Ok(report));
    }
    assert_eq!(seen.len(), 3 + 2 + 2);
}

#[test]
fn a_signed_time_is_a_duration_unless_it_is_negative() {
    assert_eq!(Duration::try_from(Age::from_raw(123)), Ok(Duration::from_millis(12_300)));
    assert!(Duration::try_from(Age::from_raw(-1)).is_err());
    assert_eq!(Age::try_from(Duration::from_millis(12_749)), Ok(Age::from_raw(127)));
    assert!(Age::try_from(Duration::from_millis(12_750)).is_err());
}
