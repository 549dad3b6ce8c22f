//! The network interfaces of this host.

use std::io;
use std::net::{IpAddr, Ipv4Addr};

use if_addrs::IfAddr;

use super::{invalid, system};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Interface {
    pub index: u32,
    pub ipv4: Option<Ipv4Addr>,
}

impl Interface {
    /// Finds the interface with this name or address.
    pub fn find(wanted: &str) -> io::Result<Self> {
        let mut all = if_addrs::get_if_addrs()?;
        all.sort_by_key(|entry| entry.ip().is_ipv6());
        let found =
            all.iter().find(|entry| entry.name == wanted || wanted.parse() == Ok(entry.ip()));
        // That list lacks a card with no address.
        let Some(index) =
            found.map_or_else(|| system::interface_index(wanted), |entry| entry.index)
        else {
            let known: Vec<_> =
                all.iter().map(|entry| format!("{} ({})", entry.name, entry.ip())).collect();
            return Err(invalid(format!("the interface {wanted} is none of {}", known.join(", "))));
        };
        let own = all.iter().filter(|entry| entry.index == Some(index));
        let ipv4 = found.into_iter().chain(own).find_map(|entry| match entry.ip() {
            IpAddr::V4(address) => Some(address),
            IpAddr::V6(_) => None,
        });
        Ok(Self { index, ipv4 })
    }
}

/// Whether what is sent to the address is for all who listen: a group or a broadcast address.
pub(super) fn is_shared(address: IpAddr) -> bool {
    let is_broadcast_of = |entry: &if_addrs::Interface| match &entry.addr {
        IfAddr::V4(own) if own.prefixlen < 31 && address != own.ip => {
            address == own.ip | !own.netmask || own.broadcast.is_some_and(|it| address == it)
        }
        _ => false,
    };
    address.is_multicast()
        || address == Ipv4Addr::BROADCAST
        || (!address.is_unspecified()
            && if_addrs::get_if_addrs().is_ok_and(|all| all.iter().any(is_broadcast_of)))
}
