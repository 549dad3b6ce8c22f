//! Turns a line into the octets of its records, and under `--strict` finds the rules they break.

use asterix_catalog::{Block, Codec, Error, ErrorKind, Finding, Record};
use serde_json::value::RawValue;

use super::line::Line;
use crate::choices::uap_options;

/// The record of a line's items, and the codec that read them.
pub(super) fn read(items: &RawValue, codec: Codec) -> Result<(Record, Codec), String> {
    let read =
        |codec: Codec| Ok((codec.deserialize(items).map_err(|error| error.to_string())?, codec));
    // The second try is for a Reserved Expansion Field that is an object.
    read(codec).or_else(|error: String| newest_expansion(codec).map_or(Err(error), read))
}

/// Appends the record of a line.
pub(super) fn encode(
    line: &Line<'_>,
    record: &Record,
    codec: Codec,
    out: &mut Vec<u8>,
) -> Result<(), String> {
    record.encode(out).map_err(|error| explain(&error, codec))?;
    match (line.uap.as_deref(), record.uap()) {
        (Some(named), Some(picked)) if named != picked => {
            Err(format!("\"uap\" is {named:?}, but the items pick {picked:?}"))
        }
        (Some(named), None) => Err(format!("\"uap\" is {named:?}, but the category has only one")),
        _ => Ok(()),
    }
}

fn newest_expansion(codec: Codec) -> Option<Codec> {
    let newest = codec.expansions().last()?;
    codec.with_expansion(newest.number()).ok().filter(|_| codec.expansion().is_none())
}

pub(super) fn findings(record: &Record, codec: Codec) -> Result<Vec<Finding>, String> {
    let expanded = codec.expand(record).map_err(|error| explain(&error, codec))?;
    Ok(expanded.validate())
}

/// The records in a line's `raw`.
pub(super) fn decode(octets: &[u8], codec: Codec) -> Result<Vec<Record>, String> {
    let records = Block::new(codec.edition().category(), octets)
        .and_then(|block| codec.records(&block).collect());
    records.map_err(|error| explain(&error, codec))
}

/// Without the error's offset, which is no place in the line.
fn explain(error: &Error, codec: Codec) -> String {
    let cause = error.kind();
    match (error.item(), uap_options(codec).filter(|_| *cause == ErrorKind::NoUap)) {
        (_, Some(options)) => format!("{cause}; give the line a \"uap\", or {options}"),
        (Some(item), None) => format!("{item}: {cause}"),
        (None, None) => cause.to_string(),
    }
}
