//! The layout of one edition, as data.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::num::NonZeroU64;

use super::{Number, tape};
use crate::Severity;
use crate::rt::{Key, Notation, RuleSet, Selectors};

/// An edition of a category, or of its Reserved Expansion Field.
pub struct Program {
    pub category: u8,
    pub items: Vec<Item>,
    /// An expansion has one.
    pub uaps: Vec<Uap>,
    pub uap_choice: UapChoice,
    /// The size of an FSPEC that has no FX bits.
    pub fspec_octets: Option<usize>,
    /// The path of every [`Selector::Elsewhere`], sorted.
    pub selectors: Vec<&'static str>,
    pub rules: RuleSet,
    pub one_per_block: Option<(Severity, &'static str)>,
}

pub struct Uap {
    pub name: &'static str,
    /// For each FRN, an index into the items.
    pub slots: Vec<Option<usize>>,
}

/// Who says which UAP a record has.
pub enum UapChoice {
    OnlyOne,
    Caller,
    Selector {
        path: &'static str,
        /// The FRN of the selecting item. The UAPs are alike up to it.
        frn: usize,
        /// A value of the selector, and the index of the UAP that it picks.
        cases: Vec<(u64, usize)>,
    },
}

/// An item or a subitem.
pub struct Item {
    pub key: Key,
    pub shape: Shape,
    /// Its size, if that is fixed and at most a word, as that of most items is.
    pub(super) short: Option<u8>,
}

/// The subitems of a compound item.
pub struct ItemSet {
    pub items: Vec<Item>,
    /// For each FRN, an index into the items.
    pub slots: Vec<Option<usize>>,
}

/// A value that takes whole octets.
pub enum Shape {
    Packed(Packed),
    Extended(Vec<Part>),
    Explicit,
    Rep { count_octets: usize, entry: Box<Shape> },
    RepFx(Packed),
    Compound(ItemSet),
    Case(Case<Shape>),
    RandomFields,
}

/// A value of a fixed number of bits, which can start anywhere in an octet.
pub struct Packed {
    pub bits: usize,
    pub element: Element,
}

pub enum Element {
    Number(Number),
    /// More than 64 raw bits.
    Wide,
    Text(Alphabet),
    Group(Vec<Member>),
    Case(Case<Packed>),
}

#[derive(Clone, Copy)]
pub enum Alphabet {
    Ascii,
    Icao,
    Octal,
}

/// A field or a run of spare bits.
pub struct Member {
    pub key: Key,
    /// Where it starts in its group or part, in bits.
    pub first_bit: usize,
    pub is_spare: bool,
    pub value: Packed,
    /// For an unsigned integer within the first 64 bits, as most fields are: how far to shift
    /// those bits, and which of them to keep.
    pub(super) plain: Option<(u8, NonZeroU64)>,
}

/// The first part or an extent of an extended item.
pub struct Part {
    pub octets: usize,
    pub has_fx: bool,
    pub members: Vec<Member>,
}

pub struct Case<T> {
    pub selectors: Vec<Selector>,
    pub arms: Vec<CaseArm<T>>,
    pub default: Box<CaseArm<T>>,
}

pub struct CaseArm<T> {
    /// One for each selector.
    pub values: Vec<u64>,
    /// Such as `(1)` or `(default)`.
    pub label: &'static str,
    pub value: T,
}

pub enum Selector {
    /// These bits of the case's own group or part, which lie in the member of this index.
    Sibling { member: usize, first_bit: usize, bits: usize },
    /// The path from the record.
    Elsewhere(&'static str),
}

impl Packed {
    pub(super) fn octets(&self) -> usize {
        self.bits.div_ceil(8)
    }
}

impl Item {
    pub fn new(name: &'static str, shape: Shape) -> Self {
        let short = match &shape {
            Shape::Packed(value) if value.octets() <= tape::WORD => Some(value.octets() as u8),
            _ => None,
        };
        Self { key: Key::new(name), shape, short }
    }
}

impl Member {
    pub fn new(name: &'static str, first_bit: usize, is_spare: bool, value: Packed) -> Self {
        let plain = match (&value.element, 64_usize.checked_sub(first_bit + value.bits)) {
            (
                Element::Number(Number { signed: false, notation: Notation::Integer, .. }),
                Some(after),
            ) if !is_spare => {
                NonZeroU64::new(u64::MAX >> (64 - value.bits)).map(|mask| (after as u8, mask))
            }
            _ => None,
        };
        Self { key: Key::new(name), first_bit, is_spare, value, plain }
    }
}

impl Part {
    /// Whether more follows the part that `value` starts with.
    pub(super) fn continues(&self, value: &[u8]) -> bool {
        self.has_fx && value[self.octets - 1] & 1 == 1
    }
}

impl Alphabet {
    pub(super) fn bits(self) -> usize {
        match self {
            Self::Ascii => 8,
            Self::Icao => 6,
            Self::Octal => 3,
        }
    }
}

impl<T> Case<T> {
    /// The form of a field whose group starts at bit `group_start` of `octets`.
    pub(super) fn in_group(
        &self,
        octets: &[u8],
        group_start: usize,
        selectors: Selectors<'_>,
    ) -> &CaseArm<T> {
        let value = |selector: &Selector| match *selector {
            Selector::Sibling { first_bit, bits, .. } => {
                Some(tape::bits(octets, group_start + first_bit, bits))
            }
            Selector::Elsewhere(path) => selectors.get(path),
        };
        let is_picked = |arm: &&CaseArm<T>| {
            self.selectors.iter().zip(&arm.values).all(|(it, &wanted)| value(it) == Some(wanted))
        };
        self.arms.iter().find(is_picked).unwrap_or(&self.default)
    }

    /// The form of an item, which has no siblings.
    pub(super) fn in_record(&self, selectors: Selectors<'_>) -> &CaseArm<T> {
        self.in_group(&[], 0, selectors)
    }
}
