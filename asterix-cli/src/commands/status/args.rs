//! The options of `status`.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use asterix_monitor::Severity;
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::output::Format;
use crate::scan::ScanArgs;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(mut_arg("format", |format| format.value_parser(formats())))]
pub struct StatusArgs {
    /// A TOML file of the stations that must report, with their names and periods
    #[arg(long, value_name = "FILE")]
    pub expect: Option<PathBuf>,

    /// Exit with 1 if the network is this bad or worse at the end
    #[arg(long, value_name = "SEVERITY", value_parser = severities())]
    pub fail_on: Option<Severity>,

    /// End a live run after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub duration: Option<Duration>,

    /// Leave out what is well
    #[arg(long)]
    pub problems: bool,

    /// Show every field, counter and change in text
    #[arg(long)]
    pub details: bool,

    /// Offer a live page, /status.json and /metrics over HTTP
    #[arg(long, value_name = "ADDRESS:PORT")]
    pub serve: Option<SocketAddr>,

    #[command(flatten)]
    pub scan: ScanArgs,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let shared = [Format::Text, Format::Json].map(|format| format.to_possible_value());
    let html = PossibleValue::new("html").help("An availability report in one file");
    PossibleValuesParser::new(shared.into_iter().flatten().chain([html]))
        .map(|name| Format::from_str(&name, false).unwrap_or(Format::Html))
}

fn severities() -> impl TypedValueParser<Value = Severity> {
    PossibleValuesParser::new(["warning", "critical"])
        .map(|name| if name == "warning" { Severity::Warning } else { Severity::Critical })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse().ok().and_then(positive_seconds).ok_or("it must be a number of seconds above 0")
}

pub(super) fn positive_seconds(seconds: f64) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds).ok().filter(|duration| !duration.is_zero())
}
