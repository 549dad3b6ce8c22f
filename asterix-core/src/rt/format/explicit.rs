//! `explicit`: a length octet, which counts itself, and that much content.

use super::Format;
use crate::rt::wire::{Output, Reader, Writer};
use crate::rt::{Hexadecimal, Key, Result, View, Visit};
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use crate::{Error, ErrorKind, Octets};

pub struct Explicit;

#[inline]
pub(crate) fn length_octet(content: &[u8]) -> Result<u8> {
    u8::try_from(content.len() + 1).map_err(|_| Error::length(content.len(), 0, 254))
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
    fn encode(value: &Octets, writer: &mut Writer<'_, impl Output>) -> Result {
        writer.out.put(&[length_octet(value)?]);
        writer.out.put(value);
        Ok(())
    }

    fn view(value: &Octets, key: Key, visit: &mut Visit<'_>) {
        visit(key, View::Hex(Hexadecimal::whole(value)));
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, _: Selectors<'_>) -> Result<Octets> {
        let content = json.octets()?;
        length_octet(&content).map(|_| content.into())
    }
}
