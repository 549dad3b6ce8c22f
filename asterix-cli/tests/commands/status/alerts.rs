//! Alerts: each is told once, is cleared when it is over, and is not raised by a healthy station.

use serde_json::{Value, json};

use crate::reports::{
    FAILED, NORMAL, Status, captured, counter, running, sent_by, service, system, with, without,
};

const NONE: [&str; 0] = [];

/// A capture of what a station sends every 10 s.
fn every_ten_seconds(rounds: u32, reports: impl Fn(u32) -> Vec<Value>) -> Status {
    let times = (0..rounds).map(|round| 1000 + round * 10);
    let lines = times.flat_map(|time| reports(time).into_iter().map(move |it| captured(time, it)));
    Status::of(&Vec::from_iter(lines))
}

#[track_caller]
fn assert_raised_and_cleared(status: &Status, kind: &str) {
    assert_eq!(status.alerts(), [format!("1 {kind} warning"), format!("1 {kind} ok")]);
    assert_eq!(status.one("station")["severity"], "ok");
}

#[test]
fn a_clock_that_is_off_or_frozen_for_a_while_is_one_alert_and_no_outage() {
    for wrong in [|time| time + 60, |time| time - 30, |_| 1040, |_| 100_000] {
        let clock = |time| if (1050..1150).contains(&time) { wrong(time) } else { time };
        let status = every_ten_seconds(20, |time| vec![service(1, clock(time), NORMAL)]);
        assert_raised_and_cleared(&status, "clock");
        assert_eq!(status.changes(), NONE);
    }
}

#[test]
fn without_arrival_times_a_clock_is_held_against_those_of_most_stations() {
    for (odd, ahead) in [(1, 3600), (2, 3600), (3, 82_800)] {
        let report =
            |sic, time: u32| service(sic, (time + u32::from(sic == odd) * ahead) % 86_400, NORMAL);
        let round = |round: u32| [1, 2, 3].map(|sic| report(sic, round * 10 + u32::from(sic)));
        let status = Status::of(&Vec::from_iter((0..10).flat_map(round)));
        assert_eq!(
            (status.alerts(), status.changes()),
            (vec![format!("{odd} clock warning")], vec![])
        );
    }
}

#[test]
fn one_delayed_report_is_no_bad_clock() {
    let clock = |time| if time == 1050 { 1025 } else { time };
    assert_eq!(every_ten_seconds(10, |time| vec![service(1, clock(time), NORMAL)]).alerts(), NONE);
}

#[test]
fn a_frozen_clock_hides_no_failure_that_comes_again() {
    let state = |time| [NORMAL, FAILED][time as usize / 10 % 2];
    let both = |time| [1, 2].map(|link| sent_by(link, service(1, 1000, state(time)))).into();
    let status = every_ten_seconds(6, both);
    assert_eq!(status.one("service")["outages"], 3);
    assert_eq!(status.one("summary")["duplicates"], 6);
}

#[test]
fn while_two_senders_disagree_the_worse_stands() {
    let rival = |time| sent_by(2, service(1, f64::from(time) - 0.5, FAILED));
    let status = every_ten_seconds(20, |time| {
        (time < 1100).then(|| rival(time)).into_iter().chain([service(1, time, NORMAL)]).collect()
    });
    assert_raised_and_cleared(&status, "conflict");
    assert_eq!(status.changes(), ["1110 1 changed normal"]);
}

#[test]
fn two_senders_that_sent_copies_can_still_come_to_disagree() {
    let status = every_ten_seconds(20, |time| {
        let state = if time < 1100 { NORMAL } else { FAILED };
        vec![service(1, time, NORMAL), sent_by(2, service(1, time, state))]
    });
    assert_eq!(status.alerts(), ["1 conflict warning"]);
    assert_eq!(status.one("service")["severity"], "critical");
}

#[test]
fn two_senders_that_agree_raise_nothing() {
    let status = every_ten_seconds(20, |time| {
        let state = if (1050..1100).contains(&time) { FAILED } else { NORMAL };
        vec![service(1, time, state), sent_by(2, service(1, f64::from(time) + 0.25, state))]
    });
    assert_eq!((status.alerts().len(), &status.one("service")["outages"]), (0, &json!(1)));
}

#[test]
fn a_lost_link_is_cleared_when_it_returns_even_from_another_address() {
    for returning in [2, 3] {
        let status = every_ten_seconds(30, |time| {
            let second = [(1000..1050, 2), (1200..1300, returning)]
                .into_iter()
                .find(|it| it.0.contains(&time));
            let report = service(1, time, NORMAL);
            [report.clone()]
                .into_iter()
                .chain(second.map(|(_, link)| sent_by(link, report)))
                .collect()
        });
        assert_raised_and_cleared(&status, "link");
    }
}

#[test]
fn a_station_that_moves_to_other_addresses_has_lost_no_link() {
    let links = |time| if time < 1100 { [1, 2] } else { [3, 4] };
    let status = every_ten_seconds(30, |time| {
        links(time).map(|it| sent_by(it, service(1, time, NORMAL))).into()
    });
    assert_eq!(status.alerts(), NONE);
}

#[test]
fn a_period_that_is_kept_again_clears_its_alert() {
    let times = (0..6).map(|round| round * 12).chain((7..14).map(|round| round * 10));
    let status =
        Status::of(&Vec::from_iter(times.map(|time| captured(time, service(1, time, NORMAL)))));
    assert_raised_and_cleared(&status, "period");
}

#[test]
fn a_counter_may_fall_at_midnight_or_overflow_but_not_otherwise() {
    let alerts = |start: u32, counts: [u32; 3]| {
        let round = |(count, time): (u32, u32)| {
            [service(1, time % 86_400, NORMAL), counter(time % 86_400, 3, count)]
                .map(|it| captured(time, it))
        };
        Status::of(&Vec::from_iter(counts.into_iter().zip((start..).step_by(10)).flat_map(round)))
            .alerts()
    };
    assert_eq!(alerts(1000, [900, 5, 15]), ["1 counter warning", "1 counter ok"]);
    assert_eq!(alerts(86_395, [900, 5, 15]), NONE);
    assert_eq!(alerts(1000, [u32::MAX - 4, 5, 15]), NONE);
}

#[test]
fn a_setting_is_cleared_when_it_goes_back_or_has_lasted_an_hour() {
    let position = |latitude| json!({"LAT": latitude, "LON": 8.0});
    let settings: [&dyn Fn(u32, bool) -> Value; 3] = [
        &|time, is_new| with("200", json!(if is_new { 20 } else { 250 }), service(1, time, NORMAL)),
        &|time, is_new| {
            let configuration = json!({"RP": 1, "SC": 0, "SSRP": if is_new { 20 } else { 10 }});
            with("101", configuration, service(1, time, NORMAL))
        },
        &|time, is_new| with("600", position(if is_new { 50.01 } else { 50.0 }), running(1, time)),
    ];
    for report in settings {
        for (new, over) in [(1050..1100, 1100), (1050..9000, 4650)] {
            let status = every_ten_seconds(400, |time| vec![report(time, new.contains(&time))]);
            assert_raised_and_cleared(&status, "configuration");
            assert_eq!(
                status.all("alert")[1]["time"].as_f64().unwrap() % 86_400.0,
                f64::from(over)
            );
        }
    }
    let wandering =
        |time| with("600", position(50.0 + f64::from(time % 3) * 1e-5), running(1, time));
    assert_eq!(every_ten_seconds(10, |time| vec![wandering(time)]).alerts(), NONE);
}

#[test]
fn a_doubtful_report_can_make_things_worse_but_not_better() {
    let state = |sstat| json!({"100": {"NOGO": 0, "OPS": 0, "SSTAT": sstat}});
    let kind = |number| json!({"RTYP": number, "RG": 0});
    let spoilers: [&dyn Fn(Value) -> Value; 4] = [
        &|line| with("000", kind(2), line),
        &|line| with("000", kind(3), line),
        &|line| with("000", kind(99), line),
        &|line| without("000", line),
    ];
    for spoil in spoilers {
        for [first, second] in [[1, 0], [0, 1]] {
            let status =
                Status::of(&[system(1, 0, state(first)), spoil(system(1, 5, state(second)))]);
            assert_eq!(status.one("service")["severity"], "critical");
            assert_eq!(status.alerts(), ["1 doubtful warning"]);
        }
    }
}

#[test]
fn doubtful_reports_keep_nothing_fresh_and_their_alert_ends_after_them() {
    let report = |time| match service(1, time, NORMAL) {
        line if (1020..1100).contains(&time) => with("000", json!(9), line),
        line => line,
    };
    let status = every_ten_seconds(20, |time| vec![report(time)]);
    assert_raised_and_cleared(&status, "doubtful");
    assert_eq!(status.changes(), ["1022 1 overdue overdue", "1100 1 recovered normal"]);
}

#[test]
fn a_missing_item_that_tells_nothing_of_status_casts_no_doubt() {
    let status = Status::of(&[without("070", without("101", service(1, 0, NORMAL)))]);
    assert_eq!((status.conditions("service"), status.alerts().len()), (vec!["normal"], 0));
}

#[test]
fn a_rival_that_always_comes_second_is_not_taken_for_a_slow_link() {
    let status = every_ten_seconds(2, |time| {
        vec![service(1, time, NORMAL), sent_by(2, service(1, time, FAILED))]
    });
    assert_eq!(status.alerts(), ["1 conflict warning"]);
    assert_eq!(status.one("service")["severity"], "critical");
}

#[test]
fn a_report_in_a_damaged_block_makes_nothing_normal() {
    use crate::program::run;
    use crate::reports::recording;

    let mut damaged = recording(&[service(1, 105, NORMAL)]);
    damaged.push(0xff);
    damaged[2] += 1;
    let input = [recording(&[service(1, 100, FAILED)]), damaged].concat();
    let status = Status::read(&run("status --format json", &input));
    assert_eq!(status.alerts(), ["1 doubtful warning"]);
    assert_eq!(status.conditions("service"), ["abnormal"]);

    let input = [input, recording(&[service(1, 105, NORMAL)])].concat();
    assert_eq!(Status::read(&run("status --format json", input)).conditions("service"), ["normal"]);
}
