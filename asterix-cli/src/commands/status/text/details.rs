//! Every field and counter of a station, for `--details`.

use std::time::Duration;

use asterix_monitor::{AddedField, Condition, Part, Severity, Station};

use super::{Text, printable};
use crate::commands::status::wording::{self, TimeFormat};
use crate::output::Printer;

impl Text {
    pub(super) fn details(&self, station: &Station, clock: TimeFormat, out: &mut Printer) {
        let name = station.name.as_ref().map(|name| format!(" ({})", printable(name)));
        write!(out, "\nStation {}{}", station.id, name.unwrap_or_default());
        if station.last_heard.is_some() {
            write!(out, ", last heard {}", when(station.last_heard, station.silence, clock));
        }
        out.push("\n");
        for open in &station.alerts {
            let (style, since) = (self.style(Severity::Warning), clock.show(open.since));
            writeln!(
                out,
                "  {style}ALERT{style:#} since {since}: {}",
                printable(&open.alert.message)
            );
        }
        for part in
            wording::parts(station).filter(|it| !self.only_problems || it.severity > Severity::Ok)
        {
            let (style, title) =
                (self.style(part.severity), printable(&wording::title(part, station)));
            write!(out, "  {title}: {style}{}{style:#}", wording::condition(part.condition));
            if !part.readings.is_empty() {
                let reported =
                    if part.condition.is_silent() { "last reported" } else { "reported" };
                write!(out, ", {reported} {}", when(part.last_report, part.age, clock));
            }
            if part.condition != Condition::Unknown {
                write!(out, ", {}", wording::period(part.period));
            }
            out.push("\n");
            rows(part, clock, out);
        }
    }
}

fn rows(part: &Part, clock: TimeFormat, out: &mut Printer) {
    let was = if part.condition.is_silent() { "was: " } else { "" };
    for reading in &part.readings {
        let mark = if reading.severity > Severity::Ok { '!' } else { ' ' };
        let (label, meaning) =
            (wording::label(reading.field), printable(&reading.code.to_string()));
        writeln!(out, "    {mark} {label:<14} {was}{meaning}");
    }
    for AddedField { path, text, .. } in &part.added_fields {
        writeln!(out, "      {path:<14} {was}{}", printable(text));
    }
    for counter in &part.counters {
        let (kind, time) = (printable(&counter.kind.to_string()), clock.show(counter.time));
        write!(
            out,
            "      {:<14} {kind}: {} at {time} ({})",
            "counter", counter.count, counter.reference
        );
        match counter.rate {
            Some(rate) => writeln!(out, ", {rate:.1} a second"),
            None => out.push("\n"),
        }
    }
}

fn when(time: Option<Duration>, age: Option<Duration>, clock: TimeFormat) -> String {
    match age {
        Some(age) => format!("{} ({} ago)", clock.show(time), wording::span(age)),
        None => "at an unknown time".to_owned(),
    }
}
