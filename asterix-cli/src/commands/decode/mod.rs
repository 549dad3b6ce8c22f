//! `asterix decode`: prints the records.

mod csv;
mod items;
mod json;
mod text;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::Failure;
use crate::input::Console;
use crate::output::Format;
use crate::scan::{Consumer, ScanArgs};

#[derive(Clone, Debug, clap::Args)]
#[command(mut_arg("format", |format| format.value_parser(formats())))]
pub struct DecodeArgs {
    #[command(flatten)]
    pub scan: ScanArgs,

    /// With --format csv, only these columns, as in time,010/SAC,090/FL
    #[arg(long, value_name = "FIELDS", value_delimiter = ',')]
    pub fields: Vec<String>,
}

/// The formats of every command, and CSV.
fn formats() -> impl TypedValueParser<Value = Format> {
    let csv = PossibleValue::new("csv").help("A table of one category, for spreadsheets");
    let names = Format::value_variants().iter().filter_map(Format::to_possible_value).chain([csv]);
    PossibleValuesParser::new(names)
        .map(|name| Format::from_str(&name, false).unwrap_or(Format::Csv))
}

pub fn consumer(
    args: &ScanArgs,
    fields: &[String],
    console: &Console,
) -> Result<Box<dyn Consumer>, Failure> {
    Ok(match args.format {
        Format::Csv => Box::new(csv::Csv::new(args, fields, console)?),
        _ if !fields.is_empty() => {
            return Err(Failure::Usage("--fields needs --format csv".to_owned()));
        }
        Format::Json => Box::new(json::Json),
        _ => Box::new(text::Text::new()),
    })
}
