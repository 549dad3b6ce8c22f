//! `asterix decode`: prints the records.

mod items;
mod json;
mod text;

use crate::output::Format;
use crate::scan::{Consumer, ScanArgs};

pub fn consumer(args: &ScanArgs) -> Box<dyn Consumer> {
    match args.format {
        Format::Text | Format::Html => Box::new(text::Text::default()),
        Format::Json => Box::new(json::Json),
    }
}
