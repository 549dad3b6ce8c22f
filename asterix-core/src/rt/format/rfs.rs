//! Random field sequencing: a count, then that many items in any order, each after its FRN.

#[cfg(feature = "arbitrary")]
use crate::rt::arbitrary::Maker;
#[cfg(feature = "serde")]
use crate::rt::{Selectors, json::Json};
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::Format;
use crate::rt::view::Viewer;
use crate::rt::wire::{Reader, Writer};
use crate::rt::{ItemSink, ItemSource, Key, RandomField, Result, View, Visit};
use crate::{Error, ErrorKind};

/// `UAP` is an index into [`RandomField::UAPS`].
pub struct Rfs<T, const UAP: usize>(PhantomData<T>);

impl<T: RandomField, const UAP: usize> Format for Rfs<T, UAP> {
    type Value = Vec<T>;

    fn decode(reader: &mut Reader<'_, '_>) -> Result<Vec<T>> {
        (0..reader.octet()?.into())
            .map(|index| {
                decode_field(T::UAPS[UAP], reader).map_err(|error| error.within_entry(index))
            })
            .collect()
    }

    fn encode(fields: &Vec<T>, writer: &mut Writer<'_>) -> Result {
        let count = u8::try_from(fields.len()).map_err(|_| Error::length(fields.len(), 0, 255))?;
        writer.put(&[count]);
        fields.iter().enumerate().try_for_each(|(index, field)| {
            let mut sink = FieldWriter { uap: T::UAPS[UAP], writer };
            field.write(&mut sink).map_err(|error| error.within_entry(index))
        })
    }

    fn view(fields: &Vec<T>, key: &Key, visit: &mut Visit<'_>) {
        let each = |visit: &mut Visit<'_>| {
            Viewer::run(visit, |viewer| fields.iter().try_for_each(|field| field.write(viewer)));
        };
        visit(key, &View::RandomFields(&each));
    }

    #[cfg(feature = "arbitrary")]
    fn arbitrary(maker: &mut Maker<'_>) -> Result<Self::Value> {
        maker.random_fields(T::UAPS[UAP])
    }

    #[cfg(feature = "serde")]
    fn parse(json: &Json, selectors: Selectors<'_>) -> Result<Vec<T>> {
        json.read_list(|entry| {
            let name = entry.only_key()?;
            let field = entry.read_object(selectors, |object| T::read(name, object))?;
            field.ok_or_else(|| Error::new(ErrorKind::NotInUap).within(name))
        })
    }
}

fn decode_field<T: RandomField>(uap: &[&str], reader: &mut Reader<'_, '_>) -> Result<T> {
    let frn = usize::from(reader.octet()?);
    let name = frn.checked_sub(1).and_then(|index| uap.get(index)).unwrap_or(&"");
    T::read(name, &mut FieldReader(reader))?
        .ok_or_else(|| reader.reject_octet(ErrorKind::UndefinedFrn(frn)))
}

/// A source in which the item asked for is always present.
struct FieldReader<'r, 'a, 's>(&'r mut Reader<'a, 's>);

impl ItemSource for FieldReader<'_, '_, '_> {
    fn read<F: Format>(
        &mut self,
        _: usize,
        name: &'static str,
        slot: &mut Option<F::Value>,
    ) -> Result {
        F::decode_into(slot, self.0).map_err(|error| error.within(name))
    }

    fn selector(&self, path: &str) -> Option<u64> {
        self.0.selectors.get(path)
    }
}

struct FieldWriter<'w, 'a> {
    uap: &'static [&'static str],
    writer: &'w mut Writer<'a>,
}

impl ItemSink for FieldWriter<'_, '_> {
    fn put<F: Format>(&mut self, _: usize, name: &'static str, value: &F::Value) -> Result {
        let frn = (1..=u8::MAX).zip(self.uap).find(|(_, slot)| **slot == name);
        let (frn, _) = frn.ok_or_else(|| Error::new(ErrorKind::NotInUap).within(name))?;
        self.writer.put(&[frn]);
        ItemSink::put::<F>(self.writer, frn.into(), name, value)
    }

    fn selector(&self, path: &str) -> Option<u64> {
        self.writer.selector(path)
    }

    fn case(&mut self, name: &'static str, form: &'static str, picked: bool) -> Result {
        self.writer.case(name, form, picked)
    }
}
