//! `asterix status`: what it shows.

use serde_json::{Value, json};

use crate::reports::{
    DEGRADED, NORMAL, Status, captured, counter, running, sent_by, service, status_text, system,
    with, without,
};

fn state(sstat: u8) -> Value {
    json!({"NOGO": 0, "OPS": 0, "SSTAT": sstat})
}

/// A report of components, each as its number, error code and state.
fn components(time: u32, entries: &[[u16; 3]]) -> Value {
    let entries =
        entries.iter().map(|[id, error, state]| json!({"CID": id, "ERRC": error, "CS": state}));
    system(1, time, json!({"120": Vec::from_iter(entries)}))
}

#[test]
fn the_json_of_a_service_has_every_key_of_the_contract() {
    let status = Status::of(&[service(9, 100, NORMAL), service(9, 104, DEGRADED)]);
    let (normal, degraded) =
        (json!({"value": 4, "meaning": "Normal"}), json!({"value": 3, "meaning": "Degraded"}));
    let kind = json!({"value": 2, "meaning": "ADS-B extended squitter"});
    let service = json!({
        "type": "service", "sac": 1, "sic": 9, "cat": 23, "service": 1, "service_type": kind,
        "condition": "abnormal", "status": {"STAT": degraded}, "last_known": null, "last_report": 104.0,
        "time_of_day": 104.0, "age": 0.0, "period": 10, "designator": null, "counters": [], "severity": "warning",
        "due_every": 10.0, "period_source": "announced", "availability": 1.0, "outages": 0, "longest_gap": 4.0,
    });
    let station = json!({
        "type": "station", "sac": 1, "sic": 9, "condition": "unknown", "status": null, "last_known": null,
        "last_report": null, "time_of_day": null, "age": null, "period": null, "last_heard": 104.0,
        "severity": "warning", "name": null, "alerts": [], "due_every": 300.0, "period_source": "assumed",
        "availability": 1.0, "outages": 0, "longest_gap": 4.0,
    });
    let change = json!({
        "type": "change", "time": 104.0, "event": "changed", "of": "service", "sac": 1, "sic": 9, "cat": 23,
        "service": 1, "service_type": kind, "condition": "abnormal", "severity": "warning",
        "fields": [{"field": "STAT", "from": [normal], "to": [degraded]}], "previous_report": 100.0,
    });
    let summary = json!({
        "type": "summary", "time": 104.0, "stations": 1, "reports": 2, "duplicates": 0, "late": 0,
        "anonymous": 0, "over_limit": 0, "severity": "warning",
    });
    assert_eq!(status.one("service"), &service);
    assert_eq!(status.one("station"), &station);
    assert_eq!(status.all("change")[1], &change);
    assert_eq!(status.one("summary"), &summary);
}

#[test]
fn each_flag_of_a_ground_station_is_shown_and_judged() {
    for (flag, row, condition) in [
        ("NOGO", "! release        Not released", "abnormal"),
        ("ODP", "! processor      Overload", "abnormal"),
        ("OXT", "! ground link    Overload", "abnormal"),
        ("TSV", "! time source    Invalid", "abnormal"),
        ("SPO", "! spoofing       Potential attack", "abnormal"),
        ("MSC", "  monitoring     Connected", "normal"),
        ("RN", "  track numbers  Restarted", "normal"),
    ] {
        let mut flags =
            json!({"NOGO": 0, "ODP": 0, "OXT": 0, "MSC": 0, "TSV": 0, "SPO": 0, "RN": 0});
        flags[flag] = json!(1);
        let lines = [
            json!({"cat": 23, "items": {"010": {"SAC": 1, "SIC": 1}, "000": 1, "070": 5, "100": flags}}),
        ];
        assert!(status_text(&lines).contains(row), "{flag}");
        assert_eq!(Status::of(&lines).conditions("station"), [condition], "{flag}");
    }
}

#[test]
fn an_overdue_value_never_looks_current() {
    let lines =
        [service(1, 0, NORMAL), system(1, 1, json!({"100": state(0)})), service(2, 50, NORMAL)];
    let status = Status::of(&lines);
    assert_eq!(status.conditions("service"), ["overdue", "stale", "normal"]);
    for silent in &status.all("service")[..2] {
        assert!(silent["status"].is_null() && silent["last_known"].is_object(), "{silent}");
    }
    let text = status_text(&lines);
    assert!(text.contains("OVERDUE, last reported 00:00:00.000 (50 s ago), due every 10 s\n      state          was: Normal"), "{text}");
    assert!(text.contains("was: Running"));
}

#[test]
fn counters_are_the_latest_of_each_type_and_do_not_stand_in_for_a_status() {
    let status = Status::of(&[
        service(1, 0, NORMAL),
        counter(5, 3, 10),
        counter(10, 0, 1),
        counter(15, 3, 30),
    ]);
    let counters = status.one("service")["counters"].as_array().unwrap().iter();
    let counters: Vec<_> =
        counters.map(|it| json!([it["type"]["value"], it["count"], it["time"]])).collect();
    assert_eq!(counters, [json!([0, 1, 10.0]), json!([3, 30, 15.0])]);
    assert_eq!(status.conditions("service"), ["overdue"]);
}

#[test]
fn error_codes_last_until_a_status_without_them() {
    let degraded = system(1, 0, json!({"020": "WAM", "100": state(2), "105": [40, 3]}));
    let status = Status::of(&[degraded.clone(), system(1, 5, json!({"610": 0}))]);
    let errors =
        json!([{"value": 3, "meaning": "Time source coasting"}, {"value": 40, "meaning": null}]);
    assert_eq!(status.one("service")["status"]["105"], errors);
    let text = status_text(&[degraded, system(1, 5, json!({"100": state(0)}))]);
    assert!(text.contains("CAT025 service 7 (WAM): normal"), "{text}");
    assert!(
        text.contains("state: Degraded -> Running; error: Time source coasting, code 40 -> none")
    );
}

#[test]
fn component_65535_is_every_component_that_the_report_does_not_name() {
    let running = components(0, &[[1, 0, 0], [2, 0, 0]]);
    let status = Status::of(&[running.clone(), components(5, &[[65_535, 1, 1]])]);
    assert_eq!(status.conditions("component"), ["abnormal"; 3]);
    let lines = [running, components(5, &[[2, 1, 1], [65_535, 0, 0]])];
    assert_eq!(Status::of(&lines).conditions("component"), ["normal", "abnormal", "normal"]);
    assert!(status_text(&lines).contains("all other components: normal"));
}

#[test]
fn a_component_that_is_listed_twice_keeps_both_errors() {
    let status = Status::of(&[components(0, &[[4, 20, 1], [4, 0, 0]])]);
    let errors = &status.one("component")["status"]["ERRC"];
    assert_eq!([&errors[0]["value"], &errors[1]["value"]], [0, 20]);
    assert_eq!(status.conditions("component"), ["abnormal"]);
}

#[test]
fn a_recent_message_counts_once_and_does_not_undo_a_later_one() {
    let message =
        |id: u8, time: u8, sstat| system(1, time, json!({"200": id, "100": state(sstat)}));
    let status =
        Status::of(&[message(1, 0, 0), message(2, 0, 1), message(1, 0, 0), message(2, 0, 1)]);
    assert_eq!(status.changes(), ["0 1 changed abnormal"]);
    assert_eq!([&status.one("summary")["reports"], &status.one("summary")["duplicates"]], [2, 2]);
}

#[test]
fn the_same_identification_is_no_duplicate_from_another_station_with_other_content_or_much_later() {
    let message = |sic, sstat| system(sic, 0, json!({"200": 1, "100": state(sstat)}));
    let first = captured(0, message(1, 0));
    for second in
        [captured(1, message(2, 0)), captured(1, message(1, 1)), captured(301, message(1, 0))]
    {
        assert_eq!(
            Status::of(&[first.clone(), sent_by(2, second)]).one("summary")["duplicates"],
            0
        );
    }
    assert_eq!(
        Status::of(&[first, sent_by(2, captured(60, message(1, 0)))]).one("summary")["duplicates"],
        1
    );
}

#[test]
fn a_report_that_names_no_station_is_counted() {
    let text = status_text(&[without("010", service(1, 0, NORMAL))]);
    assert!(text.ends_with("\n1 report from 0 stations; 1 report named no station\n"), "{text}");
}

#[test]
fn reports_beyond_the_limit_are_counted() {
    let report =
        |first: u16| components(0, &Vec::from_iter((first..first + 250).map(|id| [id, 0, 0])));
    let status = Status::of(&Vec::from_iter((0..42).map(|number| report(number * 250))));
    assert_eq!(status.all("component").len() + status.all("station").len(), 10_000);
    assert_eq!(status.one("summary")["over_limit"], 3);
}

#[test]
fn the_same_fact_is_judged_alike_in_both_categories() {
    let ground_station = |flag: &str| {
        let mut flags =
            json!({"NOGO": 0, "ODP": 0, "OXT": 0, "MSC": 0, "TSV": 0, "SPO": 0, "RN": 0});
        flags[flag] = json!(1);
        json!({"cat": 23, "items": {"010": {"SAC": 1, "SIC": 1}, "000": 1, "070": 0, "100": flags}})
    };
    let error = |code: u8| with("105", json!([code]), running(1, 0));
    let mode =
        |nogo: u8, ops: u8| system(1, 0, json!({"100": {"NOGO": nogo, "OPS": ops, "SSTAT": 0}}));
    let in_state = |sstat| system(1, 0, json!({"100": state(sstat)}));
    for (severity, reports) in [
        ("critical", [ground_station("NOGO"), mode(1, 0)]),
        ("critical", [service(1, 0, 1), in_state(1)]),
        ("warning", [service(1, 0, DEGRADED), in_state(2)]),
        ("warning", [service(1, 0, 0), in_state(3)]),
        ("warning", [service(1, 0, 7), in_state(9)]),
        ("warning", [service(1, 0, 2), mode(0, 2)]),
        ("warning", [service(1, 0, 5), mode(0, 1)]),
        ("warning", [ground_station("TSV"), error(2)]),
        ("warning", [ground_station("ODP"), error(5)]),
        ("warning", [ground_station("OXT"), error(6)]),
        ("ok", [ground_station("RN"), error(4)]),
    ] {
        for report in reports {
            assert_eq!(
                Status::of(std::slice::from_ref(&report)).one("station")["severity"],
                severity,
                "{report}"
            );
        }
    }
}

#[test]
fn error_codes_without_a_state_end_no_failure() {
    let lines = [system(1, 0, json!({"100": state(1)})), system(1, 5, json!({"105": [3]}))];
    assert_eq!(Status::of(&lines).one("service")["severity"], "critical");
}

#[test]
fn a_component_that_a_healthy_station_stops_naming_is_not_overdue() {
    let event = |time, cs| {
        with("000", json!({"RTYP": 2, "RG": 1}), without("015", components(time, &[[4, 0, cs]])))
    };
    let rounds = || (1..50).map(|round| round * 10);
    let after_events =
        [event(1, 1), event(2, 0)].into_iter().chain(rounds().map(|time| running(1, time)));
    let by_number =
        rounds().map(|time| components(time, &[[if time < 50 { 65_535 } else { 4 }, 0, 0]]));
    for lines in [Vec::from_iter(after_events), Vec::from_iter(by_number)] {
        let status = Status::of(&lines);
        assert_eq!(status.one("station")["severity"], "ok");
        assert_eq!(status.conditions("component").last(), Some(&"unknown"));
        assert!(status.all("change").iter().all(|change| change["event"] != "overdue"));
    }
}

#[test]
fn an_event_of_one_component_ends_neither_the_wait_for_all_nor_their_failure() {
    let event = |time, id, cs| {
        with("000", json!({"RTYP": 2, "RG": 1}), without("015", components(time, &[[id, 0, cs]])))
    };
    let all = |time| components(time, &[[65_535, 0, 0]]);
    let dead = vec![all(0), all(10), all(20), event(22, 7, 0), running(2, 4000)];
    let failed = [event(1, 65_535, 1), event(2, 7, 0)].into_iter();
    let failed = Vec::from_iter(failed.chain((1..50).map(|round| running(1, round * 10))));
    for lines in [dead, failed] {
        assert_eq!(Status::of(&lines).all("station")[0]["severity"], "critical");
    }
}

#[test]
fn a_station_that_sends_only_statistics_is_not_called_ok() {
    let severity = |lines: &[Value]| Status::of(lines).all("station")[0]["severity"].clone();
    assert_eq!(severity(&[counter(0, 3, 1), counter(200, 3, 2), counter(400, 3, 3)]), "warning");
    assert_eq!(severity(&[counter(0, 3, 1), running(2, 400)]), "critical");
}

#[test]
fn a_code_has_the_meaning_of_its_own_edition() {
    let report = crate::reports::recording(&[components(0, &[[4, 3, 0]])]);
    for (edition, meaning) in
        [("1.5", "! error          code 3 (Reserved"), ("1.6", "! error          Alarm")]
    {
        let text =
            crate::program::run(&format!("status --details --edition 25={edition}"), &report)
                .stdout;
        assert!(text.starts_with("WARNING") && text.contains(meaning), "{text}");
    }
}
