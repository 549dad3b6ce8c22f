//! The availability report: one page that fetches nothing.

mod timeline;

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};
use std::time::Duration;

use asterix_monitor::{AddedField, Condition, Counter, History, Part, PartId, Severity, Station};

use self::timeline::Axis;
use super::watch::Snapshot;
use super::wording;
use crate::words::count;

/// How many of a station's problems its row names.
const PROBLEMS_NAMED: usize = 5;
/// Up to this many stations, each shows its parts without a click.
const FEW_STATIONS: usize = 4;

/// Text that stays text, in an element or in a quoted attribute.
struct Escaped<T>(T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|character| match character {
            '<' | '>' | '&' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ if character.is_control() => character.escape_debug().fmt(f),
            _ => f.write_char(character),
        })
    }
}

/// A severity in a word and a shape, so that it needs no colour.
struct Badge(Severity);

impl Display for Badge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<b class=\"badge {}\">{}</b>", self.0, wording::severity(self.0))
    }
}

/// With `is_served`, the page keeps itself up to date.
pub(super) fn page(snapshot: &Snapshot, only_problems: bool, is_served: bool) -> String {
    Page { snapshot, axis: Axis::of(snapshot), only_problems, is_served }.to_string()
}

struct Page<'a> {
    snapshot: &'a Snapshot,
    axis: Axis,
    only_problems: bool,
    is_served: bool,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Snapshot { network, clock, .. } = self.snapshot;
        let (word, verdict) = (wording::severity(network.severity), wording::verdict(network));
        writeln!(
            f,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <link rel=\"icon\" href=\"data:,\">\n<title>{word}: {verdict}</title>\n<style>\n{}</style>",
            include_str!("page.css")
        )?;
        if self.is_served {
            f.write_str("<p id=\"lost\" role=\"alert\" hidden></p>\n")?;
        }
        writeln!(f, "<main>\n<h1>{} {verdict}</h1>\n<p class=\"aside\">", Badge(network.severity))?;
        if network.time.is_some() {
            let (length, end) = (wording::span(self.axis.length), clock.roughly(network.time));
            writeln!(f, "Ground network availability over the {length} up to {end}.")?;
        }
        f.write_str("</p>\n")?;
        self.stations(f)?;
        self.events(f)?;
        let summary = Escaped(wording::summary(self.snapshot));
        writeln!(f, "<p class=\"aside\">{summary}</p>\n</main>")?;
        if self.is_served {
            writeln!(f, "<script type=\"module\">\n{}</script>", include_str!("live.js"))?;
        }
        f.write_str("</html>\n")
    }
}

impl Page<'_> {
    fn stations(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stations = self.snapshot.worst_first(self.only_problems);
        if stations.is_empty() {
            return Ok(());
        }
        f.write_str("<section>\n<div class=\"row head\"><span>Station</span><span>Now</span>")?;
        self.axis.write_labels(f)?;
        f.write_str(
            "<span>Available</span><span>Outages</span><span>Longest gap</span>\
<span>Messages</span></div>\n",
        )?;
        for station in &stations {
            self.station(station, stations.len() <= FEW_STATIONS, f)?;
        }
        f.write_str("</section>\n<p class=\"aside legend\">")?;
        timeline::write_legend(f)?;
        f.write_str(
            "<span>Available: the share of the time watched that it was not critical. \
                     Messages: the mean rate of the busiest counter. Open a station for the rest.</span></p>\n",
        )
    }

    fn station(&self, station: &Station, is_open: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (id, name) = (station.id, Escaped(station.name.as_deref().unwrap_or_default()));
        let open = if is_open { " open" } else { "" };
        write!(
            f,
            "<article class=\"{}\"><details id=\"station-{}-{}\"{open}>",
            station.severity, id.sac, id.sic
        )?;
        write!(
            f,
            "<summary><div class=\"row\"><span><b>{id}</b> {name}</span><span>{}</span>",
            Badge(station.severity)
        )?;
        self.figures(&station.history, station.longest_gap, &[], f)?;

        let problems = wording::problems(station);
        for problem in problems.iter().take(PROBLEMS_NAMED) {
            write!(f, "<p class=\"problem\">{}</p>", Escaped(problem))?;
        }
        if let Some(others @ 1..) = problems.len().checked_sub(PROBLEMS_NAMED) {
            write!(f, "<p class=\"problem\">and {others} more</p>")?;
        }
        for part in wording::parts(station).filter(|part| matches!(part.id, PartId::Service { .. }))
        {
            self.part_row(part, station, f)?;
        }
        f.write_str("</summary>\n<div class=\"more\">")?;
        for part in wording::parts(station) {
            match part.id {
                PartId::Service { .. } => {
                    write!(f, "<p class=\"part\">{}</p>", Escaped(wording::title(part, station)))?
                }
                _ => self.part_row(part, station, f)?,
            }
            fields(part, f)?;
        }
        f.write_str("</div></details></article>\n")
    }

    fn part_row(&self, part: &Part, station: &Station, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = Escaped(wording::title(part, station));
        write!(f, "<div class=\"row part\"><span title=\"{title}\">{title}</span>")?;
        match part.condition {
            Condition::Unknown => return f.write_str("<span>no status</span></div>"),
            Condition::Abnormal => write!(f, "<span>{}</span>", part.severity)?,
            condition => write!(f, "<span>{condition}</span>")?,
        }
        self.figures(&part.history, part.longest_gap, &part.counters, f)
    }

    /// Ends a row.
    fn figures(
        &self,
        history: &History,
        longest_gap: Duration,
        counters: &[Counter],
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        self.axis.write_bar(history, f)?;
        let (available, gap) = (wording::percent(history.availability), wording::span(longest_gap));
        write!(f, "<span>{available}</span><span>{}</span><span>{gap}</span>", history.outages)?;
        let rates = counters.iter().filter_map(|counter| Some((counter.rate?, counter.kind)));
        if let Some((rate, kind)) = rates.max_by(|one, other| one.0.total_cmp(&other.0)) {
            write!(f, "<span title=\"{}\">{rate:.1}/s</span>", Escaped(kind))?;
        }
        f.write_str("</div>")
    }

    fn events(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Snapshot { network, clock, events, event_count } = self.snapshot;
        f.write_str("<h2>Events</h2>\n<p class=\"aside\">")?;
        match events.len() as u64 {
            0 => return f.write_str("Nothing has gone wrong.</p>\n"),
            all if all == *event_count => write!(f, "{}, newest first.", count(all, "event"))?,
            some => {
                write!(f, "The latest {some} of {event_count}, newest first. JSON has them all.")?
            }
        }
        f.write_str("</p>\n<table>\n<tr><th>Time<th>Station<th>Severity<th>Of<th>What happened\n")?;
        let names =
            BTreeMap::from_iter(network.stations.iter().map(|it| (it.id, it.name.as_deref())));
        for event in events.iter().rev() {
            let (time, id) = (clock.roughly(event.time), event.station);
            let name = Escaped(names.get(&id).copied().flatten().unwrap_or_default());
            let (subject, what) = wording::event(event, *clock);
            let (badge, what) = (Badge(event.severity), Escaped(what.replace(" -> ", " → ")));
            writeln!(f, "<tr><td>{time}<td><b>{id}</b> {name}<td>{badge}<td>{subject}<td>{what}")?;
        }
        f.write_str("</table>\n")
    }
}

fn fields(part: &Part, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let was = if part.condition.is_silent() { "was: " } else { "" };
    f.write_str("<dl>")?;
    for reading in &part.readings {
        let (label, meaning) = (Escaped(wording::label(reading.field)), Escaped(reading.code));
        write!(f, "<dt>{label}<dd>{was}{meaning}")?;
        if reading.severity > Severity::Ok {
            write!(f, " {}", Badge(reading.severity))?;
        }
    }
    for AddedField { path, text, .. } in &part.added_fields {
        write!(f, "<dt>{}<dd>{was}{}", Escaped(path), Escaped(text))?;
    }
    if part.condition != Condition::Unknown {
        write!(f, "<dt>period<dd>{}", wording::period(part.period))?;
    }
    for Counter { kind, reference, count, rate, .. } in &part.counters {
        let rate = rate.map_or("no rate yet".to_owned(), |rate| format!("{rate:.1} a second"));
        write!(
            f,
            "<dt>counter<dd>{}: {rate}; last {count} ({})",
            Escaped(kind),
            Escaped(reference)
        )?;
    }
    f.write_str("</dl>")
}
