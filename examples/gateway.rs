//! Forwards a mixed stream, giving one system another SAC/SIC.
//!
//! Records keep their spare bits, unlisted values and unknown extents when they are encoded again.
//! Other categories, and whatever is damaged, go on as they came.

use std::net::{SocketAddr, UdpSocket};

use anyhow::Result;
use asterix_cat023::{AsterixRecord, Block, Error, SacSic, blocks};
use clap::Parser;

/// Forwards datagrams, replacing a SAC/SIC in CAT023, CAT025 and CAT032.
#[derive(Parser)]
struct Args {
    /// Where to listen, as ADDRESS:PORT
    listen: SocketAddr,
    /// Where to send, as ADDRESS:PORT
    destination: SocketAddr,
    /// The code to replace
    #[arg(long, value_name = "SAC/SIC")]
    old: SacSic,
    /// The code to put in its place
    #[arg(long, value_name = "SAC/SIC")]
    new: SacSic,
    /// Stop after this many datagrams
    #[arg(long)]
    count: usize,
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
    let body = match block.category() {
        23 => edit_records(block, |report: &mut asterix_cat023::v1_3::Record| {
            replace(&mut report.data_source_identifier, args);
        })?,
        25 => edit_records(block, |report: &mut asterix_cat025::v1_6::Record| {
            replace(&mut report.data_source_identifier, args);
        })?,
        32 => edit_records(block, |miniplan: &mut asterix_cat032::v1_2::Record| {
            replace(&mut miniplan.server_identification_tag, args);
            replace(&mut miniplan.data_source_identification_tag, args);
        })?,
        _ => block.body().to_vec(),
    };
    Block::new(block.category(), &body)?.write_to(out);
    Ok(())
}

fn replace<T: Copy + From<SacSic> + Into<SacSic>>(item: &mut Option<T>, args: &Args) {
    if item.map(T::into) == Some(args.old) {
        *item = Some(args.new.into());
    }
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
