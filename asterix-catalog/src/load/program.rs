//! From a spec's layout to the program that the runtime's interpreter runs.

use std::boxed::Box;
use std::vec::Vec;

use asterix_core::rt::interpreter::{
    Alphabet, Case, CaseArm, Element, Item, ItemSet, Member, Number, Packed, Part, Program,
    Selector, Shape, Uap, UapChoice,
};
use asterix_core::rt::{Lsb, Notation, RuleSet};
use asterix_spec::catalog::{JSON_INTEGER_BITS, fraction};
use asterix_spec::layout::{self, Layout, Value, form_of};
use asterix_spec::rules::Rules;
use asterix_spec::spec::{self, Content, Count, Kind};

use super::{keep, rules};

pub(super) fn program(layout: &Layout<'_>, rules: &Rules) -> Program {
    let mut builder = Builder::default();
    let items = layout.items.iter().map(|member| builder.item(member)).collect();
    builder.selectors.sort_unstable();
    builder.selectors.dedup();
    let index =
        |name: &Option<_>| layout.items.iter().position(|it| Some(&it.name) == name.as_ref());
    let uap = |uap: &layout::Uap<'_>| Uap {
        name: keep(uap.name),
        slots: uap.slots.iter().map(index).collect(),
    };
    Program {
        category: layout.spec.category,
        items,
        uaps: layout.uaps.iter().map(uap).collect(),
        uap_choice: uap_choice(layout),
        fspec_octets: match layout.spec.kind {
            Kind::Expansion { fspec_octets, .. } => fspec_octets,
            Kind::Category { .. } => None,
        },
        selectors: builder.selectors,
        rules: RuleSet::new(rules::table(rules)),
        one_per_block: rules::one_per_block(rules),
    }
}

fn uap_choice(layout: &Layout<'_>) -> UapChoice {
    let selector = match &layout.spec.kind {
        _ if layout.uaps.len() == 1 => return UapChoice::OnlyOne,
        Kind::Category { selector: Some(selector), .. } => selector,
        _ => return UapChoice::Caller,
    };
    let slot =
        layout.uaps[0].slots.iter().position(|it| it.as_ref() == selector.path.names.first());
    let case = |(value, name, _): &(u64, _, _)| {
        Some((*value, layout.uaps.iter().position(|uap| *name == uap.name)?))
    };
    UapChoice::Selector {
        path: keep(&selector.path.names.join("/")),
        frn: slot.expect("a checked selector is in every UAP") + 1,
        cases: selector.cases.iter().filter_map(case).collect(),
    }
}

#[derive(Default)]
struct Builder {
    /// The paths of the selectors so far that lie outside their case's group.
    selectors: Vec<&'static str>,
}

type Members<'l, 'a> = &'l [layout::Member<'a>];

impl Builder {
    fn item(&mut self, member: &layout::Member<'_>) -> Item {
        Item::new(keep(&member.name), self.shape(&member.value))
    }

    fn shape(&mut self, value: &Value<'_>) -> Shape {
        match &*value.shape {
            layout::Shape::Explicit(_) => Shape::Explicit,
            layout::Shape::RandomFields => Shape::RandomFields,
            layout::Shape::Extended(parts) => {
                let part = |part: &layout::Part<'_>| Part {
                    octets: part.bits / 8,
                    has_fx: part.fx,
                    members: self.members(&part.members),
                };
                Shape::Extended(parts.iter().map(part).collect())
            }
            layout::Shape::List { count: Count::Fx, entry } => {
                Shape::RepFx(self.packed(entry, &[]))
            }
            layout::Shape::List { count: Count::Rep(octets), entry } => {
                Shape::Rep { count_octets: *octets, entry: Box::new(self.shape(entry)) }
            }
            layout::Shape::Compound(slots) => {
                let mut set = ItemSet { items: Vec::new(), slots: Vec::new() };
                for slot in slots {
                    set.slots.push(slot.as_ref().map(|_| set.items.len()));
                    set.items.extend(slot.as_ref().map(|member| self.item(member)));
                }
                Shape::Compound(set)
            }
            layout::Shape::Case { selectors, forms } => {
                Shape::Case(self.case(selectors, forms, &[], Self::shape))
            }
            _ => Shape::Packed(self.packed(value, &[])),
        }
    }

    fn members(&mut self, members: Members<'_, '_>) -> Vec<Member> {
        let member = |member: &layout::Member<'_>| {
            let value = self.packed(&member.value, members);
            Member::new(keep(&member.name), member.first_bit, member.spare, value)
        };
        members.iter().map(member).collect()
    }

    fn packed(&mut self, value: &Value<'_>, siblings: Members<'_, '_>) -> Packed {
        let bits = value.shape.bits().expect("a checked field has a fixed size");
        let element = match &*value.shape {
            layout::Shape::Number { content, .. } => number(bits, content),
            layout::Shape::Text { alphabet, .. } => Element::Text(match alphabet {
                spec::Alphabet::Ascii => Alphabet::Ascii,
                spec::Alphabet::Icao => Alphabet::Icao,
                spec::Alphabet::Octal => Alphabet::Octal,
            }),
            layout::Shape::Group(part) => Element::Group(self.members(&part.members)),
            layout::Shape::Case { selectors, forms } => {
                let form = |builder: &mut Self, value: &Value<'_>| builder.packed(value, siblings);
                Element::Case(self.case(selectors, forms, siblings, form))
            }
            // All else that has a size is a table.
            _ => {
                Element::Number(Number { width: bits, signed: false, notation: Notation::Integer })
            }
        };
        Packed { bits, element }
    }

    fn case<T>(
        &mut self,
        selectors: &[layout::Selector],
        forms: &[layout::CaseForm<'_>],
        siblings: Members<'_, '_>,
        build: impl Fn(&mut Self, &Value<'_>) -> T,
    ) -> Case<T> {
        let selector = |selector: &layout::Selector| match selector {
            layout::Selector::Sibling(names) => {
                sibling(names, siblings).expect("lowering found this sibling")
            }
            layout::Selector::Elsewhere(path) => {
                let path = keep(path);
                self.selectors.push(path);
                Selector::Elsewhere(path)
            }
        };
        let selectors = selectors.iter().map(selector).collect();
        let arm = |form: &layout::CaseForm<'_>| CaseArm {
            values: form.values.clone(),
            label: keep(form_of(&form.value.path)),
            value: build(self, &form.value),
        };
        let mut arms: Vec<_> = forms.iter().map(arm).collect();
        let default = Box::new(arms.pop().expect("the last arm is the default"));
        Case { selectors, arms, default }
    }
}

fn sibling(names: &[std::string::String], siblings: Members<'_, '_>) -> Option<Selector> {
    let (first, below) = names.split_first()?;
    let member = siblings.iter().position(|it| it.name == *first)?;
    let (mut field, mut first_bit) = (&siblings[member], siblings[member].first_bit);
    for name in below {
        field = field.value.shape.members().find(|it| it.name == *name)?;
        first_bit += field.first_bit;
    }
    Some(Selector::Sibling { member, first_bit, bits: field.value.shape.bits()? })
}

fn number(width: usize, content: &Content) -> Element {
    let (signed, notation) = match content {
        Content::Quantity { signed, lsb, .. } => {
            let (numerator, denominator) = fraction(lsb);
            (*signed, Notation::Scaled(Lsb(numerator, denominator)))
        }
        Content::Integer { signed, .. } => (*signed, Notation::Integer),
        Content::Raw if width <= JSON_INTEGER_BITS => (false, Notation::Integer),
        _ if width <= 64 => (false, Notation::Hex),
        _ => return Element::Wide,
    };
    Element::Number(Number { width, signed, notation })
}
