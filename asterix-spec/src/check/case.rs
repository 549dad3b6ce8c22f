//! Whether a decoder can find the value of each selector, and find it in time.

use std::collections::HashSet;

use super::{Checker, Total, fits, suggestion};
use crate::limits;
use crate::spec::{Case, Content, Item, Member, Path, Rule, Span, Structure};
use crate::structure::{children, fields, is_in_a_uap, slot_lists, slot_of};
use crate::wording::count;

impl Checker<'_> {
    /// `neighbours` is the group or the part that holds the case.
    pub(super) fn case<T>(&mut self, case: &Case<T>, span: Span, neighbours: &[Member]) {
        if case.selectors.is_empty() {
            return self.error(span, "the case has no selector");
        }
        if !self.within(span, case.selectors.len(), limits::SELECTORS, "selectors")
            || !self.within(span, case.arms.len(), limits::ARMS, "arms")
            || !self.add(Total::Forms, case.arms.len() + 1, span)
        {
            return;
        }
        let sizes: Vec<_> =
            case.selectors.iter().map(|path| self.selector(path, neighbours)).collect();
        let mut seen = HashSet::new();
        for arm in &case.arms {
            if arm.values.len() != sizes.len() {
                let (values, selectors) =
                    (count(arm.values.len(), "value"), count(sizes.len(), "selector"));
                self.error(arm.span, format!("this arm has {values} for {selectors}"));
            } else if !seen.insert(&arm.values) {
                self.error(arm.span, "the case already has this arm");
            } else {
                for ((&value, &bits), path) in arm.values.iter().zip(&sizes).zip(&case.selectors) {
                    self.selector_value(value, arm.span, path, bits);
                }
            }
        }
    }

    /// Gives the selector's size, unless it is unusable.
    pub(super) fn selector(&mut self, path: &Path, neighbours: &[Member]) -> Option<usize> {
        let element = match self.neighbour(path, neighbours) {
            Some(found) => found,
            None => self.distant(path),
        };
        let bits = element.and_then(selecting_bits);
        bits.map_err(|why| self.error(path.span, format!("the selector {path} {why}"))).ok()
    }

    pub(super) fn selector_value(
        &mut self,
        value: u64,
        span: Span,
        path: &Path,
        bits: Option<usize>,
    ) {
        if let Some(bits) = bits.filter(|&bits| !fits(value, bits)) {
            let size = count(bits, "bit");
            self.error(span, format!("the value {value} does not fit in the {size} of {path}"));
        }
    }

    /// Follows a path that leads into the case's own group or part.
    fn neighbour<'m>(
        &self,
        path: &Path,
        neighbours: &'m [Member],
    ) -> Option<Result<&'m Item, String>> {
        let (_, parent) = self.path.split_last()?;
        let (prefix, rest) = path.names.split_at_checked(parent.len())?;
        let (first, rest) = rest.split_first().filter(|_| prefix == parent)?;
        let field = fields(neighbours).find(|field| field.name == *first)?;
        Some(descend(field, rest))
    }

    /// Follows a path from the top of the record.
    fn distant(&self, path: &Path) -> Result<&Item, String> {
        let (first, rest) = path.names.split_first().ok_or("is empty")?;
        let Some(item) = self.spec.item(first) else {
            let advice = suggestion(first, self.item_names());
            return Err(format!(
                "names nothing: there is no item {first}, and a path starts at an item{advice}"
            ));
        };
        if !is_in_a_uap(self.spec, first) {
            return Err("lies in an item that no UAP has".into());
        }
        descend(item, rest)
    }

    /// A decoder cannot step over a case of unknown size to reach its selector.
    pub(super) fn selectors_come_first(&mut self, case: &Case<Structure>) {
        for path in case.selectors.iter().take(limits::SELECTORS) {
            if self.distant(path).is_ok() && self.comes_later(&path.names) == Some(true) {
                let rule = "must come before this case, whose forms are not of one fixed size";
                self.error(path.span, format!("the selector {path} {rule}"));
            }
        }
    }

    /// Whether a field can follow the item being checked on the wire.
    fn comes_later(&self, names: &[String]) -> Option<bool> {
        let fork = names.iter().zip(&self.path).position(|(theirs, ours)| theirs != ours)?;
        let (theirs, ours) = (&names[fork], self.path[fork]);
        let Some((first, rest)) = names[..fork].split_first() else {
            let is_later = |slots| Some(slot_of(slots, theirs)? > slot_of(slots, ours)?);
            return Some(slot_lists(self.spec).into_iter().filter_map(is_later).any(|later| later));
        };
        let Rule::Always(parent) = &descend(self.spec.item(first)?, rest).ok()?.structure else {
            return None;
        };
        let index = |name: &str| children(parent).iter().position(|child| child.name == name);
        Some(index(theirs)? > index(ours)?)
    }
}

/// Errors complete the sentence "the selector ...".
fn descend<'m>(item: &'m Item, names: &[String]) -> Result<&'m Item, String> {
    names.iter().try_fold(item, |item, name| {
        let barrier = match &item.structure {
            Rule::Case(_) => "case",
            Rule::Always(Structure::Repetitive { .. }) => "list",
            Rule::Always(structure) => {
                let children = children(structure);
                return children.iter().copied().find(|child| child.name == *name).ok_or_else(
                    || {
                        let advice = suggestion(name, children.iter().map(|it| it.name.as_str()));
                        format!("names nothing: {} has no field {name}{advice}", item.name)
                    },
                );
            }
        };
        Err(format!(
            "leads into the {barrier} {}, where it can only name a field beside this case",
            item.name
        ))
    })
}

fn selecting_bits(item: &Item) -> Result<usize, String> {
    match &item.structure {
        Rule::Case(_) | Rule::Always(Structure::Element { content: Rule::Case(_), .. }) => {
            Err("is itself a case".into())
        }
        Rule::Always(Structure::Element {
            bits: bits @ ..=limits::NUMERIC_BITS,
            content:
                Rule::Always(Content::Raw | Content::Table(_) | Content::Integer { signed: false, .. }),
        }) => Ok(*bits),
        Rule::Always(_) => Err(format!(
            "must be a raw, table or unsigned integer element of at most {} bits",
            limits::NUMERIC_BITS
        )),
    }
}
