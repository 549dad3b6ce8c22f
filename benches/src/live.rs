//! `asterix decode --format json` on a fast feed over loopback.

use std::io::{BufRead, BufReader, read_to_string};
use std::net::UdpSocket;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use crate::program::{Program, output};
use crate::{RECORDS, traffic};

/// Datagrams a second.
const RATE: u32 = 100_000;
const SECONDS: u32 = 10;
/// Waking for each datagram would take the sender a whole core.
const SHORTEST_SLEEP: Duration = Duration::from_micros(200);

/// Prints the table's row, and fails if a datagram was lost or the sender could not keep the rate.
pub fn measure(program: &Program) -> Result<()> {
    let mut decode = program.command("decode --format json udp://127.0.0.1:0");
    let mut decode = decode.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let lines = BufReader::with_capacity(1 << 16, decode.stdout.take().context("no output")?);
    let counter = thread::spawn(move || lines.split(b'\n').count());
    let mut messages = BufReader::new(decode.stderr.take().context("no messages")?);

    let mut greeting = String::new();
    messages.read_line(&mut greeting)?;
    let sent = greeting.trim().strip_prefix("listening on udp://").context("it does not listen");
    let seconds = sent.and_then(send);
    let status = fs::read_to_string(format!("/proc/{}/status", decode.id()));
    output(Command::new("kill").arg(decode.id().to_string()))?;
    let (summary, exit) = (read_to_string(messages)?, decode.wait()?);

    let (sent, seconds) = ((RATE * SECONDS) as usize, seconds?);
    let decoded = counter.join().ok().context("the lines were not counted")?;
    let (rate, lost, peak) = (sent as f64 / seconds, sent - decoded, peak_megabytes(&status?)?);
    println!(
        "\n## A live feed\n\n| datagrams sent | a second | lost | peak memory |\n|--:|--:|--:|--:|"
    );
    println!("| {sent} | {rate:.0} | {lost} | {peak:.1} MB |\n");
    ensure!(lost == 0 && exit.success(), "{summary}");
    ensure!(rate > 0.99 * f64::from(RATE), "the machine is too busy to send at {RATE} a second");
    Ok(())
}

/// Sends a record a datagram, and returns how many seconds that took.
fn send(address: &str) -> Result<f64> {
    let blocks = Vec::from_iter(traffic::CAT023.samples(RECORDS).map(|sample| sample.block));
    let socket = UdpSocket::bind("127.0.0.1:0")?;
    socket.connect(address)?;
    let start = Instant::now();
    for (number, block) in (0..RATE * SECONDS).zip(blocks.iter().cycle()) {
        let due = Duration::from_secs(number.into()) / RATE;
        if let Some(early) = due.checked_sub(start.elapsed()) {
            thread::sleep(early.max(SHORTEST_SLEEP));
        }
        socket.send(block)?;
    }
    Ok(start.elapsed().as_secs_f64())
}

fn peak_megabytes(status: &str) -> Result<f64> {
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no peak")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}
