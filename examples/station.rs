//! An ADS-B ground station that reports its health, and that of its service, in CAT023.

use std::net::{SocketAddr, UdpSocket};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use anyhow::Result;
use asterix_cat023::encode_records;
use asterix_cat023::v1_3::{report::*, *};
use clap::Parser;

/// Sends CAT023 status reports.
#[derive(Parser)]
struct Args {
    /// Where to send, as ADDRESS:PORT
    destination: SocketAddr,
    /// The station's System Area Code
    #[arg(long)]
    sac: u8,
    /// The station's System Identification Code
    #[arg(long)]
    sic: u8,
    /// Seconds between reports
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..=127))]
    period: u8,
    /// Stop after this many datagrams
    #[arg(long)]
    count: usize,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let socket = UdpSocket::bind(if args.destination.is_ipv4() { "0.0.0.0:0" } else { "[::]:0" })?;
    for sent in 0..args.count {
        if sent > 0 {
            sleep(Duration::from_secs(args.period.into()));
        }
        let mut datagram = Vec::new();
        encode_records(&reports(&args)?, &mut datagram)?;
        socket.send_to(&datagram, args.destination)?;
    }
    Ok(())
}

fn reports(args: &Args) -> Result<[Record; 2]> {
    let data_source_identifier = DataSourceIdentifier { sac: args.sac, sic: args.sic };
    let (time_of_day, period) = (Some(now()?), Duration::from_secs(args.period.into()));
    let station = GroundStationStatusReport {
        data_source_identifier,
        time_of_day,
        ground_station_status: GroundStationStatus {
            nogo: Nogo::Released,
            msc: Msc::Connected,
            tsv: Tsv::Valid,
            ext1: Some(GroundStationStatusExt1::new(period.try_into()?)),
            ..Default::default()
        },
        operational_range: Some(OperationalRange::new(250.0)?),
        reserved_expansion_field: None,
        special_purpose_field: None,
    };

    let mut configuration = ServiceConfiguration::new(Rp::new(0.5)?, Sc::NRA);
    configuration.ext1 = Some(ServiceConfigurationExt1::new(period.try_into()?));
    let mut service = ServiceStatusReport::new(
        data_source_identifier,
        ServiceTypeAndIdentification { sid: 1, styp: Styp::ADS_B_EXTENDED_SQUITTER },
        configuration,
        ServiceStatus::new(Stat::NORMAL),
    );
    service.time_of_day = time_of_day;
    Ok([station.into(), service.into()])
}

/// Counts whole LSBs, because rounding up just before midnight would give 86400 s.
fn now() -> Result<TimeOfDay> {
    let seconds = SystemTime::UNIX_EPOCH.elapsed()?.as_secs_f64() % 86_400.0;
    Ok(TimeOfDay::from_raw((seconds / TimeOfDay::LSB) as u32))
}
