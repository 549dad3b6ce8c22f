//! Gathers the functions of one conversion, and picks the kind of plan for each value.

use asterix_spec::layout::{Layout, Selector, Shape, Value, form_of};
use asterix_spec::rules::Rules;
use asterix_spec::spec::Count;

use super::{Function, Plan, Refusal, Step, Subject};
use crate::module::{Module, Type, primitive_bits};
use crate::name::{Namespace, Words};

#[derive(Clone, Copy)]
pub(super) struct Edition<'e> {
    pub index: usize,
    pub layout: &'e Layout<'e>,
    pub module: &'e Module<'e>,
    pub rules: &'e Rules,
}

/// A value in one edition: what it means, and its type.
#[derive(Clone, Copy)]
pub(super) struct Side<'e> {
    pub value: &'e Value<'e>,
    pub ty: &'e Type,
}

pub(super) struct Planner<'e> {
    pub from: Edition<'e>,
    pub to: Edition<'e>,
    pub functions: Vec<Function>,
    names: Namespace,
}

/// A function whose name and types are still to be filled in.
pub(super) struct Draft {
    pub body: Plan,
    /// Whether it can fail of itself, whatever the functions that it calls do.
    pub can_fail: bool,
    /// Whether it leaves a value as it is, so that a shared type needs no function.
    pub changes_nothing: bool,
}

impl Draft {
    pub(super) fn refuse(refusal: Refusal, key: Option<&str>) -> Self {
        let body = Plan::Refuse(refusal, key.map(str::to_owned));
        Self { body, can_fail: true, changes_nothing: false }
    }
}

impl<'e> Planner<'e> {
    pub(super) fn new(from: Edition<'e>, to: Edition<'e>) -> Self {
        Self { from, to, functions: Vec::new(), names: Namespace::default() }
    }

    pub(super) fn value(&mut self, from: Side<'e>, to: Side<'e>) -> Step {
        let draft = match (&*from.value.shape, &*to.value.shape) {
            (Shape::Case { .. }, _) | (_, Shape::Case { .. }) => self.case(from, to),
            (Shape::List { .. }, Shape::List { .. }) => self.list(from, to),
            (Shape::Compound(_), Shape::Compound(_)) => self.compound(from, to),
            (Shape::Group(_) | Shape::Extended(_), Shape::Group(_) | Shape::Extended(_)) => {
                self.part(from, to, 0)
            }
            _ => self.except_special(self.element(from, to), from, to),
        };
        // A list and its entries have one path.
        let is_list = matches!(from.ty, Type::List { .. });
        let path = std::cmp::max_by_key(&to.value.path, &from.value.path, |it| form_of(it).len());
        self.step(path, if is_list { "list" } else { "" }, draft, [from.ty, to.ty])
    }

    fn list(&mut self, from: Side<'e>, to: Side<'e>) -> Draft {
        let entries = |side: Side<'e>| match (&*side.value.shape, side.ty) {
            (Shape::List { count, entry: value }, Type::List { entry: ty, .. }) => {
                let counts = match count {
                    Count::Fx => (1, u64::MAX),
                    Count::Rep(octets) => (0, u64::MAX >> (64 - 8 * octets)),
                };
                (Side { value, ty }, counts)
            }
            _ => unreachable!("a list has the type of a list"),
        };
        let ((from, sent), (to, held)) = (entries(from), entries(to));
        let counts = (sent.0 < held.0 || sent.1 > held.1).then_some(held);
        let entry = self.value(from, to);
        Draft {
            body: Plan::List { entry, counts },
            can_fail: counts.is_some(),
            changes_nothing: entry.is_none() && counts.is_none(),
        }
    }

    /// The function's name is made of `path` and `suffix`.
    pub(super) fn step(
        &mut self,
        path: &str,
        suffix: &str,
        draft: Draft,
        types: [&Type; 2],
    ) -> Step {
        if draft.changes_nothing && self.is_one_type(types) {
            return None;
        }
        let name = Words::of(&format!("item {} {suffix}", path.to_lowercase())).snake();
        Some(self.function(&name, draft, types.map(|ty| Subject::Value(ty.clone()))))
    }

    pub(super) fn function(&mut self, name: &str, draft: Draft, [from, to]: [Subject; 2]) -> usize {
        let called: Vec<_> = steps(&draft.body).into_iter().map(|it| &self.functions[it]).collect();
        let own = if let Plan::Selected(selectors, _) = &draft.body { &selectors[..] } else { &[] };
        // A struct passes its own fields as the sibling selectors of its members.
        let is_struct = matches!(draft.body, Plan::Struct { .. });
        let mut selectors: Vec<Selector> = Vec::new();
        for selector in own.iter().chain(called.iter().flat_map(|it| &it.selectors)) {
            if !(selectors.contains(selector)
                || is_struct && matches!(selector, Selector::Sibling(_)))
            {
                selectors.push(selector.clone());
            }
        }
        let can_fail = draft.can_fail || called.iter().any(|it| it.can_fail);
        let name = self.names.claim(name);
        self.functions.push(Function { name, from, to, body: draft.body, can_fail, selectors });
        self.functions.len() - 1
    }

    /// Whether Rust has one type for both.
    fn is_one_type(&self, [from, to]: [&Type; 2]) -> bool {
        let primitive = |ty: &Type| match *ty {
            Type::Int { signed, bits } => Some((signed, primitive_bits(bits))),
            Type::Hex { .. } => Some((false, 64)),
            _ => None,
        };
        match (from, to) {
            (Type::Defined(from), Type::Defined(to)) => {
                self.from.module.definition_of(from) == self.to.module.definition_of(to)
            }
            (Type::List { entry: from, .. }, Type::List { entry: to, .. }) => {
                self.is_one_type([from, to])
            }
            _ => from == to || primitive(from).is_some_and(|it| primitive(to) == Some(it)),
        }
    }
}

/// The functions that a plan calls.
fn steps(plan: &Plan) -> Vec<usize> {
    match plan {
        Plan::List { entry, .. } => entry.iter().copied().collect(),
        Plan::Struct { members, .. } => {
            members.iter().filter_map(|it| it.from.as_ref()?.1).collect()
        }
        Plan::Variants(arms) => arms.iter().filter_map(|arm| arm.step).collect(),
        Plan::Selected(_, arms) => arms.iter().filter_map(|(_, arm)| arm.step).collect(),
        Plan::Scale(..) | Plan::Codes { .. } | Plan::Except(..) | Plan::Text | Plan::Refuse(..) => {
            Vec::new()
        }
    }
}
