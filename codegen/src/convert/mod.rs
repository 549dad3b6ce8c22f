//! Plans the conversions between neighbouring editions, by what their items and values mean.
//!
//! A conversion is a list of functions, one for each item, field or form that does not simply move.

mod cases;
mod elements;
mod planner;
mod records;
mod special;
mod structures;

use asterix_spec::layout::{Layout, Selector};
use asterix_spec::rules::Rules;

use self::planner::{Edition, Planner};
use crate::module::{Module, Type};
use crate::order::Order;

/// From the root of one module to that of another. Both are indices into the category's modules.
pub struct Conversion {
    pub from: usize,
    pub to: usize,
    /// The root's is the last.
    pub functions: Vec<Function>,
    /// The paths of the source's fields that pick forms in the target, from outside their group.
    pub selectors: Vec<String>,
    /// Whether the target's UAP may lack an item that the record has.
    pub checks_uap: bool,
    /// How the standards refer to each item for which it can fail.
    pub doubtful_items: Vec<String>,
}

pub struct Function {
    pub name: String,
    pub from: Subject,
    pub to: Subject,
    pub body: Plan,
    pub can_fail: bool,
    /// The selectors that it needs from its caller.
    pub selectors: Vec<Selector>,
}

#[derive(Clone)]
pub enum Subject {
    Value(Type),
    Root,
    Uap,
    RandomField,
}

/// The index of the function that converts a value, or `None` if the value simply moves.
pub type Step = Option<usize>;

pub enum Plan {
    /// The raw value, times a fraction.
    Scale(i64, i64),
    /// The raw value, except that `moved` codes get another number and `refused` runs of codes
    /// fail.
    Codes {
        moved: Vec<(u64, u64)>,
        refused: Vec<(u64, u64)>,
    },
    /// Refuses these runs of raw values, which mean something else in the target, and else follows
    /// the plan.
    Except(Vec<(i128, i128)>, Box<Plan>),
    Text,
    /// `counts` are the fewest and the most entries, if the target cannot count all that the
    /// source can.
    List {
        entry: Step,
        counts: Option<(usize, u64)>,
    },
    /// `unused` are the source's members that must be absent or zero.
    Struct {
        members: Vec<Member>,
        unused: Vec<Name>,
    },
    /// Each of the source's variants, and what becomes of it.
    Variants(Vec<Arm>),
    /// As `Variants`, where the source's form does not tell the target's, and the selectors must.
    Selected(Vec<Selector>, Vec<(Vec<u64>, Arm)>),
    /// No value converts. The name is of the field at fault, if it is one below.
    Refuse(Refusal, Option<String>),
}

/// A member of the target, and the source's that it comes from. Without one it is absent or zero.
pub struct Member {
    pub name: String,
    pub from: Option<(Name, Step)>,
    pub optional: bool,
}

#[derive(Clone)]
pub struct Name {
    pub field: String,
    /// What an error calls it. An extent has no name, since its fields are the item's.
    pub key: Option<String>,
}

/// A variant is `None` on the side that is no enum.
pub struct Arm {
    pub from: Option<String>,
    /// `Err` if the target has no such variant.
    pub to: Result<Option<String>, Refusal>,
    pub step: Step,
    pub key: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Refusal {
    NoPlace,
    NoSource,
    OtherMeaning,
}

impl Conversion {
    pub fn can_fail(&self) -> bool {
        self.checks_uap || self.root().can_fail
    }

    pub fn root(&self) -> &Function {
        &self.functions[self.functions.len() - 1]
    }
}

/// The conversions that each module holds: those with the neighbours that were added before it.
pub fn conversions(
    layouts: &[Layout<'_>],
    modules: &[Module<'_>],
    rules: &[Rules],
    order: &Order,
) -> Vec<Vec<Conversion>> {
    let edition = |index: usize| Edition {
        index,
        layout: &layouts[index],
        module: &modules[index],
        rules: &rules[index],
    };
    let mut held: Vec<Vec<_>> = modules.iter().map(|_| Vec::new()).collect();
    let pairs = order.all().flat_map(|home| order.neighbours(home).map(move |other| (home, other)));
    for (home, other) in pairs {
        let both = [(other, home), (home, other)]
            .map(|(from, to)| Planner::new(edition(from), edition(to)).conversion());
        if let [Some(there), Some(back)] = both {
            held[home].extend([there, back]);
        }
    }
    held
}
