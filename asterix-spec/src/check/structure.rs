//! Sizes and alignment, and which structure may lie in which.

use super::{Checker, Total};
use crate::limits;
use crate::spec::{Count, Item, Member, Part, Rule, Span, Structure};
use crate::structure::{children, common_bits, fixed_bits, forms, total_bits};
use crate::wording::count;

/// What holds a structure, which decides the kinds and sizes that it may have.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    /// An item, a subitem of a compound, or an entry of a list with REP.
    WholeOctets,
    /// In a group or in a part of an extended item.
    Field,
    /// An entry of a list with FX bits.
    FxListEntry,
}

impl<'a> Checker<'a> {
    pub(super) fn octet_aligned_items(&mut self, items: Vec<&'a Item>) {
        self.sibling_names(&items);
        for item in items {
            self.item(item, Context::WholeOctets, &[]);
        }
    }

    /// `neighbours` is the group or the part that holds the item.
    fn item(&mut self, item: &'a Item, context: Context, neighbours: &'a [Member]) {
        self.path.push(&item.name);
        self.label(&item.title, item.span, "title");
        for prose in [&item.definition, &item.description, &item.remark] {
            self.prose(prose, item.span);
        }
        match &item.structure {
            Rule::Always(structure) => self.structure(structure, item.span, context, neighbours),
            Rule::Case(case) => {
                self.case(case, item.span, neighbours);
                for arm in &case.arms {
                    self.structure(&arm.form, arm.span, context, &[]);
                }
                self.structure(&case.default, item.span, context, &[]);
                if common_bits(&item.structure).is_none() {
                    match context {
                        Context::WholeOctets => self.selectors_come_first(case),
                        _ => self.uneven_forms(item),
                    }
                }
            }
        }
        self.path.pop();
    }

    fn uneven_forms(&mut self, field: &Item) {
        let sizes: Vec<usize> = forms(&field.structure).filter_map(fixed_bits).collect();
        if let Some([one, other]) = sizes.windows(2).find(|pair| pair[0] != pair[1]) {
            let sizes = format!("one has {} and another {other}", count(*one, "bit"));
            self.error(field.span, format!("the forms of a field must have one size, but {sizes}"));
        }
    }

    fn structure(
        &mut self,
        structure: &'a Structure,
        span: Span,
        context: Context,
        neighbours: &'a [Member],
    ) {
        if !self.add(Total::Structures, 1, span) {
            return;
        }
        self.placement(structure, span, context);
        match structure {
            Structure::Element { bits, content } => self.element(*bits, content, span, neighbours),
            Structure::Group(members) => {
                if self.within(span, members.len(), limits::MEMBERS, "fields") {
                    self.sibling_names(&children(structure));
                    self.members(members, span, "the group");
                }
            }
            Structure::Extended(parts) => {
                let members = parts.iter().map(|part| part.members.len().max(1)).sum();
                if self.within(span, members, limits::MEMBERS, "fields")
                    && self.within(span, parts.len(), limits::PARTS, "parts")
                {
                    self.sibling_names(&children(structure));
                    self.parts(parts, span);
                }
            }
            Structure::Repetitive { count: Count::Fx, entry } => {
                self.structure(entry, span, Context::FxListEntry, &[]);
            }
            Structure::Repetitive { count: Count::Rep(octets), entry } => {
                if !(1..=limits::REP_OCTETS).contains(octets) {
                    let limit = limits::REP_OCTETS;
                    self.error(span, format!("REP has 1 to {limit} octets, not {octets}"));
                }
                self.structure(entry, span, Context::WholeOctets, &[]);
            }
            Structure::Explicit(_) => {}
            Structure::Compound(slots) => {
                if self.within(span, slots.len(), limits::SLOTS, "slots") {
                    self.octet_aligned_items(children(structure));
                }
            }
        }
    }

    fn placement(&mut self, structure: &Structure, span: Span, context: Context) {
        let is_plain = matches!(structure, Structure::Element { .. } | Structure::Group(_));
        match (context, fixed_bits(structure)) {
            (Context::Field, _) if !is_plain => {
                self.error(
                    span,
                    "a field of a group or an extended item must be an element or a group",
                );
            }
            (Context::FxListEntry, _) if !is_plain => {
                self.error(span, "an entry of `repetitive fx` must be an element or a group");
            }
            (Context::WholeOctets, Some(bits)) => self.whole_octets(span, "it", bits, false),
            (Context::FxListEntry, Some(bits)) => self.whole_octets(span, "an entry", bits, true),
            _ => {}
        }
    }

    fn whole_octets(&mut self, span: Span, subject: &str, bits: usize, fx: bool) {
        let bits = bits.saturating_add(fx.into());
        if bits.is_multiple_of(8) {
            self.within(span, bits / 8, limits::ITEM_OCTETS, "octets");
        } else {
            let size = count(bits, "bit") + if fx { " with its FX bit" } else { "" };
            self.error(
                span,
                format!("{subject} has {size}, which is not a whole number of octets"),
            );
        }
    }

    fn members(&mut self, members: &'a [Member], span: Span, subject: &str) {
        if members.is_empty() {
            self.error(span, format!("{subject} is empty"));
        }
        for member in members {
            match member {
                Member::Field(field) => self.item(field, Context::Field, members),
                Member::Spare(bits) => {
                    self.width(span, *bits, limits::ELEMENT_BITS, "a spare");
                }
            }
        }
    }

    fn parts(&mut self, parts: &'a [Part], span: Span) {
        if parts.is_empty() {
            self.error(span, "the extended item has no part");
        }
        for (number, part) in (1..).zip(parts) {
            let subject = format!("part {number}");
            self.members(&part.members, span, &subject);
            if let Some(bits @ 1..) = total_bits(&part.members) {
                self.whole_octets(span, &subject, bits, part.fx);
            }
        }
    }
}
