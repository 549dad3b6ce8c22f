//! The status in Prometheus's text format.

use std::fmt::{Display, Write};
use std::time::Duration;

use asterix_monitor::{AlertKind, Condition, History, Network, Part, PartId, Severity, Station};

use super::wording;

/// Labels, without the braces.
#[derive(Clone, Default)]
struct Labels(String);

impl Labels {
    fn with(&self, name: &str, value: impl Display) -> Self {
        let value =
            value.to_string().replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n");
        Self(format!("{}{}{name}=\"{value}\"", self.0, if self.0.is_empty() { "" } else { "," }))
    }

    fn of_station(station: &Station) -> Self {
        let labels = Self::default().with("sac", station.id.sac).with("sic", station.id.sic);
        station.name.iter().fold(labels, |labels, name| labels.with("name", name))
    }

    fn of_part(&self, part: PartId) -> Self {
        match part {
            PartId::GroundStation => self.with("part", "station"),
            PartId::Service { category, id, kind } => {
                let labels = self.with("part", "service").with("cat", category);
                let labels = id.iter().fold(labels, |labels, id| labels.with("service", id));
                kind.iter().fold(labels, |labels, kind| labels.with("service_type", kind.value))
            }
            PartId::Component(id) => self.with("part", "component").with("component", id),
        }
    }
}

struct Metrics(String);

impl Metrics {
    /// By Prometheus's convention, the name of a counter ends in `_total`.
    fn add(&mut self, name: &str, help: &str, samples: impl IntoIterator<Item = (Labels, f64)>) {
        let kind = if name.ends_with("_total") { "counter" } else { "gauge" };
        let _ = writeln!(self.0, "# HELP asterix_{name} {help}\n# TYPE asterix_{name} {kind}");
        for (Labels(labels), value) in samples {
            let _ = match &*labels {
                "" => writeln!(self.0, "asterix_{name} {value}"),
                _ => writeln!(self.0, "asterix_{name}{{{labels}}} {value}"),
            };
        }
    }

    /// What stations and their parts have alike.
    fn add_health(&mut self, of: &str, all: &[(&Labels, Severity, &History, Option<Duration>)]) {
        let each = |value: fn(Severity, &History) -> f64| {
            all.iter().map(move |(labels, severity, history, _)| {
                ((*labels).clone(), value(*severity, history))
            })
        };
        self.add(
            &format!("{of}_severity"),
            "0 is ok, 1 a warning, 2 critical.",
            each(|it, _| level(it)),
        );
        let help = "The share of the time watched that it was not critical.";
        self.add(&format!("{of}_availability_ratio"), help, each(|_, it| it.availability));
        let help = "How often it became critical.";
        self.add(&format!("{of}_outages_total"), help, each(|_, it| it.outages as f64));
        let help = "For how long it was critical.";
        self.add(
            &format!("{of}_downtime_seconds_total"),
            help,
            each(|_, it| it.downtime.as_secs_f64()),
        );
        let last = all
            .iter()
            .filter_map(|(labels, .., last)| Some(((*labels).clone(), (*last)?.as_secs_f64())));
        self.add(&format!("{of}_last_report_timestamp_seconds"), "When it last reported.", last);
    }
}

fn level(severity: Severity) -> f64 {
    f64::from(severity as u8)
}

pub(super) fn text(network: &Network) -> String {
    let mut metrics = Metrics(String::new());
    let alone = |value| [(Labels::default(), value)];
    metrics.add(
        "network_severity",
        "0 is ok, 1 a warning, 2 critical.",
        alone(level(network.severity)),
    );
    let counts = network.counts;
    for (name, help, count) in [
        ("reports_total", "CAT023 and CAT025 reports, without the duplicates.", counts.reports),
        ("duplicate_reports_total", "Copies of a report that had already come.", counts.duplicates),
        ("late_reports_total", "Reports that came after a newer or a worse one.", counts.late),
        ("anonymous_reports_total", "Reports that named no station.", counts.anonymous),
        (
            "over_limit_reports_total",
            "Reports of which the limits left something out.",
            counts.over_limit,
        ),
    ] {
        metrics.add(name, help, alone(count as f64));
    }

    let stations = Vec::from_iter(network.stations.iter().map(|it| (Labels::of_station(it), it)));
    let health =
        stations.iter().map(|(labels, it)| (labels, it.severity, &it.history, it.last_heard));
    metrics.add_health("station", &Vec::from_iter(health));
    let alerts = stations.iter().flat_map(|(labels, station)| {
        let open = |kind| station.alerts.iter().filter(|open| open.alert.kind == kind).count();
        AlertKind::ALL.iter().map(move |&kind| (labels.with("kind", kind), open(kind) as f64))
    });
    metrics.add("station_alerts", "How many alerts of a kind are open.", alerts);

    let parts = stations.iter().flat_map(|(labels, station)| {
        wording::parts(station).map(|part| (labels.of_part(part.id), part))
    });
    add_parts(&mut metrics, &Vec::from_iter(parts));
    metrics.0
}

fn add_parts(metrics: &mut Metrics, parts: &[(Labels, &Part)]) {
    // Without a status there is nothing to rate, and 0 would say that all is well.
    let rated = || parts.iter().filter(|(_, part)| part.condition != Condition::Unknown);
    let health = rated().map(|(labels, it)| (labels, it.severity, &it.history, it.last_report));
    metrics.add_health("part", &Vec::from_iter(health));
    let periods = rated().map(|(labels, part)| (labels.clone(), part.period.length.as_secs_f64()));
    metrics.add("part_period_seconds", "How often its status is due.", periods);

    let designators = parts.iter().filter_map(|(labels, part)| {
        Some((labels.with("designator", part.designator.as_ref()?), 1.0))
    });
    metrics.add("service_info", "The designator of a service, I025/020.", designators);
    let counters = parts.iter().flat_map(|(labels, part)| {
        part.counters.iter().map(|it| {
            (
                labels.with("type", it.kind.value).with("reference", it.reference.value),
                it.total as f64,
            )
        })
    });
    let help = "What a counter of I023/120 or I025/140 has counted since it was first seen.";
    metrics.add("service_messages_total", help, counters);
}
