//! What is said once, at the end, and not for each packet.

use std::collections::{BTreeMap, BTreeSet};

use crate::note::count;
use crate::{Note, Place, Remedy};

/// How many ports a note names.
const PORTS_NAMED: usize = 8;

/// What has been counted while reading.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(crate) blocks: u64,
    pub(crate) damage: u64,
    /// Live datagrams that the system had no room for.
    pub(crate) dropped: u64,
    /// Why each live connection that did not end properly ended.
    pub(crate) broken_connections: Vec<Note>,

    /// Captured packets that hold no ASTERIX, or are for a port that was not named.
    passed_over: u64,
    other_ports: BTreeSet<u16>,
    /// What a capture holds for each port that was named.
    pub(crate) named_ports: BTreeMap<u16, PortTraffic>,
    pub(crate) unsupported_link: Option<u16>,
    /// Packets that the capturing program says it missed.
    pub(crate) missed_by_capture: u64,
    /// Datagrams that lack fragments because of the snapshot length.
    pub(crate) snapped_datagrams: u64,
    /// Datagrams with only a first fragment, in a capture that has no later fragment at all.
    pub(crate) filtered_datagrams: u64,

    stray_octets: u64,
    first_stray: Option<String>,
    /// How many datagrams each length of trailer would have mended.
    trailers: BTreeMap<u16, u64>,
    /// Datagrams that are not just blocks, and how many of them each prefix would have mended.
    misfits: u64,
    prefixes: BTreeMap<u16, u64>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PortTraffic {
    pub has_udp: bool,
    pub tcp: u64,
}

impl Summary {
    /// How many whole data blocks were found.
    pub fn blocks(&self) -> u64 {
        self.blocks
    }

    /// In how many places the input is damaged.
    pub fn damage(&self) -> u64 {
        self.damage
    }

    /// How many captured packets were passed over as other traffic.
    pub fn passed_over(&self) -> u64 {
        self.passed_over
    }

    /// How many live datagrams the system dropped before they were read. Only Linux tells.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    /// What there is to say of the input as a whole; usually nothing.
    pub fn notes(&self) -> Vec<Note> {
        let mut notes = self.closing_notes();
        notes.extend_from_slice(&self.broken_connections);
        notes.extend((self.dropped > 0).then(|| Self::drop_note(self.dropped)));
        notes
    }

    /// The notes that were no event while reading.
    pub(crate) fn closing_notes(&self) -> Vec<Note> {
        let mut notes = Vec::from_iter(self.traffic_note());
        notes.extend(self.link_note());
        notes.extend(self.port_notes());
        notes.extend(self.capture_notes());
        let (prefix, stray) = (self.prefix_note(), self.stray_note());
        notes.extend(match (&prefix, stray) {
            // What looked like a trailer is then only the end of a misread block.
            (Some(_), Some(stray)) => Some(Note::fault(stray.to_string())),
            (_, stray) => stray,
        });
        notes.extend(prefix);
        notes
    }

    /// Adds the counts of another input, so that several have their notes in common.
    pub fn merge(&mut self, other: &Self) {
        self.blocks += other.blocks;
        self.damage += other.damage;
        self.dropped += other.dropped;
        self.broken_connections.extend_from_slice(&other.broken_connections);
        self.passed_over += other.passed_over;
        self.other_ports.extend(&other.other_ports);
        for (&port, traffic) in &other.named_ports {
            let own = self.named_ports.entry(port).or_default();
            *own =
                PortTraffic { has_udp: own.has_udp || traffic.has_udp, tcp: own.tcp + traffic.tcp };
        }
        self.unsupported_link = self.unsupported_link.or(other.unsupported_link);
        self.missed_by_capture = self.missed_by_capture.saturating_add(other.missed_by_capture);
        self.snapped_datagrams += other.snapped_datagrams;
        self.filtered_datagrams += other.filtered_datagrams;
        self.stray_octets += other.stray_octets;
        self.first_stray = self.first_stray.take().or_else(|| other.first_stray.clone());
        self.misfits += other.misfits;
        for (own, other) in
            [(&mut self.trailers, &other.trailers), (&mut self.prefixes, &other.prefixes)]
        {
            other.iter().for_each(|(&length, mended)| *own.entry(length).or_default() += mended);
        }
    }

    pub(crate) fn pass_over(&mut self, port: Option<u16>) {
        self.passed_over += 1;
        if self.other_ports.len() <= PORTS_NAMED {
            self.other_ports.extend(port);
        }
    }

    /// Counts the `octets` after a datagram's blocks, beyond the `trailer` that was dropped.
    pub(crate) fn count_stray(&mut self, octets: usize, trailer: usize, place: Place<'_>) {
        self.first_stray.get_or_insert_with(|| place.to_string());
        self.stray_octets += octets as u64;
        *self.trailers.entry((octets + trailer).try_into().unwrap_or(u16::MAX)).or_default() += 1;
    }

    /// Counts a datagram that is not just blocks, and the prefix after which it would be.
    pub(crate) fn count_misfit(&mut self, prefix: Option<u16>) {
        self.misfits += 1;
        if let Some(prefix) = prefix {
            *self.prefixes.entry(prefix).or_default() += 1;
        }
    }

    pub(crate) fn drop_note(datagrams: u64) -> Note {
        let datagrams = count(datagrams, "datagram");
        Note::fault(format!("{datagrams} dropped by the system, for lack of room in its buffer"))
    }

    fn traffic_note(&self) -> Option<Note> {
        if self.passed_over == 0 {
            return None;
        }
        let lead = if self.blocks == 0 && self.damage == 0 { "found no ASTERIX: " } else { "" };
        let text =
            format!("{lead}passed over {} of other traffic", count(self.passed_over, "packet"));
        if self.other_ports.is_empty() {
            return Some(Note::remark(text));
        }
        let mut ports: Vec<_> =
            self.other_ports.iter().take(PORTS_NAMED).map(u16::to_string).collect();
        ports.extend((self.other_ports.len() > PORTS_NAMED).then(|| "...".to_owned()));
        Some(Note::remark(format!("{text} (UDP to port {})", ports.join(", "))).with(Remedy::Port))
    }

    fn link_note(&self) -> Option<Note> {
        let link = self.unsupported_link?;
        let text = format!(
            "link type {link} is not supported, so that interface's packets were passed over"
        );
        Some(if self.blocks == 0 { Note::fault(text) } else { Note::remark(text) })
    }

    fn port_notes(&self) -> impl Iterator<Item = Note> {
        let silent = self.named_ports.iter().filter(|(_, traffic)| !traffic.has_udp);
        silent.map(|(port, traffic)| {
            Note::fault(match traffic.tcp {
                0 => format!("port {port} got nothing"),
                tcp => format!(
                    "port {port} has only {}; from a capture, only UDP is read",
                    count(tcp, "TCP packet")
                ),
            })
        })
    }

    fn capture_notes(&self) -> impl Iterator<Item = Note> {
        [
            (self.missed_by_capture, "packet", "dropped while capturing, as the file records"),
            (
                self.snapped_datagrams,
                "datagram",
                "had fragments cut by the snapshot length; capture with `-s 0`",
            ),
            (
                self.filtered_datagrams,
                "datagram",
                "had only a first fragment, which is all that a port filter lets through; \
                 capture by host instead",
            ),
        ]
        .into_iter()
        .filter(|&(number, ..)| number > 0)
        .map(|(number, noun, text)| Note::remark(format!("{} {text}", count(number, noun))))
    }

    fn prefix_note(&self) -> Option<Note> {
        let (&prefix, &mended) = self.prefixes.iter().max_by_key(|&(_, mended)| mended)?;
        let text = format!(
            "whole blocks follow the first {} of {}: the sender probably adds a prefix",
            count(prefix.into(), "octet"),
            count(mended, "datagram"),
        );
        // Among many datagrams, a few hold blocks somewhere by chance.
        (2 * mended >= self.misfits).then(|| Note::remark(text).with(Remedy::Prefix(prefix)))
    }

    fn stray_note(&self) -> Option<Note> {
        let (&trailer, _) = self.trailers.iter().max_by_key(|&(_, mended)| mended)?;
        let cause = if self.trailers.len() == 1 {
            "the sender probably adds a trailer"
        } else {
            "their number varies, so they may be padding, damage, or several senders' trailers"
        };
        let text = format!(
            "{} after the blocks of {} (first in {}): {cause}",
            count(self.stray_octets, "stray octet"),
            count(self.trailers.values().sum(), "datagram"),
            self.first_stray.as_ref()?,
        );
        Some(Note::fault(text).with(Remedy::Trailer(trailer)))
    }
}
