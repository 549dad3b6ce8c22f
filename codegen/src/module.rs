//! The Rust module of one edition, with every name and type decided.

use std::collections::HashMap;

use asterix_spec::layout::{Run, Selector, form_of};
use asterix_spec::spec::{Alphabet, Count, Kind, Spec};

pub struct Module<'a> {
    pub spec: &'a Spec,
    /// `v1_3` or `ref_v1_5`.
    pub name: String,
    pub root: Root,
    /// Parents come before their members.
    pub types: Vec<TypeDef>,
    /// Where each is in `types`.
    pub type_indices: HashMap<TypeId, usize>,
    /// Every item, field and form, by path.
    pub members: HashMap<String, NamedMember>,
    /// By path.
    pub tables: HashMap<String, TableHistory>,
}

pub struct NamedMember {
    /// The Rust field. A form of a case has none.
    pub field: Option<String>,
    pub ty: Type,
}

/// The `Record` or the `Expansion`.
pub struct Root {
    pub items: Vec<Field>,
    pub uaps: Vec<Uap>,
    /// The paths of the selectors that lie outside the group of their `case`.
    pub selectors: Vec<String>,
    /// The variant of `RandomField` for each item, if the category has random fields.
    pub random_variants: Vec<RandomVariant>,
}

pub struct RandomVariant {
    /// The item's name in the spec.
    pub key: String,
    pub variant: String,
}

pub struct Uap {
    pub name: String,
    pub variant: String,
    pub slots: Vec<Option<String>>,
}

/// Identifies a type by its place in the spec, which does not depend on its Rust name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeId {
    pub path: String,
    /// 0, or the number of an extent.
    pub part: usize,
}

pub struct TypeDef {
    pub id: TypeId,
    pub name: String,
    pub doc: Doc,
    pub body: Body,
    /// Where an earlier module defines the same type.
    pub home: Option<Home>,
}

pub struct Home {
    pub module: String,
    pub name: String,
}

#[derive(Clone, Default, PartialEq)]
pub struct Doc {
    pub reference: String,
    pub title: String,
    pub prose: Vec<String>,
}

#[derive(PartialEq)]
pub enum Body {
    /// A table that names every bit pattern.
    Enum { bits: usize, values: Vec<TableValue> },
    /// Any other table.
    Newtype { bits: usize, values: Vec<TableValue>, runs: Vec<Run<String>> },
    Quantity {
        raw: Integer,
        lsb: Lsb,
        unit: String,
        /// What `raw` was before an erratum changed it. That still decides the Rust type.
        published: Option<Integer>,
    },
    /// A group, or a part of an extended item.
    Fields { bits: usize, fields: Vec<Field>, tail: Tail, extended: bool },
    /// `frns` has the number of each subitem's presence bit.
    Compound { subitems: Vec<Field>, frns: Vec<usize> },
    /// The last form is the default; `initial` is the one that a new value has.
    Case { selectors: Vec<Selector>, forms: Vec<CaseVariant>, initial: usize },
}

/// The sign and the width of an integer on the wire.
#[derive(Clone, Copy, PartialEq)]
pub struct Integer {
    pub signed: bool,
    pub bits: usize,
}

/// The names of a table in this edition and those before it, which the next edition must respect.
pub struct TableHistory {
    pub is_enum: bool,
    /// An enum that becomes a newtype keeps the spelling of its variants.
    pub is_camel_case: bool,
    pub values: Vec<TableValue>,
    /// The values that are gone or mean something else now.
    pub retired: Vec<TableValue>,
}

#[derive(Clone, PartialEq)]
pub struct TableValue {
    pub value: u64,
    pub name: String,
    pub text: String,
}

#[derive(PartialEq)]
pub struct Lsb {
    pub numerator: f64,
    pub denominator: f64,
    pub text: String,
}

#[derive(PartialEq)]
pub struct Field {
    /// The name in the spec.
    pub key: String,
    pub name: String,
    /// Counted from the start of its group or part; 0 elsewhere.
    pub first_bit: usize,
    pub spare: bool,
    pub ty: Type,
    /// The declared range, in words.
    pub range: Option<String>,
    pub doc: Doc,
}

/// What the FX bit of a part leads to.
#[derive(PartialEq)]
pub enum Tail {
    NoFx,
    Extent { name: String, part: TypeId },
    UnknownExtents,
}

/// One form of a case.
#[derive(PartialEq)]
pub struct CaseVariant {
    pub values: Vec<u64>,
    pub variant: String,
    /// As in a path: `(1)`, `(default)`, or `(1)(2)` within another form.
    pub label: String,
    pub ty: Type,
    pub range: Option<String>,
}

#[derive(Clone, PartialEq)]
pub enum Type {
    Int {
        signed: bool,
        bits: usize,
    },
    /// Up to 64 bits that JSON shows as hex.
    Hex {
        bits: usize,
    },
    Wide {
        bits: usize,
    },
    Text {
        alphabet: Alphabet,
        len: usize,
    },
    Octets,
    List {
        count: Count,
        entry: Box<Type>,
    },
    RandomFields,
    Defined(TypeId),
}

/// `v1_3`, or `ref_v1_5` for an expansion.
pub fn module_name(spec: &Spec) -> String {
    let prefix = if spec.is_expansion() { "ref_" } else { "" };
    format!("{prefix}v{}_{}", spec.edition.major, spec.edition.minor)
}

/// The width of the smallest Rust integer that holds `bits`.
pub fn primitive_bits(bits: usize) -> usize {
    bits.next_power_of_two().max(8)
}

impl Module<'_> {
    pub fn root_name(&self) -> &'static str {
        if self.spec.is_expansion() { "Expansion" } else { "Record" }
    }

    pub fn find(&self, id: &TypeId) -> Option<&TypeDef> {
        self.type_indices.get(id).map(|&index| &self.types[index])
    }

    pub fn get(&self, id: &TypeId) -> &TypeDef {
        self.find(id).expect("every id is of a type in its module")
    }

    /// The module that defines a type, and its name there.
    pub fn definition_of(&self, id: &TypeId) -> (&str, &str) {
        let def = self.get(id);
        def.home.as_ref().map_or((&self.name, &def.name), |home| (&home.module, &home.name))
    }

    /// Whether the record has a field `uap`. It needs one if there are several UAPs and no
    /// selector.
    pub fn names_uap(&self) -> bool {
        self.root.uaps.len() > 1 && matches!(self.spec.kind, Kind::Category { selector: None, .. })
    }

    pub fn body(&self, ty: &Type) -> Option<&Body> {
        match ty {
            Type::Defined(id) => Some(&self.get(id).body),
            _ => None,
        }
    }

    /// Whether `test` holds for a type or for any that it is made of.
    pub fn any_within(&self, def: &TypeDef, test: &dyn Fn(&TypeDef) -> bool) -> bool {
        test(def) || def.body.parts().into_iter().any(|id| self.any_within(self.get(id), test))
    }

    /// Whether a value needs no heap: tables, quantities, groups, and choices between those.
    pub fn is_copy(&self, ty: &Type) -> bool {
        match ty {
            Type::Octets | Type::List { .. } | Type::RandomFields => false,
            _ => self.body(ty).is_none_or(|body| self.is_copy_body(body)),
        }
    }

    pub fn is_copy_body(&self, body: &Body) -> bool {
        match body {
            Body::Fields { extended: true, .. } | Body::Compound { .. } => false,
            Body::Case { forms, .. } => forms.iter().all(|form| self.is_copy(&form.ty)),
            _ => true,
        }
    }

    /// The fields of all extents after a part, each with the way to its extent: `["ext1", "ext2"]`.
    pub fn later_fields<'m>(&'m self, mut tail: &'m Tail) -> Vec<(Vec<&'m str>, &'m Field)> {
        let (mut found, mut way) = (Vec::new(), Vec::new());
        while let Tail::Extent { name, part } = tail
            && let Body::Fields { fields, tail: next, .. } = &self.get(part).body
        {
            way.push(name.as_str());
            found.extend(fields.iter().filter(|it| !it.spare).map(|field| (way.clone(), field)));
            tail = next;
        }
        found
    }
}

impl Body {
    /// The defined types that this one holds.
    pub fn parts(&self) -> Vec<&TypeId> {
        match self {
            Self::Enum { .. } | Self::Newtype { .. } | Self::Quantity { .. } => Vec::new(),
            Self::Fields { fields, tail: Tail::Extent { part, .. }, .. } => {
                fields.iter().filter_map(|field| field.ty.defined()).chain([part]).collect()
            }
            Self::Fields { fields, .. } | Self::Compound { subitems: fields, .. } => {
                fields.iter().filter_map(|field| field.ty.defined()).collect()
            }
            Self::Case { forms, .. } => forms.iter().filter_map(|form| form.ty.defined()).collect(),
        }
    }

    /// The paths of the selectors that a `case` needs from outside its group.
    pub fn outside_selectors(&self) -> impl Iterator<Item = &String> {
        let selectors = if let Self::Case { selectors, .. } = self { &selectors[..] } else { &[] };
        selectors.iter().filter_map(|selector| match selector {
            Selector::Elsewhere(path) => Some(path),
            Selector::Sibling(_) => None,
        })
    }
}

impl CaseVariant {
    /// The path of this form of the case that has the type `case`.
    pub fn path(&self, case: &TypeId) -> String {
        format!("{}{}", &case.path[..case.path.len() - form_of(&case.path).len()], self.label)
    }
}

impl Type {
    fn defined(&self) -> Option<&TypeId> {
        match self {
            Self::Defined(id) => Some(id),
            Self::List { entry, .. } => entry.defined(),
            _ => None,
        }
    }
}
