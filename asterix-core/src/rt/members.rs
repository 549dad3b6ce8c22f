//! The traits through which generated types list their members.

use super::{Fixed, Format, Result};
use crate::Extents;

/// The FRN of an item that the record's UAP lacks.
pub const NO_SLOT: usize = 0;

/// A group, or one part of an extended item: fields at fixed bit positions.
pub trait Fields: Default {
    /// The size, with the FX bit of a part.
    const BITS: usize;

    fn read(source: &mut impl FieldSource) -> Result<Self>;
    /// Gives the fields in wire order.
    fn write(&self, sink: &mut impl FieldSink) -> Result;
}

pub trait FieldSource {
    /// The field that starts at `first_bit`, counted from 0 in its group or part.
    fn read<F: Fixed>(&mut self, name: &'static str, first_bit: usize) -> Result<F::Value>;
    fn spare<F: Fixed>(&mut self, name: &'static str, first_bit: usize) -> Result<F::Value>;
    /// The next part, if the FX bit is set.
    fn extent<P: Fields>(&mut self) -> Result<Option<P>>;
    fn unknown_extents(&mut self) -> Result<Extents>;
    /// The value of a selecting field that lies outside this group.
    fn selector(&self, path: &str) -> Option<u64>;
}

pub trait FieldSink {
    fn write<F: Fixed>(&mut self, name: &'static str, value: &F::Value) -> Result;
    fn spare<F: Fixed<Value: PartialEq>>(&mut self, name: &'static str, value: &F::Value)
    -> Result;
    fn extent<P: Fields>(&mut self, part: &Option<P>) -> Result;
    fn unknown_extents(&mut self, extents: &Extents) -> Result;
    fn selector(&self, path: &str) -> Option<u64>;
    /// Announces the `form` of the next field, and whether its selectors have `picked` that one.
    fn case(&mut self, name: &'static str, form: &'static str, picked: bool) -> Result;
}

/// A record, an expansion or a compound item: optional items behind an FSPEC.
pub trait Items: Default {
    /// The size of an FSPEC that has no FX bits.
    const FSPEC_OCTETS: Option<usize> = None;
    /// In a record or expansion, the paths that any `selector` call below it asks for.
    const SELECTORS: &'static [&'static str] = &[];

    /// Overwrites every item, in the order of the FRNs.
    fn read(&mut self, source: &mut impl ItemSource) -> Result;
    fn write(&self, sink: &mut impl ItemSink) -> Result;
}

pub trait ItemSource {
    fn read<F: Format>(
        &mut self,
        frn: usize,
        name: &'static str,
        slot: &mut Option<F::Value>,
    ) -> Result;
    fn selector(&self, path: &str) -> Option<u64>;

    /// Says that no UAP is selected; `selector` is the path of the field that should, if any.
    fn no_uap(&mut self, _selector: &'static str) -> Result {
        Ok(())
    }

    #[inline]
    fn take<F: Format>(&mut self, frn: usize, name: &'static str) -> Result<Option<F::Value>> {
        let mut slot = None;
        self.read::<F>(frn, name, &mut slot)?;
        Ok(slot)
    }
}

pub trait ItemSink {
    fn put<F: Format>(&mut self, frn: usize, name: &'static str, value: &F::Value) -> Result;
    fn selector(&self, path: &str) -> Option<u64>;
    fn case(&mut self, name: &'static str, form: &'static str, picked: bool) -> Result;

    fn no_uap(&mut self, _selector: &'static str) -> Result {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<F: Format>(
        &mut self,
        frn: usize,
        name: &'static str,
        slot: &Option<F::Value>,
    ) -> Result {
        match slot {
            Some(value) => self.put::<F>(frn, name, value),
            None => Ok(()),
        }
    }
}

/// Any one item of a category, as random field sequencing carries it.
pub trait RandomField: Sized {
    /// For each UAP, the name of the item at each FRN.
    const UAPS: &'static [&'static [&'static str]];

    /// `None` if no item has this name.
    fn read(name: &str, source: &mut impl ItemSource) -> Result<Option<Self>>;
    fn write(&self, sink: &mut impl ItemSink) -> Result;
}
