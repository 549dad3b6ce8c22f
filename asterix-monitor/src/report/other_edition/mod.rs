//! A record of an edition that this crate was not written for: a later one, or one that was loaded.
//!
//! What it shares with the typed edition is carried over by name, and judged as that is. Its own
//! meanings and the fields that it adds are then put in.

mod fields;
mod typed;

use asterix_catalog::{Field, Record, Value};

use self::fields::{Fields, code, text};
use super::{Doubt, Report};
use crate::{AddedField, PartId, Reading, Severity};

/// The items of the typed editions, each with its fields.
const CAT023: &[(&str, &[&str])] = &[
    ("000", &[]),
    ("010", &["SAC", "SIC"]),
    ("015", &["SID", "STYP"]),
    ("070", &[]),
    ("100", &["NOGO", "ODP", "OXT", "MSC", "TSV", "SPO", "RN", "GSSP"]),
    ("101", &["RP", "SC", "SSRP"]),
    ("110", &["STAT"]),
    ("120", &["TYPE", "REF", "CV"]),
    ("200", &[]),
    ("RE", &[]),
    ("SP", &[]),
];
const CAT025: &[(&str, &[&str])] = &[
    ("000", &["RTYP", "RG"]),
    ("010", &["SAC", "SIC"]),
    ("015", &[]),
    ("020", &[]),
    ("070", &[]),
    ("100", &["NOGO", "OPS", "SSTAT", "SYSTAT", "SESTAT"]),
    ("105", &[]),
    ("120", &["CID", "ERRC", "CS"]),
    ("140", &["TYPE", "REF", "COUNT"]),
    ("200", &[]),
    ("600", &["LAT", "LON"]),
    ("610", &[]),
    ("SP", &[]),
];

impl Report {
    /// False if the record is of another category.
    pub(super) fn read_other_edition(&mut self, record: &Record) -> bool {
        let category = record.edition().category();
        if !matches!(category, 23 | 25) {
            return false;
        }
        let items = record.fields();
        let items = Fields(&items);
        let (known, report_type, counters) = if category == 23 {
            self.read_cat023(&typed::cat023(items));
            (CAT023, items.code("000"), items.entries("120"))
        } else {
            self.read_cat025(&typed::cat025(items));
            (CAT025, items.within("000").code("RTYP"), items.entries("140"))
        };

        let is_listed = |meaning: &str| !meaning.starts_with("Reserved");
        if report_type.and_then(|code| code.meaning).is_some_and(is_listed) {
            self.heading.doubt.take_if(|doubt| matches!(doubt, Doubt::UnknownType { .. }));
        }
        for (count, entry) in self.counts.iter_mut().zip(counters.iter().map(Fields::of)) {
            count.kind = entry.code("TYPE").unwrap_or(count.kind);
        }
        let parts = self.statuses.iter_mut().map(|status| &mut status.part);
        for part in parts.chain(&mut self.heading.service) {
            if let PartId::Service { kind: Some(kind), .. } = part {
                *kind = items.within("015").code("STYP").unwrap_or(*kind);
            }
        }
        self.take_own_readings(items, known);
        self.note_added_fields(items, known);
        true
    }

    /// Replaces the readings by the edition's own, with the severities that they were given.
    fn take_own_readings(&mut self, items: Fields<'_>, known: &[(&str, &[&str])]) {
        let judged = std::mem::take(&mut self.readings);
        for status in &mut self.statuses {
            let judged = &judged[status.readings.clone()];
            let mut own = Vec::new();
            let mut add = |item: &str, fields: Fields<'_>| {
                let is_reading = |field: &&Field| {
                    judged.iter().any(|it| it.field == field.name) || is_added(known, item, field)
                };
                let readings = fields.0.iter().filter(is_reading);
                own.extend(readings.filter_map(|field| Some((field.name, code(&field.value)?))));
            };
            match status.part {
                PartId::Service { category: 23, .. } => add("110", items.within("110")),
                PartId::GroundStation | PartId::Service { .. } => add("100", items.within("100")),
                PartId::Component(id) => {
                    let entries = items.entries("120").iter().map(Fields::of);
                    entries.filter(|it| it.number("CID") == Some(id)).for_each(|it| add("120", it));
                    own.sort();
                }
            }
            if let PartId::Service { category: 25, .. } = status.part {
                let mut errors = Vec::from_iter(items.entries("105").iter().filter_map(code));
                errors.sort();
                own.extend(errors.into_iter().map(|code| (Reading::ERROR_CODES, code)));
            }
            own.dedup();

            let start = self.readings.len();
            self.readings.extend(own.into_iter().map(|(field, code)| {
                let mut of_field = judged.iter().filter(|it| it.field == field).peekable();
                // A value that is too wide for the typed edition is an unlisted one.
                let otherwise = of_field.peek().map_or(Severity::Ok, |_| Severity::Warning);
                let severity =
                    of_field.find(|it| it.code == code).map_or(otherwise, |it| it.severity);
                Reading { field, code, severity }
            }));
            status.readings = start..self.readings.len();
        }
    }

    /// Keeps, as text, what the edition adds and is no reading.
    fn note_added_fields(&mut self, items: Fields<'_>, known: &[(&str, &[&str])]) {
        for item in items.0 {
            if known.iter().all(|(name, _)| *name != item.name) {
                let path = item.name.to_owned();
                self.added_fields.push(AddedField { path, text: text(&item.value) });
                continue;
            }
            let entries = match &item.value {
                Value::List(entries) => entries,
                single => std::slice::from_ref(single),
            };
            let fields = entries.iter().flat_map(|entry| Fields::of(entry).0);
            for field in fields.filter(|field| is_added(known, item.name, field)) {
                if self.readings.iter().any(|reading| reading.field == field.name) {
                    continue;
                }
                let (path, value) = (format!("{}/{}", item.name, field.name), text(&field.value));
                match self.added_fields.iter_mut().find(|added| added.path == path) {
                    Some(added) => added.text.extend(["; ", &value]),
                    None => self.added_fields.push(AddedField { path, text: value }),
                }
            }
        }
    }
}

fn is_added(known: &[(&str, &[&str])], item: &str, field: &Field) -> bool {
    let is_known = |(name, fields): &(&str, &[&str])| *name == item && fields.contains(&field.name);
    // Spare bits and unknown extents have names that no spec gives.
    !field.name.starts_with('_') && !known.iter().any(is_known)
}
