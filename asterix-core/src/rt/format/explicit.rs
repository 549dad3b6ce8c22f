//! `explicit`: a length octet, which counts itself, and that much content.

use super::Format;
#[cfg(feature = "arbitrary")]
use crate::rt::arbitrary::Maker;
use crate::rt::wire::{Reader, Writer};
use crate::rt::{Hexadecimal, Key, Result, View, Visit};
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use crate::{Error, ErrorKind, Octets};

pub struct Explicit;

/// The most content that a length octet can announce.
pub(crate) const MAX_EXPLICIT: usize = 254;

/// The length octet for `len` octets of content.
#[inline]
pub(crate) fn length_octet(len: usize) -> Result<u8> {
    u8::try_from(len + 1).map_err(|_| Error::length(len, 0, MAX_EXPLICIT))
}

impl Format for Explicit {
    type Value = Octets;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(reader: &mut Reader<'_, '_>) -> Result<Octets> {
        match reader.octet()?.checked_sub(1) {
            Some(len) => Ok(reader.take(len.into())?.into()),
            None => Err(reader.reject_octet(ErrorKind::ZeroLength)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(value: &Octets, writer: &mut Writer<'_>) -> Result {
        writer.put(&[length_octet(value.len())?]);
        writer.put(value);
        Ok(())
    }

    fn view(value: &Octets, key: &Key, visit: &mut Visit<'_>) {
        visit(key, &View::Hex(Hexadecimal::whole(value)));
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        Ok(maker.content())
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, _: Selectors<'_>) -> Result<Octets> {
        let content = json.octets()?;
        length_octet(content.len()).map(|_| content.into())
    }
}
