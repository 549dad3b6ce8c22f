//! What each presence bit announces to the reader: in UAPs, expansions and compounds.

use std::slice;

use super::reading::{Effect, Reading};
use crate::spec::{Item, Kind, Slot, Spec, Uap, UapSelector};
use crate::wording;

/// What a presence bit announces.
#[derive(Clone, Copy)]
enum Announced<'a> {
    Nothing,
    Rfs,
    Item(&'a Item),
}

impl<'a> Announced<'a> {
    fn name(self) -> &'a str {
        match self {
            Self::Nothing => "",
            Self::Rfs => "RFS",
            Self::Item(item) => &item.name,
        }
    }
}

impl<'a> Reading<'a> {
    pub(super) fn record(&mut self) {
        match (&self.reader.kind, &self.sender.kind) {
            (Kind::Category { uaps: ours, selector: known }, Kind::Category { uaps, selector }) => {
                self.uaps((ours, known.as_ref()), (uaps, selector.as_ref()));
            }
            (
                Kind::Expansion { fspec_octets: expected, slots: ours },
                Kind::Expansion { fspec_octets, slots },
            ) => {
                // Seven slots look the same whether the eighth bit is FX or a slot.
                let is_one_octet = slots.iter().skip(7).all(|slot| *slot == Slot::Spare)
                    && [expected, fspec_octets].iter().all(|octets| octets.unwrap_or(1) == 1);
                if expected == fspec_octets || is_one_octet {
                    self.uap(ours, slots, "slot");
                } else {
                    self.out_of_step("the FSPEC has another size");
                }
            }
            _ => unreachable!("a category is never compared with an expansion"),
        }
    }

    fn uaps(
        &mut self,
        ours: (&[Uap], Option<&UapSelector>),
        theirs: (&[Uap], Option<&UapSelector>),
    ) {
        let ((our_uaps, our_selector), (their_uaps, their_selector)) = (ours, theirs);
        let named = |uaps: &[Uap], name: &str| uaps.iter().position(|uap| uap.name == name);
        let mut pairs: Vec<(Option<usize>, usize)> = match (our_selector, their_selector) {
            (Some(ours), Some(theirs)) => {
                if ours.path != theirs.path {
                    self.other_selectors(
                        [&ours.path, &theirs.path].map(slice::from_ref),
                        "the UAP",
                    );
                }
                let picked = |value| ours.cases.iter().find(|case| case.0 == value);
                let pair = |(value, name, _): &(u64, String, _)| {
                    Some((
                        picked(*value).and_then(|case| named(our_uaps, &case.1)),
                        named(their_uaps, name)?,
                    ))
                };
                theirs.cases.iter().filter_map(pair).collect()
            }
            // Any of the reader's UAPs may be picked for a sender that has only one.
            (Some(_), None) => (0..our_uaps.len())
                .flat_map(|ours| (0..their_uaps.len()).map(move |theirs| (Some(ours), theirs)))
                .collect(),
            (None, _) => {
                let namesake =
                    |uap: &Uap| named(our_uaps, &uap.name).or((our_uaps.len() == 1).then_some(0));
                their_uaps.iter().map(namesake).zip(0..).collect()
            }
        };
        pairs.sort_unstable();
        pairs.dedup();
        for (ours, theirs) in pairs {
            let theirs = &their_uaps[theirs];
            match ours {
                Some(ours) => self.uap(&our_uaps[ours].slots, &theirs.slots, "FRN"),
                None => self.report(
                    Effect::Rejects,
                    format!("the reader does not know when to use the UAP {}", theirs.name),
                ),
            }
        }
    }

    fn uap(&mut self, ours: &[Slot], theirs: &[Slot], noun: &str) {
        let announced = |spec: &'a Spec, slots: &[Slot]| -> Vec<_> {
            let announce = |slot: &Slot| match slot {
                Slot::Item(name, _) => spec.item(name).map_or(Announced::Nothing, Announced::Item),
                Slot::Spare => Announced::Nothing,
                Slot::Rfs => Announced::Rfs,
            };
            slots.iter().map(announce).collect()
        };
        self.slots(&announced(self.reader, ours), &announced(self.sender, theirs), noun);
    }

    pub(super) fn compound(&mut self, ours: &'a [Option<Item>], theirs: &'a [Option<Item>]) {
        let announce =
            |slot: &'a Option<Item>| slot.as_ref().map_or(Announced::Nothing, Announced::Item);
        let [ours, theirs] =
            [ours, theirs].map(|slots| slots.iter().map(announce).collect::<Vec<_>>());
        self.slots(&ours, &theirs, "slot");
    }

    fn slots(&mut self, ours: &[Announced<'a>], theirs: &[Announced<'a>], noun: &str) {
        let has =
            |slots: &[Announced], item: &Item| slots.iter().any(|slot| slot.name() == item.name);
        let may_be_renamed = |our: &Item, their: &Item| {
            !has(theirs, our)
                && !has(ours, their)
                && !wording::are_unrelated([&our.title, &their.title])
        };
        for (index, &sent) in theirs.iter().enumerate() {
            let expected = ours.get(index).copied().unwrap_or(Announced::Nothing);
            let slot = format!("{noun} {}", index + 1);
            let mistaken = format!("{slot} is taken for {}", expected.name());
            self.inside(&[sent.name()], |this| match (expected, sent) {
                (_, Announced::Nothing) | (Announced::Rfs, Announced::Rfs) => {}
                (Announced::Nothing, _) => {
                    this.report(Effect::Rejects, format!("the reader has nothing at {slot}"))
                }
                (Announced::Item(our), Announced::Item(their)) if our.name == their.name => {
                    this.namesakes([&our.title, &their.title]);
                    this.item(our, their);
                }
                (Announced::Item(our), Announced::Item(their)) if may_be_renamed(our, their) => {
                    this.renamed([&our.title, &their.title], &our.name);
                    this.item(our, their);
                }
                _ => this.report(Effect::Misreads, mistaken),
            });
        }
    }
}
