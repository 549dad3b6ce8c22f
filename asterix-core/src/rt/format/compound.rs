//! `compound`.

#[cfg(feature = "arbitrary")]
use crate::rt::arbitrary::Maker;
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use core::marker::PhantomData;

use super::Format;
use crate::rt::wire::{Reader, Writer, decode_items, encode_items};
use crate::rt::{Items, Key, Result, View, Visit, view_items};

pub struct Compound<T>(PhantomData<T>);

impl<T: Items> Format for Compound<T> {
    type Value = T;

    #[inline]
    fn decode(reader: &mut Reader<'_, '_>) -> Result<T> {
        let mut value = T::default();
        decode_items::<T, false>(&mut value, reader).map(|()| value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into(slot: &mut Option<T>, reader: &mut Reader<'_, '_>) -> Result {
        decode_items::<T, false>(slot.get_or_insert_with(T::default), reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(value: &T, writer: &mut Writer<'_>) -> Result {
        encode_items::<T, false>(value, writer)
    }

    fn view(value: &T, key: &Key, visit: &mut Visit<'_>) {
        visit(key, &View::Object(&|visit| view_items(value, visit)));
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        let mut value = T::default();
        value.read(maker).map(|()| value)
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, selectors: Selectors<'_>) -> Result<T> {
        let mut value = T::default();
        json.read_object(selectors, |object| value.read(object)).map(|()| value)
    }
}
