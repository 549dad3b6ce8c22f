//! The sentences that the text and the page share.

use std::fmt::Write;
use std::time::Duration;

use asterix_monitor::{
    Change, ChangeKind, Condition, Event, EventKind, Network, Part, PartId, Period, PeriodSource,
    Reading, Severity, Station,
};

use super::watch::Snapshot;
use crate::input::Time;
use crate::words::count;

/// How the monitor's times are shown.
#[derive(Clone, Copy)]
pub(super) struct TimeFormat {
    pub counts_from_start: bool,
}

impl TimeFormat {
    pub fn show(self, time: Option<Duration>) -> String {
        match time {
            None => "--:--:--.---".to_owned(),
            Some(time) if self.counts_from_start => Time::SinceStart(time).to_string(),
            Some(time) if time.as_secs() < 86_400 => Time::OfDay(time).to_string(),
            Some(time) => Time::Utc(time).to_string(),
        }
    }

    /// Without the milliseconds.
    pub fn roughly(self, time: Option<Duration>) -> String {
        let mut text = self.show(time);
        if let Some(point) = text.find('.') {
            text.replace_range(point..point + 4, "");
        }
        text
    }
}

/// What people call a field.
pub(super) fn label(field: &'static str) -> &'static str {
    match field {
        "NOGO" => "release",
        "ODP" => "processor",
        "OXT" => "ground link",
        "MSC" => "monitoring",
        "TSV" => "time source",
        "SPO" => "spoofing",
        "RN" => "track numbers",
        "STAT" | "SSTAT" | "CS" => "state",
        "OPS" => "mode",
        "SYSTAT" => "system state",
        "SESTAT" => "service state",
        Reading::ERROR_CODES | "ERRC" => "error",
        added => added,
    }
}

pub(super) fn severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Ok => "OK",
        Severity::Warning => "WARNING",
        Severity::Critical => "CRITICAL",
    }
}

pub(super) fn condition(condition: Condition) -> String {
    match condition {
        Condition::Normal => "normal".to_owned(),
        Condition::Unknown => "no status".to_owned(),
        other => other.to_string().to_uppercase(),
    }
}

pub(super) fn span(span: Duration) -> String {
    let seconds = span.as_secs().saturating_add(span.subsec_millis().div_euclid(500).into());
    let [(whole, unit), rest] = match seconds {
        ..120 => [(seconds, "s"), (0, "")],
        120..3600 => [(seconds / 60, "min"), (seconds % 60, "s")],
        3600..172_800 => [(seconds / 3600, "h"), (seconds / 60 % 60, "min")],
        _ => [(seconds / 86_400, "d"), (seconds / 3600 % 24, "h")],
    };
    match rest {
        (0, _) => format!("{whole} {unit}"),
        (rest, smaller) => format!("{whole} {unit} {rest} {smaller}"),
    }
}

/// Rounded down, so that only what never failed shows as 100 %.
pub(super) fn percent(share: f64) -> String {
    format!("{:.2} %", (share * 10_000.0 + 1e-9).floor() / 100.0)
}

pub(super) fn period(period: Period) -> String {
    let seconds = (period.length.as_secs_f64() * 10.0).round() / 10.0;
    match period.source {
        PeriodSource::Announced => format!("due every {seconds} s"),
        PeriodSource::Expected => format!("expected every {seconds} s"),
        PeriodSource::Learnt => format!("usually every {seconds} s"),
        _ => format!("no period known, so due within {seconds} s"),
    }
}

/// What follows the network's severity: `2 critical, 1 warning and 9 ok of 12 stations`.
pub(super) fn verdict(network: &Network) -> String {
    let all = network.stations.len();
    let [critical, warning, ok] = [Severity::Critical, Severity::Warning, Severity::Ok]
        .map(|severity| network.stations.iter().filter(|it| it.severity == severity).count());
    let stations = count(all as u64, "station");
    let verdict = match all {
        0 => "no station has reported".to_owned(),
        _ if ok == all => format!("{stations}, all well"),
        _ => format!("{critical} critical, {warning} warning and {ok} ok of {stations}"),
    };
    verdict
        + if network.counts.over_limit > 0 { "; there are more than can be watched" } else { "" }
}

pub(super) fn summary(Snapshot { network, clock, .. }: &Snapshot) -> String {
    let counts = network.counts;
    if counts.reports == 0 {
        return "no CAT023 or CAT025 reports".to_owned();
    }
    let heard = network.stations.iter().filter(|it| it.last_heard.is_some() || !is_missing(it));
    let mut text = format!(
        "{} from {}",
        count(counts.reports, "report"),
        count(heard.count() as u64, "station")
    );
    if network.time.is_some() {
        let _ = write!(text, ", up to {}", clock.show(network.time));
    }
    for (number, noun, fate) in [
        (counts.duplicates, "duplicate", "dropped"),
        (counts.late, "report", "came after a newer or a worse one"),
        (counts.anonymous, "report", "named no station"),
        (counts.over_limit, "report", "NOT FULLY USED: too many stations, components or counters"),
    ] {
        if number > 0 {
            let _ = write!(text, "; {} {fate}", count(number, noun));
        }
    }
    text
}

fn is_missing(station: &Station) -> bool {
    station.parts[0].condition == Condition::Missing
}

/// The parts of which there is something to say. Many stations send no I023/100.
pub(super) fn parts(station: &Station) -> impl Iterator<Item = &Part> {
    let is_blank = |part: &Part| {
        part.id == PartId::GroundStation
            && part.condition == Condition::Unknown
            && part.added_fields.is_empty()
    };
    station.parts.iter().filter(move |part| !is_blank(part))
}

/// A part with its type or its designator.
pub(super) fn title(part: &Part, station: &Station) -> String {
    let is_exception =
        |other: &Part| matches!(other.id, PartId::Component(_)) && other.readings != part.readings;
    match (part.id, &part.designator) {
        (PartId::Service { kind: Some(kind), .. }, _) => format!("{} ({kind})", part.id),
        (_, Some(designator)) => format!("{} ({designator})", part.id),
        (PartId::ALL_COMPONENTS, _) if station.parts.iter().any(is_exception) => {
            "all other components".to_owned()
        }
        _ => part.id.to_string(),
    }
}

/// What is wrong with a station, worst first.
pub(super) fn problems(station: &Station) -> Vec<String> {
    let mut problems = Vec::new();
    let reporting = || station.parts.iter().filter(|part| part.condition != Condition::Unknown);
    if is_missing(station) {
        let fault =
            if station.last_heard.is_some() { "has sent no status" } else { "was never heard" };
        problems.push(format!("missing: it is expected, and {fault}"));
    } else if reporting().next().is_none() {
        problems.push("no status yet".to_owned());
    } else if reporting().all(|part| part.condition.is_silent()) {
        let age = reporting().filter_map(|part| part.age).min().or(station.silence);
        problems.push(
            age.map_or("overdue".to_owned(), |age| format!("overdue: no status for {}", span(age))),
        );
    } else {
        let mut parts = Vec::from_iter(reporting().filter(|part| part.severity > Severity::Ok));
        parts.sort_by_key(|part| std::cmp::Reverse(part.severity));
        problems.extend(parts.into_iter().map(|part| format!("{}: {}", part.id, state(part))));
    }
    problems.extend(station.alerts.iter().map(|open| open.alert.message.clone()));
    problems
}

/// How a part is, in a few words.
pub(super) fn state(part: &Part) -> String {
    match (part.condition, part.age) {
        (Condition::Abnormal, _) => {
            let mut faults =
                Vec::from_iter(part.readings.iter().filter(|it| it.severity > Severity::Ok));
            faults.sort_by_key(|reading| std::cmp::Reverse(reading.severity));
            Vec::from_iter(faults.into_iter().map(fault)).join(", ")
        }
        (Condition::Unknown, _) => "no status".to_owned(),
        (condition, Some(age)) if condition.is_silent() => {
            format!("{condition}, no status for {}", span(age))
        }
        (condition, _) => condition.to_string(),
    }
}

/// `Failed`, `processor: Overload`: a meaning without its aside, and its field where that is needed.
fn fault(reading: &Reading) -> String {
    let meaning = reading.code.to_string();
    let meaning = meaning.split(" (").next().unwrap_or_default();
    let label = label(reading.field);
    if matches!(label, "state" | "mode" | "release" | "error") && !meaning.starts_with("code") {
        meaning.to_owned()
    } else {
        format!("{label} {meaning}")
    }
}

/// What an event is about, and what happened to that.
pub(super) fn event(event: &Event, clock: TimeFormat) -> (String, String) {
    match &event.kind {
        EventKind::Change(change) => (change.part.to_string(), self::change(change, clock)),
        EventKind::Alert(alert) => {
            let state = if event.severity == Severity::Ok { "over" } else { "ALERT" };
            (alert.kind.to_string(), format!("{state}: {}", alert.message))
        }
    }
}

fn change(change: &Change, clock: TimeFormat) -> String {
    let condition = condition(change.condition);
    let differences = change.differences().map(|difference| {
        let values = |readings: &[Reading]| match readings {
            [] if difference.field == Reading::ERROR_CODES => "none".to_owned(),
            [] => "not reported".to_owned(),
            _ => Vec::from_iter(readings.iter().map(|it| it.code.to_string())).join(", "),
        };
        format!(
            "{}: {} -> {}",
            label(difference.field),
            values(difference.from),
            values(difference.to)
        )
    });
    let sentences: Vec<_> = match (change.kind, change.silence) {
        (ChangeKind::Overdue, None) => {
            vec![format!("{condition}: no status, {}", period(change.period))]
        }
        (ChangeKind::Overdue, Some(_)) => {
            let since = clock.show(change.previous_report);
            let why = match change.condition {
                Condition::Stale => "and its station is silent".to_owned(),
                _ => period(change.period),
            };
            vec![format!("{condition}: no report since {since}, {why}")]
        }
        (ChangeKind::Recovered, silence) => {
            let after =
                silence.map(|silence| format!(" after {}", span(silence))).unwrap_or_default();
            [format!("reports again{after}: {condition}")].into_iter().chain(differences).collect()
        }
        (ChangeKind::Changed, _) if change.condition == Condition::Unknown => {
            vec!["no longer listed".to_owned()]
        }
        (ChangeKind::Changed, _) => differences.collect(),
        _ => {
            let faults =
                change.differences().flat_map(|it| it.to).filter(|it| it.severity > Severity::Ok);
            let faults = faults.map(|it| format!("{}: {}", label(it.field), it.code));
            [format!("first report: {condition}")].into_iter().chain(faults).collect()
        }
    };
    sentences.join("; ")
}
