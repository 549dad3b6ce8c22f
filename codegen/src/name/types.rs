//! Defines and names the types below the record.

use std::collections::HashMap;

use asterix_spec::catalog::{self, JSON_INTEGER_BITS};
use asterix_spec::errata::Erratum;
use asterix_spec::layout::{
    CaseForm, Layout, Member, Part, Run, Selector, Shape, Table, Value, form_of,
};
use asterix_spec::range;
use asterix_spec::rules::Names;
use asterix_spec::spec::{Content, Number};

use super::inherit::Inherited;
use super::namespace::Namespace;
use super::scheme::Scheme;
use super::values::{self, Chosen};
use super::words::{Words, join_camel};
use crate::module::{
    Body, CaseVariant, Doc, Field, Integer, Lsb, NamedMember, TableHistory, Tail, Type, TypeDef,
    TypeId,
};

/// Names that no generated type may have: those of an edition's module, the runtime and the
/// prelude. Names are released, so this list never changes.
pub const RESERVED_TYPES: &str = "Record Expansion Uap RandomField RULES \
    Ascii AsterixRecord Block Blocks Error ErrorKind Extents Finding Icao List Octal Octets Records \
    Severity Wide \
    AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Box Clone Copy Debug Default DoubleEndedIterator Drop \
    Eq Err ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator Future Hash Into IntoFuture \
    IntoIterator Iterator None Ok Option Ord PartialEq PartialOrd Result Send Sized Some String \
    Sync ToOwned ToString TryFrom TryInto Unpin Vec";

pub(super) struct TypeNamer<'n> {
    layout: &'n Layout<'n>,
    chosen: &'n Names<'n>,
    inherited: &'n Inherited<'n>,
    scheme: Scheme,
    names: Namespace,
    /// For each type name, how many fields of the edition would get it if there were no clash.
    candidates: HashMap<String, usize>,
    pub types: Vec<TypeDef>,
    pub members: HashMap<String, NamedMember>,
    pub tables: HashMap<String, TableHistory>,
}

/// A value that may need a type.
#[derive(Clone, Copy)]
struct Subject<'s> {
    member: &'s Member<'s>,
    value: &'s Value<'s>,
    /// The name of its type, if it has one.
    name: &'s str,
    /// The prefix that a type inside it gets if its own name clashes.
    stem: &'s str,
}

impl<'n> TypeNamer<'n> {
    pub(super) fn new(
        layout: &'n Layout<'n>,
        chosen: &'n Names<'n>,
        inherited: &'n Inherited<'n>,
        scheme: Scheme,
    ) -> Self {
        let names =
            Namespace::with(RESERVED_TYPES.split_whitespace()).reserving(inherited.type_names());
        let (candidates, types, members, tables) = Default::default();
        let mut namer =
            Self { layout, chosen, inherited, scheme, names, candidates, types, members, tables };
        for place in layout.places() {
            let is_field = place.value.path.contains('/') && form_of(&place.value.path).is_empty();
            if is_field && place.value.shape.defines_type() {
                let candidate =
                    namer.candidate(place.member, &Words::of_mnemonic(&place.member.name));
                *namer.candidates.entry(candidate).or_default() += 1;
            }
        }
        namer
    }

    fn candidate(&self, member: &Member<'_>, words: &Words) -> String {
        let path = &member.value.path;
        match (self.chosen.type_name(path), self.chosen.field(path)) {
            (Some(name), _) => name.to_owned(),
            (None, Some(field)) => Words::of_mnemonic(field).camel(),
            (None, None) => words.camel(),
        }
    }

    pub(super) fn claim_item(&mut self, item: &Member<'_>, words: &Words) -> String {
        if let Some(name) = self.inherit(&item.value) {
            return name;
        }
        let candidate = self.candidate(item, words);
        // The variants of `RandomField` take the items' names, so those must differ too.
        if !item.value.shape.defines_type() && !self.layout.has_random_fields() {
            return candidate;
        }
        let name =
            if self.names.is_free(&candidate) { candidate } else { format!("{candidate}Item") };
        self.names.claim(&name)
    }

    /// A field's type has its mnemonic alone only if no other type of the edition wants that.
    fn claim_field(&mut self, member: &Member<'_>, parent: &str) -> String {
        let candidate = self.candidate(member, &Words::of_mnemonic(&member.name));
        let rivals = self.candidates.get(&candidate).copied().unwrap_or(0);
        let is_chosen =
            self.scheme == Scheme::Two && self.chosen.type_name(&member.value.path).is_some();
        let alone = (rivals == 1 || is_chosen)
            && candidate.starts_with(char::is_alphabetic)
            && self.names.is_free(&candidate);
        let name = if alone { candidate } else { join_camel(parent, &candidate) };
        self.claim_for(&member.value, &name)
    }

    fn claim_for(&mut self, value: &Value<'_>, name: &str) -> String {
        self.inherit(value).unwrap_or_else(|| {
            if value.shape.defines_type() { self.names.claim(name) } else { name.to_owned() }
        })
    }

    fn inherit(&mut self, value: &Value<'_>) -> Option<String> {
        let name = self.inherited.type_name(&value.path, 0).filter(|_| value.shape.defines_type());
        self.names.take_reserved(name)
    }

    pub(super) fn field(&mut self, member: &Member<'_>, name: String, type_name: &str) -> Field {
        let subject = Subject { member, value: &member.value, name: type_name, stem: type_name };
        let ty = self.define(subject);
        let named = NamedMember { field: Some(name.clone()), ty: ty.clone() };
        self.members.insert(member.value.path.clone(), named);
        Field {
            key: member.name.clone(),
            name,
            first_bit: member.first_bit,
            spare: member.spare,
            ty,
            range: declared_range(&member.value),
            doc: self.doc(subject),
        }
    }

    fn doc(&self, subject: Subject<'_>) -> Doc {
        // The choice between forms has the prose, so that it is not repeated for each.
        let is_form = !form_of(&subject.value.path).is_empty();
        let prose = if is_form { &[] } else { &subject.member.prose[..] };
        Doc {
            reference: self.layout.spec.reference(&[&subject.value.path]),
            title: subject.member.title.to_owned(),
            prose: prose.iter().map(|&text| text.to_owned()).collect(),
        }
    }

    fn define(&mut self, subject: Subject<'_>) -> Type {
        let index = self.types.len();
        let body = match &*subject.value.shape {
            Shape::Number { bits, content: Content::Quantity { signed, lsb, unit, .. } } => {
                let correction = self.layout.spec.correction(&subject.value.path);
                let published = correction.and_then(Erratum::published_quantity);
                let published = published.map(|(signed, bits)| Integer { signed, bits });
                let raw = Integer { signed: *signed, bits: *bits };
                Body::Quantity {
                    raw,
                    published: published.filter(|published| *published != raw),
                    lsb: fraction(lsb, *bits),
                    unit: unit.clone(),
                }
            }
            Shape::Number { bits, content } => return number(*bits, content),
            Shape::Text { alphabet, len } => return Type::Text { alphabet: *alphabet, len: *len },
            Shape::Explicit(_) => return Type::Octets,
            Shape::RandomFields => return Type::RandomFields,
            Shape::List { count, entry } => {
                return Type::List { count: *count, entry: Box::new(self.entry(subject, entry)) };
            }
            Shape::Table(table) => self.table(table, &subject.value.path),
            Shape::Group(part) => self.parts(subject, std::slice::from_ref(part), false),
            Shape::Extended(parts) => self.parts(subject, parts, true),
            Shape::Compound(slots) => self.compound(subject, slots),
            Shape::Case { selectors, forms } => self.case(subject, selectors, forms),
        };
        let id = TypeId { path: subject.value.path.clone(), part: 0 };
        let (name, doc) = (subject.name.to_owned(), self.doc(subject));
        self.types.insert(index, TypeDef { id: id.clone(), name, doc, body, home: None });
        Type::Defined(id)
    }

    fn entry(&mut self, list: Subject<'_>, entry: &Value<'_>) -> Type {
        let candidate = match self.chosen.entry(&entry.path) {
            Some(name) => name.to_owned(),
            None => format!("{}Entry", list.stem),
        };
        let name = self.claim_for(entry, &candidate);
        self.define(Subject { value: entry, name: &name, ..list })
    }

    fn table(&mut self, table: &Table<'_>, path: &str) -> Body {
        let chosen =
            Chosen { all: self.chosen.values(path), new: self.inherited.newly_chosen.values(path) };
        let history = values::name(table, &chosen, self.inherited.table(path), self.scheme);
        let (bits, values, is_enum) = (table.bits, history.values.clone(), history.is_enum);
        self.tables.insert(path.to_owned(), history);
        if is_enum {
            return Body::Enum { bits, values };
        }
        let runs = table.runs.iter().map(|&Run { first, last, text }| Run {
            first,
            last,
            text: text.to_owned(),
        });
        Body::Newtype { bits, values, runs: runs.collect() }
    }

    /// Defines the extents, and returns the body of the first part.
    fn parts(&mut self, subject: Subject<'_>, parts: &[Part<'_>], extended: bool) -> Body {
        let members = || parts.iter().flat_map(|part| &part.members);
        let ours = (1..parts.len())
            .map(extent_name)
            .chain(members().filter(|member| member.spare).map(spare_name))
            .chain(["unknown_extents", "new"].into_iter().filter(|_| extended).map(str::to_owned));
        // One namespace for all parts, because the first has a getter for every later field.
        let mut names =
            Namespace::with(ours).reserving(members().filter_map(|it| self.inherited.field(it)));
        let mut first = None;
        for (number, part) in parts.iter().enumerate() {
            let index = self.types.len();
            let id = |part| TypeId { path: subject.value.path.clone(), part };
            let fields =
                part.members.iter().map(|it| self.member(it, subject, &mut names)).collect();
            let tail = match number + 1 {
                _ if !part.fx => Tail::NoFx,
                next if next < parts.len() => {
                    Tail::Extent { name: extent_name(next), part: id(next) }
                }
                _ => Tail::UnknownExtents,
            };
            let body = Body::Fields { bits: part.bits, fields, tail, extended };
            if number == 0 {
                first = Some(body);
                continue;
            }
            let inherited = self.inherited.type_name(&subject.value.path, number);
            let name = self.names.take_reserved(inherited).unwrap_or_else(|| {
                self.names.claim(&format!("{}Ext{number}", subject.name.trim_end_matches('_')))
            });
            let doc = Doc { prose: Vec::new(), ..self.doc(subject) };
            self.types.insert(index, TypeDef { id: id(number), name, doc, body, home: None });
        }
        first.expect("a checked extended item has a part")
    }

    fn compound(&mut self, subject: Subject<'_>, slots: &[Option<Member<'_>>]) -> Body {
        let inherited = slots.iter().flatten().filter_map(|it| self.inherited.field(it));
        let mut names = Namespace::default().reserving(inherited);
        let frns =
            (1..).zip(slots).filter(|(_, slot)| slot.is_some()).map(|(frn, _)| frn).collect();
        let subitems =
            slots.iter().flatten().map(|it| self.member(it, subject, &mut names)).collect();
        Body::Compound { subitems, frns }
    }

    fn member(&mut self, member: &Member<'_>, parent: Subject<'_>, names: &mut Namespace) -> Field {
        let inherited = names.take_reserved(self.inherited.field(member));
        let name = inherited.unwrap_or_else(|| match self.chosen.field(&member.value.path) {
            _ if member.spare => spare_name(member),
            Some(name) => names.claim(name),
            None => names.claim(&Words::of_mnemonic(&member.name).or_after("field").snake()),
        });
        let type_name = self.claim_field(member, parent.stem);
        self.field(member, name, &type_name)
    }

    fn case(
        &mut self,
        subject: Subject<'_>,
        selectors: &[Selector],
        forms: &[CaseForm<'_>],
    ) -> Body {
        let prefix = match selectors {
            [Selector::Sibling(names)] => names.last().map(String::as_str),
            [Selector::Elsewhere(path)] => path.rsplit('/').next(),
            _ => None,
        };
        let prefix = prefix.filter(|name| name.starts_with(char::is_alphabetic)).unwrap_or("case");
        let inherited = forms.iter().filter_map(|form| self.inherited.variant(&form.value.path));
        let mut variants = Namespace::default().reserving(inherited);
        let named = forms.iter().map(|form| {
            let path = &form.value.path;
            let numbers = form.values.iter().map(|value| Words::of(&value.to_string()));
            let derived = numbers.fold(Words::of_mnemonic(prefix), |words, it| words.then(&it));
            let inherited = variants.take_reserved(self.inherited.variant(path));
            let variant = inherited.unwrap_or_else(|| {
                variants.claim(&match self.chosen.variant(path) {
                    Some(name) => name.to_owned(),
                    None if form.values.is_empty() => "Other".to_owned(),
                    None => derived.camel(),
                })
            });
            let derived = join_camel(subject.name, &variant);
            let name = self.claim_for(&form.value, self.chosen.type_name(path).unwrap_or(&derived));
            let ty =
                self.define(Subject { value: &form.value, name: &name, stem: &name, ..subject });
            self.members.insert(path.clone(), NamedMember { field: None, ty: ty.clone() });
            let (label, range) = (form_of(path).to_owned(), declared_range(&form.value));
            CaseVariant { values: form.values.clone(), variant, label, ty, range }
        });
        let forms: Vec<_> = named.collect();

        // In a new value, siblings are zero and other items are absent.
        let all_siblings = selectors.iter().all(|it| matches!(it, Selector::Sibling(_)));
        let picked =
            |form: &CaseVariant| all_siblings && form.values.iter().all(|&value| value == 0);
        let initial = forms.iter().position(picked).unwrap_or(forms.len() - 1);
        Body::Case { selectors: selectors.to_vec(), forms, initial }
    }
}

fn number(bits: usize, content: &Content) -> Type {
    match content {
        Content::Integer { signed, .. } => Type::Int { signed: *signed, bits },
        Content::Raw if bits <= JSON_INTEGER_BITS => Type::Int { signed: false, bits },
        _ if bits <= 64 => Type::Hex { bits },
        _ => Type::Wide { bits },
    }
}

fn fraction(lsb: &Number, bits: usize) -> Lsb {
    let (numerator, denominator) = catalog::fraction(lsb);
    Lsb { numerator, denominator, text: range::lsb_text(lsb, bits) }
}

fn declared_range(value: &Value<'_>) -> Option<String> {
    match value.entry_shape() {
        Shape::Number { content, .. } => range::describe(content),
        _ => None,
    }
}

fn extent_name(number: usize) -> String {
    format!("ext{number}")
}

fn spare_name(member: &Member<'_>) -> String {
    member.name.trim_start_matches('_').to_owned()
}
