//! The status for programs. `docs/status.md` is its contract.

use std::fmt::Display;
use std::time::Duration;

use asterix_monitor::{
    AddedField, Alert, Change, ChangeKind, Code, Counter, Difference, Event, EventKind, Part,
    PartId, PeriodSource, Reading, SacSic, Severity, Station,
};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::watch::Snapshot;
use crate::output::{OutputError, Printer};

/// Prints exactly one line.
pub(super) fn event(event: &Event, out: &mut Printer) {
    match &event.kind {
        EventKind::Change(change) => out.json_line(&Json((event, change))),
        EventKind::Alert(alert) => {
            let Event { time, station, severity, .. } = *event;
            out.json_line(&AlertLine { time, station, severity, alert });
        }
    }
}

pub(super) fn stations(
    snapshot: &Snapshot,
    only_problems: bool,
    out: &mut Printer,
) -> Result<(), OutputError> {
    states(snapshot, only_problems).try_for_each(|line| {
        out.json_line(&line);
        out.spill()
    })
}

pub(super) fn summary(snapshot: &Snapshot, out: &mut Printer) {
    out.json_line(&Json(snapshot));
}

/// The same lines as one document, for `/status.json`.
pub(super) fn document(snapshot: &Snapshot, only_problems: bool) -> Vec<u8> {
    #[derive(Serialize)]
    struct Document<'a> {
        summary: Json<&'a Snapshot>,
        stations: Vec<StateLine<'a>>,
        services: Vec<StateLine<'a>>,
        components: Vec<StateLine<'a>>,
        alerts: Vec<AlertLine<'a>>,
    }
    let of_type =
        |name| states(snapshot, only_problems).filter(|it| type_of(it.part.id) == name).collect();
    let mut out = Printer::in_memory();
    out.json_line(&Document {
        summary: Json(snapshot),
        stations: of_type("station"),
        services: of_type("service"),
        components: of_type("component"),
        alerts: snapshot.network.stations.iter().flat_map(open_alerts).collect(),
    });
    out.buffer().to_vec()
}

fn states(snapshot: &Snapshot, only_problems: bool) -> impl Iterator<Item = StateLine<'_>> {
    let lines = snapshot
        .network
        .stations
        .iter()
        .flat_map(|station| station.parts.iter().map(move |part| StateLine { station, part }));
    lines.filter(move |line| !only_problems || line.severity() > Severity::Ok)
}

fn open_alerts(station: &Station) -> impl Iterator<Item = AlertLine<'_>> {
    station.alerts.iter().map(|open| AlertLine {
        time: open.since,
        station: station.id,
        severity: Severity::Warning,
        alert: &open.alert,
    })
}

/// Implements `Serialize` as an object, whose entries the block adds.
macro_rules! object {
    ($type:ty, |$this:pat_param, $map:ident| $entries:block) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let ($this, mut $map) = (self, serializer.serialize_map(None)?);
                $entries
                $map.end()
            }
        }
    };
}

/// Gives a type of the monitor its form in JSON.
struct Json<T>(T);

/// A string.
struct AsString<T>(T);

impl<T: Display> Serialize for AsString<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// An array.
struct AsArray<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for AsArray<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

fn codes(readings: &[Reading]) -> impl Serialize {
    AsArray(readings.iter().map(|reading| Json(reading.code)))
}

fn seconds(time: Option<Duration>) -> Option<f64> {
    time.map(|time| time.as_secs_f64())
}

fn type_of(part: PartId) -> &'static str {
    match part {
        PartId::GroundStation => "station",
        PartId::Service { .. } => "service",
        PartId::Component(_) => "component",
    }
}

/// Adds the keys that say what a line is about.
fn identify<M: SerializeMap>(map: &mut M, station: SacSic, part: PartId) -> Result<(), M::Error> {
    map.serialize_entry("sac", &station.sac)?;
    map.serialize_entry("sic", &station.sic)?;
    match part {
        PartId::GroundStation => Ok(()),
        PartId::Service { category, id, kind } => {
            map.serialize_entry("cat", &category)?;
            map.serialize_entry("service", &id)?;
            map.serialize_entry("service_type", &kind.map(Json))
        }
        PartId::Component(id) => map.serialize_entry("component", &id),
    }
}

struct StateLine<'a> {
    station: &'a Station,
    part: &'a Part,
}

impl StateLine<'_> {
    /// The line of the ground station also sums up the whole station.
    fn severity(&self) -> Severity {
        if self.part.id == PartId::GroundStation {
            self.station.severity
        } else {
            self.part.severity
        }
    }
}

object!(StateLine<'_>, |line @ StateLine { station, part }, map| {
    let status = Some(Json(*part)).filter(|_| !part.readings.is_empty());
    let (is_silent, period) = (part.condition.is_silent(), part.period);
    let (history, longest_gap) = match part.id {
        PartId::GroundStation => (&station.history, station.longest_gap),
        _ => (&part.history, part.longest_gap),
    };
    let source = match period.source {
        PeriodSource::Announced => "announced",
        PeriodSource::Expected => "expected",
        PeriodSource::Learnt => "learnt",
        _ => "assumed",
    };
    map.serialize_entry("type", type_of(part.id))?;
    identify(&mut map, station.id, part.id)?;
    map.serialize_entry("severity", &AsString(line.severity()))?;
    map.serialize_entry("condition", &AsString(part.condition))?;
    map.serialize_entry("status", &status.as_ref().filter(|_| !is_silent))?;
    map.serialize_entry("last_known", &status.as_ref().filter(|_| is_silent))?;
    map.serialize_entry("last_report", &seconds(part.last_report))?;
    map.serialize_entry("time_of_day", &seconds(part.time_of_day))?;
    map.serialize_entry("age", &seconds(part.age))?;
    let announced = (period.source == PeriodSource::Announced).then_some(period.length.as_secs());
    map.serialize_entry("period", &announced)?;
    map.serialize_entry("due_every", &period.length.as_secs_f64())?;
    map.serialize_entry("period_source", source)?;
    map.serialize_entry("availability", &history.availability)?;
    map.serialize_entry("outages", &history.outages)?;
    map.serialize_entry("longest_gap", &longest_gap.as_secs_f64())?;
    match part.id {
        PartId::GroundStation => {
            map.serialize_entry("name", &station.name)?;
            map.serialize_entry("last_heard", &seconds(station.last_heard))?;
            let kinds = station.alerts.iter().map(|open| AsString(open.alert.kind));
            map.serialize_entry("alerts", &AsArray(kinds))?;
        }
        PartId::Service { .. } => {
            map.serialize_entry("designator", &part.designator)?;
            map.serialize_entry("counters", &AsArray(part.counters.iter().map(Json)))?;
        }
        PartId::Component(_) => {}
    }
    if !part.added_fields.is_empty() {
        map.serialize_entry("added_fields", &Json(part.added_fields.as_slice()))?;
    }
});

// Each field's value. Error codes, and the fields of a component, can have several.
object!(Json<&Part>, |Json(part), map| {
    for values in part.readings.chunk_by(|one, next| one.field == next.field) {
        let Reading { field, code, .. } = values[0];
        if field == Reading::ERROR_CODES || matches!(part.id, PartId::Component(_)) {
            map.serialize_entry(field, &codes(values))?;
        } else {
            map.serialize_entry(field, &Json(code))?;
        }
    }
});

object!(Json<&[AddedField]>, |Json(fields), map| {
    fields.iter().try_for_each(|field| map.serialize_entry(&field.path, &field.text))?;
});

object!(Json<Code>, |Json(code), map| {
    map.serialize_entry("value", &code.value)?;
    map.serialize_entry("meaning", &code.meaning)?;
});

object!(Json<&Counter>, |Json(counter), map| {
    map.serialize_entry("type", &Json(counter.kind))?;
    map.serialize_entry("reference", &Json(counter.reference))?;
    map.serialize_entry("count", &counter.count)?;
    map.serialize_entry("time", &seconds(counter.time))?;
    map.serialize_entry("rate", &counter.rate)?;
});

object!(Json<(&Event, &Change)>, |Json((event, change)), map| {
    let kind = match change.kind {
        ChangeKind::First => "first",
        ChangeKind::Overdue => "overdue",
        ChangeKind::Recovered => "recovered",
        _ => "changed",
    };
    map.serialize_entry("type", "change")?;
    map.serialize_entry("time", &seconds(event.time))?;
    map.serialize_entry("event", kind)?;
    map.serialize_entry("of", type_of(change.part))?;
    identify(&mut map, event.station, change.part)?;
    map.serialize_entry("severity", &AsString(event.severity))?;
    map.serialize_entry("condition", &AsString(change.condition))?;
    map.serialize_entry("fields", &AsArray(change.differences().map(Json)))?;
    map.serialize_entry("previous_report", &seconds(change.previous_report))?;
});

object!(Json<Difference<'_>>, |Json(difference), map| {
    map.serialize_entry("field", difference.field)?;
    map.serialize_entry("from", &codes(difference.from))?;
    map.serialize_entry("to", &codes(difference.to))?;
});

struct AlertLine<'a> {
    time: Option<Duration>,
    station: SacSic,
    severity: Severity,
    alert: &'a Alert,
}

object!(AlertLine<'_>, |line, map| {
    map.serialize_entry("type", "alert")?;
    map.serialize_entry("time", &seconds(line.time))?;
    identify(&mut map, line.station, PartId::GroundStation)?;
    map.serialize_entry("severity", &AsString(line.severity))?;
    map.serialize_entry("kind", &AsString(line.alert.kind))?;
    map.serialize_entry("message", &line.alert.message)?;
});

object!(Json<&Snapshot>, |Json(Snapshot { network, .. }), map| {
    map.serialize_entry("type", "summary")?;
    map.serialize_entry("time", &seconds(network.time))?;
    map.serialize_entry("severity", &AsString(network.severity))?;
    map.serialize_entry("stations", &network.stations.len())?;
    map.serialize_entry("reports", &network.counts.reports)?;
    map.serialize_entry("duplicates", &network.counts.duplicates)?;
    map.serialize_entry("late", &network.counts.late)?;
    map.serialize_entry("anonymous", &network.counts.anonymous)?;
    map.serialize_entry("over_limit", &network.counts.over_limit)?;
});
