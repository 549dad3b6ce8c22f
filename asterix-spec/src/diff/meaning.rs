//! Whether the same bits mean the same to the reader and the sender.

use super::reading::{Effect, Reading};
use super::words;
use crate::layout::{Shape, Table};
use crate::range::{RawRange, Scale, describe, raw_range};
use crate::spec::{Bds, Content};
use crate::wording::{same_meaning, same_text};

impl Reading<'_> {
    pub(super) fn element(&mut self, shapes: [&Shape<'_>; 2]) {
        let is_plain = |shape: &Shape<'_>| {
            matches!(shape.content(), Some(Content::Raw | Content::Integer { signed: false, .. }))
        };
        let is_opaque = |shape: &Shape<'_>| {
            matches!(shape.content(), Some(Content::Raw | Content::Bds(Bds::At(None))))
        };
        let is_same = |[ours, theirs]: [&Shape<'_>; 2]| {
            words::content(ours) == words::content(theirs) && ours.bits() == theirs.bits()
        };
        if let [Some(ours), Some(theirs)] = shapes.map(Shape::content)
            && let [Some(our_scale), Some(their_scale)] = [ours, theirs].map(Scale::of)
        {
            return self.number(shapes, [ours, theirs], [our_scale, their_scale]);
        }
        let effect = match shapes {
            [Shape::Table(ours), Shape::Table(theirs)] => return self.table(ours, theirs),
            _ if is_same(shapes) || shapes.into_iter().all(is_plain) => return,
            [ours, _] if is_opaque(ours) => Effect::Loses,
            [ours, Shape::Table(_)] if is_plain(ours) => Effect::Loses,
            [Shape::Table(_), Shape::Number { content: Content::Raw, .. }] => Effect::Harmless,
            [_, theirs] if is_opaque(theirs) => Effect::Unsure,
            [Shape::Table(_), theirs] if is_plain(theirs) => Effect::Unsure,
            _ => Effect::Misreads,
        };
        self.read_as(effect, shapes);
    }

    fn read_as(&mut self, effect: Effect, shapes: [&Shape<'_>; 2]) {
        let [ours, theirs] = shapes.map(words::content);
        self.report(effect, format!("sent as {theirs}, read as {ours}"));
    }

    fn number(
        &mut self,
        shapes: [&Shape<'_>; 2],
        contents: [&Content; 2],
        [ours, theirs]: [Scale; 2],
    ) {
        let bits = shapes.map(|shape| shape.bits().unwrap_or(0));
        let (Some(capacity), Some(sent)) = (ours.capacity(bits[0]), allowed(bits[1], contents[1]))
        else {
            return;
        };
        if let Some(effect) = scale_effect(&ours, &theirs) {
            self.read_as(effect, shapes);
        } else if sent.min < 0 && (!ours.signed || bits[0] != bits[1]) {
            self.report(Effect::Misreads, "negative values are read as positive");
        } else if sent.max > capacity.max {
            self.report(Effect::Misreads, "large values are read as negative");
        } else if let (Some(known), Some(range)) =
            (raw_range(bits[0], contents[0]), describe(contents[0]))
        {
            let is_sent =
                |raw: &i128| (sent.min..=sent.max).contains(raw) && !sent.excluded.contains(raw);
            if sent.min < known.min || known.max < sent.max || known.excluded.iter().any(is_sent) {
                self.report(Effect::Harmless, format!("may break the reader's range of {range}"));
            }
        }
    }

    fn table(&mut self, ours: &Table<'_>, theirs: &Table<'_>) {
        let (ours, theirs) = (ours.meanings(), theirs.meanings());
        let unnamed: Vec<u64> =
            theirs.keys().copied().filter(|value| !ours.contains_key(value)).collect();
        if !unnamed.is_empty() {
            self.report(Effect::Loses, format!("no name for {}", words::values(&unnamed)));
        }

        let both =
            theirs.iter().filter_map(|(value, &sent)| Some((*value, [*ours.get(value)?, sent])));
        let differing = both.filter(|(_, [read, sent])| !same_meaning(read, sent));
        for (values, [read, sent]) in words::gather(differing) {
            // A text that has moved to another value is no rewording.
            let has_moved = ours.values().any(|text| same_text(text, sent))
                || theirs.values().any(|text| same_text(text, read));
            let effect =
                if has_moved || self.in_unknown_arm { Effect::Misreads } else { Effect::Unsure };
            let [read, sent] = [read, sent].map(words::quoted);
            self.report(
                effect,
                format!("{} sent as {sent}, read as {read}", words::values(&values)),
            );
        }
    }
}

/// The raw values that a sender may give an integer or a quantity.
fn allowed(bits: usize, content: &Content) -> Option<RawRange> {
    raw_range(bits, content).or_else(|| Scale::of(content)?.capacity(bits))
}

/// Whether every value that the field may have fits in fewer bits.
pub fn stays_below(shape: &Shape<'_>, bits: usize) -> bool {
    let fits = |raw: i128| raw >= 0 && (i128::BITS - raw.leading_zeros()) as usize <= bits;
    match shape {
        Shape::Table(table) => table.meanings().into_keys().all(|value| fits(value.into())),
        Shape::Number { bits, content } => {
            allowed(*bits, content).is_some_and(|range| fits(range.min) && fits(range.max))
        }
        Shape::Case { forms, .. } => forms.iter().all(|form| stays_below(&form.value.shape, bits)),
        _ => false,
    }
}

/// `None` when one step of the raw value is the same amount on both sides.
fn scale_effect(ours: &Scale, theirs: &Scale) -> Option<Effect> {
    let is_same_lsb = ours.lsb == theirs.lsb;
    match (ours.in_si_units(), theirs.in_si_units()) {
        (Some(ours), Some(theirs)) => (ours != theirs).then_some(Effect::Misreads),
        _ if ours.unit == theirs.unit => (!is_same_lsb).then_some(Effect::Misreads),
        _ if ours.unit.is_empty() && is_same_lsb => Some(Effect::Loses),
        _ => Some(Effect::Unsure),
    }
}
