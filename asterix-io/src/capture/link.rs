//! Takes the link and IP headers off a captured frame.

use std::net::IpAddr;

use etherparse::{
    EtherType, IpNumber, Ipv4HeaderSlice, Ipv6FragmentHeaderSlice, Ipv6HeaderSlice, UdpHeaderSlice,
};

use super::tunnel;

#[derive(Clone, Copy)]
pub(crate) enum Link {
    Ethernet,
    LinuxCooked,
    LinuxCooked2,
    /// BSD loopback: an address family, whose values differ between systems, then IP.
    Loopback,
    RawIp,
    /// A stack of MPLS labels.
    Mpls,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Hosts {
    pub source: IpAddr,
    pub destination: IpAddr,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    /// What a tunnel holds.
    Inner(Link, &'a [u8]),
    /// What follows the IP headers.
    Ip(Hosts, IpNumber, &'a [u8]),
    Fragment(Fragment<'a>),
    /// What follows an LLC header, sent to the MAC address `station`.
    Llc {
        station: [u8; 6],
        payload: &'a [u8],
        absent: usize,
    },
    Other,
}

/// A part of an IP packet that may hold a UDP datagram.
#[derive(Clone, Copy)]
pub(super) struct Fragment<'a> {
    pub key: FragmentKey,
    pub start: usize,
    pub is_last: bool,
    pub data: &'a [u8],
}

/// What the fragments of one packet have in common.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct FragmentKey {
    pub hosts: Hosts,
    pub id: u32,
    /// Of the first header in the joined data.
    pub protocol: IpNumber,
}

/// Up to here, an Ethernet frame's type field is an 802.3 length.
const MAX_LENGTH_FIELD: u16 = 1500;

impl Link {
    /// The link with this number in the registry of link types.
    pub fn of(link_type: u16) -> Option<Self> {
        match link_type {
            1 => Some(Self::Ethernet),
            113 => Some(Self::LinuxCooked),
            276 => Some(Self::LinuxCooked2),
            0 | 108 => Some(Self::Loopback),
            12 | 14 | 101 | 228 | 229 => Some(Self::RawIp),
            _ => None,
        }
    }

    /// The link under which these octets are one whole UDP packet, whose lengths all agree.
    pub fn of_packet(frame: &[u8]) -> Option<Self> {
        [Self::Ethernet, Self::LinuxCooked, Self::LinuxCooked2, Self::RawIp].into_iter().find(|link| {
            matches!(link.content(frame), Some(Content::Ip(_, IpNumber::UDP, segment))
                if UdpHeaderSlice::from_slice(segment).is_ok_and(|udp| usize::from(udp.length()) == segment.len()))
        })
    }

    /// Whether the frame has an IP header where this link has it.
    pub fn carries_ip(self, frame: &[u8]) -> bool {
        matches!(self.content(frame), Some(Content::Ip(..) | Content::Fragment(_)))
    }

    /// Whether these octets can be a frame of this link, of whatever protocol.
    pub fn allows(self, frame: &[u8]) -> bool {
        self.content(frame).is_some() && (self.carries_ip(frame) || !matches!(self, Self::RawIp))
    }

    /// `None` if a header is malformed or cut short.
    #[inline(always)]
    pub(super) fn content(self, frame: &[u8]) -> Option<Content<'_>> {
        let (type_position, header) = match self {
            Self::Ethernet => (12, 14),
            Self::LinuxCooked => (14, 16),
            Self::LinuxCooked2 => (0, 20),
            Self::Loopback => return ip(frame.get(4..)?),
            Self::RawIp => return ip(frame),
            Self::Mpls => return tunnel::mpls(frame),
        };
        let (mut kind, mut rest) = (type_at(frame, type_position)?, frame.get(header..)?);
        while let EtherType::VLAN_TAGGED_FRAME
        | EtherType::PROVIDER_BRIDGING
        | EtherType::VLAN_DOUBLE_TAGGED_FRAME = kind
        {
            (kind, rest) = (type_at(rest, 2)?, rest.get(4..)?);
        }
        match (self, kind) {
            (_, EtherType::IPV4 | EtherType::IPV6) => ip(rest),
            (_, tunnel::MPLS_UNICAST | tunnel::MPLS_MULTICAST) => tunnel::mpls(rest),
            (Self::Ethernet, EtherType(length @ ..=MAX_LENGTH_FIELD)) => {
                llc(*frame.first_chunk()?, rest, length.into())
            }
            // Linux names LLC by the number 4, and keeps neither length nor destination.
            (_, EtherType(4)) => llc([0; 6], rest, rest.len()),
            _ => Some(Content::Other),
        }
    }
}

#[inline]
pub(super) fn type_at(data: &[u8], position: usize) -> Option<EtherType> {
    Some(EtherType(u16::from_be_bytes(*data.get(position..)?.first_chunk()?)))
}

fn llc(station: [u8; 6], data: &[u8], length: usize) -> Option<Content<'_>> {
    const SNAP: u8 = 0xAA;
    const SPANNING_TREE: u8 = 0x42;
    match &data[..length.min(data.len())] {
        [SNAP, SNAP, 3, 0, 0, 0, 0x08, 0x00, packet @ ..]
        | [SNAP, SNAP, 3, 0, 0, 0, 0x86, 0xDD, packet @ ..] => ip(packet),
        [SNAP, SNAP, ..] | [SPANNING_TREE, SPANNING_TREE, ..] => Some(Content::Other),
        [_, _, _, payload @ ..] => {
            Some(Content::Llc { station, payload, absent: length.saturating_sub(data.len()) })
        }
        _ => None,
    }
}

#[inline(always)]
fn ip(packet: &[u8]) -> Option<Content<'_>> {
    match packet.first()? >> 4 {
        4 => ipv4(packet),
        6 => ipv6(packet),
        _ => Some(Content::Other),
    }
}

#[inline(always)]
fn ipv4(packet: &[u8]) -> Option<Content<'_>> {
    let header = Ipv4HeaderSlice::from_slice(packet).ok()?;
    let hosts = Hosts {
        source: header.source_addr().into(),
        destination: header.destination_addr().into(),
    };
    let rest = &packet[header.slice().len()..];
    // A sender that leaves segmentation to its network card captures a total length of 0.
    let length = header.payload_len().map_or(rest.len(), usize::from);
    let data = &rest[..length.min(rest.len())];
    if !header.is_fragmenting_payload() {
        return Some(Content::Ip(hosts, header.protocol(), data));
    }
    Some(fragment(Fragment {
        key: FragmentKey { hosts, id: header.identification().into(), protocol: header.protocol() },
        start: usize::from(header.fragments_offset().value()) * 8,
        is_last: !header.more_fragments() && data.len() == length,
        data,
    }))
}

fn ipv6(packet: &[u8]) -> Option<Content<'_>> {
    let header = Ipv6HeaderSlice::from_slice(packet).ok()?;
    let hosts = Hosts {
        source: header.source_addr().into(),
        destination: header.destination_addr().into(),
    };
    let rest = &packet[header.slice().len()..];
    let length = Some(header.payload_length().into()).filter(|&it| it > 0).unwrap_or(rest.len());
    let (mut protocol, mut data) = (header.next_header(), &rest[..length.min(rest.len())]);
    loop {
        (protocol, data) = skip_options(protocol, data)?;
        if protocol != IpNumber::IPV6_FRAGMENTATION_HEADER {
            return Some(Content::Ip(hosts, protocol, data));
        }
        let part = Ipv6FragmentHeaderSlice::from_slice(data).ok()?;
        (protocol, data) = (part.next_header(), &data[part.slice().len()..]);
        if part.is_fragmenting_payload() {
            return Some(fragment(Fragment {
                key: FragmentKey { hosts, id: part.identification(), protocol },
                start: usize::from(part.fragment_offset().value()) * 8,
                is_last: !part.more_fragments() && length <= rest.len(),
                data,
            }));
        }
    }
}

fn fragment(fragment: Fragment<'_>) -> Content<'_> {
    match fragment.key.protocol {
        IpNumber::UDP | IpNumber::GRE => Content::Fragment(fragment),
        protocol if option_unit(protocol).is_some() => Content::Fragment(fragment),
        _ => Content::Other,
    }
}

/// Skips IPv6's extension headers. Those after a fragment header are a part of the joined data.
pub(super) fn skip_options(mut protocol: IpNumber, mut data: &[u8]) -> Option<(IpNumber, &[u8])> {
    while let Some(unit) = option_unit(protocol) {
        let &[next, length] = data.first_chunk()?;
        (protocol, data) = (IpNumber(next), data.get(8 + unit * usize::from(length)..)?);
    }
    Some((protocol, data))
}

/// The octets in which an extension header counts its length beyond the first eight.
fn option_unit(protocol: IpNumber) -> Option<usize> {
    match protocol {
        IpNumber::IPV6_HEADER_HOP_BY_HOP
        | IpNumber::IPV6_ROUTE_HEADER
        | IpNumber::IPV6_DESTINATION_OPTIONS => Some(8),
        IpNumber::AUTHENTICATION_HEADER => Some(4),
        _ => None,
    }
}
