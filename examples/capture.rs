//! Prints the CAT023 reports of a capture, or of a recording in any other form.

use std::path::PathBuf;

use anyhow::Result;
use asterix_cat023::SacSic;
use asterix_cat023::v1_3::{Record, report::Report};
use asterix_io::{Reader, Received};
use clap::Parser;

/// Prints the CAT023 reports of a recording.
#[derive(Parser)]
struct Args {
    /// A capture or another recording, which may be packed with gzip
    path: PathBuf,
}

fn main() -> Result<()> {
    let mut reader = Reader::open(Args::parse().path)?;
    while let Some(received) = reader.next_block() {
        match received {
            Ok(received) if received.block().category() == Record::CATEGORY => print(received),
            Ok(_) => {}
            Err(error) if error.is_fatal() => return Err(error.into()),
            Err(damage) => eprintln!("{damage}"),
        }
    }
    Ok(())
}

fn print(received: Received<'_>) {
    let time = received.time().map(|time| format!("{time}  ")).unwrap_or_default();
    let source = received.source().map(|source| format!("{source}  ")).unwrap_or_default();
    for record in received.block().records::<Record>() {
        match record.map_err(Into::into).and_then(describe) {
            Ok(report) => println!("{time}{source}{report}"),
            Err(error) => eprintln!("{}: {error}", received.place()),
        }
    }
}

fn describe(record: Record) -> Result<String> {
    let (station, news) = match Report::try_from(record)? {
        Report::GroundStationStatus(it) => {
            (it.data_source_identifier, format!("data {:?}", it.ground_station_status.nogo))
        }
        Report::ServiceStatus(it) => {
            let service = it.service_type_and_identification.sid;
            (it.data_source_identifier, format!("service {service}: {}", it.service_status.stat))
        }
        Report::ServiceStatistics(it) => {
            (it.data_source_identifier, format!("{} counters", it.service_statistics.len()))
        }
    };
    Ok(format!("station {}, {news}", SacSic::from(station)))
}
