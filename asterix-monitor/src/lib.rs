#![doc = include_str!("../README.md")]
//!
//! # Times
//!
//! A time is a [`Duration`](std::time::Duration) since 1970-01-01 00:00 UTC or, if it is less than a
//! day, since midnight. Results have their times in the form that you gave.

mod alerts;
mod clock;
mod copies;
mod counters;
mod event;
mod history;
mod links;
mod monitor;
mod network;
mod part;
mod period;
mod reading;
mod report;
mod station;
mod time;

#[doc(no_inline)]
pub use asterix_core::SacSic;
pub use counters::Counter;
pub use event::{Alert, AlertKind, Change, ChangeKind, Difference, Event, EventKind};
pub use history::{History, Span};
pub use monitor::{Arrival, Expected, Monitor};
pub use network::{AddedField, Condition, Counts, Network, OpenAlert, Part, PartId, Station};
pub use period::{Period, PeriodSource};
pub use reading::{Code, Reading, Severity};
