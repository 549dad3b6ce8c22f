//! What is said once, at the end, and not for each packet.

use std::collections::{BTreeMap, BTreeSet};

use crate::words::count;

/// How many ports a note names.
const PORTS_NAMED: usize = 8;

/// Counts over all the inputs of a run.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// Whole data blocks delivered.
    pub blocks: u64,
    /// Faults reported as damage.
    pub damage: u64,
    /// Captured packets that hold no ASTERIX, or that `--port` leaves out.
    pub passed_over: u64,
    /// Datagrams with stray octets after their blocks. They give no damage event.
    pub stray_datagrams: u64,
    /// The stray octets in those datagrams.
    pub stray_octets: u64,
    /// How many datagrams each value of `--trailer` would have mended.
    trailers: BTreeMap<usize, u64>,
    first_stray: String,
    other_ports: BTreeSet<u16>,
    pub(super) unsupported_link: Option<u16>,
}

impl Summary {
    pub(super) fn pass_over(&mut self, port: Option<u16>) {
        self.passed_over += 1;
        if self.other_ports.len() <= PORTS_NAMED {
            self.other_ports.extend(port);
        }
    }

    pub(super) fn stray(&mut self, octets: usize, dropped: usize, place: super::Place<'_>) {
        if self.stray_datagrams == 0 {
            self.first_stray = place.to_string();
        }
        self.stray_datagrams += 1;
        self.stray_octets += octets as u64;
        *self.trailers.entry(octets + dropped).or_default() += 1;
    }

    /// Sentences for standard error; none when there is nothing to say.
    pub fn notes(&self) -> Vec<String> {
        let link = self.unsupported_link.map(|link| {
            format!(
                "link type {link} is not supported, so that interface's packets were passed over"
            )
        });
        [self.traffic_note(), link, self.stray_note()].into_iter().flatten().collect()
    }

    fn traffic_note(&self) -> Option<String> {
        if self.passed_over == 0 {
            return None;
        }
        let lead = if self.blocks == 0 && self.damage == 0 { "found no ASTERIX: " } else { "" };
        let mut note =
            format!("{lead}passed over {} of other traffic", count(self.passed_over, "packet"));
        if !self.other_ports.is_empty() {
            let mut ports: Vec<_> = self.other_ports.iter().map(u16::to_string).collect();
            if let Some(beyond) = ports.get_mut(PORTS_NAMED) {
                *beyond = "...".to_owned();
            }
            note += &format!(" (UDP to port {}; --port reads a port as ASTERIX)", ports.join(", "));
        }
        Some(note)
    }

    /// The one of the [`notes`](Self::notes) that tells of damage.
    pub fn stray_note(&self) -> Option<String> {
        let (trailer, _) = self.trailers.iter().max_by_key(|&(_, datagrams)| datagrams)?;
        let cause = if self.trailers.len() == 1 {
            "the sender probably adds a trailer"
        } else {
            "their number varies, so they may be padding, damage, or several senders' trailers"
        };
        Some(format!(
            "{} after the blocks of {} (first in {}): {cause}; try --trailer {trailer}",
            count(self.stray_octets, "stray octet"),
            count(self.stray_datagrams, "datagram"),
            self.first_stray,
        ))
    }
}
