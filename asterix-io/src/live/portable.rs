//! What `linux.rs` does, as far as every system offers it.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr};

use mio::net::UdpSocket;
use socket2::Socket;

use super::interface::Interface;
use super::invalid;
use super::receiver::{Buffers, Incoming};
use crate::Time;

pub(super) fn interface_index(_name: &str) -> Option<u32> {
    None
}

pub(super) fn prepare(_socket: &Socket) -> io::Result<()> {
    Ok(())
}

/// Other systems do so by default.
pub(super) fn hear_own_groups_only(_socket: &Socket, _address: IpAddr) -> io::Result<()> {
    Ok(())
}

/// A group is heard only on the interface on which it was joined, and nothing else can be confined.
pub(super) fn confine(_socket: &Socket, interface: Interface, address: IpAddr) -> io::Result<()> {
    match address {
        _ if !address.is_multicast() => {
            Err(invalid("on this system only a multicast group can have an interface"))
        }
        IpAddr::V4(_) if interface.ipv4.is_none() => {
            Err(invalid("the interface has no IPv4 address"))
        }
        _ => Ok(()),
    }
}

pub(super) fn join(
    socket: &Socket,
    group: IpAddr,
    source: Option<IpAddr>,
    interface: Option<Interface>,
) -> io::Result<()> {
    let own = interface.and_then(|interface| interface.ipv4).unwrap_or(Ipv4Addr::UNSPECIFIED);
    match (group, source) {
        (IpAddr::V4(group), None) => socket.join_multicast_v4(&group, &own),
        (IpAddr::V6(group), None) => {
            socket.join_multicast_v6(&group, interface.map_or(0, |interface| interface.index))
        }
        #[cfg(any(windows, target_os = "macos", target_os = "freebsd"))]
        (IpAddr::V4(group), Some(IpAddr::V4(source))) => socket.join_ssm_v4(&source, &group, &own),
        _ => Err(invalid("on this system that group cannot be joined for one source")),
    }
}

/// Receives the datagrams that are waiting, up to a batch.
pub(super) fn receive(socket: &UdpSocket, buffers: &mut Buffers) -> io::Result<Vec<Incoming>> {
    let mut batch = Vec::new();
    for buffer in buffers {
        let (length, source) = match socket.recv_from(buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => break,
            result => result?,
        };
        let payload = buffer[..length].to_vec();
        batch.push(Incoming { payload, source: Some(source), time: Time::now(), drops: None });
    }
    Ok(batch)
}

pub(super) fn drops(_socket: &UdpSocket) -> Option<u32> {
    None
}
