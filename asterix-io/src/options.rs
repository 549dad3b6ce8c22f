//! What a caller can say about an input.

use std::fmt;

/// How an input wraps its data blocks. Displays as its name in lower case, such as `pcap`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Data blocks, one after another.
    Raw,
    /// Hexadecimal text: plain digits, a dump, a literal or a log.
    Hex,
    /// A pcap or pcapng capture.
    Pcap,
    /// A FINAL (IOSS) recording.
    Final,
    /// ORADIS frames, in a file or in datagrams.
    Oradis,
    /// A GPS recording.
    Gps,
    /// A Comsoft RFF recording.
    Rff,
    /// A replay (`.rply`) file.
    Rply,
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Raw => "raw",
            Self::Hex => "hex",
            Self::Pcap => "pcap",
            Self::Final => "final",
            Self::Oradis => "oradis",
            Self::Gps => "gps",
            Self::Rff => "rff",
            Self::Rply => "rply",
        })
    }
}

/// What is known about an input beforehand. By default, all is told from the content.
///
/// ```no_run
/// use asterix_io::{Options, Reader};
///
/// let reader = Reader::open_with("radar.pcap", &Options::new().port(8600).trailer(8))?;
/// # Ok::<(), asterix_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) form: Option<Form>,
    pub(crate) ports: Vec<u16>,
    pub(crate) prefix: usize,
    pub(crate) trailer: usize,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the input in this form, whatever it looks like.
    pub fn form(self, form: Form) -> Self {
        Self { form: Some(form), ..self }
    }

    /// Takes all that a capture holds for this UDP port for ASTERIX, and nothing for other ports.
    /// Call it once for each port.
    pub fn port(mut self, port: u16) -> Self {
        self.ports.push(port);
        self
    }

    /// Drops this many octets from the start of every datagram and every line of hex, and before
    /// every block of a raw stream.
    pub fn prefix(self, octets: u16) -> Self {
        Self { prefix: octets.into(), ..self }
    }

    /// Drops this many octets from the end of every datagram and every line of hex.
    pub fn trailer(self, octets: u16) -> Self {
        Self { trailer: octets.into(), ..self }
    }
}
