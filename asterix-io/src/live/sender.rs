//! Sends datagrams.

use std::io;
use std::net::{IpAddr, SocketAddr, UdpSocket};

use socket2::{Domain, Socket, Type};

use super::socket::unspecified;
use super::{Endpoint, explain, invalid, system};
use crate::writer::check_fits_datagram;
use crate::{Error, WriteError};

/// Sends UDP datagrams to one address: unicast, broadcast, or multicast with a hop limit of 1.
///
/// ```no_run
/// let sender = asterix_io::Sender::open(&"udp://127.0.0.1:8600".parse()?)?;
/// sender.send(&[23, 0, 7, 0xC0, 20, 219, 1])?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Sender {
    /// Not connected, so that a receiver that is not up yet is no error.
    socket: UdpSocket,
    destination: SocketAddr,
}

impl Sender {
    /// Opens a socket. The URL's `interface` and `source` are those to send from.
    ///
    /// # Errors
    ///
    /// If the URL is not `udp://`, or its host, interface or source cannot be used.
    pub fn open(destination: &Endpoint) -> Result<Self, Error> {
        Self::open_socket(destination).map_err(|error| Error::new(&destination.to_string(), error))
    }

    /// Sends one datagram.
    ///
    /// # Errors
    ///
    /// If the payload is too long, or the system refuses it.
    pub fn send(&self, payload: &[u8]) -> Result<(), WriteError> {
        check_fits_datagram(payload, self.destination)?;
        self.socket.send_to(payload, self.destination)?;
        Ok(())
    }

    fn open_socket(endpoint: &Endpoint) -> io::Result<Self> {
        if endpoint.is_tcp {
            return Err(invalid("datagrams can only be sent to udp://ADDRESS:PORT"));
        }
        let destination = endpoint.addresses()?[0];
        let socket = Socket::new(Domain::for_address(destination), Type::DGRAM, None)?;
        if destination.is_ipv4() {
            socket.set_broadcast(true)?;
        }
        match (endpoint.interface(destination.ip())?, destination.ip()) {
            (None, _) => {}
            (Some(interface), IpAddr::V6(group)) if group.is_multicast() => {
                socket.set_multicast_if_v6(interface.index)?;
            }
            (Some(interface), address) => match interface.ipv4 {
                Some(own) if address.is_multicast() => socket.set_multicast_if_v4(&own)?,
                _ => system::confine(&socket, interface, address)?,
            },
        }
        let source = endpoint.source.unwrap_or(unspecified(destination.ip()));
        let bound = socket.bind(&SocketAddr::new(source, 0).into());
        bound.map_err(|error| explain(&format!("send from {source}"), &error))?;
        Ok(Self { socket: socket.into(), destination })
    }
}
