//! What a CAT023 or CAT025 record says, read by the names of its items so that any edition will do.

use std::fmt;

use asterix_catalog::{Field, Value};

pub(super) const CATEGORIES: [u8; 2] = [23, 25];

/// The component that stands for all of them.
pub(super) const ALL_COMPONENTS: u64 = 65_535;

/// The name under which each entry of I025/105 is a [`Reading`].
pub(super) const ERRORS: &str = "105";

/// For the fields that we know: what the text calls each, and its value when all is well.
const KNOWN: [(&str, &str, Option<u64>); 15] = [
    ("NOGO", "release", Some(0)),
    ("ODP", "processor", Some(0)),
    ("OXT", "ground link", Some(0)),
    ("MSC", "monitoring", None),
    ("TSV", "time source", Some(0)),
    ("SPO", "spoofing", Some(0)),
    ("RN", "track numbers", None),
    ("STAT", "state", Some(4)),
    ("OPS", "mode", Some(0)),
    ("SSTAT", "state", Some(0)),
    ("SYSTAT", "system state", Some(0)),
    ("SESTAT", "service state", Some(0)),
    (ERRORS, "error", Some(0)),
    ("CS", "state", Some(0)),
    ("ERRC", "error", Some(0)),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Station {
    pub sac: u64,
    pub sic: u64,
}

/// What a status is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Station,
    /// The two categories number their services apart, and only CAT023 gives a type.
    Service {
        category: u8,
        id: Option<u64>,
        kind: Option<Code>,
    },
    Component(u64),
}

/// A value of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub(super) struct Code {
    pub value: u64,
    pub meaning: Option<&'static str>,
}

/// A field of a status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Reading {
    pub name: &'static str,
    pub code: Code,
}

#[derive(Clone, Debug)]
pub(super) struct Status {
    pub readings: Vec<Reading>,
    /// GSSP or SSRP, in seconds.
    pub period: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Counter {
    pub kind: Code,
    pub reference: Code,
    pub count: u64,
}

#[derive(Debug)]
pub(super) struct Report {
    pub station: Station,
    pub time_of_day: Option<f64>,
    pub message_id: Option<u64>,
    pub statuses: Vec<(Part, Status)>,
    /// The service that the designator and the counters belong to.
    pub service: Part,
    pub designator: Option<String>,
    pub counters: Vec<Counter>,
}

impl Report {
    /// None if the record does not say which station sent it.
    pub fn read(category: u8, items: &[Field]) -> Option<Self> {
        let items = Members(items);
        let source = items.members("010");
        let station = Station { sac: source.number("SAC")?, sic: source.number("SIC")? };
        let time_of_day = items.seconds("070");
        Some(if category == 23 {
            let identity = items.members("015");
            let (id, kind) = (identity.number("SID"), identity.code("STYP"));
            let service = Part::Service { category, id, kind };
            Self {
                station,
                time_of_day,
                message_id: None,
                statuses: ground_station_statuses(items, service),
                service,
                designator: None,
                counters: counters(items.entries("120"), "CV"),
            }
        } else {
            let service = Part::Service { category, id: items.number("015"), kind: None };
            Self {
                station,
                time_of_day,
                message_id: items.number("200"),
                statuses: ground_system_statuses(items, service),
                service,
                designator: items.text("020"),
                counters: counters(items.entries("140"), "COUNT"),
            }
        })
    }
}

fn ground_station_statuses(items: Members<'_>, service: Part) -> Vec<(Part, Status)> {
    let status = |state, configuration, period| {
        let readings = items.members(state).readings().collect();
        // A period of 0 is not allowed, and announces nothing.
        let period = items.members(configuration).seconds(period).filter(|seconds| *seconds >= 1.0);
        Status { readings, period: period.map(|seconds| seconds.ceil() as u32) }
    };
    let station = items.has("100").then(|| (Part::Station, status("100", "100", "GSSP")));
    let service =
        (items.has("110") || items.has("101")).then(|| (service, status("110", "101", "SSRP")));
    station.into_iter().chain(service).collect()
}

fn ground_system_statuses(items: Members<'_>, service: Part) -> Vec<(Part, Status)> {
    let mut statuses: Vec<(Part, Status)> = Vec::new();
    if items.has("100") || items.has(ERRORS) {
        let mut errors: Vec<_> = items.entries(ERRORS).iter().filter_map(code).collect();
        errors.sort();
        errors.dedup();
        let errors = errors.into_iter().map(|code| Reading { name: ERRORS, code });
        let readings = items.members("100").readings().chain(errors).collect();
        statuses.push((service, Status { readings, period: None }));
    }
    for component in items.entries("120").iter().map(Members::of) {
        let Some(part) = component.number("CID").map(Part::Component) else { continue };
        // A component with several errors is listed once for each.
        let index = statuses.iter().position(|(own, _)| *own == part).unwrap_or_else(|| {
            statuses.push((part, Status { readings: Vec::new(), period: None }));
            statuses.len() - 1
        });
        let readings = &mut statuses[index].1.readings;
        readings.extend(component.readings());
        readings.sort_by_key(|reading| (reading.name, reading.code));
        readings.dedup();
    }
    statuses
}

fn counters(entries: &[Value], count: &str) -> Vec<Counter> {
    let counter = |entry: Members<'_>| {
        let (kind, reference) = (entry.code("TYPE")?, entry.code("REF")?);
        Some(Counter { kind, reference, count: entry.number(count)? })
    };
    entries.iter().map(Members::of).filter_map(counter).collect()
}

impl Reading {
    /// What the text calls a field.
    pub fn label(name: &'static str) -> &'static str {
        KNOWN.iter().find(|(own, ..)| *own == name).map_or(name, |(_, label, _)| label)
    }

    pub fn is_abnormal(&self) -> bool {
        let normal = KNOWN.iter().find(|(name, ..)| *name == self.name).and_then(|known| known.2);
        normal.is_some_and(|normal| normal != self.code.value)
    }
}

impl fmt::Display for Station {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.sac, self.sic)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.meaning {
            // Many values share such a meaning.
            Some(meaning) if meaning.starts_with("Reserved") => {
                write!(f, "code {} ({meaning})", self.value)
            }
            Some(meaning) => f.write_str(meaning),
            None => write!(f, "code {}", self.value),
        }
    }
}

/// The items of a record or the fields of an item. An absent item has none.
#[derive(Clone, Copy)]
struct Members<'a>(&'a [Field]);

impl<'a> Members<'a> {
    fn of(value: &'a Value) -> Self {
        Self(if let Value::Fields(fields) = value { fields } else { &[] })
    }

    fn get(self, name: &str) -> Option<&'a Value> {
        self.0.iter().find(|field| field.name == name).map(|field| &field.value)
    }

    fn has(self, name: &str) -> bool {
        self.get(name).is_some()
    }

    fn members(self, name: &str) -> Self {
        self.get(name).map_or(Self(&[]), Self::of)
    }

    fn entries(self, name: &str) -> &'a [Value] {
        if let Some(Value::List(entries)) = self.get(name) { entries } else { &[] }
    }

    fn code(self, name: &str) -> Option<Code> {
        code(self.get(name)?)
    }

    fn number(self, name: &str) -> Option<u64> {
        self.code(name).map(|code| code.value)
    }

    fn seconds(self, name: &str) -> Option<f64> {
        match self.get(name)? {
            Value::Time(seconds) | Value::Quantity(seconds, _) => Some(*seconds),
            other => code(other).map(|code| code.value as f64),
        }
    }

    fn text(self, name: &str) -> Option<String> {
        if let Value::Text(text) = self.get(name)? { Some(text.clone()) } else { None }
    }

    /// Every field that has a table, so that a flag which a later edition adds is shown too.
    fn readings(self) -> impl Iterator<Item = Reading> {
        let tables = self.0.iter().filter(|field| matches!(field.value, Value::Code(..)));
        tables.filter_map(|field| Some(Reading { name: field.name, code: code(&field.value)? }))
    }
}

fn code(value: &Value) -> Option<Code> {
    match *value {
        Value::Code(value, meaning) => Some(Code { value, meaning }),
        Value::Integer(value) => Some(Code { value: value.try_into().ok()?, meaning: None }),
        _ => None,
    }
}
