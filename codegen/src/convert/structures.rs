//! Plans for groups, extended items and compounds, member by member.

use std::ops::Range;

use asterix_spec::layout::{self, Part, Shape};
use asterix_spec::lineage::Lineage;
use asterix_spec::range::Scale;
use asterix_spec::wording::are_unrelated;

use super::planner::{Draft, Edition, Planner, Side};
use super::{Member, Name, Plan, Refusal, Step};
use crate::module::{Body, Field, Tail, Type, TypeId};

/// An item or field of the spec, and the Rust field that holds it.
#[derive(Clone, Copy)]
pub(super) struct MemberField<'e> {
    pub member: &'e layout::Member<'e>,
    pub field: &'e Field,
}

impl<'e> MemberField<'e> {
    fn side(self) -> Side<'e> {
        Side { value: &self.member.value, ty: &self.field.ty }
    }

    pub(super) fn name(self) -> Name {
        Name { field: self.field.name.clone(), key: Some(self.field.key.clone()) }
    }

    fn bits(self) -> Range<usize> {
        self.member.first_bit..self.member.first_bit + self.member.value.shape.bits().unwrap_or(0)
    }

    /// Whether it is `target` by name or by lineage, or spare bits in the same place.
    fn becomes(self, target: Self, lineage: &Lineage) -> bool {
        match (self.member, target.member) {
            (one, two) if one.spare || two.spare => {
                one.spare == two.spare && self.bits() == target.bits()
            }
            (one, two) => one.name == two.name || self.is_former(target, lineage),
        }
    }

    fn is_former(self, target: Self, lineage: &Lineage) -> bool {
        lineage.former_path(&target.member.value.path) == Some(&self.member.value.path)
    }
}

/// One part of a group or an extended item.
struct PartOf<'e> {
    id: TypeId,
    members: Vec<MemberField<'e>>,
    bits: usize,
    tail: &'e Tail,
}

impl<'e> PartOf<'e> {
    fn new(edition: Edition<'e>, side: Side<'e>, number: usize) -> Self {
        let part: &Part<'_> = match &*side.value.shape {
            Shape::Extended(parts) => &parts[number],
            Shape::Group(part) => part,
            _ => unreachable!("only groups and extended items have parts"),
        };
        let id = TypeId { path: side.value.path.clone(), part: number };
        let Body::Fields { fields, tail, .. } = &edition.module.get(&id).body else {
            unreachable!("a part has fields")
        };
        Self { id, members: with_fields(part.members.iter(), fields), bits: part.bits, tail }
    }

    /// Whether a field of the `other` edition lies where this one has only spare bits.
    fn has_zeros_for(&self, field: MemberField<'_>, other: Edition<'_>) -> bool {
        let is_spare =
            |bit| self.members.iter().any(|it| it.member.spare && it.bits().contains(&bit));
        field.member.spare || field.bits().all(is_spare) && !other.has_case(&field.field.ty)
    }
}

pub(super) fn with_fields<'e>(
    members: impl Iterator<Item = &'e layout::Member<'e>>,
    fields: &'e [Field],
) -> Vec<MemberField<'e>> {
    members.zip(fields).map(|(member, field)| MemberField { member, field }).collect()
}

impl<'e> Planner<'e> {
    pub(super) fn compound(&mut self, from: Side<'e>, to: Side<'e>) -> Draft {
        let lineage = Lineage::within(from.value, to.value);
        let [from, to] = [(self.from, from), (self.to, to)].map(|(edition, side)| {
            let Some(Body::Compound { subitems: fields, .. }) = edition.module.body(side.ty) else {
                unreachable!("a compound has subitems")
            };
            with_fields(side.value.shape.members(), fields)
        });
        let (members, unused) = self.members(&from, &to, &lineage, true);
        structure(members, unused)
    }

    /// What only the target has is left absent or zero, and what only the source has must be so.
    pub(super) fn members(
        &mut self,
        from: &[MemberField<'e>],
        to: &[MemberField<'e>],
        lineage: &Lineage,
        optional: bool,
    ) -> (Vec<Member>, Vec<Name>) {
        let members = to.iter().map(|&target| {
            let source = from.iter().find(|source| source.becomes(target, lineage));
            let from = source.map(|&source| (source.name(), self.member(source, target, lineage)));
            Member { name: target.field.name.clone(), from, optional }
        });
        let members = members.collect();
        let unused = from.iter().filter(|source| !to.iter().any(|&it| source.becomes(it, lineage)));
        (members, unused.map(|source| source.name()).collect())
    }

    fn member(&mut self, from: MemberField<'e>, to: MemberField<'e>, lineage: &Lineage) -> Step {
        // A number without a unit or a table has only its title to say what it is.
        let is_bare = matches!(to.member.value.entry_shape(), Shape::Number { content, .. }
            if Scale::of(content).is_none_or(|scale| scale.unit.is_empty()));
        let is_retitled = is_bare && are_unrelated([from.member.title, to.member.title]);
        if from.member.spare || from.is_former(to, lineage) && !is_retitled {
            return self.value(from.side(), to.side());
        }
        let draft = Draft::refuse(Refusal::OtherMeaning, None);
        self.step(&from.member.value.path, "", draft, [&from.field.ty, &to.field.ty])
    }

    /// A field that one edition lacks can stand for zeros in that one's spare bits, as on the wire.
    /// Anywhere else it keeps the part from converting.
    pub(super) fn part(&mut self, from: Side<'e>, to: Side<'e>, number: usize) -> Draft {
        let (source, target) =
            (PartOf::new(self.from, from, number), PartOf::new(self.to, to, number));
        let (lineage, planned) = (Lineage::within(from.value, to.value), self.functions.len());
        let (mut members, mut unused) =
            self.members(&source.members, &target.members, &lineage, false);
        let mut dropped = source
            .members
            .iter()
            .filter(|it| unused.iter().any(|name| name.field == it.field.name));
        let added = target.members.iter().zip(&members).filter(|(_, it)| it.from.is_none());
        let lost = dropped.find(|it| !target.has_zeros_for(**it, self.from));
        let lacked = added.map(|(it, _)| it).find(|it| !source.has_zeros_for(**it, self.to));
        if let Some((field, refusal)) =
            lost.zip(Some(Refusal::NoPlace)).or(lacked.zip(Some(Refusal::NoSource)))
        {
            self.functions.truncate(planned);
            return Draft::refuse(refusal, Some(&field.field.key));
        }
        let carried = match (source.tail, target.tail) {
            (Tail::Extent { part: ours, .. }, Tail::Extent { part: theirs, .. }) => {
                let draft = self.part(from, to, number + 1);
                let types = [ours, theirs].map(|id| Type::Defined(id.clone()));
                Some(self.step(
                    &source.id.path,
                    &format!("ext{}", number + 1),
                    draft,
                    types.each_ref(),
                ))
            }
            (Tail::UnknownExtents, Tail::UnknownExtents) if source.bits == target.bits => {
                Some(None)
            }
            _ => None,
        };
        let mut from = self.from.tail_name(source.tail);
        if carried.is_none() {
            unused.extend(from.take());
        }
        members.extend(self.to.tail_name(target.tail).map(|name| Member {
            name: name.field,
            from: from.map(|name| Name { key: None, ..name }).zip(carried),
            optional: matches!(target.tail, Tail::Extent { .. }),
        }));
        structure(members, unused)
    }
}

impl Edition<'_> {
    /// An extent goes by the name of its first field.
    fn tail_name(&self, tail: &Tail) -> Option<Name> {
        let (field, key) = match tail {
            Tail::NoFx => return None,
            Tail::UnknownExtents => ("unknown_extents", Some("_extents")),
            Tail::Extent { name, .. } => (
                name.as_str(),
                self.module.later_fields(tail).first().map(|(_, it)| it.key.as_str()),
            ),
        };
        Some(Name { field: field.to_owned(), key: key.map(str::to_owned) })
    }

    /// The form of a new `case` need not be the one that its selectors pick.
    fn has_case(&self, ty: &Type) -> bool {
        let Type::Defined(id) = ty else { return false };
        self.module.any_within(self.module.get(id), &|def| matches!(def.body, Body::Case { .. }))
    }
}

pub(super) fn structure(members: Vec<Member>, unused: Vec<Name>) -> Draft {
    let moves = |it: &Member| matches!(&it.from, Some((from, None)) if from.field == it.name);
    let can_fail = !unused.is_empty();
    let changes_nothing = !can_fail && members.iter().all(moves);
    Draft { body: Plan::Struct { members, unused }, can_fail, changes_nothing }
}
