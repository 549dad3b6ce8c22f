//! The limits on a spec as a whole, which bound the generator's work and the size of a record.

use super::Checker;
use crate::limits;
use crate::spec::{Item, Span, Structure};
use crate::structure::{children, fixed_bits, forms, total_bits};

/// What is counted through the whole spec.
#[derive(Clone, Copy)]
pub(super) enum Total {
    Structures,
    Forms,
    TableEntries,
    ProseLines,
}

/// How much of each [`Total`] has been seen so far.
pub(super) type Totals = [usize; 4];

impl Checker<'_> {
    /// Whether the total keeps to its limit with `amount` more. Passing it is reported once.
    pub(super) fn add(&mut self, total: Total, amount: usize, span: Span) -> bool {
        let (limit, what) = match total {
            Total::Structures => (limits::STRUCTURES, "structures"),
            Total::Forms => (limits::ALL_FORMS, "forms of cases"),
            Total::TableEntries => (limits::ALL_TABLE_ENTRIES, "table entries"),
            Total::ProseLines => (limits::PROSE_LINES, "lines of prose"),
        };
        let before = self.totals[total as usize];
        self.totals[total as usize] += amount;
        if before <= limit && limit < before + amount {
            self.error(span, format!("the spec has more {what} than the limit of {limit}"));
        }
        before + amount <= limit
    }

    pub(super) fn prose(&mut self, prose: &Option<String>, span: Span) {
        self.add(Total::ProseLines, prose.as_deref().map_or(0, |it| it.lines().count()), span);
    }

    /// Comes last, since only sizes that were found sound can be added up.
    pub(super) fn record_size(&mut self) {
        let (items, limit) = (&self.spec.items, limits::RECORD_OCTETS);
        if self.errors.is_empty()
            && items.iter().map(item_room).sum::<u64>() > limit as u64
            && let Some(largest) = items.iter().max_by_key(|item| item_room(item))
        {
            let message = format!(
                "with {INLINE_ENTRIES} entries in each list, a record takes more octets than the \
                 limit of {limit}; item {} takes the most",
                largest.name
            );
            self.error(largest.span, message);
        }
    }
}

/// The entries that the runtime's `List` has room for.
const INLINE_ENTRIES: u64 = 4;

/// About what a list or an explicit item takes to keep the rest on the heap.
const HANDLE_OCTETS: u64 = 32;

fn item_room(item: &Item) -> u64 {
    forms(&item.structure).map(room).max().unwrap_or(0)
}

fn room(structure: &Structure) -> u64 {
    let octets = |bits: Option<usize>| bits.unwrap_or(0).div_ceil(8) as u64;
    match structure {
        Structure::Element { .. } | Structure::Group(_) => octets(fixed_bits(structure)),
        Structure::Extended(parts) => parts.iter().map(|it| octets(total_bits(&it.members))).sum(),
        Structure::Repetitive { entry, .. } => HANDLE_OCTETS + INLINE_ENTRIES * room(entry),
        Structure::Explicit(_) => HANDLE_OCTETS,
        Structure::Compound(_) => children(structure).into_iter().map(item_room).sum(),
    }
}
