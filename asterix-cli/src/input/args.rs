//! The command-line options that choose and describe the input.

use std::path::{Path, PathBuf};
use std::time::Duration;

use asterix_io::{Endpoint, Form, Options};

use super::file::{is_pipe, paths_or_stdin};

/// The values of `--input`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum InputForm {
    /// Tell the form from the content
    #[default]
    Auto,
    /// Data blocks, one after another
    Raw,
    /// Hexadecimal text: plain digits, a dump, a literal or a log
    Hex,
    /// A pcap or pcapng capture
    Pcap,
    /// A FINAL (IOSS) recording
    Final,
    /// ORADIS frames, in a file or in datagrams
    Oradis,
    /// A GPS recording
    Gps,
    /// A Comsoft RFF recording
    Rff,
    /// A replay (.rply) file
    Rply,
}

/// The options of every command that reads data blocks.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct InputArgs {
    /// Files, `-` or nothing for standard input, tcp://HOST:PORT, or
    /// udp://ADDRESS:PORT[?interface=NAME&source=ADDRESS]
    #[arg(value_name = "INPUT", verbatim_doc_comment)]
    pub inputs: Vec<PathBuf>,

    /// The form of the input
    #[arg(long = "input", value_name = "FORM", value_enum, default_value_t)]
    pub form: InputForm,

    /// Read only the datagrams that a capture holds for this UDP port (repeatable)
    #[arg(long = "port", value_name = "PORT")]
    pub ports: Vec<u16>,

    /// Drop the first N octets of every datagram or line of hex
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true)]
    pub prefix: u16,

    /// Drop the last N octets of every datagram or line of hex
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true)]
    pub trailer: u16,

    /// The network interface for multicast and broadcast, by name or address
    #[arg(long, value_name = "INTERFACE")]
    pub interface: Option<String>,

    /// After how long a live run ends by itself.
    #[arg(skip)]
    pub duration: Option<Duration>,
}

impl InputArgs {
    /// Whether the input is a live feed.
    pub fn is_live(&self) -> bool {
        self.inputs.iter().any(|input| is_url(input))
    }

    /// Whether an input is a pipe, a terminal or a device, whose data may be long in coming.
    pub fn has_pipe(&self) -> bool {
        paths_or_stdin(&self.inputs).any(is_pipe)
    }

    /// The same, as the library takes them.
    pub fn options(&self) -> Options {
        let options = Options::new().prefix(self.prefix).trailer(self.trailer);
        let options = self.ports.iter().copied().fold(options, Options::port);
        let form = match self.form {
            InputForm::Auto => return options,
            InputForm::Raw => Form::Raw,
            InputForm::Hex => Form::Hex,
            InputForm::Pcap => Form::Pcap,
            InputForm::Final => Form::Final,
            InputForm::Oradis => Form::Oradis,
            InputForm::Gps => Form::Gps,
            InputForm::Rff => Form::Rff,
            InputForm::Rply => Form::Rply,
        };
        options.form(form)
    }
}

/// Whether an argument names a live feed and no file.
pub fn is_url(argument: &Path) -> bool {
    argument.to_str().is_some_and(|text| text.starts_with("udp://") || text.starts_with("tcp://"))
}

/// The endpoint that a URL and `--interface` name together.
pub fn endpoint(url: &Path, interface: Option<&str>) -> Result<Endpoint, asterix_io::Error> {
    let endpoint = url.to_string_lossy().parse()?;
    Ok(interface.into_iter().fold(endpoint, Endpoint::or_interface))
}
