//! `asterix check`: reports damage and the encoding rules that records break.

mod groups;

use asterix_catalog::{Codec, Edition, Finding, Severity};

use self::groups::Groups;
use crate::Failure;
use crate::input::{Console, Summary, advise};
use crate::output::{Format, Printer};
use crate::scan::{Consumer, Entry, Location, ScanArgs};
use crate::words::count;

pub fn consumer(args: &ScanArgs, console: &Console) -> Box<dyn Consumer> {
    Box::new(Check {
        groups: (args.format == Format::Text).then(|| Groups::new(args.input.is_live())),
        console: console.clone(),
        records: 0,
        errors: 0,
        warnings: 0,
    })
}

struct Check {
    /// `None` for JSON, which lists every problem.
    groups: Option<Groups>,
    console: Console,
    records: u64,
    errors: u64,
    warnings: u64,
}

const DAMAGE: &str = "damage";

/// A broken rule or damage, and where it lies.
struct Problem<'a> {
    /// The rule of a finding, or [`DAMAGE`], or `empty_block`.
    rule: &'static str,
    severity: Severity,
    item: Option<&'a str>,
    message: &'a str,
    /// None for what is said once of the whole input.
    location: Option<Location<'a>>,
    edition: Option<Edition>,
}

impl<'a> Problem<'a> {
    fn of(finding: &'a Finding, location: Location<'a>, codec: Codec) -> Self {
        Self {
            rule: finding.rule(),
            severity: finding.severity(),
            item: finding.item(),
            message: finding.message(),
            location: Some(location),
            edition: Some(codec.edition()),
        }
    }

    /// Whether it is found in a record that may be misread.
    fn is_suspect(&self) -> bool {
        self.rule != DAMAGE && self.location.is_some_and(|it| it.is_suspect)
    }

    fn write_json(&self, out: &mut Printer) {
        write!(out, "{{\"severity\":\"{}\",\"item\":", self.severity);
        out.json(&self.item);
        out.push(",\"message\":");
        out.json(self.message);
        write!(out, ",\"rule\":\"{}\"", self.rule);
        if let Some(location) = self.location {
            out.push(",\"input\":");
            out.json(location.place.input);
            if let Some(category) = location.category {
                write!(out, ",\"cat\":{category}");
            }
            if let Some(edition) = self.edition {
                write!(out, ",\"edition\":\"{}\"", edition.number());
            }
            out.push(",");
            location.write_json(out);
            if self.is_suspect() {
                out.push(",\"suspect\":true");
            }
        }
        out.push("}\n");
    }
}

impl Check {
    fn report(&mut self, problem: &Problem<'_>, out: &mut Printer) {
        match problem.severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
        }
        match &mut self.groups {
            Some(groups) => groups.add(problem, out),
            None => problem.write_json(out),
        }
    }
}

impl Consumer for Check {
    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        match entry {
            Entry::Record(location, record, codec) => {
                self.records += 1;
                for finding in record.validate() {
                    self.report(&Problem::of(&finding, *location, *codec), out);
                }
            }
            Entry::BlockEnd(&location, 0, codec) => {
                let (message, edition) = ("the block holds no record", Some(codec.edition()));
                let (rule, severity, location) = ("empty_block", Severity::Warning, Some(location));
                let problem = Problem { rule, severity, item: None, message, location, edition };
                self.report(&problem, out);
            }
            Entry::BlockEnd(location, records, codec) => {
                if let Some(finding) = codec.validate_record_count(records) {
                    self.report(&Problem::of(&finding, *location, *codec), out);
                }
            }
            Entry::Fault(fault) if !fault.is_continuation => {
                let (item, message, edition) = (fault.item, &fault.cause, fault.edition);
                let (rule, severity, location) = (DAMAGE, Severity::Error, Some(fault.location));
                self.report(&Problem { rule, severity, item, message, location, edition }, out);
            }
            Entry::Fault(_) | Entry::Unknown(..) | Entry::Clock(_) => {}
        }
        Ok(())
    }

    fn finish(&mut self, summary: &Summary, out: &mut Printer) -> Result<(), Failure> {
        for note in summary.notes().iter().filter(|note| note.is_fault()) {
            let message = &advise(note);
            let (rule, severity, item) = (DAMAGE, Severity::Error, None);
            let problem = Problem { rule, severity, item, message, location: None, edition: None };
            self.report(&problem, out);
        }
        let (errors, warnings) = (count(self.errors, "error"), count(self.warnings, "warning"));
        let total = format!("checked {}: {errors}, {warnings}", count(self.records, "record"));
        match &self.groups {
            Some(groups) => {
                groups.print(out);
                writeln!(out, "{total}");
            }
            None => {
                out.flush()?;
                self.console.say(total);
            }
        }
        Ok(())
    }

    fn is_report(&self) -> bool {
        true
    }

    fn has_found_errors(&self) -> bool {
        self.errors > 0
    }
}
