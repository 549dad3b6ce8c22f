//! The bars that show severity over time, and their axis.
//!
//! A bar's height tells the severity as well as its colour does.

use std::fmt;
use std::time::Duration;

use asterix_monitor::{History, Severity};

use crate::commands::status::watch::Snapshot;
use crate::commands::status::wording::TimeFormat;

/// A bar's units from left to right.
const WIDTH: f64 = 1000.0;
/// The least width of a span that is not ok, so that a short one shows.
const VISIBLE: u32 = 4;
/// Each severity's top and height in a bar of 12, the worst last so that it is drawn on top.
const SHAPES: [(Severity, u32, u32); 3] =
    [(Severity::Ok, 9, 3), (Severity::Warning, 5, 7), (Severity::Critical, 0, 12)];

const DAY: u64 = 86_400;
/// The seconds between two labels, of which the first that gives at most six is used.
const STEPS: [u64; 18] = [
    1,
    2,
    5,
    10,
    30,
    60,
    120,
    300,
    600,
    900,
    1800,
    3600,
    10_800,
    21_600,
    43_200,
    DAY,
    2 * DAY,
    7 * DAY,
];

/// All bars end now, and the longest fills the width.
pub(super) struct Axis {
    pub length: Duration,
    end: Option<Duration>,
    clock: TimeFormat,
}

impl Axis {
    pub fn of(Snapshot { network, clock, .. }: &Snapshot) -> Self {
        let length = network.stations.iter().map(|station| station.history.watched).max();
        Self { length: length.unwrap_or_default(), end: network.time, clock: *clock }
    }

    /// From 0 at the left to 1 at the right.
    fn position(&self, ago: Duration) -> f64 {
        (1.0 - ago.as_secs_f64() / self.length.as_secs_f64().max(1e-3)).max(0.0)
    }

    pub fn write_labels(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<span class=\"axis\">")?;
        let length = self.length.as_secs();
        let step =
            STEPS.into_iter().find(|step| length / step < 6).unwrap_or((length / DAY / 5) * DAY);
        if let Some(end) = self.end {
            // A time of day may begin on the day before.
            let shift = if end.as_secs() < DAY { length.div_ceil(DAY) * DAY } else { 0 };
            let end = end + Duration::from_secs(shift);
            let first = end.saturating_sub(self.length).as_secs().div_ceil(step) * step;
            for second in (first..=end.as_secs()).step_by(step as usize) {
                let left = 100.0 * self.position(end - Duration::from_secs(second));
                let time = Duration::from_secs(if shift > 0 { second % DAY } else { second });
                if (3.0..97.0).contains(&left) {
                    write!(f, "<i style=\"left:{left:.1}%\">{}</i>", self.label(time, step))?;
                }
            }
        }
        f.write_str("</span>")
    }

    fn label(&self, time: Duration, step: u64) -> String {
        let text = self.clock.roughly(Some(time));
        let (date, rest) = text.split_once(' ').unwrap_or(("", &text));
        let time_of_day = rest.trim_end_matches(" UTC");
        match time_of_day.rsplit_once(':') {
            _ if !date.is_empty() && time.as_secs().is_multiple_of(DAY) => date.to_owned(),
            Some((to_the_minute, _)) if step >= 60 => to_the_minute.to_owned(),
            _ => time_of_day.to_owned(),
        }
    }

    pub fn write_bar(&self, history: &History, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut ago = history.watched;
        let edge = |ago| (self.position(ago) * WIDTH).round() as u32;
        let spans = Vec::from_iter(history.spans.iter().map(|span| {
            let left = edge(ago);
            ago = ago.saturating_sub(span.length);
            (span.severity, left, edge(ago) - left)
        }));
        write!(
            f,
            "<svg viewBox=\"0 0 {WIDTH} 12\" preserveAspectRatio=\"none\" aria-hidden=\"true\">"
        )?;
        for (severity, top, height) in SHAPES {
            let mut own = spans.iter().filter(|span| span.0 == severity).peekable();
            if own.peek().is_some() {
                write!(f, "<path class=\"{severity}\" d=\"")?;
                for &(_, left, width) in own {
                    let width = width.max(VISIBLE);
                    write!(
                        f,
                        "M{} {top}h{width}v{height}h-{width}z",
                        left.min(WIDTH as u32 - width)
                    )?;
                }
                f.write_str("\"/>")?;
            }
        }
        f.write_str("</svg>")
    }
}

pub(super) fn write_legend(f: &mut fmt::Formatter<'_>) -> fmt::Result {
    SHAPES.into_iter().try_for_each(|(severity, top, height)| {
        let path = format!("<path class=\"{severity}\" d=\"M0 {top}h24v{height}h-24z\"/>");
        write!(
            f,
            "<span><svg viewBox=\"0 0 24 12\" aria-hidden=\"true\">{path}</svg> {severity}</span>"
        )
    })
}
