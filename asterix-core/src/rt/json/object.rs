//! Reading a struct's members from an object, with no key left over.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{Json, malformed};
use crate::rt::view::EXTENTS_KEY;
use crate::rt::{FieldSource, Fields, Fixed, Format, ItemSource, Result, Selectors};
use crate::{Error, Extents};

pub(crate) struct ObjectReader<'a> {
    members: &'a [(String, Json)],
    used: Vec<bool>,
    /// The first absent field. A misspelt key is the better thing to report, so this waits.
    missing: Option<&'static str>,
    selectors: Selectors<'a>,
}

impl Json {
    pub(crate) fn read_object<T>(
        &self,
        selectors: Selectors<'_>,
        read: impl FnOnce(&mut ObjectReader<'_>) -> Result<T>,
    ) -> Result<T> {
        let Self::Object(members) = self else {
            return Err(self.mismatch("an object"));
        };
        let used = vec![false; members.len()];
        let mut object = ObjectReader { members, used, missing: None, selectors };
        // A missing selector makes a later field look wrong.
        let value = read(&mut object).map_err(|error| object.missing().unwrap_or(error))?;
        object.leftover().or_else(|| object.missing()).map_or(Ok(value), Err)
    }
}

impl<'a> ObjectReader<'a> {
    fn get(&mut self, name: &str) -> Option<&'a Json> {
        let index = self.members.iter().position(|(key, _)| key == name)?;
        self.used[index] = true;
        Some(&self.members[index].1)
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
        self.get(name).map(parse).transpose().map_err(|error| error.within(name))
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
        let (used, missing) = (self.used_count(), self.missing);
        let part = read(self)?;
        if self.used_count() > used {
            return Ok(Some(part));
        }
        self.missing = missing;
        Ok(None)
    }

    fn used_count(&self) -> usize {
        self.used.iter().filter(|used| **used).count()
    }

    fn missing(&self) -> Option<Error> {
        self.missing.map(|name| malformed("the field is missing").within(name))
    }

    fn leftover(&self) -> Option<Error> {
        let index = self.used.iter().position(|used| !used)?;
        let key = &self.members[index].0;
        let repeated = self.members[..index].iter().any(|(earlier, _)| earlier == key);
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
        let octets = self.get(EXTENTS_KEY).map_or(Ok(Vec::new()), Json::octets);
        Ok(Extents::new(&octets.map_err(|error| error.within(EXTENTS_KEY))?))
    }

    fn selector(&self, path: &str) -> Option<u64> {
        self.selectors.get(path)
    }
}

impl ItemSource for ObjectReader<'_> {
    fn read<F: Format>(
        &mut self,
        _: usize,
        name: &'static str,
        slot: &mut Option<F::Value>,
    ) -> Result {
        *slot = self.parse::<F>(name)?;
        Ok(())
    }

    fn selector(&self, path: &str) -> Option<u64> {
        self.selectors.get(path)
    }
}
