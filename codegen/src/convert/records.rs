//! The plan for a whole record or expansion, with its UAP and its random fields.

use asterix_spec::layout::Selector;
use asterix_spec::lineage::Lineage;
use asterix_spec::spec::Kind;

use super::planner::{Draft, Edition, Planner};
use super::structures::{MemberField, structure, with_fields};
use super::{Arm, Conversion, Member, Name, Plan, Refusal, Step, Subject};
use crate::module::{RandomVariant, Type};

impl<'e> Edition<'e> {
    /// The items, and then the slots for random fields.
    fn items(&self) -> (Vec<MemberField<'e>>, Vec<MemberField<'e>>) {
        let items = with_fields(self.layout.items.iter(), &self.module.root.items).into_iter();
        items.partition(|item| item.field.ty != Type::RandomFields)
    }

    fn random_variant(&self, key: &str) -> Option<String> {
        let mut variants = self.module.root.random_variants.iter();
        variants.find(|it| it.key == key).map(|it| it.variant.clone())
    }
}

impl<'e> Planner<'e> {
    /// `None` where a new major edition has little in common with its neighbour.
    pub(super) fn conversion(mut self) -> Option<Conversion> {
        let ((from, our_slots), (to, their_slots)) = (self.from.items(), self.to.items());
        let lineage = Lineage::between(self.from.layout, self.to.layout);
        let (mut members, mut unused) = self.members(&from, &to, &lineage, true);
        let converts = |member: &&Member| {
            let is_refused = |step: usize| matches!(self.functions[step].body, Plan::Refuse(..));
            member.from.as_ref().is_some_and(|(_, step)| !step.is_some_and(is_refused))
        };
        let is_new_major = self.from.layout.spec.edition.major != self.to.layout.spec.edition.major;
        if is_new_major && 2 * members.iter().filter(converts).count() < from.len().max(to.len()) {
            return None;
        }

        // Slots for random fields are named by their order.
        let shared = our_slots.len().min(their_slots.len());
        let random_fields = (shared > 0).then(|| self.random_fields(&members));
        members.extend(their_slots.iter().enumerate().map(|(index, slot)| Member {
            name: slot.field.name.clone(),
            from: our_slots.get(index).map(|it| (it.name(), random_fields)),
            optional: true,
        }));
        unused.extend(our_slots[shared..].iter().map(|slot| slot.name()));
        self.named_uap(&mut members, &mut unused);

        let doubtful_items = self.doubtful_items(&members, &unused);
        let name = self.from.module.root_name().to_lowercase();
        let root = self.function(&name, structure(members, unused), [Subject::Root, Subject::Root]);
        let selectors =
            self.functions[root].selectors.iter().filter_map(|selector| match selector {
                Selector::Elsewhere(path) => Some(path.clone()),
                Selector::Sibling(_) => None,
            });
        Some(Conversion {
            from: self.from.index,
            to: self.to.index,
            selectors: selectors.collect(),
            checks_uap: !self.keeps_uaps(),
            doubtful_items,
            functions: self.functions,
        })
    }

    /// A random field converts as its item does.
    fn random_fields(&mut self, items: &[Member]) -> usize {
        let arm = |RandomVariant { key, variant }: &RandomVariant| {
            let comes_from =
                |it: &&Member| it.from.as_ref().is_some_and(|it| it.0.key.as_ref() == Some(key));
            let member = items.iter().find(comes_from);
            let target = member.and_then(|member| {
                let item = self.to.module.root.items.iter().find(|it| it.name == member.name)?;
                self.to.random_variant(&item.key)
            });
            Arm {
                from: Some(variant.clone()),
                to: target.map(Some).ok_or(Refusal::NoPlace),
                step: member.and_then(|member| member.from.as_ref()?.1),
                key: Some(key.clone()),
            }
        };
        let arms = self.from.module.root.random_variants.iter().map(arm).collect();
        let entry = Some(self.variants("random_field", arms, Subject::RandomField));
        let body = Plan::List { entry, counts: None };
        let list = Subject::Value(Type::RandomFields);
        let draft = Draft { body, can_fail: false, changes_nothing: false };
        self.function("random_fields", draft, [list.clone(), list])
    }

    /// The field by which the caller names the UAP.
    fn named_uap(&mut self, members: &mut Vec<Member>, unused: &mut Vec<Name>) {
        let name = Name { field: "uap".to_owned(), key: None };
        let from = self.from.module.names_uap().then_some(name);
        if !self.to.module.names_uap() {
            return unused.extend(from);
        }
        let from = from.map(|name| (name, self.uaps()));
        members.push(Member { name: "uap".to_owned(), from, optional: true });
    }

    fn uaps(&mut self) -> Step {
        let arms = self.from.module.root.uaps.iter().map(|uap| {
            let namesake = self.to.module.root.uaps.iter().find(|it| it.name == uap.name);
            let to = namesake.map(|it| Some(it.variant.clone())).ok_or(Refusal::NoPlace);
            Arm { from: Some(uap.variant.clone()), to, step: None, key: None }
        });
        Some(self.variants("uap", arms.collect(), Subject::Uap))
    }

    fn variants(&mut self, name: &str, arms: Vec<Arm>, subject: Subject) -> usize {
        let can_fail = arms.iter().any(|arm| arm.to.is_err());
        let draft = Draft { body: Plan::Variants(arms), can_fail, changes_nothing: false };
        self.function(name, draft, [subject.clone(), subject])
    }

    /// Whether every record has a UAP in the target, with a slot for each item that converts.
    fn keeps_uaps(&self) -> bool {
        let [ours, theirs] = [self.from, self.to].map(|edition| &edition.layout.uaps);
        let [our_selector, their_selector] =
            [self.from, self.to].map(|it| match &it.layout.spec.kind {
                Kind::Category { selector, .. } => selector.as_ref(),
                Kind::Expansion { .. } => None,
            });
        let has_slots = ours.iter().all(|uap| {
            let namesake = theirs.iter().find(|it| it.name == uap.name);
            namesake.is_some_and(|it| {
                uap.slots
                    .iter()
                    .flatten()
                    .all(|key| it.slots.iter().flatten().any(|other| other == key))
            })
        });
        theirs.len() == 1 || ours.len() > 1 && our_selector == their_selector && has_slots
    }

    fn doubtful_items(&self, members: &[Member], unused: &[Name]) -> Vec<String> {
        let can_fail = |step: &Step| step.is_some_and(|step| self.functions[step].can_fail);
        let failing = members.iter().flat_map(|it| &it.from).filter(|(_, step)| can_fail(step));
        let mut keys: Vec<_> =
            failing.map(|(name, _)| name).chain(unused).flat_map(|it| &it.key).collect();
        keys.sort();
        keys.into_iter().map(|key| self.from.layout.spec.reference(&[key])).collect()
    }
}
