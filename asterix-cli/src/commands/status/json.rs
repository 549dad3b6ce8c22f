//! The status for monitoring systems. `docs/status.md` is its contract.

use serde::{Serialize, Serializer};

use super::network::{Change, StationView};
use super::report::{Code, ERRORS, Part, Reading, Station};
use super::subject::{self, Condition, Difference, Event, Subject};
use super::timeline::{self, Moment};
use super::{Counts, Style};
use crate::output::Printer;

pub(super) struct Json;

/// What a line is about.
#[derive(Serialize)]
struct Identity {
    sac: u64,
    sic: u64,
    #[serde(flatten)]
    part: Option<PartIdentity>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum PartIdentity {
    Service { cat: u8, service: Option<u64>, service_type: Option<Code> },
    Component { component: u64 },
}

#[derive(Serialize)]
struct StateLine<'a> {
    r#type: &'static str,
    #[serde(flatten)]
    identity: Identity,
    condition: Condition,
    status: Option<Readings<'a>>,
    last_known: Option<Readings<'a>>,
    last_report: Option<f64>,
    time_of_day: Option<f64>,
    age: Option<f64>,
    period: Option<u32>,
    #[serde(flatten)]
    details: Option<Details<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Details<'a> {
    Station { last_heard: Option<f64> },
    Service { designator: Option<&'a str>, counters: Vec<CounterEntry> },
}

#[derive(Serialize)]
struct CounterEntry {
    r#type: Code,
    reference: Code,
    count: u64,
    time: Option<f64>,
}

#[derive(Serialize)]
struct ChangeLine<'a> {
    r#type: &'static str,
    time: Option<f64>,
    event: Event,
    of: &'static str,
    #[serde(flatten)]
    identity: Identity,
    condition: Condition,
    fields: &'a [Difference],
    previous_report: Option<f64>,
}

#[derive(Serialize)]
struct SummaryLine<'a> {
    r#type: &'static str,
    time: Option<f64>,
    #[serde(flatten)]
    counts: &'a Counts,
}

/// An object with each field's value. The error codes of a service, and the fields of a component,
/// can have several, and so are always arrays.
struct Readings<'a>(&'a [Reading], Part);

impl Serialize for Readings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Values {
            One(Code),
            Many(Vec<Code>),
        }
        serializer.collect_map(subject::fields(self.0).map(|(name, codes)| {
            let is_list = name == ERRORS || matches!(self.1, Part::Component(_));
            (name, if is_list { Values::Many(codes) } else { Values::One(codes[0]) })
        }))
    }
}

impl Style for Json {
    fn change(&self, change: &Change, out: &mut Printer) {
        out.json_line(&ChangeLine {
            r#type: "change",
            time: seconds(change.moment),
            event: change.event,
            of: type_of(change.part),
            identity: identity(change.station, change.part),
            condition: change.condition,
            fields: &change.differences,
            previous_report: change.previous.and_then(seconds),
        });
    }

    fn station(&self, view: &StationView<'_>, out: &mut Printer) {
        for &(part, subject, condition) in &view.parts {
            let readings = || subject.reported.map(|_| Readings(&subject.readings, part));
            let reported =
                subject.reported.map(|stamp| stamp.moment).filter(|it| it.time.is_some());
            out.json_line(&StateLine {
                r#type: type_of(part),
                identity: identity(view.station, part),
                condition,
                status: readings().filter(|_| !condition.is_out_of_date()),
                last_known: readings().filter(|_| condition.is_out_of_date()),
                last_report: reported.and_then(seconds),
                time_of_day: subject.reported.and_then(|stamp| stamp.time_of_day),
                age: reported.map(|moment| timeline::seconds(view.now.at - moment.at)),
                period: subject.period,
                details: details(view, part, subject),
            });
        }
    }

    fn summary(&self, now: Moment, counts: &Counts, out: &mut Printer) {
        out.json_line(&SummaryLine { r#type: "summary", time: seconds(now), counts });
    }
}

fn type_of(part: Part) -> &'static str {
    match part {
        Part::Station => "station",
        Part::Service { .. } => "service",
        Part::Component(_) => "component",
    }
}

fn identity(Station { sac, sic }: Station, part: Part) -> Identity {
    let part = match part {
        Part::Station => None,
        Part::Service { category, id, kind } => {
            Some(PartIdentity::Service { cat: category, service: id, service_type: kind })
        }
        Part::Component(component) => Some(PartIdentity::Component { component }),
    };
    Identity { sac, sic, part }
}

fn details<'a>(view: &StationView<'_>, part: Part, subject: &'a Subject) -> Option<Details<'a>> {
    let counters = subject.counters.iter().map(|(counter, stamp)| CounterEntry {
        r#type: counter.kind,
        reference: counter.reference,
        count: counter.count,
        time: seconds(stamp.moment),
    });
    match part {
        Part::Station => Some(Details::Station { last_heard: seconds(view.heard) }),
        Part::Service { .. } => Some(Details::Service {
            designator: subject.designator.as_deref(),
            counters: counters.collect(),
        }),
        Part::Component(_) => None,
    }
}

fn seconds(moment: Moment) -> Option<f64> {
    moment.time.map(|time| time.elapsed().as_secs_f64())
}
