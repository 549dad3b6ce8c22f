//! UDP addresses and sockets, for live input and for output.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};
use std::path::Path;

use socket2::{Domain, Socket, Type};

/// The port that IANA assigns to ASTERIX, which Wireshark decodes as such.
pub const ASTERIX_PORT: u16 = 8600;

/// Asked of the system, to ride out bursts and a slow reader of the output.
const RECEIVE_BUFFER: usize = 4 << 20;

/// The `ADDRESS:PORT` of an argument that is a `udp://` URL.
pub fn udp_address(argument: &Path) -> Option<&str> {
    argument.to_str()?.strip_prefix("udp://")
}

pub fn resolve(address: &str) -> io::Result<SocketAddr> {
    let expected =
        || invalid("expected udp://ADDRESS:PORT, as in udp://239.1.2.3:8600 or udp://[::1]:8600");
    match address.rsplit_once(':') {
        Some((host, port)) if !host.is_empty() && port.parse::<u16>().is_ok() => {
            address.to_socket_addrs()?.next().ok_or_else(expected)
        }
        _ => Err(expected()),
    }
}

fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, message.into())
}

/// A network interface, as each IP version names one. The default leaves the choice to the routes.
#[derive(Clone, Copy, Default)]
pub struct Interface {
    ipv4: Option<Ipv4Addr>,
    index: u32,
}

impl Interface {
    /// Finds the interface with this name or address.
    pub fn find(wanted: Option<&str>) -> io::Result<Self> {
        let Some(wanted) = wanted else {
            return Ok(Self::default());
        };
        let mut all = if_addrs::get_if_addrs()?;
        all.sort_by_key(|entry| entry.ip().is_ipv6());
        let Some(found) =
            all.iter().find(|entry| entry.name == wanted || wanted.parse() == Ok(entry.ip()))
        else {
            let known: Vec<_> =
                all.iter().map(|entry| format!("{} ({})", entry.name, entry.ip())).collect();
            return Err(invalid(format!("--interface {wanted} is none of {}", known.join(", "))));
        };
        let own = all.iter().filter(|entry| entry.name == found.name);
        let ipv4 = [found].into_iter().chain(own).find_map(|entry| match entry.ip() {
            IpAddr::V4(address) => Some(address),
            IpAddr::V6(_) => None,
        });
        Ok(Self { ipv4, index: found.index.unwrap_or(0) })
    }

    fn ipv4(self) -> io::Result<Ipv4Addr> {
        match self.ipv4 {
            None if self.index != 0 => Err(invalid("the --interface has no IPv4 address")),
            address => Ok(address.unwrap_or(Ipv4Addr::UNSPECIFIED)),
        }
    }
}

/// A socket that receives what is sent to `address`, having joined it if it is a group.
pub fn listen(address: SocketAddr, interface: Interface) -> io::Result<UdpSocket> {
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
    // Some systems refuse the size; their own will do.
    let _ = socket.set_recv_buffer_size(RECEIVE_BUFFER);
    if address.ip().is_multicast() {
        join(&socket, address, interface).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot join the group: {error}; check --interface"),
            )
        })?;
    } else {
        socket.bind(&address.into())?;
    }
    Ok(socket.into())
}

fn join(socket: &Socket, mut group: SocketAddr, interface: Interface) -> io::Result<()> {
    // Other programs on this host may want the same feed.
    socket.set_reuse_address(true)?;
    match &mut group {
        SocketAddr::V4(group) => {
            // Or Linux also delivers the group from interfaces on which others have joined it.
            #[cfg(target_os = "linux")]
            socket.set_multicast_all_v4(false)?;
            socket.join_multicast_v4(group.ip(), &interface.ipv4()?)?;
        }
        SocketAddr::V6(group) => {
            if interface.index != 0 {
                group.set_scope_id(interface.index);
            }
            socket.join_multicast_v6(group.ip(), group.scope_id())?;
        }
    }
    // Binding to the group keeps out other groups on the same port. Windows does so unasked.
    let local =
        if cfg!(windows) { SocketAddr::new(unspecified(group), group.port()) } else { group };
    socket.bind(&local.into())
}

/// A socket from which to send to `destination`.
pub fn sender(destination: SocketAddr, interface: Interface) -> io::Result<UdpSocket> {
    let socket = Socket::new(Domain::for_address(destination), Type::DGRAM, None)?;
    match destination.ip() {
        IpAddr::V4(group) if group.is_multicast() => {
            socket.set_multicast_if_v4(&interface.ipv4()?)?
        }
        IpAddr::V6(group) if group.is_multicast() => socket.set_multicast_if_v6(interface.index)?,
        _ => {}
    }
    socket.bind(&SocketAddr::new(unspecified(destination), 0).into())?;
    Ok(socket.into())
}

fn unspecified(like: SocketAddr) -> IpAddr {
    if like.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() }
}
