//! Reading a struct's members from an object, with no key left over.

use alloc::string::String;
use alloc::vec::Vec;

use super::value::Member;
use super::{Json, malformed};
use crate::rt::{
    FieldSource, Fields, Fixed, Format, ItemSource, Key, Result, Selectors, first_eight,
};
use crate::{Error, Extents};

pub(crate) struct ObjectReader<'a> {
    members: &'a [Member<'a>],
    /// How many of them have been asked for.
    used: usize,
    /// The first absent field. A misspelt key is the better thing to report, so this waits.
    missing: Option<&'static str>,
    selectors: Selectors<'a>,
}

impl Json<'_> {
    pub(crate) fn read_object<T>(
        &self,
        selectors: Selectors<'_>,
        read: impl FnOnce(&mut ObjectReader<'_>) -> Result<T>,
    ) -> Result<T> {
        let Self::Object(members) = self else {
            return Err(self.mismatch("an object"));
        };
        members.iter().for_each(|member| member.is_used.set(false));
        let mut object = ObjectReader { members, used: 0, missing: None, selectors };
        // A missing selector makes a later field look wrong.
        let value = read(&mut object).map_err(|error| object.missing().unwrap_or(error))?;
        object.finish().map(|()| value)
    }
}

impl<'a> ObjectReader<'a> {
    #[inline]
    fn get(&mut self, name: &str) -> Option<&'a Json<'a>> {
        let word = first_eight(name.as_bytes());
        let member = self.members.iter().find(|member| member.is(name, word))?;
        self.used += usize::from(!member.is_used.replace(true));
        Some(&member.value)
    }

    fn parse<F: Format>(&mut self, name: &str) -> Result<Option<F::Value>> {
        let selectors = self.selectors;
        self.optional(name, |json| F::parse(json, selectors))
    }

    pub(crate) fn optional<T>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&Json) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(json) = self.get(name) else { return Ok(None) };
        parse(json).map(Some).map_err(|error| error.within(name))
    }

    pub(crate) fn required<T: Default>(
        &mut self,
        name: &'static str,
        parse: impl FnOnce(&Json) -> Result<T>,
    ) -> Result<T> {
        let value = self.optional(name, parse)?;
        if value.is_none() {
            self.missing.get_or_insert(name);
        }
        Ok(value.unwrap_or_default())
    }

    /// A part of an extended item is present if it, or a later one, has any key.
    pub(crate) fn part<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let (used, missing) = (self.used, self.missing);
        let part = read(self)?;
        if self.used > used {
            return Ok(Some(part));
        }
        self.missing = missing;
        Ok(None)
    }

    #[inline]
    fn finish(&self) -> Result {
        if self.used == self.members.len() && self.missing.is_none() {
            return Ok(());
        }
        self.leftover().or_else(|| self.missing()).map_or(Ok(()), Err)
    }

    fn missing(&self) -> Option<Error> {
        self.missing.map(|name| malformed("the field is missing").within(name))
    }

    fn leftover(&self) -> Option<Error> {
        let key = self.members.iter().find(|member| !member.is_used.get())?.key;
        let repeated = self.members.iter().any(|other| other.is_used.get() && other.key == key);
        let cause = if repeated { "the key is repeated" } else { "unknown key" };
        let printable: String = key.escape_debug().take(40).collect();
        Some(malformed(cause).within(if key.is_empty() { "\"\"" } else { &printable }))
    }
}

impl FieldSource for ObjectReader<'_> {
    fn read<F: Fixed>(&mut self, name: &'static str, _: usize) -> Result<F::Value> {
        let selectors = self.selectors;
        self.required(name, |json| F::parse(json, selectors))
    }

    fn spare<F: Fixed>(&mut self, name: &'static str, _: usize) -> Result<F::Value> {
        Ok(self.parse::<F>(name)?.unwrap_or_default())
    }

    fn extent<P: Fields>(&mut self) -> Result<Option<P>> {
        self.part(P::read)
    }

    fn unknown_extents(&mut self) -> Result<Extents> {
        let octets = self.get(Key::EXTENTS.name).map_or(Ok(Vec::new()), Json::octets);
        Ok(Extents::new(&octets.map_err(|error| error.within(Key::EXTENTS.name))?))
    }

    fn selector(&self, path: &str) -> Option<u64> {
        self.selectors.get(path)
    }
}

impl ItemSource for ObjectReader<'_> {
    #[inline]
    fn read<F: Format>(
        &mut self,
        _: usize,
        name: &'static str,
        slot: &mut Option<F::Value>,
    ) -> Result {
        // Most items are absent, and once all keys are used no other can be there.
        *slot = if self.used < self.members.len() { self.parse::<F>(name)? } else { None };
        Ok(())
    }

    fn selector(&self, path: &str) -> Option<u64> {
        self.selectors.get(path)
    }
}
