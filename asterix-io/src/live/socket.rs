//! Opens the sockets on which feeds are received.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, UdpSocket};
use std::time::Duration;

use socket2::{Domain, SockRef, Socket, TcpKeepalive, Type};

use super::interface::{self, Interface};
use super::{Endpoint, explain, invalid, system};
use crate::Error;

/// Asked of the system, to ride out the moments in which the receiving thread does not run.
const RECEIVE_BUFFER: usize = 4 << 20;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// After this much silence, the system begins to ask whether a TCP server is still there.
const KEEPALIVE: Duration = Duration::from_secs(30);

pub(super) enum FeedSocket {
    Udp(mio::net::UdpSocket),
    /// With the server's address.
    Tcp(mio::net::TcpStream, SocketAddr),
}

/// The sockets in the order of their feeds, each with the endpoint that it turned out to have.
pub(super) fn open_all(feeds: &[Endpoint]) -> Result<Vec<(Endpoint, FeedSocket)>, Error> {
    let failure = |feed: &Endpoint, error| Error::new(&feed.to_string(), error);
    let mut resolved = Vec::new();
    for (number, feed) in feeds.iter().enumerate() {
        resolved.push((number, feed, feed.addresses().map_err(|error| failure(feed, error))?));
    }
    // A wildcard can join groups on their port, but lets no one join it.
    resolved.sort_by_key(|(.., addresses)| addresses[0].ip().is_unspecified());
    let mut opened = Vec::new();
    for (number, feed, addresses) in resolved {
        opened.push((number, open(feed, &addresses).map_err(|error| failure(feed, error))?));
    }
    opened.sort_by_key(|&(number, _)| number);
    Ok(opened.into_iter().map(|(_, opened)| opened).collect())
}

fn open(feed: &Endpoint, addresses: &[SocketAddr]) -> io::Result<(Endpoint, FeedSocket)> {
    if feed.is_tcp {
        let stream = connect(addresses)?;
        // A server that has hung up at once has no peer address any more, but may have sent data.
        let server = stream.peer_addr().unwrap_or(addresses[0]);
        return Ok((feed.clone(), FeedSocket::Tcp(mio::net::TcpStream::from_std(stream), server)));
    }
    let mut address = addresses[0];
    let socket = listen(feed, address)?;
    address.set_port(socket.local_addr()?.port());
    Ok((feed.at(address), FeedSocket::Udp(mio::net::UdpSocket::from_std(socket))))
}

/// A socket that receives what is sent to `address`, having joined it if it is a group.
fn listen(endpoint: &Endpoint, address: SocketAddr) -> io::Result<UdpSocket> {
    let interface = endpoint.interface(address.ip())?;
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
    // Some systems refuse the size; their own will do.
    let _ = socket.set_recv_buffer_size(RECEIVE_BUFFER);
    system::prepare(&socket)?;
    if address.ip().is_multicast() {
        join(&socket, address, endpoint.source, interface)?;
    } else if endpoint.source.is_some() {
        return Err(invalid("only a multicast group can have a source"));
    } else {
        bind(&socket, address, interface)?;
    }
    socket.set_nonblocking(true)?;
    Ok(socket.into())
}

fn bind(socket: &Socket, address: SocketAddr, interface: Option<Interface>) -> io::Result<()> {
    let bind_to = |socket: &Socket, address: SocketAddr| socket.bind(&address.into());
    let confine = |socket| interface.map_or(Ok(()), |it| system::confine(socket, it, address.ip()));
    confine(socket)?;
    // Each socket on a broadcast address gets a copy. On any other, only one would get anything.
    socket.set_reuse_address(interface::is_shared(address.ip()))?;
    match bind_to(socket, address) {
        Err(error) if error.kind() == ErrorKind::AddrInUse && address.ip().is_unspecified() => {}
        result => return result,
    }
    // A wildcard can share its port with groups. Those leave the loopback address free, which
    // another wildcard does not.
    let probe = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
    confine(&probe)?;
    let loopback: IpAddr = match address {
        SocketAddr::V6(_) if socket.only_v6()? => Ipv6Addr::LOCALHOST.into(),
        SocketAddr::V6(_) => Ipv4Addr::LOCALHOST.to_ipv6_mapped().into(),
        SocketAddr::V4(_) => Ipv4Addr::LOCALHOST.into(),
    };
    bind_to(&probe, SocketAddr::new(loopback, address.port()))?;
    drop(probe);
    system::hear_own_groups_only(socket, address.ip())?;
    socket.set_reuse_address(true)?;
    bind_to(socket, address)?;
    // Or a program that comes later could take the datagrams away.
    socket.set_reuse_address(false)
}

fn join(
    socket: &Socket,
    mut group: SocketAddr,
    source: Option<IpAddr>,
    interface: Option<Interface>,
) -> io::Result<()> {
    if source.is_some_and(|source| source.is_ipv4() != group.is_ipv4()) {
        return Err(invalid("the source and the group must be of the same IP version"));
    }
    let interface = match &mut group {
        SocketAddr::V6(group) => {
            group.set_scope_id(interface.map_or(group.scope_id(), |interface| interface.index));
            Some(Interface { index: group.scope_id(), ipv4: None }).filter(|it| it.index != 0)
        }
        SocketAddr::V4(_) => interface,
    };
    // Other programs on this host may want the same feed.
    socket.set_reuse_address(true)?;
    system::hear_own_groups_only(socket, group.ip())?;
    if let Some(interface) = interface {
        system::confine(socket, interface, group.ip())?;
    }
    // Binding to the group keeps out other groups on the same port. Windows does so unasked.
    let local = if cfg!(windows) { unspecified(group.ip()) } else { group.ip() };
    let mut local_address = group;
    local_address.set_ip(local);
    socket.bind(&local_address.into())?;
    system::join(socket, group.ip(), source, interface).map_err(|error| match interface {
        Some(_) => explain("join the group", &error),
        None => explain("join the group without being told on which interface", &error),
    })
}

/// A connection to the first of the addresses that accepts one.
fn connect(addresses: &[SocketAddr]) -> io::Result<TcpStream> {
    let mut result = Err(ErrorKind::NotFound.into());
    for address in addresses {
        result = result.or_else(|_| TcpStream::connect_timeout(address, CONNECT_TIMEOUT));
    }
    let stream = result.map_err(|error| explain("connect", &error))?;
    SockRef::from(&stream).set_tcp_keepalive(&TcpKeepalive::new().with_time(KEEPALIVE))?;
    stream.set_nonblocking(true)?;
    Ok(stream)
}

pub(super) fn unspecified(like: IpAddr) -> IpAddr {
    if like.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() }
}
