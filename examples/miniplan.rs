//! A flight plan processing system that attaches a made-up flight to a track, in CAT032.

use std::net::{SocketAddr, UdpSocket};
use std::time::SystemTime;

use anyhow::{Result, ensure};
use asterix_cat032::{Ascii, v1_2::*};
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
    let miniplan = Record {
        server_identification_tag: Some(ServerIdentificationTag { sac: 25, sic: 100 }),
        data_source_identification_tag: Some(DataSourceIdentificationTag { sac: 25, sic: 101 }),
        type_of_message: Some(TypeOfMessage {
            family: Family::FPPS,
            nature: Nature::Miniplan(MiniplanNature::INITIAL_CORRELATION),
        }),
        time_of_report: Some(now()?),
        track_number: Some(2748),
        track_mode_3a: Some(TrackMode3a { mode3a: "1234".parse()?, ..Default::default() }),
        callsign: Some(args.callsign),
        type_of_aircraft: Some("A320".parse()?),
        wake_turbulence_category: Some(WakeTurbulenceCategory::MEDIUM),
        departure_aerodrome: Some("LSZH".parse()?),
        destination_aerodrome: Some("EGLL".parse()?),
        current_cleared_flight_level: Some(CurrentClearedFlightLevel::new(350.0)?),
        ..Record::default()
    };

    // Encoding refuses only what does not fit. The standard's rules are a separate question.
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
