//! Made-up values for property tests and fuzzers, all of which encode.
//!
//! A [`Maker`] gives each element a value that fits. What it cannot know, such as which values pick
//! a UAP, is left to trial: a record that does not encode is made again with other dice.

mod dice;
mod maker;

use alloc::vec::Vec;

pub use arbitrary::{Arbitrary, Result, Unstructured};

use self::dice::Dice;
use self::maker::Demands;
pub use self::maker::Maker;
use super::presence::demand;
use super::report::{self, Report, shapes_reports};
use super::selectors::FoundSelectors;
use super::{Check, Expansion, Explicit, Format, Items, Rule, Selectors, Types};
use crate::{Ascii, AsterixRecord, Icao, List, Octal, Octets, SacSic};

/// Enough to hit one value of a selector of eight bits.
const ATTEMPTS: u64 = 20_000;

pub fn record<R: AsterixRecord>(input: &mut Unstructured<'_>) -> Result<R> {
    first_sound(input, &|dice| encodable_record(dice, &Demands::default()))
}

pub fn expansion<E: Expansion>(input: &mut Unstructured<'_>) -> Result<E> {
    first_sound(input, &|dice| {
        root::<E>(dice, &Demands::default(), &|_| ()).filter(|it| it.encode().is_ok())
    })
}

pub fn report<T: Report>(input: &mut Unstructured<'_>) -> Result<T> {
    first_sound(input, &|dice| {
        let demands = demands(T::Record::RULES, T::TYPES, T::COLUMN, dice);
        report::try_from(encodable_record(dice, &demands)?).ok()
    })
}

/// An item or field on its own.
pub fn part<F: Format>(input: &mut Unstructured<'_>) -> Result<F::Value> {
    first_sound(input, &|dice| {
        Maker::run(dice, &Demands::default(), Selectors::default(), F::arbitrary).ok()
    })
}

/// Only the first attempt takes bytes from the input, so that a fuzzer steers it.
fn first_sound<T>(
    input: &mut Unstructured<'_>,
    make: &dyn Fn(&mut Dice<'_>) -> Option<T>,
) -> Result<T> {
    let bytes = input.peek_bytes(input.len()).unwrap_or_default();
    let mut dice = Dice::new(bytes);
    let first = make(&mut dice);
    let used = input.bytes(bytes.len().min(dice.state as usize))?;
    first
        .or_else(|| (0..ATTEMPTS).find_map(|attempt| make(&mut Dice::after(used, attempt))))
        .ok_or(arbitrary::Error::IncorrectFormat)
}

fn encodable_record<R: AsterixRecord>(dice: &mut Dice<'_>, demands: &Demands) -> Option<R> {
    let uap = match R::NAMED_UAPS {
        [] => None,
        uaps => Some(uaps[dice.below(uaps.len())].1),
    };
    let record = root(dice, demands, &|record: &mut R| record.set_uap(uap))?;
    record.encode_block(&mut Vec::new()).is_ok().then_some(record)
}

/// As in decoding, the same dice are thrown again until the selectors that a pass assumed are the
/// ones that it made.
fn root<T: Items>(dice: &mut Dice<'_>, demands: &Demands, prepare: &dyn Fn(&mut T)) -> Option<T> {
    let (start, mut assumed) = (*dice, FoundSelectors::default());
    for _ in 0..=T::SELECTORS.len() {
        let mut root = T::default();
        prepare(&mut root);
        *dice = start;
        Maker::run(dice, demands, Selectors(&assumed.values), |maker| root.read(maker)).ok()?;
        let found = FoundSelectors::in_record(&root);
        if found.values == assumed.values {
            return Some(root);
        }
        assumed = found;
    }
    None
}

/// What the rules ask of a record of one type, with a choice made wherever they leave one.
fn demands(rules: &[Rule], types: &Types, column: usize, dice: &mut Dice<'_>) -> Demands {
    let rows = types.columns[column].1;
    let values = rows[dice.below(rows.len())].iter().map(|&value| value as u64);
    let mut demands = Demands {
        present: types.by.to_vec(),
        absent: Vec::new(),
        values: types.by.iter().copied().zip(values).collect(),
    };
    for rule in rules.iter().filter(|rule| shapes_reports(rule)) {
        match rule.check {
            Check::Presence(table, cells) if core::ptr::eq(table, types) => {
                match demand(cells, Some(column)) {
                    Some(true) => demands.present.push(rule.path),
                    Some(false) => demands.absent.push(rule.path),
                    None => {}
                }
            }
            Check::OnlyOneOf(paths) => {
                let chosen = paths[dice.below(paths.len())];
                demands.present.push(chosen);
                demands.absent.extend(paths.iter().filter(|path| **path != chosen));
            }
            _ => {}
        }
    }
    demands
}

macro_rules! by_format {
    ($name:ty, $format:ty $(, $len:ident)?) => {
        impl<'a, $(const $len: usize)?> Arbitrary<'a> for $name {
            fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
                part::<$format>(input)
            }
        }
    };
}

by_format!(Ascii<LEN>, Self, LEN);
by_format!(Icao<LEN>, Self, LEN);
by_format!(Octal<LEN>, Self, LEN);
by_format!(Octets, Explicit);

/// One to eight entries, which any list can count.
impl<'a, T: Default + Arbitrary<'a>> Arbitrary<'a> for List<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        (0..input.int_in_range(1..=8)?).map(|_: u8| input.arbitrary()).collect()
    }
}

impl<'a> Arbitrary<'a> for SacSic {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Self { sac: input.arbitrary()?, sic: input.arbitrary()? })
    }
}

/// `arbitrary!(record, Record)`, `arbitrary!(groups, [A, B])` and so on.
#[doc(hidden)]
#[macro_export]
macro_rules! __arbitrary {
    (record, $name:ident) => {
        $crate::__arbitrary!(@impl $name, $crate::rt::arbitrary::record);
    };
    (expansion, $name:ident) => {
        $crate::__arbitrary!(@impl $name, $crate::rt::arbitrary::expansion);
    };
    (scalars, [$($name:ident),* $(,)?] $(,)?) => {
        $($crate::__arbitrary!(@impl $name, $crate::rt::arbitrary::part::<Self>);)*
    };
    (groups, [$($name:ident),* $(,)?] $(,)?) => {
        $($crate::__arbitrary!(@impl $name, $crate::rt::arbitrary::part::<$crate::rt::Group<Self>>);)*
    };
    (compounds, [$($name:ident),* $(,)?] $(,)?) => {
        $($crate::__arbitrary!(@impl $name, $crate::rt::arbitrary::part::<$crate::rt::Compound<Self>>);)*
    };
    (reports, [$($name:ident),+ $(,)?] $(,)?) => {
        $($crate::__arbitrary!(@impl $name, $crate::rt::arbitrary::report);)+
        $crate::__arbitrary!(@impl Report, |input| {
            $crate::rt::arbitrary::one_of(input, &[$(|input| {
                $crate::rt::arbitrary::report::<$name>(input).map(Self::from)
            }),+])
        });
    };
    (@impl $name:ident, $make:expr) => {
        impl<'a> $crate::rt::arbitrary::Arbitrary<'a> for $name {
            #[inline]
            fn arbitrary(
                input: &mut $crate::rt::arbitrary::Unstructured<'a>,
            ) -> $crate::rt::arbitrary::Result<Self> {
                let make: $crate::rt::arbitrary::Make<Self> = $make;
                make(input)
            }
        }
    };
}

pub type Make<T> = fn(&mut Unstructured<'_>) -> Result<T>;

pub fn one_of<T>(input: &mut Unstructured<'_>, choices: &[Make<T>]) -> Result<T> {
    input.choose(choices)?(input)
}
