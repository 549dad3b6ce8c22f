//! A flight plan processing system that attaches a made-up flight to a track, in CAT032.

use std::net::{SocketAddr, UdpSocket};
use std::time::SystemTime;

use anyhow::{Result, ensure};
use asterix_cat032::Ascii;
use asterix_cat032::v1_2::{report::*, *};
use clap::Parser;

/// Sends one CAT032 miniplan, if it breaks no encoding rule.
#[derive(Parser)]
struct Args {
    /// Where to send, as ADDRESS:PORT
    destination: SocketAddr,
    /// The flight's callsign, of up to 7 characters
    #[arg(long)]
    callsign: Ascii<7>,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let server = ServerIdentificationTag { sac: 25, sic: 100 };
    let miniplan = FlightPlanCorrelationReport {
        data_source_identification_tag: Some(DataSourceIdentificationTag { sac: 25, sic: 101 }),
        track_mode_3a: Some(TrackMode3a::new("1234".parse()?)),
        callsign: Some(args.callsign),
        type_of_aircraft: Some("A320".parse()?),
        wake_turbulence_category: Some(WakeTurbulenceCategory::MEDIUM),
        departure_aerodrome: Some("LSZH".parse()?),
        destination_aerodrome: Some("EGLL".parse()?),
        current_cleared_flight_level: Some(CurrentClearedFlightLevel::new(350.0)?),
        ..FlightPlanCorrelationReport::new(server, now()?, Track::TrackNumber(2748))
    };

    // The type sees to the items. The standard has rules for their values too.
    let findings = miniplan.validate();
    for finding in &findings {
        eprintln!("{finding}");
    }
    ensure!(findings.is_empty(), "the miniplan was not sent");

    let mut datagram = Vec::new();
    miniplan.encode_block(&mut datagram)?;
    let socket = UdpSocket::bind(if args.destination.is_ipv4() { "0.0.0.0:0" } else { "[::]:0" })?;
    socket.send_to(&datagram, args.destination)?;
    println!("sent the miniplan of {} in {} octets", args.callsign, datagram.len());
    Ok(())
}

/// Counts whole LSBs, because rounding up just before midnight would give 86400 s.
fn now() -> Result<TimeOfReport> {
    let seconds = SystemTime::UNIX_EPOCH.elapsed()?.as_secs_f64() % 86_400.0;
    Ok(TimeOfReport::from_raw((seconds / TimeOfReport::LSB) as u32))
}
