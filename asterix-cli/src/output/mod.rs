//! Writes data blocks and text to standard output or a file, and blocks to a UDP address too.

mod error;
mod file;
mod interrupt;
mod pcap;
mod printer;

use std::io::{BufWriter, Write};
use std::net::{SocketAddr, UdpSocket};
use std::path::{Path, PathBuf};

pub use self::error::{OutputError, Problem};
use self::file::Target;
pub use self::interrupt::discard_draft_on_signal;
pub use self::printer::{Format, Printer};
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
        let (path, name) = path_and_name(args.destination.as_deref());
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

    /// Whether someone may be waiting for each block. Nobody sees a file before it is finished.
    pub fn is_watched(&self) -> bool {
        match &self.channel {
            Channel::Stream { writer, .. } => !matches!(writer.get_ref(), Target::Draft { .. }),
            Channel::Udp { .. } => true,
        }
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
                writeln!(writer, "{}", hex::encode(block))?;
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

/// The path that `-o` gives, unless that means standard output, and what messages call it.
fn path_and_name(destination: Option<&Path>) -> (Option<&Path>, String) {
    let path = destination.filter(|&path| path != Path::new("-"));
    (path, path.map_or("standard output".to_owned(), |path| path.display().to_string()))
}

fn check_fits_datagram(block: &[u8], address: SocketAddr) -> Result<(), Problem> {
    // A 16-bit length counts the UDP header, and in IPv4 the IP header too.
    let limit = if address.is_ipv4() { 65_535 - 28 } else { 65_535 - 8 };
    if block.len() > limit {
        return Err(Problem::TooLarge { length: block.len(), limit });
    }
    Ok(())
}
