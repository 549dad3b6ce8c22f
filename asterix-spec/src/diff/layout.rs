//! Structures as runs of bits, with groups flattened.

use std::ops::Range;

use crate::shape::common_bits;
use crate::spec::{Content, Count, Member, Rule, Structure};

/// The parts of an extended item. A structure of fixed size is one part with no FX.
pub struct Layout<'a> {
    pub parts: Vec<Part<'a>>,
    /// A list with FX bits repeats its one part.
    pub repeats: bool,
}

#[derive(Default)]
pub struct Part<'a> {
    pub fields: Vec<Field<'a>>,
    /// With the FX bit.
    pub bits: usize,
    pub fx: bool,
}

pub struct Field<'a> {
    /// Empty where the whole structure is one element.
    pub names: Vec<&'a str>,
    pub title: &'a str,
    /// Counted from the start of the part.
    pub bits: Range<usize>,
    pub form: Form<'a>,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Element(&'a Rule<Content>),
    Case(&'a Rule<Structure>),
}

impl<'a> Layout<'a> {
    /// `None` for the structures that a count, a length or an FSPEC starts.
    pub fn of(structure: &'a Structure) -> Option<Self> {
        let whole = |structure, fx| {
            let mut part = Part::default();
            part.add(structure, &[], "");
            part.ending(fx)
        };
        let (parts, repeats) = match structure {
            Structure::Element { .. } | Structure::Group(_) => {
                (vec![whole(structure, false)], false)
            }
            Structure::Repetitive { count: Count::Fx, entry } => (vec![whole(entry, true)], true),
            Structure::Extended(parts) => {
                let parts = parts.iter().map(|extent| {
                    let mut part = Part::default();
                    part.add_members(&extent.members, &[]);
                    part.ending(extent.fx)
                });
                (parts.collect(), false)
            }
            _ => return None,
        };
        Some(Self { parts, repeats })
    }

    pub fn part(&self, index: usize) -> Option<&Part<'a>> {
        self.parts.get(if self.repeats { 0 } else { index })
    }

    pub fn has(&self, field: &Field) -> bool {
        self.parts.iter().flat_map(|part| &part.fields).any(|other| other.names == field.names)
    }
}

impl<'a> Part<'a> {
    fn add(&mut self, structure: &'a Structure, names: &[&'a str], title: &'a str) {
        match structure {
            Structure::Element { bits, content } => {
                self.push(*bits, Form::Element(content), names, title)
            }
            Structure::Group(members) => self.add_members(members, names),
            _ => {}
        }
    }

    fn add_members(&mut self, members: &'a [Member], parents: &[&'a str]) {
        for member in members {
            match member {
                Member::Spare(bits) => self.bits += bits,
                Member::Field(field) => {
                    let names = [parents, &[&field.name]].concat();
                    match &field.structure {
                        Rule::Always(structure) => self.add(structure, &names, &field.title),
                        case => self.push(
                            common_bits(case).unwrap_or(0),
                            Form::Case(case),
                            &names,
                            &field.title,
                        ),
                    }
                }
            }
        }
    }

    fn push(&mut self, bits: usize, form: Form<'a>, names: &[&'a str], title: &'a str) {
        self.fields.push(Field {
            names: names.to_vec(),
            title,
            bits: self.bits..self.bits + bits,
            form,
        });
        self.bits += bits;
    }

    fn ending(self, fx: bool) -> Self {
        Self { bits: self.bits + usize::from(fx), fx, ..self }
    }

    pub fn overlapping(&self, field: &Field) -> Vec<&Field<'a>> {
        let overlaps =
            |other: &&Field| other.bits.start < field.bits.end && field.bits.start < other.bits.end;
        self.fields.iter().filter(overlaps).collect()
    }

    /// Whether a field has the bit where an FX bit would be.
    pub fn ends_in_a_field(&self) -> bool {
        self.fields.last().is_some_and(|field| field.bits.end == self.bits)
    }
}

impl Field<'_> {
    pub fn name(&self) -> String {
        if self.names.is_empty() { "one element".into() } else { self.names.join("/") }
    }

    pub fn is_raw(&self) -> bool {
        matches!(self.form, Form::Element(Rule::Always(Content::Raw)))
    }

    /// Whether the two have one path, or one is an element that became a group around the other.
    pub fn is_akin(&self, other: &Self) -> bool {
        self.names.iter().zip(&other.names).all(|(ours, theirs)| ours == theirs)
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.bits.start <= other.bits.start && other.bits.end <= self.bits.end
    }
}
