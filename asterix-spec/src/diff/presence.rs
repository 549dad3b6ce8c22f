//! What each presence bit announces to the reader: in UAPs, expansions and compounds.

use super::reading::{Effect, Reading};
use crate::layout::{Layout, Member, Uap};
use crate::spec::{Kind, UapSelector};
use crate::wording;

/// What a presence bit announces, unless it is spare.
type Slot<'a> = Option<&'a Member<'a>>;

impl<'a> Reading<'a> {
    pub(super) fn record(&mut self) {
        let (ours, theirs) = (&self.reader.uaps, &self.sender.uaps);
        match (&self.reader.spec.kind, &self.sender.spec.kind) {
            (Kind::Category { selector: known, .. }, Kind::Category { selector, .. }) => {
                self.uaps((ours, known.as_ref()), (theirs, selector.as_ref()));
            }
            (
                Kind::Expansion { fspec_octets: expected, .. },
                Kind::Expansion { fspec_octets, .. },
            ) => {
                // Seven slots look the same whether the eighth bit is FX or a slot.
                let is_one_octet = theirs[0].slots.iter().skip(7).all(Option::is_none)
                    && [expected, fspec_octets].iter().all(|octets| octets.unwrap_or(1) == 1);
                if expected == fspec_octets || is_one_octet {
                    self.uap(&ours[0], &theirs[0], "slot");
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
                    let [ours, theirs] = [ours, theirs].map(|it| [it.path.to_string()]);
                    self.other_selectors([&ours, &theirs], "the UAP");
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
                    |uap: &Uap| named(our_uaps, uap.name).or((our_uaps.len() == 1).then_some(0));
                their_uaps.iter().map(namesake).zip(0..).collect()
            }
        };
        pairs.sort_unstable();
        pairs.dedup();
        for (ours, theirs) in pairs {
            let theirs = &their_uaps[theirs];
            match ours {
                Some(ours) => self.uap(&our_uaps[ours], theirs, "FRN"),
                None => self.report(
                    Effect::Rejects,
                    format!("the reader does not know when to use the UAP {}", theirs.name),
                ),
            }
        }
    }

    fn uap(&mut self, ours: &Uap<'_>, theirs: &Uap<'_>, noun: &str) {
        let slots = |layout: &'a Layout<'a>, uap: &Uap<'_>| -> Vec<_> {
            uap.slots.iter().map(|name| layout.item(name.as_ref()?)).collect()
        };
        self.slots(&slots(self.reader, ours), &slots(self.sender, theirs), noun);
    }

    pub(super) fn compound(
        &mut self,
        ours: &'a [Option<Member<'a>>],
        theirs: &'a [Option<Member<'a>>],
    ) {
        let [ours, theirs] =
            [ours, theirs].map(|slots| slots.iter().map(Option::as_ref).collect::<Vec<_>>());
        self.slots(&ours, &theirs, "slot");
    }

    fn slots(&mut self, ours: &[Slot<'a>], theirs: &[Slot<'a>], noun: &str) {
        let has = |slots: &[Slot<'_>], item: &Member<'_>| {
            slots.iter().flatten().any(|it| it.name == item.name)
        };
        let may_be_renamed = |our: &Member<'_>, their: &Member<'_>| {
            !has(theirs, our)
                && !has(ours, their)
                && !wording::are_unrelated([our.title, their.title])
        };
        for (index, sent) in theirs.iter().enumerate() {
            let Some(their) = sent else { continue };
            let slot = format!("{noun} {}", index + 1);
            self.inside(&[&their.name], |this| match ours.get(index).copied().flatten() {
                None => this.report(Effect::Rejects, format!("the reader has nothing at {slot}")),
                Some(our) if our.name == their.name => {
                    this.namesakes(
                        [our.title, their.title],
                        theirs.iter().flatten().map(|it| it.title),
                    );
                    this.value([&our.value, &their.value]);
                }
                Some(our) if may_be_renamed(our, their) => {
                    this.renamed([our.title, their.title], &our.name);
                    this.value([&our.value, &their.value]);
                }
                Some(our) => {
                    this.report(Effect::Misreads, format!("{slot} is taken for {}", our.name))
                }
            });
        }
    }
}
