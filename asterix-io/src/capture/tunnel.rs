//! Takes off the headers of GRE, ERSPAN, VXLAN and MPLS, in which mirror ports and wide-area
//! networks deliver packets. Each gives `None` if its header is cut short.

use etherparse::EtherType;

use super::link::{Content, Link, type_at};

pub(super) const MPLS_UNICAST: EtherType = EtherType(0x8847);
pub(super) const MPLS_MULTICAST: EtherType = EtherType(0x8848);
const BRIDGED_ETHERNET: EtherType = EtherType(0x6558);
const ERSPAN_1_OR_2: EtherType = EtherType(0x88BE);
const ERSPAN_3: EtherType = EtherType(0x22EB);

/// IANA's port, and the one that Linux uses unless told.
const VXLAN_PORTS: [u16; 2] = [4789, 8472];

pub(super) fn gre(packet: &[u8]) -> Option<Content<'_>> {
    const CHECKSUM: u8 = 0x80;
    const ROUTING: u8 = 0x40;
    const KEY: u8 = 0x20;
    const SEQUENCE: u8 = 0x10;
    let &[flags, version] = packet.first_chunk()?;
    if flags & ROUTING != 0 || version & 7 != 0 {
        return Some(Content::Other);
    }
    let optional_fields = (flags & (CHECKSUM | KEY | SEQUENCE)).count_ones() as usize;
    let rest = packet.get(4 + 4 * optional_fields..)?;
    Some(match type_at(packet, 2)? {
        EtherType::IPV4 | EtherType::IPV6 => Content::Inner(Link::RawIp, rest),
        MPLS_UNICAST | MPLS_MULTICAST => Content::Inner(Link::Mpls, rest),
        BRIDGED_ETHERNET => Content::Inner(Link::Ethernet, rest),
        // Type I has no header of its own, and no sequence number.
        ERSPAN_1_OR_2 if flags & SEQUENCE == 0 => Content::Inner(Link::Ethernet, rest),
        ERSPAN_1_OR_2 => Content::Inner(Link::Ethernet, rest.get(8..)?),
        ERSPAN_3 => return erspan_3(rest),
        _ => Content::Other,
    })
}

fn erspan_3(packet: &[u8]) -> Option<Content<'_>> {
    const IP_FRAME: u8 = 2;
    let &[.., frame_type, flags] = packet.first_chunk::<12>()?;
    let link = if frame_type >> 2 & 0x1F == IP_FRAME { Link::RawIp } else { Link::Ethernet };
    let has_platform_header = flags & 1 == 1;
    Some(Content::Inner(link, packet.get(if has_platform_header { 20.. } else { 12.. })?))
}

/// The Ethernet frame in a UDP datagram, if that is VXLAN.
#[inline]
pub(super) fn vxlan(port: u16, payload: &[u8]) -> Option<&[u8]> {
    match payload {
        // The flag for a valid network identifier, with or without that for a group policy.
        [0x08, 0, 0, 0, _, _, _, 0, frame @ ..] | [0x88, _, _, _, _, _, _, 0, frame @ ..] => {
            VXLAN_PORTS.contains(&port).then_some(frame)
        }
        _ => None,
    }
}

/// Labels do not say what follows them, so its first four bits must.
pub(super) fn mpls(packet: &[u8]) -> Option<Content<'_>> {
    let (labels, _) = packet.as_chunks::<4>();
    let bottom = labels.iter().position(|label| label[2] & 1 == 1)?;
    let rest = &packet[4 * (bottom + 1)..];
    Some(match rest.first()? >> 4 {
        // A pseudowire's first address may begin like an IP header.
        4 | 6 if !is_ethernet(rest) || has_ip_length(rest) => Content::Inner(Link::RawIp, rest),
        // A pseudowire's control word, unless these are the zeros of an address.
        0 if is_ethernet(rest.get(4..)?) => Content::Inner(Link::Ethernet, &rest[4..]),
        _ => Content::Inner(Link::Ethernet, rest),
    })
}

/// Whether an IP header would give the packet's length, less any padding of a short frame.
fn has_ip_length(packet: &[u8]) -> bool {
    const PADDING: usize = 22;
    let length = match *packet {
        [0x45..=0x4F, _, high, low, ..] => usize::from(u16::from_be_bytes([high, low])),
        [0x60..=0x6F, _, _, _, high, low, ..] => 40 + usize::from(u16::from_be_bytes([high, low])),
        _ => return false,
    };
    (length..=length + PADDING).contains(&packet.len())
}

fn is_ethernet(frame: &[u8]) -> bool {
    use EtherType as Type;
    matches!(type_at(frame, 12), Some(Type::IPV4 | Type::IPV6 | Type::VLAN_TAGGED_FRAME))
}
