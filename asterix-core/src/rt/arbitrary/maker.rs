//! The source that turns a `read` function into a made-up value.

use alloc::string::String;
use alloc::vec::Vec;

use super::dice::Dice;
use crate::rt::wire::Bits;
use crate::rt::{
    FieldSource, Fields, Fixed, Format, ItemSource, NO_SLOT, RandomField, Result, Selectors,
};
use crate::{Extents, Octets};

/// What a typed report asks of its record, by path.
#[derive(Default)]
pub(super) struct Demands {
    pub present: Vec<&'static str>,
    pub absent: Vec<&'static str>,
    pub values: Vec<(&'static str, u64)>,
}

pub struct Maker<'a> {
    dice: Dice<'a>,
    demands: &'a Demands,
    selectors: Selectors<'a>,
    /// Of the value that is being made.
    path: String,
}

impl<'a> Maker<'a> {
    pub(super) fn run<T>(
        dice: &mut Dice<'a>,
        demands: &Demands,
        selectors: Selectors<'_>,
        make: impl FnOnce(&mut Maker<'_>) -> T,
    ) -> T {
        let mut maker = Maker { dice: *dice, demands, selectors, path: String::new() };
        let made = make(&mut maker);
        dice.state = maker.dice.state;
        made
    }

    /// Any value of an element's bits.
    pub(crate) fn bits<F: Fixed>(&mut self) -> Result<F::Value> {
        let octets = self.octets(F::BITS.div_ceil(8));
        F::unpack(Bits::new(&octets, self.selectors))
    }

    /// Half of all numbers are small, since that is where tables and cases have their entries.
    pub(crate) fn number<F: Fixed>(&mut self) -> Result<F::Value> {
        let demanded = self.demands.values.iter().find(|(path, _)| self.rest_of(path) == Some(""));
        let number = match demanded {
            Some(&(_, value)) => value,
            None if self.dice.once_in(2) => return self.bits::<F>(),
            None => self.dice.below(8) as u64,
        };
        F::unpack(Bits::new(&number.to_be_bytes(), self.selectors).skip(64 - F::BITS))
    }

    pub(crate) fn content(&mut self) -> Octets {
        let len = self.len(0, 255);
        self.octets(len).into()
    }

    pub(crate) fn fields<T: Fields>(&mut self) -> Result<T> {
        T::read(&mut Part { maker: self, octets: T::BITS / 8, made: Vec::new(), demand: None })
    }

    pub(crate) fn list<T, L: FromIterator<T>>(
        &mut self,
        min: usize,
        entry: fn(&mut Self) -> Result<T>,
    ) -> Result<L> {
        (0..self.len(min, 32)).map(|_| entry(self)).collect()
    }

    pub(crate) fn random_fields<T: RandomField>(&mut self, uap: &[&str]) -> Result<Vec<T>> {
        // A random field counts as its item, so it is at that item's path.
        let own_path = core::mem::take(&mut self.path);
        let mut fields = Vec::new();
        for _ in 0..self.len(0, 8) {
            let name = uap[self.dice.below(uap.len())];
            fields.extend(T::read(name, self)?);
        }
        self.path = own_path;
        Ok(fields)
    }

    /// Mostly up to three more than `min`, and now and then anything below `limit`.
    fn len(&mut self, min: usize, limit: usize) -> usize {
        let choices = if self.dice.once_in(16) { limit - min } else { 4 };
        min + self.dice.below(choices)
    }

    fn octets(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| self.dice.octet()).collect()
    }

    fn inside<T>(&mut self, name: &str, make: impl FnOnce(&mut Self) -> T) -> T {
        let len = self.path.len();
        self.path.extend([if len == 0 { "" } else { "/" }, name]);
        let made = make(self);
        self.path.truncate(len);
        made
    }

    /// What follows the value that is being made in `path`, if that leads through it.
    fn rest_of<'p>(&self, path: &'p str) -> Option<&'p str> {
        let rest = path.strip_prefix(&self.path[..])?;
        matches!(rest.as_bytes(), [] | [b'/' | b'(', ..]).then_some(rest)
    }

    /// Whether the value that is being made must be present or absent.
    fn demand(&self) -> Option<bool> {
        let Demands { present, absent, .. } = self.demands;
        if present.iter().any(|path| self.rest_of(path).is_some()) {
            return Some(true);
        }
        absent.contains(&self.path.as_str()).then_some(false)
    }
}

impl ItemSource for Maker<'_> {
    fn read<F: Format>(
        &mut self,
        frn: usize,
        name: &'static str,
        slot: &mut Option<F::Value>,
    ) -> Result {
        *slot = if frn == NO_SLOT { None } else { self.take::<F>(frn, name)? };
        Ok(())
    }

    fn take<F: Format>(&mut self, _: usize, name: &'static str) -> Result<Option<F::Value>> {
        self.inside(name, |maker| {
            let present = maker.demand().unwrap_or_else(|| maker.dice.once_in(2));
            present.then(|| F::arbitrary(maker)).transpose()
        })
    }

    fn selector(&self, path: &str) -> Option<u64> {
        self.selectors.get(path)
    }
}

/// A group, or one part of an extended item.
struct Part<'m, 'a> {
    maker: &'m mut Maker<'a>,
    octets: usize,
    /// The dice that each field was made with. A `case` reads its selector once more, and must get
    /// the same value.
    made: Vec<(&'static str, Dice<'a>)>,
    /// Whether a field of this part or a later one must be present, or one of this part absent.
    demand: Option<bool>,
}

impl FieldSource for Part<'_, '_> {
    fn read<F: Fixed>(&mut self, name: &'static str, _: usize) -> Result<F::Value> {
        self.maker.inside(name, |maker| {
            self.demand = self.demand.or(maker.demand());
            let Some(&(_, dice)) = self.made.iter().find(|(made, _)| *made == name) else {
                self.made.push((name, maker.dice));
                return F::arbitrary(maker);
            };
            let current = core::mem::replace(&mut maker.dice, dice);
            let value = F::arbitrary(maker);
            maker.dice = current;
            value
        })
    }

    fn spare<F: Fixed>(&mut self, _: &'static str, _: usize) -> Result<F::Value> {
        if self.maker.dice.once_in(32) { self.maker.bits::<F>() } else { Ok(F::Value::default()) }
    }

    fn extent<P: Fields>(&mut self) -> Result<Option<P>> {
        let sent = self.maker.dice.once_in(2);
        let mut next =
            Part { maker: self.maker, octets: P::BITS / 8, made: Vec::new(), demand: None };
        let part = P::read(&mut next)?;
        self.demand = self.demand.or(next.demand.filter(|present| *present));
        Ok(next.demand.unwrap_or(sent).then_some(part))
    }

    fn unknown_extents(&mut self) -> Result<Extents> {
        if !self.maker.dice.once_in(32) {
            return Ok(Extents::default());
        }
        let mut extent = self.maker.octets(self.octets);
        extent[self.octets - 1] &= !1;
        Ok(Extents::new(&extent))
    }

    fn selector(&self, path: &str) -> Option<u64> {
        self.maker.selectors.get(path)
    }
}
