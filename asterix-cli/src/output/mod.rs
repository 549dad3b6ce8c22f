//! Writes data blocks and text to standard output or a file, and blocks to a UDP address too.

mod buffer;
mod draft;
mod error;
mod file;
mod interrupt;
mod numbers;
mod printer;

use std::io::BufWriter;
use std::path::{Path, PathBuf};

use asterix_io::{Origin, Sender, Writer};

pub use self::buffer::Buffer;
pub use self::error::{OutputError, OutputProblem};
use self::file::Target;
pub use self::interrupt::{die_of, discard_draft_on_signal};
pub use self::numbers::short_number;
pub use self::printer::{Format, Printer};
use crate::input::{endpoint, is_url};

/// How blocks are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum OutputForm {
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
    pub form: OutputForm,

    /// Write to this file, or send to udp://ADDRESS:PORT, instead of standard output
    #[arg(short = 'o', value_name = "FILE|udp://ADDRESS:PORT")]
    pub destination: Option<PathBuf>,

    /// The network interface from which to send multicast and broadcast, by name or address
    #[arg(long, value_name = "INTERFACE")]
    pub interface: Option<String>,
}

/// Takes data blocks. Dropped without [`finish`](Self::finish), it leaves a target file as it was.
pub struct Sink {
    name: String,
    channel: Channel,
}

enum Channel {
    Stream { writer: Writer<BufWriter<Target>>, is_draft: bool },
    Udp(Sender),
}

impl Sink {
    /// Opens what the options name.
    pub fn open(args: &OutputArgs) -> Result<Self, OutputError> {
        let (path, name) = path_and_name(args.destination.as_deref());
        let channel = match path.filter(|path| is_url(path)) {
            Some(url) => Channel::udp(url, args),
            None => Channel::stream(path, args.form),
        };
        let channel = channel.map_err(|problem| problem.at(&name))?;
        Ok(Self { name, channel })
    }

    /// Writes one block. Only pcap uses `origin`: its time and source.
    pub fn write(&mut self, block: &[u8], origin: &Origin) -> Result<(), OutputError> {
        let written = match &mut self.channel {
            Channel::Stream { writer, .. } => writer.write(block, origin),
            Channel::Udp(sender) => sender.send(block),
        };
        written.map_err(|error| OutputProblem::from(error).at(&self.name))
    }

    /// Whether someone may be waiting for each block. Nobody sees a file before it is finished.
    pub fn is_watched(&self) -> bool {
        !matches!(self.channel, Channel::Stream { is_draft: true, .. })
    }

    /// Passes on what is buffered.
    pub fn flush(&mut self) -> Result<(), OutputError> {
        let Channel::Stream { writer, .. } = &mut self.channel else {
            return Ok(());
        };
        writer.flush().map_err(|error| OutputProblem::from(error).at(&self.name))
    }

    /// Ends a run that succeeded: only now is a target file replaced.
    pub fn finish(self) -> Result<(), OutputError> {
        let Channel::Stream { writer, .. } = self.channel else {
            return Ok(());
        };
        let target = writer.into_inner().into_inner().map_err(|error| error.into_error());
        target.and_then(Target::commit).map_err(|error| OutputProblem::from(error).at(&self.name))
    }
}

impl Channel {
    fn udp(url: &Path, args: &OutputArgs) -> Result<Self, OutputProblem> {
        if args.form != OutputForm::Raw {
            return Err(OutputProblem::FormOverUdp);
        }
        Ok(Self::Udp(Sender::open(&endpoint(url, args.interface.as_deref())?)?))
    }

    fn stream(path: Option<&Path>, form: OutputForm) -> Result<Self, OutputProblem> {
        let target = Target::open(path)?;
        if form != OutputForm::Hex && target.is_terminal() {
            return Err(OutputProblem::BinaryToTerminal);
        }
        let is_draft = target.is_draft();
        let out = BufWriter::with_capacity(64 << 10, target);
        let writer = match form {
            OutputForm::Raw => Writer::raw(out),
            OutputForm::Hex => Writer::hex(out),
            OutputForm::Pcap => Writer::pcap(out)?,
        };
        Ok(Self::Stream { writer, is_draft })
    }
}

/// The path that `-o` gives, unless that means standard output, and what messages call it.
fn path_and_name(destination: Option<&Path>) -> (Option<&Path>, String) {
    let path = destination.filter(|&path| path != Path::new("-"));
    (path, path.map_or("standard output".to_owned(), |path| path.display().to_string()))
}
