//! The slots of UAPs and expansions, and the choice among UAPs.

use std::collections::HashSet;

use super::{Checker, suggestion};
use crate::limits;
use crate::parse::{EMPTY_SLOT, FX_IN_FSPEC};
use crate::spec::{Item, Kind, Slot, Span, Uap, UapSelector};
use crate::structure::{children, forms, slot_of};
use crate::wording::count;

impl Checker<'_> {
    /// Whether the UAPs are small enough to check the rest.
    pub(super) fn uap_sizes(&mut self) -> bool {
        let span = self.spec.span;
        match &self.spec.kind {
            Kind::Category { uaps, .. } => {
                self.within(span, uaps.len(), limits::UAPS, "UAPs")
                    && uaps
                        .iter()
                        .all(|uap| self.within(uap.span, uap.slots.len(), limits::SLOTS, "slots"))
            }
            Kind::Expansion { slots, .. } => self.within(span, slots.len(), limits::SLOTS, "slots"),
        }
    }

    pub(super) fn uaps(&mut self) {
        match &self.spec.kind {
            Kind::Category { uaps, selector } => {
                let is_plain =
                    matches!(&uaps[..], [only] if only.name.is_empty()) && selector.is_none();
                if !is_plain {
                    self.uap_names(uaps);
                }
                for uap in uaps {
                    self.slots(uap);
                }
                self.rfs_names(uaps);
                if let Some(selector) = selector {
                    self.uap_selector(selector, uaps);
                }
            }
            Kind::Expansion { fspec_octets, slots } => self.expansion(*fspec_octets, slots),
        }
    }

    fn expansion(&mut self, fspec_octets: Option<usize>, slots: &[Slot]) {
        let span = self.spec.span;
        if self.spec.items.is_empty() {
            self.error(span, "the expansion has no subitem");
        }
        let Some(octets) = fspec_octets else { return };
        if !(1..=limits::FSPEC_OCTETS).contains(&octets) {
            let limit = limits::FSPEC_OCTETS;
            self.error(span, format!("the FSPEC has 1 to {limit} octets, not {octets}"));
        } else if let Some(excess) = slots.get(8 * octets) {
            let span = if let Slot::Item(_, span) = excess { *span } else { span };
            let size = count(octets, "octet");
            self.error(span, format!("{} slots do not fit in an FSPEC of {size}", slots.len()));
        }
    }

    fn uap_names(&mut self, uaps: &[Uap]) {
        if uaps.is_empty() {
            self.error(self.spec.span, "the category has no UAP");
        }
        let mut seen = HashSet::new();
        for Uap { name, span, .. } in uaps {
            self.name(name, *span, "_-");
            if !seen.insert(name) {
                self.error(*span, format!("there is already a UAP called {name}"));
            }
        }
    }

    fn slots(&mut self, uap: &Uap) {
        let mut seen = HashSet::new();
        for slot in &uap.slots {
            let Slot::Item(name, span) = slot else {
                continue;
            };
            if !seen.insert(name) {
                self.error(*span, format!("item {name} is already in this UAP"));
            } else if self.spec.item(name).is_none() {
                let advice = self.advice_for_slot(name);
                self.error(
                    *span,
                    format!("the UAP names {name}, but there is no such item{advice}"),
                );
            }
        }
        if seen.is_empty() {
            self.error(uap.span, "the UAP has no item");
        }
    }

    fn advice_for_slot(&self, name: &str) -> String {
        let owner = self.spec.items.iter().find(|item| holds(item, name));
        match (&*name.to_lowercase(), owner) {
            ("fx", _) => format!("; {FX_IN_FSPEC}"),
            ("spare", _) => format!("; {EMPTY_SLOT}"),
            (_, Some(owner)) => {
                format!("; item {} has such a field: check its indentation", owner.name)
            }
            (_, None) => suggestion(name, self.item_names().chain(["rfs"])),
        }
    }

    /// In JSON, the fields for random field sequencing share an object with the items.
    fn rfs_names(&mut self, uaps: &[Uap]) {
        let fields = |uap: &Uap| uap.slots.iter().filter(|slot| **slot == Slot::Rfs).count();
        for number in 1..=uaps.iter().map(fields).max().unwrap_or(0) {
            let key = if number == 1 { "RFS".into() } else { format!("RFS{number}") };
            if let Some(item) = self.spec.item(&key) {
                self.error(item.span, format!("the name `{key}` is taken by an `rfs` slot"));
            }
        }
    }

    fn uap_selector(&mut self, selector: &UapSelector, uaps: &[Uap]) {
        let UapSelector { path, cases } = selector;
        let bits = self.selector(path, &[]);
        if bits.is_some() {
            self.common_start(&path.names[0], path.span, uaps);
        }
        if cases.is_empty() {
            self.error(path.span, format!("no value of {path} picks a UAP"));
        }
        if !self.within(path.span, cases.len(), limits::ARMS, "values") {
            return;
        }
        let mut seen = HashSet::new();
        for (value, name, span) in cases {
            self.selector_value(*value, *span, path, bits);
            if !seen.insert(value) {
                self.error(*span, format!("the value {value} already picks a UAP"));
            }
            if !uaps.iter().any(|uap| uap.name == *name) {
                let advice = suggestion(name, uaps.iter().map(|uap| uap.name.as_str()));
                self.error(*span, format!("there is no UAP called {name}{advice}"));
            }
        }
    }

    /// A decoder reads as far as the selecting item before it knows the UAP.
    fn common_start(&mut self, item: &str, span: Span, uaps: &[Uap]) {
        let starts =
            uaps.iter().find_map(|uap| Some((uap, &uap.slots[..=slot_of(&uap.slots, item)?])));
        let Some((first, start)) = starts else { return };
        if let Some(other) = uaps.iter().find(|uap| !uap.slots.starts_with(start)) {
            let names = format!("{} and {}", first.name, other.name);
            self.error(
                span,
                format!(
                    "the UAPs {names} must be the same up to item {item}, which picks between them"
                ),
            );
        } else if start.contains(&Slot::Rfs) {
            self.error(span, format!("`rfs` cannot come before item {item}, which picks the UAP"));
        }
    }
}

/// Whether a field of this name lies anywhere in the item.
fn holds(item: &Item, name: &str) -> bool {
    forms(&item.structure).flat_map(children).any(|child| child.name == name || holds(child, name))
}
