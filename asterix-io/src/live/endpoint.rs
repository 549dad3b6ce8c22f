//! The URLs of live feeds.

use std::fmt;
use std::io;
use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::str::FromStr;

use super::interface::{self, Interface};
use super::invalid;
use crate::Error;

/// Where to listen, to connect or to send. It is parsed from a URL, and displays as one.
///
/// | URL | is |
/// |---|---|
/// | `udp://0.0.0.0:8600` | a port on every address of this host |
/// | `udp://192.0.2.255:8600` | one address, which may be a broadcast address |
/// | `udp://239.1.2.3:8600`, `udp://[ff15::1]:8600` | a multicast group |
/// | `udp://239.1.2.3:8600?interface=eth1` | the same on one interface, by name or address |
/// | `udp://232.1.2.3:8600?source=192.0.2.7` | what one source sends to a group |
/// | `tcp://radar.example:30004` | a server that sends a stream of blocks |
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Endpoint {
    pub(super) is_tcp: bool,
    host: String,
    port: u16,
    interface: Option<String>,
    default_interface: Option<String>,
    pub(super) source: Option<IpAddr>,
}

impl Endpoint {
    /// Uses this interface if the address is a group or a broadcast address and the URL names none.
    #[must_use]
    pub fn or_interface(self, interface: &str) -> Self {
        Self { default_interface: Some(interface.to_owned()), ..self }
    }

    pub(super) fn addresses(&self) -> io::Result<Vec<SocketAddr>> {
        let addresses: Vec<_> = format!("{}:{}", self.host, self.port).to_socket_addrs()?.collect();
        if addresses.is_empty() { Err(invalid("the host has no address")) } else { Ok(addresses) }
    }

    /// The interface to which a socket for `address` is confined, if any.
    pub(super) fn interface(&self, address: IpAddr) -> io::Result<Option<Interface>> {
        let find = |name: &Option<String>| name.as_deref().map(Interface::find).transpose();
        let default = find(&self.default_interface)?.filter(|_| interface::is_shared(address));
        Ok(find(&self.interface)?.or(default))
    }

    /// The same, with the address and port that it has turned out to have.
    pub(super) fn at(&self, address: SocketAddr) -> Self {
        let text = address.to_string();
        let host = text.rsplit_once(':').map_or("", |(host, _)| host).to_owned();
        Self { host, port: address.port(), ..self.clone() }
    }

    fn parse(url: &str) -> io::Result<Self> {
        let expected = || {
            invalid(if url.starts_with("tcp:") {
                "expected tcp://HOST:PORT, as in tcp://192.0.2.7:30004"
            } else {
                "expected udp://ADDRESS:PORT, as in udp://239.1.2.3:8600 or udp://[::1]:8600"
            })
        };
        let (scheme @ ("udp" | "tcp"), rest) = url.split_once("://").ok_or_else(expected)? else {
            return Err(expected());
        };
        let (address, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (host, port) =
            address.rsplit_once(':').filter(|(host, _)| !host.is_empty()).ok_or_else(expected)?;
        let mut endpoint = Self {
            is_tcp: scheme == "tcp",
            host: host.to_owned(),
            port: port.parse().map_err(|_| expected())?,
            interface: None,
            default_interface: None,
            source: None,
        };
        query.split_terminator('&').try_for_each(|parameter| endpoint.set(parameter))?;
        Ok(endpoint)
    }

    fn set(&mut self, parameter: &str) -> io::Result<()> {
        let is_repeated = match parameter.split_once('=') {
            _ if self.is_tcp => return Err(invalid("a tcp:// feed takes no parameters")),
            Some(("interface", name)) => self.interface.replace(name.to_owned()).is_some(),
            Some(("source", address)) => {
                let parsed = address.trim_start_matches('[').trim_end_matches(']').parse();
                let parsed =
                    parsed.map_err(|_| invalid(format!("{address:?} is no IP address")))?;
                self.source.replace(parsed).is_some()
            }
            _ => {
                let known = "interface=NAME and source=ADDRESS";
                return Err(invalid(format!("unknown parameter {parameter:?}; there are {known}")));
            }
        };
        if is_repeated {
            return Err(invalid(format!("{parameter:?} repeats a parameter; give a URL for each")));
        }
        Ok(())
    }
}

impl FromStr for Endpoint {
    type Err = Error;

    fn from_str(url: &str) -> Result<Self, Error> {
        Self::parse(url).map_err(|error| Error::new(url, error))
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}://{}:{}", if self.is_tcp { "tcp" } else { "udp" }, self.host, self.port)?;
        if let Some(interface) = &self.interface {
            write!(f, "?interface={interface}")?;
        }
        if let Some(source) = self.source {
            write!(f, "{}source={source}", if self.interface.is_some() { '&' } else { '?' })?;
        }
        Ok(())
    }
}
