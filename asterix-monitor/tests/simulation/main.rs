//! Seeded networks with loss, copies, lag, clock steps and failures. Each knows the truth, and the
//! monitor is held to it: no failure is missed, and no healthy station raises anything.
//!
//! `SEEDS=1000 cargo test --release -p asterix-monitor --test simulation` tries more of them.

mod reports;
mod world;

use std::collections::BTreeSet;
use std::time::Duration;

use asterix_catalog::{Codec, blocks};
use asterix_monitor::{AlertKind, Arrival, ChangeKind, Event, EventKind, Monitor, Severity};

use crate::world::{Incident, LENGTH, Station, World};

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(60, |count| count.parse().unwrap())
}

/// The severity of a station's worst part at each second, and everything that was told of it.
#[derive(Default)]
struct Told {
    severities: Vec<Severity>,
    events: Vec<Event>,
}

impl Told {
    fn alerts(&self) -> Vec<(AlertKind, Severity)> {
        let alert = |event: &Event| match &event.kind {
            EventKind::Alert(alert) => Some((alert.kind, event.severity)),
            EventKind::Change(_) => None,
        };
        self.events.iter().filter_map(alert).collect()
    }

    fn story(&self) -> String {
        let line = |Event { elapsed, severity, kind, .. }: &Event| match kind {
            EventKind::Change(it) => {
                format!("{elapsed:.1?} {severity}: {} {:?}\n", it.part, it.kind)
            }
            EventKind::Alert(it) => format!("{elapsed:.1?} {severity}: {}\n", it.message),
        };
        self.events.iter().map(line).collect()
    }

    fn worst(&self) -> Severity {
        self.events.iter().map(|event| event.severity).max().unwrap_or_default()
    }

    /// Each part's severity after all that was told.
    fn present(&self) -> Severity {
        let mut seen = BTreeSet::new();
        let latest = self.events.iter().rev().filter(
            |event| matches!(&event.kind, EventKind::Change(change) if seen.insert(change.part)),
        );
        latest.map(|event| event.severity).max().unwrap_or_default()
    }

    fn only_first_reports(&self) -> bool {
        let is_first = |event: &Event| matches!(&event.kind, EventKind::Change(change) if change.kind == ChangeKind::First);
        self.events.iter().all(is_first) && self.worst() == Severity::Ok
    }
}

fn watch(world: &World, has_times: bool) -> (Vec<Told>, Monitor) {
    let mut monitor = Monitor::new();
    let mut told = Vec::from_iter(world.stations.iter().map(|_| Told::default()));
    let mut deliveries = world.deliveries.iter().peekable();
    let time = |seconds: f64| Duration::from_secs_f64(world.start + seconds);
    for second in 0..=LENGTH as u32 {
        let second = f64::from(second);
        while let Some(delivery) = deliveries.next_if(|delivery| delivery.at <= second) {
            let arrival = Arrival::at(time(delivery.at)).sent_by(delivery.sender);
            monitor.receive(&delivery.record, if has_times { arrival } else { Arrival::default() });
        }
        if has_times {
            monitor.tick(time(second));
        }
        if second == LENGTH {
            monitor.finish();
        }
        monitor.events().for_each(|event| told[usize::from(event.station.sic)].events.push(event));
        told.iter_mut().for_each(|told| told.severities.push(told.present()));
    }
    (told, monitor)
}

/// The least and the most that the monitor may say of a station at some second.
fn bounds(station: &Station, second: f64) -> (Severity, Severity) {
    let (severity, noticed_within) = match station.incident {
        Incident::None | Incident::ClockStep(_) | Incident::FrozenClock | Incident::LostLink => {
            return (Severity::Ok, Severity::Ok);
        }
        Incident::Degradation => (Severity::Warning, station.delay()),
        Incident::Failure | Incident::FailureWithClockStep { .. } => {
            (Severity::Critical, station.delay())
        }
        Incident::Silence => (Severity::Critical, station.patience()),
    };
    // In doubt the worse state stands until the next report.
    let forgiven_within = 2.0 * station.period + 2.0 * station.delay() + 2.0;
    let (start, end) = (station.during.start, station.during.end);
    let least =
        if (start + noticed_within..end).contains(&second) { severity } else { Severity::Ok };
    let most =
        if (start..end + forgiven_within).contains(&second) { severity } else { Severity::Ok };
    (least, most)
}

#[test]
fn with_arrival_times_every_second_is_judged_rightly_and_every_alert_is_told_once() {
    for seed in seeds() {
        let world = World::new(seed, 20.0);
        let (told, monitor) = watch(&world, true);
        for ((station, told), state) in
            world.stations.iter().zip(&told).zip(monitor.network().stations)
        {
            let context = || format!("seed {seed}: {station:?}\n{}", told.story());
            for (second, severity) in told.severities.iter().enumerate() {
                let (least, most) = bounds(station, second as f64);
                assert!(
                    (least..=most).contains(severity),
                    "{severity} at {second} s, {}",
                    context()
                );
            }

            let kind = match station.incident {
                Incident::ClockStep(_) | Incident::FrozenClock => Some(AlertKind::Clock),
                Incident::FailureWithClockStep { is_admitted: false, .. } => Some(AlertKind::Clock),
                Incident::LostLink => Some(AlertKind::Link),
                _ => None,
            };
            let mut alerts = Vec::from_iter(kind.map(|kind| (kind, Severity::Warning)));
            alerts.extend(kind.filter(|_| station.recovers()).map(|kind| (kind, Severity::Ok)));
            assert_eq!(told.alerts(), alerts, "{}", context());
            assert!(
                station.incident != Incident::None || told.only_first_reports(),
                "{}",
                context()
            );

            let seconds_down = |bound: fn((Severity, Severity)) -> Severity| {
                let seconds =
                    (0..=LENGTH as u32).map(|second| bound(bounds(station, second.into())));
                seconds.filter(|severity| *severity == Severity::Critical).count() as f64
            };
            let downtime = seconds_down(|it| it.0) - 2.0..=seconds_down(|it| it.1) + 2.0;
            assert!(downtime.contains(&state.history.downtime.as_secs_f64()), "{}", context());
        }
    }
}

#[test]
fn without_arrival_times_every_failure_is_found_and_no_healthy_station_raises_anything() {
    for seed in seeds() {
        // Nothing tells the links apart then, so one that lags by seconds would look like a gap.
        let world = World::new(seed, 0.4);
        let (told, monitor) = watch(&world, false);
        for ((station, told), state) in
            world.stations.iter().zip(&told).zip(monitor.network().stations)
        {
            let context = || format!("seed {seed}: {station:?}\n{}", told.story());
            let (during, _) = bounds(station, station.during.end.min(LENGTH) - 1.0);
            assert!(told.worst() >= during, "{}", context());
            let (at_the_end, _) = bounds(station, LENGTH);
            assert_eq!(told.present(), at_the_end, "{}", context());
            assert!(state.severity >= at_the_end, "{}", context());
            let is_healthy = matches!(station.incident, Incident::None | Incident::LostLink);
            assert!(!is_healthy || told.only_first_reports(), "{}", context());
        }
    }
}

#[test]
fn garbled_reports_at_wild_times_leave_the_figures_sound() {
    for seed in seeds().step_by(10) {
        let (mut rng, mut monitor) = (fastrand::Rng::with_seed(seed), Monitor::new());
        for delivery in World::new(seed, 20.0).deliveries {
            let mut block = Vec::new();
            delivery.record.encode_block(&mut block).unwrap();
            let damaged = rng.usize(3..block.len());
            block[damaged] ^= 1 << rng.u8(..8);
            let arrival = match rng.u16(..if seed % 20 == 0 { 3 } else { 1000 }) {
                0 => Arrival::at(Duration::from_secs(rng.u64(..) >> rng.u8(..64))),
                1 => Arrival::after(Duration::from_secs_f64(delivery.at)),
                _ => Arrival::default(),
            };
            let codec = Codec::new(block[0]).unwrap();
            for record in codec.records(&blocks(&block).next().unwrap().unwrap()).flatten() {
                monitor.receive(&record, arrival.sent_by(delivery.sender).on_feed(rng.u16(..6)));
            }
        }
        monitor.finish();
        for station in monitor.network_after(Duration::MAX).stations {
            assert_eq!(station.severity, Severity::Critical, "seed {seed}: {station:?}");
            for history in station.parts.iter().map(|part| &part.history).chain([&station.history])
            {
                assert!((0.0..=1.0).contains(&history.availability), "seed {seed}");
                assert_eq!(
                    history.spans.iter().map(|it| it.length).sum::<Duration>(),
                    history.watched
                );
            }
        }
    }
}

#[test]
fn the_seeds_hold_every_incident_on_both_categories() {
    let stations = seeds().flat_map(|seed| World::new(seed, 20.0).stations);
    let kind = |station: Station| {
        let incident = format!("{:?}", station.incident);
        (
            incident.split(['(', ' ']).next().map(str::to_owned),
            station.is_cat023,
            station.recovers(),
        )
    };
    assert_eq!(BTreeSet::from_iter(stations.map(kind)).len(), 8 * 2 * 2);
}
