//! Builds each container from its published layout, with none of the code under test.

/// CAT023 with I023/010 and I023/000.
pub const A: &[u8] = &[23, 0, 7, 0xC0, 1, 2, 1];
/// CAT025 with I025/010.
pub const B: &[u8] = &[25, 0, 6, 0x80, 3, 4];

pub fn block(category: u8, length: u16) -> Vec<u8> {
    let body = (3..length).map(|position| (position % 127) as u8 | 0x80);
    [category].into_iter().chain(length.to_be_bytes()).chain(body).collect()
}

fn length(octets: usize) -> [u8; 2] {
    u16::try_from(octets).unwrap().to_be_bytes()
}

pub fn hex(octets: &[u8]) -> String {
    octets.iter().map(|octet| format!("{octet:02x}")).collect()
}

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// On line 7.
pub fn final_frame(hundredths: u32, body: &[u8]) -> Vec<u8> {
    [&length(body.len() + 12)[..], &[0, 7, 0], &hundredths.to_be_bytes()[1..], body, &[0xA5; 4]]
        .concat()
}

pub fn oradis(millis: u32, body: &[u8]) -> Vec<u8> {
    [&length(body.len() + 6)[..], &millis.to_be_bytes(), body].concat()
}

/// Every block at 3600 + 1/128 s.
pub fn gps(filler: u8, blocks: &[&[u8]]) -> Vec<u8> {
    let frames =
        blocks.iter().flat_map(|block| [*block, &[0, 0, 0, 0, 0, 0, 0x07, 0x08, 0x01, 0]].concat());
    [filler; 2200].into_iter().chain(frames).collect()
}

/// From port 4000.
pub fn udp(port: u16, payload: &[u8]) -> Vec<u8> {
    [&4000_u16.to_be_bytes()[..], &port.to_be_bytes(), &length(payload.len() + 8), &[0, 0], payload]
        .concat()
}

/// From 192.0.2.1 to 192.0.2.2.
pub fn ipv4_fragment(id: u16, start: usize, more: bool, data: &[u8]) -> Vec<u8> {
    let flags = length(start / 8 + if more { 0x2000 } else { 0 });
    let rest = [64, 17, 0, 0, 192, 0, 2, 1, 192, 0, 2, 2];
    [&[0x45, 0][..], &length(data.len() + 20), &id.to_be_bytes(), &flags, &rest, data].concat()
}

pub fn ipv4(port: u16, payload: &[u8]) -> Vec<u8> {
    ipv4_fragment(0, 0, false, &udp(port, payload))
}

/// From 2001:db8::1 to 2001:db8::2.
pub fn ipv6(next_header: u8, data: &[u8]) -> Vec<u8> {
    let host = |last: u128| (0x2001_0DB8 << 96 | last).to_be_bytes();
    [&[0x60, 0, 0, 0][..], &length(data.len()), &[next_header, 64], &host(1), &host(2), data]
        .concat()
}

/// Padded to the shortest frame.
pub fn ethernet(kind: &[u8], data: &[u8]) -> Vec<u8> {
    let mut frame = [&[2; 12], kind, data].concat();
    frame.resize(frame.len().max(60), 0);
    frame
}

pub const RAW_IP: u32 = 101;

/// Writes the numbers of a capture in one byte order.
#[derive(Clone, Copy)]
pub struct Order(pub fn(u32) -> [u8; 4], pub fn(u16) -> [u8; 2]);
pub const LITTLE: Order = Order(u32::to_le_bytes, u16::to_le_bytes);
pub const BIG: Order = Order(u32::to_be_bytes, u16::to_be_bytes);

impl Order {
    pub fn words(self, words: &[u32]) -> Vec<u8> {
        words.iter().copied().flat_map(self.0).collect()
    }

    pub fn halves(self, halves: &[u16]) -> Vec<u8> {
        halves.iter().copied().flat_map(self.1).collect()
    }

    pub fn pcap_header(self, magic: u32, link: u32) -> Vec<u8> {
        [self.words(&[magic]), self.halves(&[2, 4]), self.words(&[0, 0, 65_535, link])].concat()
    }

    /// At `seconds` and 250 ticks, with the last `snapped` octets left out.
    pub fn record(self, seconds: u32, frame: &[u8], snapped: usize) -> Vec<u8> {
        let kept = &frame[..frame.len() - snapped];
        [&self.words(&[seconds, 250, kept.len() as u32, frame.len() as u32]), kept].concat()
    }

    pub fn pcapng_block(self, kind: u32, body: &[u8]) -> Vec<u8> {
        let mut body = body.to_vec();
        body.resize(body.len().next_multiple_of(4), 0);
        let length = body.len() as u32 + 12;
        [self.words(&[kind, length]), body, self.words(&[length])].concat()
    }

    pub fn section(self) -> Vec<u8> {
        let body = [self.words(&[0x1A2B_3C4D]), self.halves(&[1, 0]), vec![0xFF; 8]];
        self.pcapng_block(0x0A0D_0D0A, &body.concat())
    }

    pub fn interface(self, link: u16, options: &[u8]) -> Vec<u8> {
        self.pcapng_block(1, &[&self.halves(&[link, 0, 0, 0]), options].concat())
    }

    pub fn packet(self, interface: u32, ticks: u32, frame: &[u8]) -> Vec<u8> {
        let length = frame.len() as u32;
        self.pcapng_block(6, &[&self.words(&[interface, 0, ticks, length, length]), frame].concat())
    }
}

pub fn pcap(link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    let records = frames.iter().flat_map(|frame| LITTLE.record(1_700_000_000, frame, 0));
    LITTLE.pcap_header(0xA1B2_C3D4, link).into_iter().chain(records).collect()
}

/// A capture of datagrams to one port, which is not ASTERIX's own.
pub fn feed(payloads: &[&[u8]]) -> Vec<u8> {
    pcap(RAW_IP, &payloads.iter().map(|payload| ipv4(5000, payload)).collect::<Vec<_>>())
}

pub fn replay_frame(millis: u32, body: &[u8]) -> Vec<u8> {
    [&LITTLE.words(&[body.len() as u32, millis]), body].concat()
}

/// A frame each second and a quarter.
pub fn rff(start: &str, bodies: &[&[u8]]) -> Vec<u8> {
    let mut file = start.as_bytes().to_vec();
    file.resize(128, 0);
    for (index, body) in (0..).zip(bodies) {
        file.extend(
            [&LITTLE.words(&[1250 * index]), &LITTLE.halves(&[body.len() as u16]), *body].concat(),
        );
    }
    file
}

pub fn with_protocol(protocol: u8, mut ipv4_packet: Vec<u8>) -> Vec<u8> {
    ipv4_packet[9] = protocol;
    ipv4_packet
}

/// An IPv4 packet from 198.0.2.1 with these headers of GRE and its kin.
pub fn gre(headers: &[u8], inner: &[u8]) -> Vec<u8> {
    let mut packet = with_protocol(47, ipv4_fragment(0, 0, false, &[headers, inner].concat()));
    packet[12] = 198;
    packet
}

/// Ethernet frames that each carry the payload through another kind of tunnel.
pub fn tunnels(payload: &[u8]) -> Vec<Vec<u8>> {
    let packet = ipv4(5000, payload);
    let frame = ethernet(&[8, 0], &packet);
    let erspan_3 =
        |last: u8| [&[0x10, 0, 0x22, 0xEB, 0, 0, 0, 1, 0x20][..], &[0; 10], &[last]].concat();
    let over_ipv4 = [
        gre(&[0, 0, 8, 0], &packet),
        gre(&[&[0xB0, 0, 8, 0][..], &[7; 12]].concat(), &packet),
        gre(&[0, 0, 0x65, 0x58], &frame),
        gre(&[0, 0, 0x88, 0xBE], &frame),
        gre(&[0x10, 0, 0x88, 0xBE, 0, 0, 0, 1, 0x10, 1, 0, 1, 0, 0, 0, 0], &frame),
        gre(&erspan_3(0), &frame),
        gre(&[erspan_3(1), vec![7; 8]].concat(), &frame),
        gre(&[0, 0, 0x88, 0x47, 0, 1, 1, 64], &packet),
        ipv4(4789, &[&[8, 0, 0, 0, 0, 0, 1, 0], &frame[..]].concat()),
    ];
    let others = [
        ethernet(&[0x86, 0xDD], &ipv6(47, &[&[0, 0, 8, 0], &packet[..]].concat())),
        ethernet(&[0x88, 0x47, 0, 1, 0, 64, 0, 2, 1, 64], &packet),
        ethernet(&[0x88, 0x47, 0, 1, 1, 64, 0, 0, 0, 0], &frame),
        ethernet(&[0x81, 0, 0, 5, 0x88, 0x47, 0, 1, 1, 64], &frame),
    ];
    over_ipv4.iter().map(|packet| ethernet(&[8, 0], packet)).chain(others).collect()
}
