//! Forwards a mixed stream, giving one system another SAC/SIC.
//!
//! Records keep their spare bits, unlisted values and unknown extents when they are encoded again.
//! Other categories, and whatever is damaged, go on as they came.

use std::net::{SocketAddr, UdpSocket};

use anyhow::{Context, Result};
use asterix_cat023::{AsterixRecord, Block, Error, blocks};
use clap::Parser;

/// Forwards datagrams, replacing a SAC/SIC in CAT023, CAT025 and CAT032.
#[derive(Parser)]
struct Args {
    /// Where to listen, as ADDRESS:PORT
    listen: SocketAddr,
    /// Where to send, as ADDRESS:PORT
    destination: SocketAddr,
    /// The code to replace
    #[arg(long, value_name = "SAC/SIC", value_parser = sac_sic)]
    old: (u8, u8),
    /// The code to put in its place
    #[arg(long, value_name = "SAC/SIC", value_parser = sac_sic)]
    new: (u8, u8),
    /// Stop after this many datagrams
    #[arg(long)]
    count: usize,
}

fn sac_sic(text: &str) -> Result<(u8, u8)> {
    let (sac, sic) = text.split_once('/').context("expected two numbers, as in 25/201")?;
    Ok((sac.parse()?, sic.parse()?))
}

fn main() -> Result<()> {
    let args = Args::parse();
    let input = UdpSocket::bind(args.listen)?;
    let output = UdpSocket::bind(if args.destination.is_ipv4() { "0.0.0.0:0" } else { "[::]:0" })?;
    eprintln!("listening on {}", input.local_addr()?);

    let mut buffer = [0; 65_535];
    for _ in 0..args.count {
        let len = input.recv(&mut buffer)?;
        output.send_to(&translate(&buffer[..len], &args), args.destination)?;
    }
    Ok(())
}

fn translate(datagram: &[u8], args: &Args) -> Vec<u8> {
    let mut out = Vec::new();
    let mut blocks = blocks(datagram);
    for block in &mut blocks {
        let translated = block.and_then(|block| {
            translate_block(block, args, &mut out).inspect_err(|_| block.write_to(&mut out))
        });
        if let Err(error) = translated {
            eprintln!("passed on unchanged: {error}");
        }
    }
    // After a wrong LEN there are no more blocks, only octets.
    out.extend(blocks.remaining());
    out
}

fn translate_block(block: Block<'_>, args: &Args, out: &mut Vec<u8>) -> Result<(), Error> {
    let replace = |sac: &mut u8, sic: &mut u8| {
        if (*sac, *sic) == args.old {
            (*sac, *sic) = args.new;
        }
    };
    let body = match block.category() {
        23 => edit_records(block, |report: &mut asterix_cat023::v1_3::Record| {
            if let Some(source) = &mut report.data_source_identifier {
                replace(&mut source.sac, &mut source.sic);
            }
        })?,
        25 => edit_records(block, |report: &mut asterix_cat025::v1_6::Record| {
            if let Some(source) = &mut report.data_source_identifier {
                replace(&mut source.sac, &mut source.sic);
            }
        })?,
        32 => edit_records(block, |miniplan: &mut asterix_cat032::v1_2::Record| {
            if let Some(server) = &mut miniplan.server_identification_tag {
                replace(&mut server.sac, &mut server.sic);
            }
            if let Some(source) = &mut miniplan.data_source_identification_tag {
                replace(&mut source.sac, &mut source.sic);
            }
        })?,
        _ => block.body().to_vec(),
    };
    Block::new(block.category(), &body)?.write_to(out);
    Ok(())
}

/// The body of the block after `edit` has seen each record.
fn edit_records<R: AsterixRecord>(
    block: Block<'_>,
    edit: impl Fn(&mut R),
) -> Result<Vec<u8>, Error> {
    let mut body = Vec::new();
    for record in block.records::<R>() {
        let mut record = record?;
        edit(&mut record);
        record.encode(&mut body)?;
    }
    Ok(body)
}
