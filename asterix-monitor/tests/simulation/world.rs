//! A network in which we know what happens: its stations, their incidents, and what arrives.

use std::net::SocketAddr;
use std::ops::Range;

use asterix_catalog::Record;
use fastrand::Rng;

use crate::reports::{self, Moment};

/// All times are in seconds.
pub const LENGTH: f64 = 900.0;
const STATIONS: u8 = 12;
/// By how much a station sends late, and by how much a link's delay varies.
const JITTER: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Incident {
    None,
    Degradation,
    Failure,
    /// `is_admitted`: whether its reports call the time invalid.
    FailureWithClockStep {
        step: f64,
        is_admitted: bool,
    },
    Silence,
    ClockStep(f64),
    FrozenClock,
    LostLink,
}

#[derive(Debug)]
pub struct Station {
    pub sic: u8,
    pub is_cat023: bool,
    pub period: f64,
    /// The delay of each of its links.
    pub lags: Vec<f64>,
    pub incident: Incident,
    pub during: Range<f64>,
}

pub struct Delivery {
    pub at: f64,
    pub sender: SocketAddr,
    pub record: Record,
}

pub struct World {
    /// Since 1970. Midnight falls within most runs.
    pub start: f64,
    pub stations: Vec<Station>,
    /// In the order of arrival.
    pub deliveries: Vec<Delivery>,
}

impl World {
    pub fn new(seed: u64, longest_lag: f64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let start = 20_000.0 * 86_400.0 - rng.f64() * 1.5 * LENGTH;
        let stations =
            Vec::from_iter((0..STATIONS).map(|sic| Station::new(sic, longest_lag, &mut rng)));
        let mut deliveries = Vec::new();
        for station in &stations {
            station.send(start, &mut rng, &mut deliveries);
        }
        deliveries.sort_by(|one, other| one.at.total_cmp(&other.at));
        Self { start, stations, deliveries }
    }
}

impl Station {
    fn new(sic: u8, longest_lag: f64, rng: &mut Rng) -> Self {
        let step = rng.choice([-3600.0, -90.0, -45.0, 45.0, 3600.0]).unwrap();
        // A third are healthy, among them the first, so that some good clock always runs.
        let incident = match if sic == 0 { 0 } else { rng.u8(..11) } {
            0..4 => Incident::None,
            4 => Incident::Degradation,
            5 => Incident::Failure,
            6 => Incident::FailureWithClockStep { step, is_admitted: rng.bool() },
            7 => Incident::Silence,
            8 => Incident::ClockStep(step),
            9 => Incident::FrozenClock,
            _ => Incident::LostLink,
        };
        let mut lags = vec![0.0];
        if incident == Incident::LostLink || rng.bool() {
            lags.push(rng.f64().powi(3) * longest_lag);
            rng.shuffle(&mut lags);
        }
        let start = 250.0 + rng.f64() * 100.0;
        let end = if rng.bool() { start + 200.0 + rng.f64() * 100.0 } else { f64::INFINITY };
        let period = rng.choice([2.0, 5.0, 10.0, 30.0]).unwrap();
        Self { sic, is_cat023: rng.bool(), period, lags, incident, during: start..end }
    }

    pub fn recovers(&self) -> bool {
        self.during.end < LENGTH
    }

    /// The longest that a report takes.
    pub fn delay(&self) -> f64 {
        self.lags.iter().copied().fold(0.0, f64::max) + 2.0 * JITTER
    }

    /// How soon its silence must be noticed. CAT025 announces no period.
    pub fn patience(&self) -> f64 {
        self.period * if self.is_cat023 { 1.0 } else { 2.0 } + 3.0 + 2.0 * self.delay()
    }

    fn send(&self, start: f64, rng: &mut Rng, deliveries: &mut Vec<Delivery>) {
        let phase = rng.f64() * self.period;
        let rounds = (0..).map(|round| phase + f64::from(round) * self.period);
        let mut times = Vec::from_iter(
            rounds.take_while(|at| *at < LENGTH).map(|at| (at + rng.f64() * JITTER, true)),
        );
        let events = [self.during.start, self.during.end, rng.f64() * LENGTH];
        // CAT023 sends an event only for a change. CAT025 also sends one that changes nothing.
        times.extend(events[..if self.is_cat023 { 2 } else { 3 }].iter().map(|&at| (at, false)));
        times.retain(|(at, _)| *at < LENGTH);
        times.sort_by(|one, other| one.0.total_cmp(&other.0));

        let error = rng.f64() - 0.5;
        let mut lost_before = false;
        for (round, (at, is_periodic)) in times.into_iter().enumerate() {
            let incident = if self.during.contains(&at) { self.incident } else { Incident::None };
            let clock = match incident {
                Incident::Silence => continue,
                Incident::ClockStep(step) | Incident::FailureWithClockStep { step, .. } => {
                    at + step
                }
                Incident::FrozenClock => self.during.start,
                _ => at,
            };
            let moment = Moment {
                incident,
                is_periodic,
                time_of_day: (start + clock + error).rem_euclid(86_400.0),
                since_midnight: (start + at + error).rem_euclid(86_400.0),
                // Gaps in I025/200 mean nothing, and nor does a number that comes again.
                message: (round as u32 * 7) % 50,
            };
            // Either of two links may lose a round, once both are known to work.
            let is_mending = self.incident == Incident::LostLink && at > self.during.end;
            let may_lose = self.lags.len() == 2 && at > 150.0 && !lost_before && !is_mending;
            let losing = match incident {
                Incident::LostLink => Some(1),
                _ => (may_lose && rng.u8(..10) == 0).then(|| rng.usize(..2)),
            };
            lost_before = losing.is_some();
            for (link, lag) in
                self.lags.iter().enumerate().filter(|(link, _)| Some(*link) != losing)
            {
                let sender = SocketAddr::from(([192, 0, 2, self.sic + 128 * link as u8], 8600));
                let at = at + lag + rng.f64() * JITTER;
                // Now and then the network itself doubles a datagram.
                for _ in 0..if rng.u8(..50) == 0 { 2 } else { 1 } {
                    let records = reports::of(self, &moment).into_iter();
                    deliveries.extend(records.map(|record| Delivery { at, sender, record }));
                }
            }
        }
    }
}
