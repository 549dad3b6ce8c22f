//! Whether an element's content suits its size.

use std::collections::HashSet;

use num_traits::Zero;

use super::{Checker, Total, fits};
use crate::limits;
use crate::spec::{Bds, Content, Member, Rule, Span, TableEntry};
use crate::wording::count;

impl Checker<'_> {
    pub(super) fn element(
        &mut self,
        bits: usize,
        content: &Rule<Content>,
        span: Span,
        neighbours: &[Member],
    ) {
        if !self.width(span, bits, limits::ELEMENT_BITS, "an element") {
            return;
        }
        match content {
            Rule::Always(content) => self.content(bits, content, span),
            Rule::Case(case) => {
                self.case(case, span, neighbours);
                for arm in &case.arms {
                    self.content(bits, &arm.form, arm.span);
                }
                self.content(bits, &case.default, span);
            }
        }
    }

    /// Whether `bits` is from 1 to the limit.
    pub(super) fn width(&mut self, span: Span, bits: usize, limit: usize, what: &str) -> bool {
        let is_valid = (1..=limit).contains(&bits);
        if !is_valid {
            self.error(span, format!("{what} has 1 to {limit} bits, not {bits}"));
        }
        is_valid
    }

    fn content(&mut self, bits: usize, content: &Content, span: Span) {
        match content {
            Content::Raw => {}
            Content::Table(entries) => self.table(bits, entries, span),
            Content::String(alphabet) => {
                let each = alphabet.bits_per_character();
                if !bits.is_multiple_of(each) {
                    let size = count(bits, "bit");
                    self.error(
                        span,
                        format!(
                            "a string of {size} is not a whole number of {each}-bit characters"
                        ),
                    );
                }
            }
            Content::Integer { bounds, .. } => {
                self.width(span, bits, limits::NUMERIC_BITS, "an integer");
                self.within(span, bounds.len(), limits::BOUNDS, "constraints");
            }
            Content::Quantity { lsb, unit, bounds, .. } => {
                self.label(unit, span, "unit");
                self.width(span, bits, limits::NUMERIC_BITS, "a quantity");
                self.within(span, bounds.len(), limits::BOUNDS, "constraints");
                if lsb.is_zero() {
                    self.error(span, "the LSB is zero");
                }
            }
            Content::Bds(register) => {
                let (size, kind) = match register {
                    Bds::WithAddress => (64, "with"),
                    Bds::At(_) => (56, "without"),
                };
                if bits != size {
                    self.error(
                        span,
                        format!("a BDS register {kind} its address has {size} bits, not {bits}"),
                    );
                }
            }
        }
    }

    fn table(&mut self, bits: usize, entries: &[TableEntry], span: Span) {
        self.width(span, bits, limits::NUMERIC_BITS, "a table");
        if entries.is_empty() {
            self.error(span, "the table is empty");
        }
        if !self.within(span, entries.len(), limits::TABLE_ENTRIES, "table entries")
            || !self.add(Total::TableEntries, entries.len(), span)
        {
            return;
        }
        let mut seen = HashSet::new();
        for &TableEntry { value, span, .. } in entries {
            if !fits(value, bits) {
                let binary = u64::from_str_radix(&value.to_string(), 2).ok();
                let advice = binary.filter(|it| fits(*it, bits)).map_or(String::new(), |it| {
                    format!("; values are in decimal, so binary {value} is {it}")
                });
                let size = count(bits, "bit");
                self.error(span, format!("the value {value} does not fit in {size}{advice}"));
            } else if !seen.insert(value) {
                self.error(span, format!("the value {value} is already in the table"));
            }
        }
    }
}
