//! `asterix status`: what is overdue, and the order of the changes.

use serde_json::{Value, json};

use crate::reports::{
    DEGRADED, FAILED, NORMAL, Status, captured, recording, running, sent_by, service, with, without,
};

const NONE: [&str; 0] = [];

/// Normal reports, each as its station and its time of day.
fn normal(reports: &[(u8, u32)]) -> Status {
    Status::of(&Vec::from_iter(reports.iter().map(|&(sic, time)| service(sic, time, NORMAL))))
}

fn untimed(sic: u8, state: u8) -> Value {
    without("070", service(sic, 0, state))
}

#[test]
fn a_report_may_be_two_seconds_late() {
    assert_eq!(normal(&[(1, 100), (1, 112)]).changes(), NONE);
    assert_eq!(
        normal(&[(1, 100), (1, 113)]).changes(),
        ["112 1 overdue overdue", "113 1 recovered normal"]
    );
    assert_eq!(normal(&[(1, 100), (2, 112)]).changes(), NONE);
    assert_eq!(normal(&[(1, 100), (2, 113)]).changes(), ["112 1 overdue overdue"]);
}

#[test]
fn midnight_neither_makes_nor_hides_a_gap() {
    assert_eq!(normal(&[(1, 86_395), (2, 86_399), (1, 5), (2, 9)]).changes(), NONE);
    let status = normal(&[(1, 86_380), (2, 86_395), (1, 30), (2, 31)]);
    let changes = [
        "86392 1 overdue overdue",
        "7 2 overdue overdue",
        "30 1 recovered normal",
        "31 2 recovered normal",
    ];
    assert_eq!(status.changes(), changes);
}

#[test]
fn a_period_holds_until_another_is_announced() {
    let mut silent = service(1, 10, NORMAL);
    silent["items"]["101"].as_object_mut().unwrap().remove("SSRP");
    let other = service(2, 500, NORMAL);
    assert_eq!(Status::of(&[silent.clone(), other.clone()]).changes(), ["312 1 overdue overdue"]);
    assert_eq!(
        Status::of(&[service(1, 0, NORMAL), silent, other]).changes(),
        ["22 1 overdue overdue"]
    );
}

#[test]
fn a_clock_that_differs_makes_nobody_overdue() {
    for offset in [5, 30, 3600, 80_000] {
        for order in [[0, offset], [offset, 0]] {
            let round = |step: u32| [(1, order[0] + step * 10), (2, order[1] + step * 10)];
            assert_eq!(
                normal(&Vec::from_iter((0..5).flat_map(round))).changes(),
                NONE,
                "{order:?}"
            );
        }
    }
}

#[test]
fn silence_shows_whichever_clock_is_ahead() {
    let both = [(1, 0), (2, 3600), (1, 10), (2, 3610)];
    let then = |rest: &[(u8, u32)]| normal(&[&both, rest].concat()).changes();
    assert_eq!(then(&[(1, 20), (1, 30), (1, 40)]), ["3622 2 overdue overdue"]);
    assert_eq!(then(&[(2, 3620), (2, 3630), (2, 3640)]), ["22 1 overdue overdue"]);
}

#[test]
fn stations_that_are_recorded_in_turns_make_nobody_overdue() {
    let turn = |sic, start: u32| (0..4).map(move |step| (sic, start + step * 10));
    let turns = [turn(1, 0), turn(2, 0), turn(1, 40), turn(2, 40), turn(1, 80), turn(2, 80)];
    assert_eq!(normal(&Vec::from_iter(turns.into_iter().flatten())).changes(), NONE);
    let whole = |sic| (0..30).map(move |step| (sic, step * 10));
    assert_eq!(normal(&Vec::from_iter(whole(1).chain(whole(2)))).changes(), NONE);
}

#[test]
fn arrival_order_rules_but_in_doubt_the_worse_state_stands_until_the_next_report() {
    let states = |reports: &[(u32, u8)]| {
        Status::of(&Vec::from_iter(reports.iter().map(|&(time, state)| service(1, time, state))))
            .changes()
    };
    assert_eq!(states(&[(10, NORMAL), (5, DEGRADED)]), ["10 1 changed abnormal"]);
    assert_eq!(states(&[(10, FAILED), (5, NORMAL)]), NONE);
    assert_eq!(states(&[(10, FAILED), (5, NORMAL), (6, NORMAL)]), ["10 1 changed normal"]);
}

#[test]
fn a_clock_that_is_set_back_hides_neither_a_change_nor_silence() {
    let status =
        Status::of(&[service(1, 5000, NORMAL), service(1, 20, FAILED), service(1, 50, FAILED)]);
    assert_eq!(
        status.changes(),
        ["20 1 changed abnormal", "32 1 overdue overdue", "50 1 recovered abnormal"]
    );
}

#[test]
fn reports_without_a_time_count_and_make_no_gap() {
    let status = Status::of(&[
        service(1, 0, NORMAL),
        untimed(1, DEGRADED),
        untimed(1, DEGRADED),
        service(1, 30, NORMAL),
    ]);
    assert_eq!(status.changes(), ["0 1 changed abnormal", "30 1 changed normal"]);
    let status = Status::of(&[untimed(1, FAILED)]);
    assert_eq!(
        [&status.one("service")["condition"], &status.one("service")["age"]],
        [&json!("abnormal"), &json!(null)]
    );
}

#[test]
fn a_station_without_a_time_goes_overdue_by_the_clocks_of_others() {
    let other = |time| service(2, time, NORMAL);
    let status = Status::of(&[other(0), untimed(1, NORMAL), other(10), other(20), other(30)]);
    assert_eq!(status.changes(), ["22 1 overdue overdue"]);
}

#[test]
fn a_report_without_a_time_is_never_taken_for_a_later_one() {
    let status =
        Status::of(&[service(2, 105, NORMAL), untimed(1, FAILED), service(1, 100, NORMAL)]);
    assert_eq!(status.conditions("service"), ["normal", "normal"]);
}

#[test]
fn in_a_capture_its_own_time_judges_and_any_block_moves_it_on() {
    let status = Status::of(&[
        captured(100, service(1, 7000, NORMAL)),
        captured(110, service(1, 9000, NORMAL)),
        captured(120, untimed(1, NORMAL)),
        captured(140, json!({"cat": 199, "raw": "00"})),
    ]);
    assert_eq!(status.changes(), ["132 1 overdue overdue"]);
}

#[test]
fn in_a_capture_an_overtaken_report_does_not_replace_the_newer() {
    let newer = captured(100, service(1, 100, FAILED));
    let status = Status::of(&[newer.clone(), captured(101, service(1, 95, NORMAL))]);
    assert_eq!(
        (status.conditions("service"), &status.one("summary")["late"]),
        (vec!["abnormal"], &json!(1))
    );
    // A period later it is the station's clock that went back.
    assert_eq!(
        Status::of(&[newer, captured(110, service(1, 95, NORMAL))]).changes(),
        ["110 1 changed normal"]
    );
}

#[test]
fn a_capture_without_times_is_judged_by_the_reports() {
    let mut first = service(1, 100, NORMAL);
    first["time"] = json!(0);
    assert_eq!(Status::of(&[first, service(2, 200, NORMAL)]).changes(), ["112 1 overdue overdue"]);
}

#[test]
fn more_changes_than_fit_in_memory_all_come_in_order() {
    const LAST: u32 = 12_000;
    let flapping = (1..=LAST).map(|time| service(2, time, [NORMAL, FAILED][time as usize % 2]));
    let mut lines = vec![service(1, 0, NORMAL)];
    lines.extend(flapping.chain([service(1, LAST, NORMAL)]));
    let flap =
        |time: u32| format!("{time} 2 changed {}", ["normal", "abnormal"][time as usize % 2]);
    let mut expected: Vec<_> = (2..=LAST).map(flap).collect();
    expected.insert(11, "12 1 overdue overdue".to_owned());
    expected.push(format!("{LAST} 1 recovered normal"));
    assert!(Status::of(&lines).changes() == expected);
}

#[test]
fn silence_lasts_until_the_last_packet_of_a_capture() {
    use crate::program::{RECORD, run};
    let line = json!({"cat": 23, "time": 1_700_000_000, "raw": RECORD});
    let mut capture = run("encode --output pcap", line.to_string()).succeeded().octets;
    // An hour later, an ARP frame.
    capture.extend([1_700_003_600_u32, 0, 14, 14].map(u32::to_le_bytes).as_flattened());
    capture.extend([&[0; 12][..], &[8, 6]].concat());
    let status = Status::read(&run("status --format json", capture).succeeded());
    assert_eq!(status.one("station")["condition"], "overdue");
    assert_eq!(status.one("station")["age"], 3600.0);
}

#[test]
fn a_period_is_learnt_from_periodic_reports_and_not_from_events_or_an_outage() {
    let event = |time| with("000", json!({"RTYP": 1, "RG": 1}), running(1, time));
    let periodic = |time: u32| running(1, time);
    let lines = [
        periodic(0),
        periodic(60),
        event(61),
        event(62),
        event(63),
        event(64),
        periodic(120),
        periodic(1000),
        running(2, 2000),
    ];
    let changes = ["242 1 overdue overdue", "1000 1 recovered normal", "1122 1 overdue overdue"];
    assert_eq!(Status::of(&lines).changes(), changes);
}

#[test]
fn a_station_that_calls_its_clock_invalid_moves_no_clock_with_any_report() {
    let flags = json!({"NOGO": 0, "ODP": 0, "OXT": 0, "MSC": 0, "TSV": 1, "SPO": 0, "RN": 0});
    let invalid = json!({"cat": 23, "items": {"010": {"SAC": 1, "SIC": 2}, "000": 1, "070": 5000, "100": flags}});
    assert_eq!(
        Status::of(&[service(1, 0, NORMAL), invalid, service(2, 5000, NORMAL)]).changes(),
        NONE
    );
}

#[test]
fn a_slow_link_invents_neither_a_recovery_nor_a_second_outage_from_what_the_fast_one_lost() {
    let report =
        |time: u32| service(1, time, if (200..300).contains(&time) { FAILED } else { NORMAL });
    let times = || (0..40).map(|round| round * 10);
    let fast =
        times().filter(|time| ![190, 290].contains(time)).map(|time| captured(time, report(time)));
    let slow = times().map(|time| captured(time + 25, sent_by(2, report(time))));
    let mut lines = Vec::from_iter(fast.chain(slow));
    lines.sort_by_key(|line| line["time"].as_u64());
    let status = Status::of(&lines);
    assert_eq!(status.changes(), ["200 1 changed abnormal", "300 1 changed normal"]);
    assert_eq!(status.alerts(), NONE);
}

#[test]
fn silence_goes_on_counting_when_the_clock_of_a_capture_is_set_back() {
    let report = |sic, time| captured(time, service(sic, time, NORMAL));
    let status = Status::of(&[
        report(1, 5000),
        report(2, 5000),
        report(2, 100),
        report(2, 110),
        report(2, 120),
    ]);
    assert_eq!(status.changes(), ["112 1 overdue overdue"]);
}

#[test]
fn two_captures_of_the_same_hour_make_nobody_overdue() {
    let files = [1, 2].map(|sic| {
        let report = |round: u32| captured(round * 10, service(sic, round * 10, NORMAL));
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, recording(&Vec::from_iter((0..30).map(report)))).unwrap();
        file
    });
    let output =
        crate::program::run_with("status --format json", &[files[0].path(), files[1].path()], "");
    assert_eq!(Status::read(&output.succeeded()).changes(), NONE);
}

/// A service status that arrives over a link at one time, and is stamped with another.
fn arriving(at: u32, link: u8, stamp: u32, state: u8) -> Value {
    captured(at, sent_by(link, service(1, stamp, state)))
}

#[test]
fn an_older_report_ends_no_failure_by_coming_twice_or_in_a_burst_or_very_late() {
    let failed = arriving(100, 1, 100, FAILED);
    for rest in [
        [arriving(101, 2, 99, NORMAL), arriving(102, 1, 99, NORMAL)],
        [arriving(101, 1, 98, NORMAL), arriving(101, 1, 99, NORMAL)],
        [arriving(101, 1, 10, NORMAL), arriving(102, 1, 10, NORMAL)],
    ] {
        assert_eq!(
            Status::of(&[&[failed.clone()][..], &rest].concat()).changes(),
            NONE,
            "{rest:?}"
        );
    }
    let raw = [service(1, 100, FAILED), service(1, 99, NORMAL), service(1, 99, NORMAL)];
    assert_eq!(Status::of(&raw).changes(), NONE);
}

#[test]
fn a_link_whose_lag_no_copy_has_shown_ends_neither_a_failure_nor_silence() {
    let slow = [70, 80, 90].map(|stamp| arriving(stamp + 40, 2, stamp, NORMAL));
    assert_eq!(Status::of(&[&[arriving(100, 1, 100, FAILED)][..], &slow].concat()).changes(), NONE);
    let dead = Status::of(&[arriving(100, 1, 100, NORMAL), arriving(130, 2, 90, NORMAL)]);
    assert_eq!(dead.changes(), ["112 1 overdue overdue"]);
    // This one has come back from another address, with its clock put right.
    let back = Status::of(&[arriving(100, 1, 200, NORMAL), arriving(130, 2, 130, NORMAL)]);
    assert_eq!(back.changes(), ["112 1 overdue overdue", "130 1 recovered normal"]);
}

#[test]
fn the_time_between_two_senders_or_two_services_is_no_period() {
    let of_sender = |time, sender| sent_by(sender, running(1, time));
    let of_service = |time, service: u8| {
        let all = json!([{"CID": 65_535, "ERRC": 0, "CS": 0}]);
        with("015", json!(service), with("120", all, running(1, time)))
    };
    let kinds: [fn(u32, u8) -> Value; 2] = [of_sender, of_service];
    for report in kinds {
        let times = |round: u32| [1, 2, 3].map(|turn| (round * 60 + u32::from(turn), turn));
        let lines = (0..10).flat_map(times).map(|(time, turn)| captured(time, report(time, turn)));
        let status = Status::of(&Vec::from_iter(lines));
        assert_eq!(status.changes(), NONE);
        let parts = [status.all("service"), status.all("component")].concat();
        assert!(parts.iter().all(|part| part["due_every"] == 60.0), "{parts:?}");
    }
}
