//! `asterix check`: reports damage and the encoding rules that records break.

mod groups;

use asterix_catalog::{Codec, Edition, Finding, Severity};

use self::groups::Groups;
use crate::Failure;
use crate::input::{Console, Summary};
use crate::output::{Format, Printer};
use crate::scan::{Consumer, Entry, ScanArgs, Spot};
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
    /// Only text groups repeats.
    groups: Option<Groups>,
    console: Console,
    records: u64,
    errors: u64,
    warnings: u64,
}

const DAMAGE: &str = "damage";

/// A broken rule or damage, and where it lies.
struct Flaw<'a> {
    /// A finding's, or [`DAMAGE`], or `empty_block`.
    rule: &'static str,
    severity: Severity,
    item: Option<&'a str>,
    message: &'a str,
    /// None for what is said once of the whole input.
    spot: Option<Spot<'a>>,
    edition: Option<Edition>,
}

impl<'a> Flaw<'a> {
    fn of(finding: &'a Finding, spot: Spot<'a>, codec: Codec) -> Self {
        Self {
            rule: finding.rule(),
            severity: finding.severity(),
            item: finding.item(),
            message: finding.message(),
            spot: Some(spot),
            edition: Some(codec.edition()),
        }
    }

    fn write_json(&self, out: &mut Printer) {
        write!(out, "{{\"severity\":\"{}\",\"item\":", self.severity);
        out.json(&self.item);
        out.push(",\"message\":");
        out.json(self.message);
        write!(out, ",\"rule\":\"{}\"", self.rule);
        if let Some(spot) = self.spot {
            out.push(",\"input\":");
            out.json(spot.place.input);
            if let Some(category) = spot.category {
                write!(out, ",\"cat\":{category}");
            }
            if let Some(edition) = self.edition {
                write!(out, ",\"edition\":\"{}\"", edition.number());
            }
            out.push(",");
            spot.write_json(out);
        }
        out.push("}\n");
    }
}

impl Check {
    fn report(&mut self, flaw: &Flaw<'_>, out: &mut Printer) {
        match flaw.severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
        }
        match &mut self.groups {
            Some(groups) => groups.add(flaw, out),
            None => flaw.write_json(out),
        }
    }
}

impl Consumer for Check {
    fn take(&mut self, entry: Entry<'_>, out: &mut Printer) -> Result<(), Failure> {
        match entry {
            Entry::Record(spot, record, codec) => {
                self.records += 1;
                for finding in record.validate() {
                    self.report(&Flaw::of(&finding, spot, codec), out);
                }
            }
            Entry::BlockEnd(spot, 0, codec) => {
                let (message, edition) = ("the block holds no record", Some(codec.edition()));
                let (rule, severity, spot) = ("empty_block", Severity::Warning, Some(spot));
                self.report(&Flaw { rule, severity, item: None, message, spot, edition }, out);
            }
            Entry::BlockEnd(spot, records, codec) => {
                if let Some(finding) = codec.validate_record_count(records) {
                    self.report(&Flaw::of(&finding, spot, codec), out);
                }
            }
            Entry::Fault(fault) if !fault.is_continuation => {
                let (item, message, edition) = (fault.item, &fault.cause, fault.edition);
                let (rule, severity, spot) = (DAMAGE, Severity::Error, Some(fault.spot));
                self.report(&Flaw { rule, severity, item, message, spot, edition }, out);
            }
            Entry::Fault(_) | Entry::Unknown(..) | Entry::Clock(_) => {}
        }
        Ok(())
    }

    fn finish(&mut self, summary: &Summary, out: &mut Printer) -> Result<(), Failure> {
        if let Some(message) = &summary.stray_note() {
            let (rule, severity, item) = (DAMAGE, Severity::Error, None);
            self.report(&Flaw { rule, severity, item, message, spot: None, edition: None }, out);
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
