//! The file of `--expect`.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use asterix_monitor::{Expected, SacSic};
use serde::Deserialize;
use toml::Spanned;

use super::args::positive_seconds;
use crate::Failure;

/// Many times what all the stations that can be watched would take.
const MAX_LENGTH: u64 = 4 << 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ExpectFile {
    #[serde(default)]
    station: Vec<Spanned<StationTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[station]] table")]
struct StationTable {
    sac: Spanned<i64>,
    sic: Spanned<i64>,
    name: Option<String>,
    period: Option<Spanned<f64>>,
}

/// Where in the text something is wrong, and what.
struct Fault(usize, String);

pub(super) fn read(path: &Path) -> Result<Vec<Expected>, Failure> {
    let name = path.display();
    let mut octets = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_LENGTH + 1).read_to_end(&mut octets))
        .map_err(|error| Failure::Usage(format!("{name}: {error}")))?;
    if octets.len() as u64 > MAX_LENGTH {
        return Err(Failure::Usage(format!("{name} is too long for a list of stations")));
    }
    parse(&octets).map_err(|Fault(offset, cause)| {
        Failure::Usage(format!("{name}, line {}: {cause}", line(&octets, offset)))
    })
}

fn line(octets: &[u8], offset: usize) -> usize {
    1 + octets.iter().take(offset).filter(|octet| **octet == b'\n').count()
}

fn parse(octets: &[u8]) -> Result<Vec<Expected>, Fault> {
    let text = str::from_utf8(octets)
        .map_err(|error| Fault(error.valid_up_to(), "this is not UTF-8 text".to_owned()))?;
    let ExpectFile { station: stations } = toml::from_str(text).map_err(|error| {
        Fault(error.span().map_or(0, |span| span.start), error.message().to_owned())
    })?;
    if stations.is_empty() {
        return Err(Fault(0, "there is no [[station]] table, so nothing is expected".to_owned()));
    }
    let mut starts = BTreeMap::new();
    let expected = |station: Spanned<StationTable>| {
        let (start, StationTable { sac, sic, name, period }) =
            (station.span().start, station.into_inner());
        let id = SacSic { sac: octet("sac", &sac)?, sic: octet("sic", &sic)? };
        if let Some(first) = starts.insert(id, start) {
            return Err(Fault(
                start,
                format!("station {id} is already on line {}", line(octets, first)),
            ));
        }
        let expected = name.into_iter().fold(Expected::new(id), Expected::named);
        let Some(period) = period else { return Ok(expected) };
        match positive_seconds(*period.get_ref()) {
            Some(period) => Ok(expected.every(period)),
            None => Err(Fault(
                period.span().start,
                "period must be a number of seconds above 0".to_owned(),
            )),
        }
    };
    stations.into_iter().map(expected).collect()
}

fn octet(key: &str, number: &Spanned<i64>) -> Result<u8, Fault> {
    let value = *number.get_ref();
    let fault = |_| Fault(number.span().start, format!("{key} is {value}, but must be 0 to 255"));
    value.try_into().map_err(fault)
}
