//! What a command is handed.

use std::fmt;

use asterix_catalog::{Codec, Edition, Error, Expanded, SacSic};

use crate::input::{Cause, Origin, Place, Time};
use crate::output::Printer;

/// One thing that the input holds.
#[derive(Clone, Copy)]
pub enum Entry<'a> {
    /// The time of a block of any category, of a tick on a live feed, or of a capture's end.
    Clock(&'a Time),
    /// A record, and the codec that read it.
    Record(&'a Location<'a>, &'a Expanded<'a>, &'a Codec),
    /// The records of a category that is neither built in nor loaded.
    Unknown(&'a Location<'a>, &'a [u8]),
    /// A block of a known category was read to its end, and had this many records.
    BlockEnd(&'a Location<'a>, usize, &'a Codec),
    Fault(&'a Fault<'a>),
}

/// Where something lies. Displays as `radar.pcap, packet 7, offset 1042`.
#[derive(Clone, Copy)]
pub struct Location<'a> {
    /// Unknown only in damage.
    pub category: Option<u8>,
    /// Counted from 0 over all inputs. Octets that are no block have no number.
    pub block: Option<u64>,
    pub place: Place<'a>,
    pub origin: &'a Origin,
    /// That of the record, or else of the last one before it in its block that has one.
    pub sender: Option<SacSic>,
    /// Whether the record's block fails later on, so that it may be misread too.
    pub is_suspect: bool,
}

impl<'a> Location<'a> {
    #[inline]
    pub(super) fn new(
        category: Option<u8>,
        block: Option<u64>,
        place: Place<'a>,
        origin: &'a Origin,
    ) -> Self {
        Self { category, block, place, origin, sender: None, is_suspect: false }
    }

    /// The same, `length` octets on.
    #[inline]
    pub fn after(self, length: usize) -> Self {
        Self { place: Place { offset: self.place.offset + length as u64, ..self.place }, ..self }
    }

    /// Appends `"block"`, `"offset"`, `"time"` and `"source"`, as far as they apply, to an object
    /// that is open for a key. By hand, since every line of `decode` has them.
    #[inline]
    pub fn write_json(&self, out: &mut Printer) {
        if let Some(block) = self.block {
            out.push("\"block\":");
            out.number(block);
            out.push(",");
        }
        out.push("\"offset\":");
        out.number(self.place.offset);
        if let Some(time) = self.origin.time {
            out.push(",\"time\":");
            out.seconds(time);
        }
        if let Some(source) = &self.origin.source {
            out.push(",\"source\":\"");
            out.address(source);
            out.push("\"");
        }
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.fmt(f)
    }
}

/// Damaged data. Displays as its item and cause.
pub struct Fault<'a> {
    pub location: Location<'a>,
    /// The edition under which records failed; none for octets that are no block.
    pub edition: Option<Edition>,
    pub item: Option<&'a str>,
    pub cause: String,
    pub octets: &'a [u8],
    /// Whether these are only more octets of the fault before.
    pub is_continuation: bool,
}

impl<'a> Fault<'a> {
    /// The rest of a block, from the record that cannot be decoded.
    pub(super) fn in_records(
        location: Location<'a>,
        codec: Codec,
        error: &'a Error,
        rest: &'a [u8],
    ) -> Self {
        let place = error.offset().map(|offset| format!(" (at offset {offset})"));
        Self {
            location,
            edition: Some(codec.edition()),
            item: error.item(),
            cause: format!("{}{}", error.kind(), place.unwrap_or_default()),
            octets: rest,
            is_continuation: false,
        }
    }

    /// A record whose Reserved Expansion Field does not read in the chosen edition.
    pub(super) fn in_expansion(
        location: Location<'a>,
        codec: Codec,
        error: &'a Error,
        record: &'a [u8],
    ) -> Self {
        let number = codec.expansion().map_or("", |expansion| expansion.number());
        let place =
            error.offset().map(|offset| format!(", at octet {offset} of the field's content"));
        let cause = format!("{} (expansion {number}{})", error.kind(), place.unwrap_or_default());
        Self { cause, ..Self::in_records(location, codec, error, record) }
    }

    /// Octets that are no whole block.
    pub(super) fn unframed(
        cause: Cause,
        octets: &'a [u8],
        place: Place<'a>,
        origin: &'a Origin,
    ) -> Self {
        let begins_block =
            matches!(cause, Cause::BlockCut { .. } | Cause::HeaderCut | Cause::LengthBelowThree(_));
        let category = octets.first().copied().filter(|_| begins_block);
        Self {
            location: Location::new(category, None, place, origin),
            edition: None,
            item: None,
            cause: cause.to_string(),
            octets,
            is_continuation: cause == Cause::Continued,
        }
    }
}

impl fmt::Display for Fault<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.item, self.location.category) {
            (Some(item), _) => write!(f, "{item}: {}", self.cause),
            (None, Some(category)) => write!(f, "CAT{category:03}: {}", self.cause),
            (None, None) => f.write_str(&self.cause),
        }
    }
}
