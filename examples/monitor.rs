//! Receives CAT023 reports, and prints each with the encoding rules that it breaks.

use std::net::{SocketAddr, UdpSocket};

use anyhow::Result;
use asterix_cat023::v1_3::{Record, TimeOfDay, report::Report};
use asterix_cat023::{Block, Error, SacSic, blocks};
use clap::Parser;

/// Prints the CAT023 reports that arrive.
#[derive(Parser)]
struct Args {
    /// Where to listen, as ADDRESS:PORT
    listen: SocketAddr,
    /// Stop after this many datagrams
    #[arg(long)]
    count: usize,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let socket = UdpSocket::bind(args.listen)?;
    eprintln!("listening on {}", socket.local_addr()?);

    let mut buffer = [0; 65_535];
    for _ in 0..args.count {
        let len = socket.recv(&mut buffer)?;
        for block in blocks(&buffer[..len]) {
            if let Err(error) = block.and_then(print_block) {
                println!("damaged: {error}");
            }
        }
    }
    Ok(())
}

fn print_block(block: Block<'_>) -> Result<(), Error> {
    if block.category() != Record::CATEGORY {
        println!("skipped a block of CAT{:03}", block.category());
        return Ok(());
    }
    for record in block.records::<Record>() {
        let record = record?;
        let findings = record.validate();
        match Report::try_from(record) {
            Ok(report) => print_report(&report),
            Err(_) => println!("a record that is no standard report"),
        }
        for finding in findings {
            println!("  {finding}");
        }
    }
    Ok(())
}

fn print_report(report: &Report) {
    match report {
        Report::GroundStationStatus(it) => {
            print_origin(it.data_source_identifier.into(), it.time_of_day);
            let status = &it.ground_station_status;
            println!(", data {:?}, time source {}", status.nogo, status.tsv);
        }
        Report::ServiceStatus(it) => {
            print_origin(it.data_source_identifier.into(), it.time_of_day);
            let service = it.service_type_and_identification;
            println!(", service {} ({}): {}", service.sid, service.styp, it.service_status.stat);
        }
        Report::ServiceStatistics(it) => {
            print_origin(it.data_source_identifier.into(), it.time_of_day);
            println!(", service {}", it.service_type_and_identification.sid);
            for counter in &it.service_statistics {
                println!("  {}: {}", counter.type_, counter.cv);
            }
        }
    }
}

/// The time is optional, since a station may have lost every clock.
fn print_origin(station: SacSic, time: Option<TimeOfDay>) {
    print!("station {station}");
    if let Some(time) = time {
        print!(" at {time}");
    }
}
