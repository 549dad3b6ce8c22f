//! `group` and `extended`.

#[cfg(feature = "arbitrary")]
use crate::rt::arbitrary::Maker;
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use core::marker::PhantomData;

use super::{Fixed, Format, whole_octets};
use crate::rt::view::Viewer;
use crate::rt::wire::{Bits, Packer, Reader, Unpacker, Writer};
use crate::rt::{Fields, Key, Result, View, Visit};

pub struct Group<T>(PhantomData<T>);

impl<T: Fields> Fixed for Group<T> {
    const BITS: usize = T::BITS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack(bits: Bits<'_, '_>) -> Result<T> {
        T::read(&mut Unpacker { bits, rest: None })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack(value: &T, packer: &mut Packer<'_, '_>) -> Result {
        value.write(packer)
    }
}

impl<T: Fields> Format for Group<T> {
    type Value = T;

    whole_octets!();

    fn view(value: &T, key: &Key, visit: &mut Visit<'_>) {
        visit(key, &View::Object(&|visit| Viewer::run(visit, |viewer| value.write(viewer))));
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        maker.fields()
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, selectors: Selectors<'_>) -> Result<T> {
        json.read_object(selectors, |object| T::read(object))
    }
}

/// An extended item from its part `T` on. Each part holds the next.
pub struct Extended<T>(PhantomData<T>);

impl<T: Fields> Format for Extended<T> {
    type Value = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(reader: &mut Reader<'_, '_>) -> Result<T> {
        T::read(&mut Unpacker { bits: reader.bits(T::BITS)?, rest: Some(reader) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(value: &T, writer: &mut Writer<'_>) -> Result {
        Group::<T>::encode(value, writer)
    }

    fn view(value: &T, key: &Key, visit: &mut Visit<'_>) {
        Group::<T>::view(value, key, visit);
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        maker.fields()
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, selectors: Selectors<'_>) -> Result<T> {
        Group::<T>::parse(json, selectors)
    }
}
