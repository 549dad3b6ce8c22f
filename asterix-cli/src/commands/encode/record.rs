//! Turns a line into the octets of its records, and under `--strict` finds the rules they break.

use asterix_catalog::{Block, Codec, Error, ErrorKind, Finding, Record};
use serde_json::value::RawValue;

use super::line::Line;
use crate::choices::{Choice, Choices, uap_options};

/// The codec that a line asks for, with the options where it is silent.
pub(super) fn codec(line: &Line<'_>, category: u8, choices: &Choices<'_>) -> Result<Codec, String> {
    let options = choices.of(category);
    let choice = Choice {
        edition: line.edition.as_deref().or(options.edition),
        expansion: line.expansion.as_deref().or(options.expansion),
        uap: None,
    };
    let codec = choices.codec(category, choice)?;
    match line.uap.as_deref().or(options.uap) {
        // Elsewhere the record's own items pick its UAP.
        Some(uap) if codec.uaps().next().is_some() => {
            codec.with_uap(uap).map_err(|error| error.to_string())
        }
        _ => Ok(codec),
    }
}

/// Appends the record, and returns it with the codec that read its items.
pub(super) fn encode(
    line: &Line<'_>,
    items: &RawValue,
    codec: Codec,
    out: &mut Vec<u8>,
) -> Result<(Record, Codec), String> {
    let read =
        |codec: Codec| Ok((codec.deserialize(items).map_err(|error| error.to_string())?, codec));
    // The second try is for a Reserved Expansion Field that is an object.
    let (record, codec) =
        read(codec).or_else(|error: String| newest_expansion(codec).map_or(Err(error), read))?;
    record.encode(out).map_err(|error| explain(&error, codec))?;
    match (line.uap.as_deref(), record.uap()) {
        (Some(named), Some(picked)) if named != picked => {
            Err(format!("\"uap\" is {named:?}, but the items pick {picked:?}"))
        }
        (Some(named), None) => Err(format!("\"uap\" is {named:?}, but the category has only one")),
        _ => Ok((record, codec)),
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
