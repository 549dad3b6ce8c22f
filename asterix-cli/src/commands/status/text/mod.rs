//! The status for people at a terminal.

mod details;

use std::env;
use std::io::{self, IsTerminal};
use std::path::Path;

use asterix_monitor::{Event, Severity, Station};
use clap::builder::styling::{AnsiColor, Style};

use super::watch::Snapshot;
use super::wording::{self, TimeFormat};
use crate::output::{OutputError, Printer};
use crate::words::count;

/// How many of a station's problems its line names.
const PROBLEMS_NAMED: usize = 3;

pub(super) struct Text {
    pub only_problems: bool,
    pub has_details: bool,
    pub has_colour: bool,
}

pub(super) fn has_colour(destination: Option<&Path>) -> bool {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    destination.is_none_or(|path| path == Path::new("-"))
        && io::stdout().is_terminal()
        && !is_refused
}

/// Text from a file or from the wire, which must not steer the terminal or break a line.
fn printable(text: &str) -> String {
    let escape =
        |it: char| if it.is_control() { it.escape_debug().collect() } else { String::from(it) };
    if text.contains(char::is_control) {
        text.chars().map(escape).collect()
    } else {
        text.to_owned()
    }
}

impl Text {
    fn style(&self, severity: Severity) -> Style {
        match severity {
            _ if !self.has_colour => Style::new(),
            Severity::Ok => AnsiColor::Green.on_default(),
            Severity::Warning => AnsiColor::Yellow.on_default().bold(),
            Severity::Critical => AnsiColor::Red.on_default().bold(),
        }
    }

    /// Prints exactly one line.
    pub fn event(&self, event: &Event, clock: TimeFormat, out: &mut Printer) {
        let (time, style) = (clock.show(event.time), self.style(event.severity));
        let (subject, what) = wording::event(event, clock);
        writeln!(
            out,
            "{time}  {:<7} {subject:<16}  {style}{}{style:#}",
            event.station,
            printable(&what)
        );
    }

    /// Prints the verdict, a line for each station, and the details if they are asked for.
    pub fn stations(&self, snapshot: &Snapshot, out: &mut Printer) -> Result<(), OutputError> {
        let severity = snapshot.network.severity;
        let (style, word) = (self.style(severity), wording::severity(severity));
        writeln!(out, "{style}{word}{style:#}: {}", wording::verdict(&snapshot.network));

        let stations = snapshot.worst_first(self.only_problems);
        let rows = Vec::from_iter(stations.iter().map(|station| columns(station)));
        let width =
            |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let (names, outages) = (width(0), width(1));
        out.push(if stations.is_empty() { "" } else { "\n" });
        for (station, [name, outage_count]) in stations.iter().zip(&rows) {
            let (style, word) = (self.style(station.severity), wording::severity(station.severity));
            let availability = wording::percent(station.history.availability);
            write!(out, "{style}{word:<8}{style:#}  {name:<names$}  {availability:>8} up  ");
            if outages > 0 {
                write!(out, "{outage_count:<outages$}  ");
            }
            writeln!(out, "{}", printable(&state(station)));
            out.spill()?;
        }
        for station in stations.iter().filter(|_| self.has_details) {
            self.details(station, snapshot.clock, out);
            out.spill()?;
        }
        Ok(())
    }
}

/// The columns whose width varies.
fn columns(station: &Station) -> [String; 2] {
    let name = match &station.name {
        Some(name) => format!("{:<7} {}", station.id, printable(name)),
        None => station.id.to_string(),
    };
    let outages = station.history.outages;
    [name, if outages > 0 { count(outages, "outage") } else { String::new() }]
}

fn state(station: &Station) -> String {
    let mut problems = wording::problems(station);
    if problems.len() > PROBLEMS_NAMED {
        let others = problems.split_off(PROBLEMS_NAMED).len();
        problems.push(format!("and {others} more"));
    }
    if problems.is_empty() { "normal".to_owned() } else { problems.join("; ") }
}
