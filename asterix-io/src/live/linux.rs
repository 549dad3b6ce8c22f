//! What only Linux offers: batches, the kernel's arrival times, and its count of drops.

use std::fs;
use std::io::{self, ErrorKind, IoSliceMut};
use std::mem::offset_of;
use std::net::{IpAddr, SocketAddr};
use std::num::NonZeroU32;
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::time::Duration;

use mio::net::UdpSocket;
use nix::libc::{self, group_source_req};
use nix::sys::socket::{
    ControlMessageOwned, MsgFlags, MultiHeaders, SockaddrStorage, recvmmsg, setsockopt, sockopt,
};
use nix::sys::time::TimeSpec;
use nix::{setsockopt_impl, sockopt_impl};
use socket2::{InterfaceIndexOrAddress, Socket};

use super::explain;
use super::interface::Interface;
use super::receiver::{BATCH, Buffers, Incoming};
use crate::Time;

pub(super) fn interface_index(name: &str) -> Option<u32> {
    nix::net::if_::if_nametoindex(name).ok()
}

/// Has each datagram come with its arrival time and the count of drops.
pub(super) fn prepare(socket: &Socket) -> io::Result<()> {
    setsockopt(socket, sockopt::ReceiveTimestampns, &true)?;
    Ok(setsockopt(socket, sockopt::RxqOvfl, &1)?)
}

/// By default a socket also hears the groups that other sockets have joined.
pub(super) fn hear_own_groups_only(socket: &Socket, address: IpAddr) -> io::Result<()> {
    if address.is_ipv6() {
        // Linux before 4.20 lacks the option.
        let _ = socket.set_multicast_all_v6(false);
    }
    socket.set_multicast_all_v4(false)
}

/// Has the socket use this interface and no other.
pub(super) fn confine(socket: &Socket, interface: Interface, address: IpAddr) -> io::Result<()> {
    match socket.bind_device_by_index_v4(NonZeroU32::new(interface.index)) {
        // Before 5.7 this takes a privilege, but an IPv4 group is heard only where it was joined.
        Err(_) if address.is_ipv4() && address.is_multicast() && interface.ipv4.is_some() => Ok(()),
        result => result.map_err(|error| explain("bind to the interface", &error)),
    }
}

type SourceRequest = [u8; size_of::<group_source_req>()];

sockopt_impl!(
    /// Joins an IPv4 group for one source, on an interface that needs no address.
    JoinSourceV4,
    SetOnly,
    libc::IPPROTO_IP,
    libc::MCAST_JOIN_SOURCE_GROUP,
    SourceRequest
);
sockopt_impl!(
    /// Joins an IPv6 group for one source.
    JoinSourceV6,
    SetOnly,
    libc::IPPROTO_IPV6,
    libc::MCAST_JOIN_SOURCE_GROUP,
    SourceRequest
);

pub(super) fn join(
    socket: &Socket,
    group: IpAddr,
    source: Option<IpAddr>,
    interface: Option<Interface>,
) -> io::Result<()> {
    let index = interface.map_or(0, |interface| interface.index);
    match (group, source.map(|source| source_request(index, group, source))) {
        (IpAddr::V4(group), None) => {
            socket.join_multicast_v4_n(&group, &InterfaceIndexOrAddress::Index(index))
        }
        (IpAddr::V6(group), None) => socket.join_multicast_v6(&group, index),
        (IpAddr::V4(_), Some(request)) => Ok(setsockopt(socket, JoinSourceV4, &request)?),
        (IpAddr::V6(_), Some(request)) => Ok(setsockopt(socket, JoinSourceV6, &request)?),
    }
}

/// A `group_source_req` as octets, since its addresses have private fields.
fn source_request(index: u32, group: IpAddr, source: IpAddr) -> SourceRequest {
    let mut request = [0; size_of::<group_source_req>()];
    let mut put = |start: usize, octets: &[u8]| {
        request[start..][..octets.len()].copy_from_slice(octets);
    };
    put(offset_of!(group_source_req, gsr_interface), &index.to_ne_bytes());
    for (start, address) in [
        (offset_of!(group_source_req, gsr_group), group),
        (offset_of!(group_source_req, gsr_source), source),
    ] {
        let family = if address.is_ipv4() { libc::AF_INET } else { libc::AF_INET6 };
        put(start, &(family as libc::sa_family_t).to_ne_bytes());
        match address {
            IpAddr::V4(ip) => put(start + offset_of!(libc::sockaddr_in, sin_addr), &ip.octets()),
            IpAddr::V6(ip) => put(start + offset_of!(libc::sockaddr_in6, sin6_addr), &ip.octets()),
        }
    }
    request
}

/// Receives the datagrams that are waiting, up to a batch.
pub(super) fn receive(socket: &UdpSocket, buffers: &mut Buffers) -> io::Result<Vec<Incoming>> {
    // Made anew each time, since a call leaves the room for control messages as it was used.
    let control = nix::cmsg_space!(TimeSpec, u32);
    let mut headers = MultiHeaders::<SockaddrStorage>::preallocate(BATCH, Some(control));
    let mut slices = buffers.each_mut().map(|buffer| [IoSliceMut::new(buffer)]);
    let flags = MsgFlags::MSG_DONTWAIT;
    let messages = match recvmmsg(socket.as_raw_fd(), &mut headers, &mut slices, flags, None) {
        Err(error) if io::Error::from(error).kind() == ErrorKind::WouldBlock => return Ok(vec![]),
        result => result?,
    };
    let mut batch = Vec::with_capacity(BATCH);
    for message in messages {
        let (mut time, mut drops) = (None, None);
        for control in message.cmsgs()? {
            match control {
                ControlMessageOwned::ScmTimestampns(stamp) => time = Some(Duration::from(stamp)),
                ControlMessageOwned::RxqOvfl(count) => drops = Some(count),
                _ => {}
            }
        }
        batch.push(Incoming {
            payload: message.iovs().next().unwrap_or_default().to_vec(),
            source: message.address.as_ref().and_then(socket_address),
            time: time.map_or_else(Time::now, Time::Utc),
            drops,
        });
    }
    Ok(batch)
}

fn socket_address(address: &SockaddrStorage) -> Option<SocketAddr> {
    let v4 = address.as_sockaddr_in().map(|&address| address.into());
    v4.or_else(|| address.as_sockaddr_in6().map(|&address| address.into()))
}

/// The socket's count of drops, including those that no datagram has followed.
pub(super) fn drops(socket: &UdpSocket) -> Option<u32> {
    const INODE_COLUMN: usize = 9;
    let inode =
        fs::metadata(format!("/proc/self/fd/{}", socket.as_raw_fd())).ok()?.ino().to_string();
    let table = if socket.local_addr().ok()?.is_ipv4() { "udp" } else { "udp6" };
    let table = fs::read_to_string(format!("/proc/thread-self/net/{table}")).ok()?;
    let row = table.lines().find(|row| row.split_whitespace().nth(INODE_COLUMN) == Some(&inode))?;
    row.split_whitespace().last()?.parse().ok()
}
