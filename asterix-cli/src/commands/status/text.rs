//! The status for people.

use super::network::{Change, StationView};
use super::report::{ALL_COMPONENTS, Code, ERRORS, Part, Reading};
use super::subject::{Condition, Difference, Event, Subject};
use super::timeline::{Moment, Nanos, SECOND};
use super::{Counts, Style};
use crate::output::Printer;
use crate::words::count;

pub(super) struct Text;

impl Style for Text {
    fn change(&self, change: &Change, out: &mut Printer) {
        let Change { moment, station, part, event, condition, ref differences, previous, period } =
            *change;
        let what = match (event, previous) {
            (Event::Overdue, Some(previous)) => {
                format!("OVERDUE: no report since {}{}", time(previous), every(period))
            }
            (Event::Recovered, Some(previous)) => {
                let silence = span(moment.at - previous.at);
                let news = differences.iter().map(|it| format!("; {}", difference(it)));
                format!(
                    "reports again after {silence}: {}{}",
                    word(condition),
                    String::from_iter(news)
                )
            }
            (Event::Changed, _) => Vec::from_iter(differences.iter().map(difference)).join("; "),
            _ => format!("first report: {}{}", word(condition), abnormalities(differences)),
        };
        writeln!(out, "{}  {:<7} {:<16}  {what}", time(moment), station.to_string(), name(part));
    }

    fn station(&self, view: &StationView<'_>, out: &mut Printer) {
        writeln!(out, "Station {}, last heard {}", view.station, when(view.heard, view.now));
        for &(part, subject, condition) in &view.parts {
            if part == Part::Station && subject.reported.is_none() {
                continue;
            }
            write!(out, "  {}: {}", title(part, subject, view), word(condition));
            if let Some(stamp) = subject.reported {
                let reported =
                    if condition.is_out_of_date() { "last reported" } else { "reported" };
                write!(
                    out,
                    ", {reported} {}{}",
                    when(stamp.moment, view.now),
                    every(subject.period)
                );
            }
            out.push("\n");
            rows(subject, condition, out);
        }
        out.push("\n");
    }

    fn changes_heading(&self, out: &mut Printer) {
        out.push("Changes\n");
    }

    fn separator(&self, out: &mut Printer) {
        out.push("\n");
    }

    fn summary(&self, now: Moment, counts: &Counts, out: &mut Printer) {
        if counts.reports == 0 {
            return out.push("no CAT023 or CAT025 reports\n");
        }
        write!(
            out,
            "{} from {}",
            count(counts.reports, "report"),
            count(counts.stations, "station")
        );
        if now.time.is_some() {
            write!(out, ", up to {}", time(now));
        }
        for (number, noun, fate) in [
            (counts.duplicates, "duplicate", "dropped"),
            (counts.late, "report", "came after a newer one"),
            (counts.anonymous, "report", "named no station"),
            (
                counts.over_limit,
                "report",
                "NOT FULLY USED: too many stations, components or counters",
            ),
        ] {
            if number > 0 {
                write!(out, "; {} {fate}", count(number, noun));
            }
        }
        out.push("\n");
    }
}

fn rows(subject: &Subject, condition: Condition, out: &mut Printer) {
    let was = if condition.is_out_of_date() { "was: " } else { "" };
    for reading in &subject.readings {
        let mark = if reading.is_abnormal() { '!' } else { ' ' };
        writeln!(out, "    {mark} {:<14} {was}{}", Reading::label(reading.name), reading.code);
    }
    for (counter, stamp) in &subject.counters {
        let (kind, number, reference) = (counter.kind, counter.count, counter.reference);
        writeln!(
            out,
            "      {:<14} {kind}: {number} at {} ({reference})",
            "counter",
            time(stamp.moment)
        );
    }
}

fn name(part: Part) -> String {
    match part {
        Part::Station => "ground station".to_owned(),
        Part::Service { category, id: Some(id), .. } => format!("CAT{category:03} service {id}"),
        Part::Service { category, id: None, .. } => format!("CAT{category:03} service"),
        Part::Component(ALL_COMPONENTS) => "all components".to_owned(),
        Part::Component(id) => format!("component {id}"),
    }
}

fn title(part: Part, subject: &Subject, view: &StationView<'_>) -> String {
    let is_exception = |(other, own, _): &(Part, &Subject, Condition)| {
        matches!(other, Part::Component(_)) && own.readings != subject.readings
    };
    match (part, &subject.designator) {
        (Part::Service { kind: Some(kind), .. }, _) => format!("{} ({kind})", name(part)),
        (_, Some(designator)) => format!("{} ({})", name(part), designator.escape_debug()),
        (Part::Component(ALL_COMPONENTS), _) if view.parts.iter().any(is_exception) => {
            "all other components".to_owned()
        }
        _ => name(part),
    }
}

fn word(condition: Condition) -> &'static str {
    match condition {
        Condition::Normal => "normal",
        Condition::Abnormal => "ABNORMAL",
        Condition::Overdue => "OVERDUE",
        Condition::Stale => "STALE",
        Condition::Unknown => "no status",
    }
}

fn difference(Difference { field, from, to }: &Difference) -> String {
    let values = |codes: &[Code]| match codes {
        [] if *field == ERRORS => "none".to_owned(),
        [] => "not reported".to_owned(),
        _ => Vec::from_iter(codes.iter().map(Code::to_string)).join(", "),
    };
    format!("{}: {} -> {}", Reading::label(field), values(from), values(to))
}

fn abnormalities(differences: &[Difference]) -> String {
    let readings = differences
        .iter()
        .flat_map(|it| it.to.iter().map(|&code| Reading { name: it.field, code }));
    let abnormal = readings.filter(Reading::is_abnormal);
    abnormal.map(|Reading { name, code }| format!("; {}: {code}", Reading::label(name))).collect()
}

fn every(period: Option<u32>) -> String {
    period.map(|seconds| format!(", due every {seconds} s")).unwrap_or_default()
}

fn time(moment: Moment) -> String {
    moment.time.map_or("--:--:--.---".to_owned(), |time| time.to_string())
}

fn when(moment: Moment, now: Moment) -> String {
    match moment.time {
        Some(time) => format!("{time} ({} ago)", span(now.at - moment.at)),
        None => "at an unknown time".to_owned(),
    }
}

fn span(span: Nanos) -> String {
    match (span.max(0) + SECOND / 2) / SECOND {
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}
