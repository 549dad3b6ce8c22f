//! Receives CAT023 reports, and prints each with the encoding rules that it breaks.

use std::net::{SocketAddr, UdpSocket};

use anyhow::Result;
use asterix_cat023::{Block, Error, blocks, v1_3::Record};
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
    for report in block.records::<Record>() {
        let report = report?;
        print_report(&report);
        for finding in report.validate() {
            println!("  {finding}");
        }
    }
    Ok(())
}

/// Any item can be absent, even a mandatory one: decoding enforces no rules.
fn print_report(report: &Record) {
    match &report.data_source_identifier {
        Some(source) => print!("station {}/{}", source.sac, source.sic),
        None => print!("unknown station"),
    }
    if let Some(time) = report.time_of_day {
        print!(" at {time}");
    }
    if let Some(status) = &report.ground_station_status {
        print!(", data {:?}, time source {:?}", status.nogo, status.tsv);
    }
    if let Some(service) = &report.service_type_and_identification {
        print!(", service {} ({:?})", service.sid, service.styp);
    }
    if let Some(status) = &report.service_status {
        print!(", status {:?}", status.stat);
    }
    for counter in report.service_statistics.iter().flatten() {
        print!(", {:?} {}", counter.type_, counter.cv);
    }
    println!();
}
