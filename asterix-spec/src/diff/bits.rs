//! The fields of a layout's parts with groups flattened, so that two editions compare bit by bit.

use std::ops::Range;

use crate::layout::{Member, Shape, Value};
use crate::spec::{Content, Count};

/// The parts of an extended item. A value of fixed size is one part with no FX.
pub struct FlatItem<'a> {
    pub parts: Vec<FlatPart<'a>>,
    /// A list with FX bits repeats its one part.
    pub repeats: bool,
}

pub struct FlatPart<'a> {
    pub fields: Vec<FlatField<'a>>,
    /// With the FX bit.
    pub bits: usize,
    pub fx: bool,
}

/// An element or a case.
pub struct FlatField<'a> {
    /// Empty where the whole item is one element.
    pub names: Vec<&'a str>,
    pub title: &'a str,
    /// Counted from the start of the part.
    pub bits: Range<usize>,
    pub value: &'a Value<'a>,
}

impl<'a> FlatItem<'a> {
    /// `None` for what starts with a count, a length or an FSPEC.
    pub fn of(value: &'a Value<'a>) -> Option<Self> {
        let whole = |value: &'a Value<'a>, fx| {
            let bits = value.shape.bits()?;
            let field = FlatField { names: Vec::new(), title: "", bits: 0..bits, value };
            Some(vec![FlatPart { fields: field.flattened(), bits: bits + usize::from(fx), fx }])
        };
        let (parts, repeats) = match &*value.shape {
            Shape::List { count: Count::Fx, entry } => (whole(entry, true)?, true),
            Shape::Extended(parts) => {
                let parts = parts.iter().map(|part| FlatPart {
                    fields: flatten(&part.members, &[], 0),
                    bits: part.bits,
                    fx: part.fx,
                });
                (parts.collect(), false)
            }
            _ => (whole(value, false)?, false),
        };
        Some(Self { parts, repeats })
    }

    pub fn part(&self, index: usize) -> Option<&FlatPart<'a>> {
        self.parts.get(if self.repeats { 0 } else { index })
    }

    pub fn has(&self, field: &FlatField) -> bool {
        self.parts.iter().flat_map(|part| &part.fields).any(|other| other.names == field.names)
    }
}

fn flatten<'a>(members: &'a [Member<'a>], parents: &[&'a str], start: usize) -> Vec<FlatField<'a>> {
    let field = |member: &'a Member<'a>| {
        let first = start + member.first_bit;
        FlatField {
            names: [parents, &[&member.name]].concat(),
            title: member.title,
            bits: first..first + member.value.shape.bits().unwrap_or(0),
            value: &member.value,
        }
    };
    members.iter().filter(|it| !it.spare).map(field).flat_map(FlatField::flattened).collect()
}

impl<'a> FlatPart<'a> {
    pub fn overlapping(&self, field: &FlatField) -> Vec<&FlatField<'a>> {
        let overlaps = |other: &&FlatField| {
            other.bits.start < field.bits.end && field.bits.start < other.bits.end
        };
        self.fields.iter().filter(overlaps).collect()
    }

    /// Whether a field has the bit where an FX bit would be.
    pub fn ends_in_a_field(&self) -> bool {
        self.fields.last().is_some_and(|field| field.bits.end == self.bits)
    }
}

impl FlatField<'_> {
    fn flattened(self) -> Vec<Self> {
        match &*self.value.shape {
            Shape::Group(part) => flatten(&part.members, &self.names, self.bits.start),
            _ => vec![self],
        }
    }

    pub fn name(&self) -> String {
        if self.names.is_empty() { "one element".into() } else { self.names.join("/") }
    }

    pub fn is_raw(&self) -> bool {
        self.value.shape.content() == Some(&Content::Raw)
    }

    /// Whether the two have one path, or one is an element that became a group around the other.
    pub fn is_akin(&self, other: &Self) -> bool {
        self.names.iter().zip(&other.names).all(|(ours, theirs)| ours == theirs)
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.bits.start <= other.bits.start && other.bits.end <= self.bits.end
    }
}
