//! The command-line options that choose and describe the input.

use std::path::PathBuf;

use super::net;

/// How an input wraps its data blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// Tell the form from the content
    #[default]
    Auto,
    /// Data blocks, one after another
    Raw,
    /// Data blocks as hexadecimal text
    Hex,
    /// A pcap or pcapng capture
    Pcap,
    /// A FINAL (IOSS) recording
    Final,
    /// ORADIS frames, in a file or in datagrams
    Oradis,
    /// A GPS recording
    Gps,
}

/// The options of every command that reads data blocks.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct InputArgs {
    /// Files, `-` or nothing for standard input, or udp://ADDRESS:PORT
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,

    /// The form of the input
    #[arg(long = "input", value_name = "FORM", value_enum, default_value_t)]
    pub form: Form,

    /// Read only the datagrams that a capture holds for this UDP port (repeatable)
    #[arg(long = "port", value_name = "PORT")]
    pub ports: Vec<u16>,

    /// Drop the last N octets of every datagram
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true)]
    pub trailer: u16,

    /// The network interface on which to join multicast groups, by name or address
    #[arg(long, value_name = "INTERFACE")]
    pub interface: Option<String>,
}

impl InputArgs {
    /// Whether the input is a live feed.
    pub fn is_live(&self) -> bool {
        self.inputs.iter().any(|input| net::udp_address(input).is_some())
    }
}
