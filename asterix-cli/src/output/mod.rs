//! Writes data blocks to standard output, a file or a UDP address.

mod error;
mod file;
mod pcap;

use std::io::{BufWriter, Write};
use std::net::{SocketAddr, UdpSocket};
use std::path::{Path, PathBuf};

pub use self::error::{OutputError, Problem};
use self::file::Target;
use crate::input::Origin;
use crate::input::net::{self, Interface};

/// How blocks are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// Data blocks, one after another
    #[default]
    Raw,
    /// Hexadecimal text, one block a line
    Hex,
    /// A capture with one block a datagram, to UDP port 8600
    Pcap,
}

/// The options of a command that writes data blocks.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct OutputArgs {
    /// The form of the output
    #[arg(long = "output", value_name = "FORM", value_enum, default_value_t)]
    pub form: Form,

    /// Write to this file, or send to udp://ADDRESS:PORT, instead of standard output
    #[arg(short = 'o', value_name = "FILE|udp://ADDRESS:PORT")]
    pub destination: Option<PathBuf>,

    /// The network interface from which to send multicast, by name or address
    #[arg(long, value_name = "INTERFACE")]
    pub interface: Option<String>,
}

/// Takes data blocks. Dropped without [`finish`](Self::finish), it leaves a target file as it was.
pub struct Sink {
    name: String,
    channel: Channel,
}

enum Channel {
    Stream { form: Form, writer: BufWriter<Target> },
    Udp { socket: UdpSocket, destination: SocketAddr },
}

impl Sink {
    /// Opens what the options name.
    pub fn open(args: &OutputArgs) -> Result<Self, OutputError> {
        let path = args.destination.as_deref().filter(|&path| path != Path::new("-"));
        let name = path.map_or("standard output".to_owned(), |path| path.display().to_string());
        let channel = match path.and_then(net::udp_address) {
            Some(address) => Channel::udp(address, args),
            None => Channel::stream(path, args.form),
        };
        let channel = channel.map_err(|problem| problem.at(&name))?;
        Ok(Self { name, channel })
    }

    /// Writes one block. Only pcap uses `origin`: its time and source.
    pub fn write(&mut self, block: &[u8], origin: &Origin) -> Result<(), OutputError> {
        self.channel.write(block, origin).map_err(|problem| problem.at(&self.name))
    }

    /// Passes on what is buffered.
    pub fn flush(&mut self) -> Result<(), OutputError> {
        let Channel::Stream { writer, .. } = &mut self.channel else {
            return Ok(());
        };
        writer.flush().map_err(|error| Problem::from(error).at(&self.name))
    }

    /// Ends a run that succeeded: only now is a target file replaced.
    pub fn finish(self) -> Result<(), OutputError> {
        let Channel::Stream { writer, .. } = self.channel else {
            return Ok(());
        };
        let target = writer.into_inner().map_err(|error| error.into_error());
        target.and_then(Target::commit).map_err(|error| Problem::from(error).at(&self.name))
    }
}

impl Channel {
    fn udp(address: &str, args: &OutputArgs) -> Result<Self, Problem> {
        if args.form != Form::Raw {
            return Err(Problem::FormOverUdp);
        }
        let destination = net::resolve(address)?;
        let socket = net::sender(destination, Interface::find(args.interface.as_deref())?)?;
        Ok(Self::Udp { socket, destination })
    }

    fn stream(path: Option<&Path>, form: Form) -> Result<Self, Problem> {
        let target = Target::open(path)?;
        if form != Form::Hex && target.is_terminal() {
            return Err(Problem::BinaryToTerminal);
        }
        let mut writer = BufWriter::with_capacity(64 << 10, target);
        if form == Form::Pcap {
            pcap::write_header(&mut writer)?;
        }
        Ok(Self::Stream { form, writer })
    }

    fn write(&mut self, block: &[u8], origin: &Origin) -> Result<(), Problem> {
        match self {
            Self::Stream { form: Form::Raw, writer } => writer.write_all(block)?,
            Self::Stream { form: Form::Hex, writer } => {
                let digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
                for octet in block {
                    writer.write_all(&[digit(octet >> 4), digit(octet & 0xF)])?;
                }
                writer.write_all(b"\n")?;
            }
            Self::Stream { form: Form::Pcap, writer } => pcap::write_packet(writer, block, origin)?,
            // Not connected, so that a receiver that is not up yet is no error.
            Self::Udp { socket, destination } => {
                check_fits_datagram(block, *destination)?;
                socket.send_to(block, *destination)?;
            }
        }
        Ok(())
    }
}

fn check_fits_datagram(block: &[u8], address: SocketAddr) -> Result<(), Problem> {
    // A 16-bit length counts the UDP header, and in IPv4 the IP header too.
    let limit = if address.is_ipv4() { 65_535 - 28 } else { 65_535 - 8 };
    if block.len() > limit {
        return Err(Problem::TooLarge { length: block.len(), limit });
    }
    Ok(())
}
