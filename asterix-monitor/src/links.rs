//! The ways by which a station's reports come: how far each lags, and whether one is lost.

use std::fmt;
use std::net::SocketAddr;

use crate::alerts::{Alerts, Topic};
use crate::copies::Delivery;
use crate::event::EventLog;
use crate::time::{DISORDER, SECOND, Ticks};

/// As many as [`Delivery::links`] has bits.
const SLOTS: usize = 8;
/// A link is redundant once it has shared this many reports with another.
const COPIES: u32 = 3;
/// A redundant link is lost once it has missed the reports of this many periods, and of this long.
const LOST_AFTER: (Ticks, Ticks) = (4, 10 * SECOND);

/// Where a report came from, as far as the input tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Address {
    pub feed: u16,
    pub sender: Option<SocketAddr>,
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let feed = u32::from(self.feed) + 1;
        match self.sender {
            Some(sender) if self.feed == 0 => sender.fmt(f),
            Some(sender) => write!(f, "{sender} on feed {feed}"),
            None => write!(f, "feed {feed}"),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub address: Address,
    /// How long after the original its last copy came.
    pub lag: Ticks,
    first_heard: Ticks,
    last_heard: Ticks,
    copies: u32,
    /// The shortest period among the reports that it brings.
    period: Ticks,
    /// For how long others have brought reports and it has not.
    missed: Ticks,
}

impl Link {
    fn is_redundant(&self) -> bool {
        self.copies >= COPIES
    }

    fn is_lost(&self) -> bool {
        self.missed > (LOST_AFTER.0 * self.period).max(LOST_AFTER.1) + self.lag
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Links {
    slots: Vec<Link>,
    last_report: Ticks,
}

impl Links {
    pub fn get(&self, slot: u8) -> &Link {
        &self.slots[usize::from(slot)]
    }

    /// A number for the host that sends over a link, from whichever port. A link that has shared
    /// a report with another has none, since each report counts for whichever of them is first.
    pub fn sender(&self, slot: u8) -> Option<u8> {
        let host = |link: &Link| (link.address.feed, link.address.sender.map(|it| it.ip()));
        let own = Some(self.get(slot)).filter(|link| link.copies == 0)?;
        self.slots.iter().position(|link| host(link) == host(own)).map(|slot| slot as u8)
    }

    /// Notes that a link has brought a report of some period, and returns its slot.
    pub fn hear(&mut self, address: Address, period: Ticks, now: Ticks) -> u8 {
        let known = self.slots.iter().position(|link| link.address == address);
        let slot = known.unwrap_or_else(|| self.add(address, period, now));
        let link = &mut self.slots[slot];
        (link.last_heard, link.missed, link.period) = (now, 0, link.period.min(period));
        slot as u8
    }

    fn add(&mut self, address: Address, period: Ticks, now: Ticks) -> usize {
        let (first_heard, last_heard) = (now, now);
        let link = Link { address, lag: 0, first_heard, last_heard, copies: 0, period, missed: 0 };
        if self.slots.len() < SLOTS {
            self.slots.reserve_exact(1);
            self.slots.push(link);
            return self.slots.len() - 1;
        }
        let worth = |slot: &usize| (self.slots[*slot].is_redundant(), self.slots[*slot].last_heard);
        let slot = (0..SLOTS).min_by_key(worth).unwrap_or_default();
        self.slots[slot] = link;
        slot
    }

    /// Notes that the link in `slot` has brought a copy of `original`.
    pub fn share(&mut self, slot: u8, original: &Delivery, now: Ticks) {
        for (slot, lag) in [(original.first, 0), (slot, now - original.at)] {
            let link = &mut self.slots[usize::from(slot)];
            link.copies = link.copies.saturating_add(1);
            // Of a report that recurs, this may be the copy of any.
            if !original.recurs {
                link.lag = lag;
            }
        }
    }

    /// How much longer a report that the fastest link has lost may take over another.
    pub fn grace(&self) -> Ticks {
        let working = self.slots.iter().filter(|link| link.is_redundant() && !link.is_lost());
        // A second of it is within the tolerance that every report has.
        (working.map(|link| link.lag).max().unwrap_or(0) - SECOND).clamp(0, DISORDER)
    }

    /// Counts a new report against the links that did not bring it, and tells which are lost.
    pub fn check(&mut self, bringer: u8, alerts: &mut Alerts, log: &mut EventLog<'_>) {
        let interval = log.now - std::mem::replace(&mut self.last_report, log.now);
        for slot in 0..self.slots.len() {
            let link = &mut self.slots[slot];
            // While the station itself is silent, no link misses anything.
            link.missed += if slot == usize::from(bringer) { 0 } else { interval.min(link.period) };
            let link = &self.slots[slot];
            // A sender that restarts may come back from another port.
            let is_successor =
                |other: &Link| other.first_heard > link.last_heard && other.copies > 0;
            if link.is_redundant() && link.is_lost() && !self.slots.iter().any(is_successor) {
                let message = || format!("the redundant link from {} is lost", link.address);
                alerts.raise(Topic::Link(slot), None, message, log);
            } else {
                alerts.clear(Topic::Link(slot), log);
            }
        }
    }
}
