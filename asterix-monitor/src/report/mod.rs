//! What a CAT023 or CAT025 record says, in the same terms for both.

mod cat023;
mod cat025;
mod other_edition;

use std::fmt;
use std::hash::BuildHasher;
use std::ops::Range;

use asterix_catalog::Record;
use asterix_catalog::cat023::v1_3;
use asterix_catalog::cat025::v1_6;
use asterix_core::Icao;
use foldhash::fast::FixedState;

use crate::alerts::Setting;
use crate::time::Ticks;
use crate::{AddedField, Code, PartId, Reading, SacSic, Severity};

/// The [`Code`] of a value of any table.
macro_rules! code {
    ($value:expr) => {
        $crate::Code { value: $value.raw().into(), meaning: $value.meaning() }
    };
}
use code;

/// One is used for every record in turn, so that reading allocates nothing.
#[derive(Debug, Default)]
pub(crate) struct Report {
    pub heading: Heading,
    pub statuses: Vec<Status>,
    /// The readings of all the statuses, each of which has a range of them.
    readings: Vec<Reading>,
    pub settings: Vec<Setting>,
    pub counts: Vec<Count>,
    pub added_fields: Vec<AddedField>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Heading {
    pub station: Option<SacSic>,
    pub time_of_day: Option<Ticks>,
    pub calls_time_invalid: bool,
    /// Whether it is periodic, as against sent for an event. CAT023 does not say.
    pub is_periodic: Option<bool>,
    pub doubt: Option<Doubt>,
    /// The service that it names, to which its counts and its designator belong.
    pub service: Option<PartId>,
    pub designator: Option<Icao<8>>,
}

/// What a report says of one part.
#[derive(Clone, Debug)]
pub(crate) struct Status {
    pub part: PartId,
    readings: Range<usize>,
    /// GSSP or SSRP.
    pub period: Option<Ticks>,
    /// Whether it tells the part's state. Error codes alone do not show that it is healthy.
    pub is_whole: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Count {
    pub kind: Code,
    pub reference: Code,
    pub is_from_midnight: bool,
    pub count: u32,
}

/// Why a report is not to be trusted.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Doubt {
    NoType { category: u8 },
    UnknownType { category: u8, number: u8 },
    Lacks { kind: &'static str, item: &'static str },
    Carries { kind: &'static str, item: &'static str },
    Suspect,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoType { category } => write!(f, "a CAT{category:03} report has no type"),
            Self::UnknownType { category, number } => {
                write!(f, "a CAT{category:03} report has the unknown type {number}")
            }
            Self::Lacks { kind, item } => write!(f, "a {kind} report lacks {item}"),
            Self::Carries { kind, item } => write!(f, "a {kind} report must not carry {item}"),
            Self::Suspect => f.write_str("a report lies in a damaged block, and may be misread"),
        }
    }
}

/// A column of an M/O/X table.
#[derive(Clone, Copy, PartialEq)]
enum Presence {
    M,
    O,
    X,
}

/// Holds the items that tell of status, each with whether it is there, against a report's column.
fn doubt<const N: usize>(
    kind: &'static str,
    column: [Presence; N],
    items: [(&'static str, bool); N],
) -> Option<Doubt> {
    column.into_iter().zip(items).find_map(|(presence, (item, is_there))| match presence {
        Presence::M if !is_there => Some(Doubt::Lacks { kind, item }),
        Presence::X if is_there => Some(Doubt::Carries { kind, item }),
        _ => None,
    })
}

/// `severity` if the value is bad.
fn bad(is_bad: bool, severity: Severity) -> Severity {
    if is_bad { severity } else { Severity::Ok }
}

impl Report {
    /// Replaces the content with a record's. False if that is of another category.
    pub fn read(&mut self, record: &Record) -> bool {
        self.statuses.clear();
        self.readings.clear();
        self.settings.clear();
        self.counts.clear();
        self.added_fields.clear();
        match record {
            Record::Cat023V1_3(typed) => self.read_cat023(typed),
            Record::Cat023V1_2(older) => self.read_cat023(&v1_3::Record::from(older.clone())),
            Record::Cat025V1_6(typed) => self.read_cat025(typed),
            Record::Cat025V1_5(older) => match v1_6::Record::try_from(older.clone()) {
                Ok(typed) => self.read_cat025(&typed),
                // It has a code that means something else in the newer edition.
                Err(_) => return self.read_other_edition(record),
            },
            _ => return self.read_other_edition(record),
        }
        true
    }

    /// Notes that the record may be misread, its time too.
    pub fn suspect(&mut self) {
        (self.heading.doubt, self.heading.time_of_day) = (Some(Doubt::Suspect), None);
    }

    pub fn readings(&self, status: &Status) -> &[Reading] {
        &self.readings[status.readings.clone()]
    }

    /// A hash of what it says of a part, by which to tell whether two senders agree.
    pub fn status_hash(&self, status: &Status) -> u64 {
        FixedState::default().hash_one((self.readings(status), &self.settings))
    }

    /// The part that the settings and the added fields belong to.
    pub fn subject(&self) -> PartId {
        match self.statuses.first() {
            Some(status) if !matches!(status.part, PartId::Component(_)) => status.part,
            _ if !self.counts.is_empty() => self.heading.service.unwrap_or(PartId::GroundStation),
            _ => PartId::GroundStation,
        }
    }

    fn add_reading(&mut self, field: &'static str, code: Code, severity: Severity) {
        self.readings.push(Reading { field, code, severity });
    }

    /// Makes a status of the readings that were added since the last one.
    fn add_status(&mut self, part: PartId, period: Option<Ticks>, is_whole: bool) {
        let start = self.statuses.last().map_or(0, |status| status.readings.end);
        // A period of 0 is not allowed, and announces nothing.
        let period = period.filter(|period| *period > 0);
        self.settings.extend(period.map(Setting::StatusPeriod));
        self.statuses.push(Status { part, readings: start..self.readings.len(), period, is_whole });
    }
}
